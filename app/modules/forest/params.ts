// The parameters that the forest tools share.
import { samplingParam } from "../../sdk/common-params.ts";
import { p } from "../../sdk/params.ts";
import { cloudParams, distanceParam, UNDER_CLOUD } from "../../sdk/clouds/index.ts";
import { rasterInput } from "../../sdk/inputs/raster.ts";
import { filterParams, FILTERS } from "./methods/filters/index.ts";

const classItem = p.integer({ label: "Class", min: 0, max: 255 });

export const STAND_NEEDS = { map: "projected", heights: "own" } as const;

/** The cloud, and how it is worked through. Spread these first. */
export const standParams = {
  ...cloudParams({ needs: STAND_NEEDS, dropStrays: true }),
  ignoreClasses: p.list(classItem, {
    label: "Classes to ignore",
    help: "These points, and withheld ones, take part in no calculation. 7 and 18 are noise.",
    default: [7, 18],
    single: true,
    advanced: true,
  }),
  tileSize: distanceParam(500, {
    label: "Piece size",
    help: "The side of the squares that are worked on at a time. It changes the memory used, and not the result.",
    above: 0,
    advanced: true,
  }),
  buffer: p.number({
    label: "Margin around a piece",
    help: "By default as wide as the methods reach, so that the pieces join with no seam.",
    unit: "map units",
    min: 0,
    optional: true,
    advanced: true,
  }),
  workers: p.integer({
    label: "Processor cores",
    help: "How many share the work on a piece. By default all.",
    min: 1,
    optional: true,
    advanced: true,
  }),
};

const GROUND_SOURCES = { classes: "The ground class in the file", ...FILTERS } as const;
const whenFound = { when: { ground: Object.keys(GROUND_SOURCES) }, advanced: true } as const;

/** How the ground's surface is found. */
export const groundParams = {
  ground: p.choice({
    label: "Ground from",
    help: "Trust the classes in the file, or find the ground with a filter.",
    options: GROUND_SOURCES,
    default: "classes",
  }),
  groundClasses: p.list(classItem, {
    label: "Ground classes",
    help: "2 is ground, and 9 is water.",
    default: [2, 9],
    single: true,
    minLength: 1,
    when: { ground: ["classes"] },
    advanced: true,
  }),
  groundOptions: p.object(filterParams("ground"), {
    label: "Filter settings",
    help: "As in Find the ground (forest.ground).",
    optional: true,
    when: { ground: Object.keys(FILTERS) },
    advanced: true,
  }),
  surface: p.choice({
    label: "Ground surface",
    help: "Triangles follow slopes. The lowest point of each cell, as in pyfor, is stepped and lies too low on them.",
    options: { tin: "Triangles between the ground points", lowest: "The lowest in each cell" },
    default: "tin",
    ...whenFound,
  }),
  maxGap: distanceParam(25, {
    label: "Widest gap",
    help: "The radius of the widest gap that triangles bridge. Beyond them the nearest ground counts, up to twice as far.",
    above: 0,
    advanced: true,
  }),
};

/** How heights above the ground are found. */
export const normalisingParams = {
  ...groundParams,
  terrainCellSize: distanceParam(1, {
    label: "Cell size of the ground",
    help: "The cell whose lowest ground point is taken.",
    above: 0,
    when: { surface: ["lowest"] },
    advanced: true,
  }),
  terrain: rasterInput({
    tiles: true,
    label: "Ready bare-earth model",
    help: "Heights are taken above this raster instead.",
    needs: UNDER_CLOUD,
    optional: true,
  }),
  sampling: samplingParam,
};

/** The same, for a cloud that may hold heights already. */
export const heightParams = {
  ...normalisingParams,
  ground: p.choice({
    label: "Ground from",
    help: "For a cloud of elevations, say how to find the ground, and heights are worked out on the way.",
    options: { none: "None: z is height above ground already", ...GROUND_SOURCES },
    default: "none",
  }),
};

export const cellSizeParam = (defaultMetres: number, help: string) =>
  distanceParam(defaultMetres, { label: "Cell size", help, above: 0 });
