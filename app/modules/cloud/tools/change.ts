import { Refusal } from "../../../common/errors.ts";
import { step } from "../../../common/feedback.ts";
import { unitsOf, withAttributes, writePrjBeside, XYZ } from "../../../io/cloud/index.ts";
import type { Attribute, Batch } from "../../../io/cloud/index.ts";
import { CsvWriter } from "../../../io/table/index.ts";
import { norm, scaled, type Vector3 } from "../../../math/geometry/space.ts";
import { EPSILON } from "../../../math/grid/grid.ts";
import { median } from "../../../math/statistics/robust.ts";
import { sumOf } from "../../../math/statistics/statistics.ts";
import { cloudFileName, cloudInput, cloudOutputParams } from "../../../sdk/clouds/index.ts";
import {
  cloudReadingParams,
  saveCloud,
  SURVEY_SHARE,
  surveyPoints,
} from "../../../sdk/clouds/index.ts";
import { p } from "../../../sdk/params.ts";
import { defineTool, nameOutputs } from "../../../sdk/tool.ts";
import { CHANGE_STYLE, changeChart, SHOWN_ATTRIBUTE } from "../display/change.ts";
import { ChangeTally } from "../methods/change-tally.ts";
import { detectChange, measureByTiles, type Changes } from "../methods/m3c2.ts";
import {
  IN_SPACE,
  inOwnHeights,
  proposeCylinders,
  quickClouds,
  requireOneCrs,
} from "../survey-pair.ts";

export interface ChangeValues {
  corePoints: number;
  measured: number;
  significant: number;
  meanDistance: number;
  medianDistance: number;
  medianLod: number;
}

const COLUMNS = [
  "nx",
  "ny",
  "nz",
  "normal_radius",
  "distance",
  "lod",
  "significant",
  "n_before",
  "n_after",
  "sd_before",
  "sd_after",
] as const;
const ATTRIBUTES = [...COLUMNS, SHOWN_ATTRIBUTE].map((name): Attribute => ({ name, type: "f64" }));

const length = { unit: "map units", above: 0 } as const;
// The columns to write would be offered from an input, which lacks those of the result.
const { attributes: _chosen, ...outputParams } = cloudOutputParams;

const params = {
  before: cloudInput({
    label: "Earlier cloud",
    help: "The first survey. The normals are those of its surface.",
    needs: IN_SPACE,
  }),
  after: cloudInput({
    label: "Later cloud",
    help: "The second survey, aligned with the first and in the same coordinate system.",
    needs: { ...IN_SPACE, with: "before", covers: true },
  }),
  normalRadii: p.list(p.number({ label: "Radius", ...length }), {
    label: "Radii for the normal",
    help: "At each place, the one in which the surface is most like a plane is used. With none, change is measured along the outward direction.",
    single: true,
    optional: true,
  }),
  radius: p.number({
    label: "Cylinder radius",
    help: "The points within this of the normal are averaged. It should hold ten or more of each cloud.",
    ...length,
  }),
  maxDistance: p.number({
    label: "Greatest distance",
    help: "How far the cylinder reaches to either side. A larger change is not found.",
    ...length,
  }),
  registrationError: p.number({
    label: "Registration error",
    help: "How far the surveys may be out of line, as a standard deviation. It raises the level of detection.",
    unit: "map units",
    min: 0,
    default: 0,
  }),
  core: cloudInput({
    label: "Core points",
    help: "Where to measure, such as a thinned copy of the earlier cloud. By default at all its points.",
    needs: { ...IN_SPACE, with: "before" },
    plain: true,
    fills: { crs: "crs" },
    optional: true,
    advanced: true,
  }),
  orientation: p.list(p.number({ label: "Component" }), {
    label: "Outward direction",
    help: "East, north and up. Change towards this side is a gain. For a cliff that faces south, give 0, -1, 0.",
    minLength: 3,
    maxLength: 3,
    default: [0, 0, 1],
    advanced: true,
  }),
  minPoints: p.integer({
    label: "Fewest points",
    help: "With fewer of either cloud in the cylinder, a change does not count as significant.",
    unit: "points",
    min: 1,
    default: 5,
    advanced: true,
  }),
  confidence: p.number({
    label: "Confidence",
    help: "How sure it must be that a change is real.",
    unit: "%",
    above: 0,
    below: 100,
    default: 95,
    advanced: true,
  }),
  ...cloudReadingParams("before"),
  ...outputParams,
};

function unitDirection(direction: Vector3): Vector3 {
  if (norm(direction) > 0) return scaled(direction, 1 / norm(direction));
  throw new Refusal(
    '“Outward direction” ("orientation") is 0, 0, 0, which points nowhere. For upwards, give 0, 0, 1.',
    "orientation",
  );
}

/** Nine decimals are beyond any survey, and spare the table the noise of binary fractions. */
const rounded = (value: number) => Math.round(value * 1e9) / 1e9;

function writeRows(table: CsvWriter, batch: Batch, changes: Changes): void {
  const columns = [
    ...XYZ.map((name) => batch.column(name)),
    ...COLUMNS.map((name) => changes[name]),
  ];
  const row = new Float64Array(columns.length);
  for (let i = 0; i < batch.count; i++) {
    for (let place = 0; place < 3; place++) row[place] = Math.round(columns[place][i] * 1e7) / 1e7;
    for (let place = 3; place < row.length; place++) row[place] = rounded(columns[place][i]);
    table.write(row);
  }
}

export const change = defineTool({
  id: "cloud.change",
  title: "Change between two clouds",
  summary:
    "Measures loss and gain square to the surface, on cliffs and banks too, and says where they are real.",
  help: `This is M3C2. At each core point a plane is fitted to the earlier cloud, and a cylinder is laid along its normal. The change is the mean position of the later cloud's points in the cylinder, minus that of the earlier cloud's.

A change is significant if it exceeds the level of detection, which comes from the scatter and number of those points and from the registration error. On the map loss is red, gain is blue, and all other cores are grey.

Sizes are radii and a half length, where the paper and CloudCompare ask for diameters. All lengths are in the unit of the map, even where the heights are in another.`,
  tags: [
    "m3c2",
    "change detection",
    "cloud to cloud",
    "distance",
    "erosion",
    "bank retreat",
    "cliff",
    "rockfall",
    "repeat survey",
    "cloudcompare",
    "py4dgeo",
    "cloud to cloud distance",
    "compare point clouds",
  ],
  citations: [
    "Lague, Brodu and Leroux (2013): accurate 3D comparison of complex topography with terrestrial laser scanner.",
  ],
  params,
  values: {
    significant: { label: "Cores with significant change", headline: true },
    medianDistance: { label: "Median change", headline: true },
    medianLod: { label: "Median level of detection", headline: true },
    meanDistance: { label: "Mean change" },
    measured: { label: "Cores measured" },
    corePoints: { label: "Core points" },
  },
  outputs: {
    cloud: {
      label: "Change (grey: not significant)",
      kind: "cloud",
      style: CHANGE_STYLE,
      show: true,
    },
    table: { label: "Change at each core point", kind: "table" },
  },
  inPieces: true,

  suggest: async ({ before, after, crs }) =>
    proposeCylinders(await quickClouds([before, after], crs)) ?? {},

  async run(given, context) {
    nameOutputs(context, cloudFileName(given), "change.csv");
    const { before, after, core = before, normalRadii = [], radius, maxDistance } = given;
    requireOneCrs(before, after, "after");
    const orientation = unitDirection(given.orientation as Vector3);
    const settings = { normalRadii, radius, maxDistance, orientation, tolerance: EPSILON };
    for (const each of [before, after]) surveyPoints(each, context);
    const tally = new ChangeTally(surveyPoints(core, context).points, { ...given, ...settings });
    const measuring = step(context, SURVEY_SHARE, 0.7);
    const cylindersOf = await measureByTiles({ core, before, after }, settings, context, measuring);

    const table = new CsvWriter(context.output("change.csv"), [...XYZ, ...COLUMNS]);
    const cores = withAttributes(inOwnHeights(core), ATTRIBUTES);
    const { path } = saveCloud(cores, given, context, {
      feedback: step(context, 0.7, 1),
      edit(batch, block) {
        const cylinders = cylindersOf(block, batch.count);
        const changes = { ...cylinders, ...detectChange(cylinders, given) };
        tally.add(changes);
        writeRows(table, batch, changes);
        const shown = changes.distance.map((value, i) => (changes.significant[i] ? value : NaN));
        const columns = Object.fromEntries(COLUMNS.map((name) => [name, changes[name]]));
        return batch.with({ ...columns, [SHOWN_ATTRIBUTE]: shown });
      },
    });
    writePrjBeside(table.close(), cores);
    if (tally.measured === 0) {
      throw new Refusal(
        `Nothing was measured: ${before.name} and ${after.name} do not overlap in the cylinder of any core point. Raise the radii and “Greatest distance”, and check that the heights are on one datum.`,
        "maxDistance",
      );
    }
    tally.warn(context);

    const values: ChangeValues = {
      corePoints: tally.cores,
      measured: tally.measured,
      significant: tally.significant,
      meanDistance: sumOf(tally.column("distance")) / tally.measured,
      medianDistance: median(tally.column("distance")),
      medianLod: median(tally.column("lod")),
    };
    const unit = unitsOf(before).horizontalSymbol;
    const notes = [
      normalRadii.length === 0 &&
        "With no radius for the normal, change was measured along the outward direction, and not square to the surface.",
      given.registrationError === 0 &&
        "No registration error was given, so any misalignment of the surveys counts as change.",
    ];
    return {
      values,
      units: { meanDistance: unit, medianDistance: unit, medianLod: unit },
      outputs: { cloud: { path, style: { ...CHANGE_STYLE, unit } }, table: table.path },
      charts: [changeChart(tally, unit)],
      notes: notes.filter((note) => note !== false),
    };
  },
});
