// The parameters of the cross-sections tool.
import { opened, sourceOf } from "../../sdk/inputs/input.ts";
import { openRasterInput, rasterInput, type HeightsInput } from "../../sdk/inputs/raster.ts";
import { vectorInput } from "../../sdk/inputs/vector.ts";
import { p } from "../../sdk/params.ts";
import { lineParams } from "./line-input.ts";

const NEEDS = { map: "projected", heights: "map" } as const;
const LENGTH = { unit: "map units", above: 0, optional: true } as const;

/** Later surveys are used with the first. The list stands for the first to the other inputs. */
const dems = opened(
  p.list(p.path(["raster"], { label: "DEM", needs: NEEDS }), {
    label: "DEMs",
    help: "One for each survey, the oldest first. Their grids may differ.",
    minLength: 1,
    single: true,
  }),
  (paths, scope) => {
    const all: HeightsInput[] = [];
    for (const path of paths) {
      const use = { ...NEEDS, with: all[0], upright: true, parameter: scope.parameter };
      all.push(
        openRasterInput(sourceOf("raster", path, {}, scope), use, scope.context) as HeightsInput,
      );
    }
    const [{ name, crs, heights }] = all;
    return Object.assign(all, { name, crs, heights });
  },
);

export const sectionParams = {
  dems,
  ...lineParams("dems", { optional: true }),
  width: p.number({ label: "Width", help: "Of each section, from end to end.", ...LENGTH }),
  spacing: p.number({ label: "Spacing", help: "Between sections, along the line.", ...LENGTH }),
  sectionLines: vectorInput({
    label: "Section lines",
    help: "Your own sections, drawn or surveyed, in place of a width and spacing. They may be bent.",
    geometry: "line",
    only: "line",
    needs: { with: "dems" },
    optional: true,
  }),
  level: p.either(
    [
      p.number({ label: "One height", unit: "map units" }),
      rasterInput({
        label: "A water surface",
        needs: { heights: "map", with: "dems" },
        upright: true,
      }),
    ],
    {
      label: "Water level",
      help: "A height, not a depth. It gives each section's wet area, width and depth.",
      optional: true,
    },
  ),
  stations: p.list(p.number({ label: "Station", unit: "map units", min: 0 }), {
    label: "Stations",
    help: "Rising distances along the line, in place of a spacing.",
    minLength: 1,
    optional: true,
    advanced: true,
  }),
  step: p.number({
    label: "Distance between samples",
    help: "Along each section. By default the cell size of the first DEM.",
    ...LENGTH,
    advanced: true,
  }),
  wet: p.choice({
    label: "Count as wet",
    help: "Side channels and hollows behind a levee may lie below the level too.",
    options: { all: "All below the level", deepest: "Only the deepest channel" },
    default: "all",
    advanced: true,
  }),
  manning: p.number({
    label: "Manning's n",
    help: "With a level and a slope, it gives the discharge. About 0.035 for gravel, in metres and feet alike.",
    above: 0,
    optional: true,
    advanced: true,
  }),
  slope: p.number({
    label: "Slope",
    help: "Of the water surface, as fall over length: 0.002 for 0.2 %.",
    above: 0,
    optional: true,
    advanced: true,
  }),
};
