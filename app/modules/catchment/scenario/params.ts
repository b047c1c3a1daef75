// The parameters of `catchment.scenario`.
import { p, type Param, type Parsed } from "../../../sdk/params.ts";
import { stripKtcParam } from "../grass-strips.ts";
import { fieldsParam, FRACTION } from "../layers/attributes.ts";
import { BASIN_DESIGN, LAYERS } from "../layers/specs.ts";
import { modelLayerParams } from "../layers/vectors.ts";

const design = Object.fromEntries(
  Object.entries(BASIN_DESIGN).map(([name, { label, range }]) => [
    name,
    p.number({ label, ...range }),
  ]),
) as Record<keyof typeof BASIN_DESIGN, Param<number, "required">>;

const { grassStrips, buffers } = LAYERS;

export const scenarioParams = {
  baseline: p.file({
    label: "Baseline",
    help: "The ini of a run or of a prepared model. It is left as it is.",
    extensions: ["ini"],
    needs: { map: "metres", heights: "metres" },
  }),
  strip: p.points({
    label: "Grass strip",
    help: "Draw a line across the path of the sediment, on the fields.",
    of: "crs",
    shape: "line",
    minLength: 2,
    optional: true,
  }),
  stripWidth: p.number({
    label: "Width of the strip",
    help: "It may be narrower than a cell.",
    unit: "m",
    min: 1,
    default: 12,
  }),
  basin: p.points({
    label: "Buffer basin",
    help: "Draw its outline. It drains at its lowest cell.",
    of: "crs",
    shape: "polygon",
    minLength: 3,
    optional: true,
  }),
  basinEfficiency: p.number({
    label: "The basin traps",
    help: "Of the sediment that enters it.",
    unit: "%",
    min: 0,
    max: 100,
    default: 75,
  }),
  ...modelLayerParams(
    "grassStrips",
    { ...grassStrips, label: "Grass strips from a layer" },
    { optional: true },
  ),
  ...modelLayerParams(
    "buffers",
    {
      ...buffers,
      label: "Basins from a layer",
      help: "Those without an efficiency trap as given above.",
    },
    { optional: true, advanced: true },
  ),
  cGrass: p.number({
    label: "C of grass",
    help: "The cover factor of a strip.",
    ...FRACTION,
    default: 0.01,
    advanced: true,
  }),
  stripKtc: stripKtcParam,
  stripCurveNumber: p.number({
    label: "Curve number of a strip",
    help: "For a storm. Meadow has 30, 58, 71 and 78 on the soil groups A to D.",
    min: 0,
    max: 100,
    default: 58,
    advanced: true,
  }),
  basinDesign: p.object(design, {
    label: "Design of the basin",
    help: "Needed only for a storm.",
    optional: true,
    advanced: true,
  }),
  crs: p.crs({
    label: "Coordinate system of the drawing",
    help: "By default that of the model.",
    optional: true,
    advanced: true,
  }),
  fields: fieldsParam({ grassStrips, buffers }),
};

export type ScenarioParams = Parsed<typeof scenarioParams>;
