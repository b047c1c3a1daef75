// The parameters of geo.krige.
import { gridParams, samplingParam } from "../../../sdk/common-params.ts";
import { opened, sourceOf, type Scope } from "../../../sdk/inputs/input.ts";
import { openPointsInput, type PointsInput } from "../../../sdk/inputs/points.ts";
import { rasterInput, type RasterInput } from "../../../sdk/inputs/raster.ts";
import { p, type Parsed } from "../../../sdk/params.ts";
import { POINTS_FIELD, pointsCrsParam, readingParams, valueFieldParam } from "../survey-points.ts";

export const MODEL_LABELS = {
  spherical: "Spherical",
  exponential: "Exponential",
  matern: "Matérn",
  gaussian: "Gaussian",
};

/** The raster whose grid the maps take, if there is one. */
export function templateOf<Raster>(given: {
  like?: Raster;
  cellSize?: number;
  drift?: Raster[];
  mask?: Raster;
}): Raster | undefined {
  const { like, cellSize, drift, mask } = given;
  return like ?? (cellSize === undefined ? (drift?.[0] ?? mask) : undefined);
}

async function openPoints(path: string, scope: Scope): Promise<PointsInput> {
  const template = templateOf({
    like: await scope.opened<RasterInput>("like"),
    cellSize: scope.stored<number>("cellSize"),
    drift: await scope.opened<RasterInput[]>("drift"),
    mask: await scope.opened<RasterInput>("mask"),
  });
  const use = { map: "projected", parameter: scope.parameter } as const;
  return openPointsInput(
    sourceOf("vector", path, POINTS_FIELD, scope),
    { ...use, with: template, field: scope.stored<string>("field"), blended: true },
    scope.context,
  );
}

/** Check points are read as the points are: by the same columns and, if they state none, CRS. */
async function openCheckPoints(path: string, scope: Scope): Promise<PointsInput> {
  const points = (await scope.opened<PointsInput>("points"))!;
  const fills = { xColumn: "xColumn", yColumn: "yColumn" };
  return openPointsInput(
    sourceOf("vector", path, { fills }, scope),
    {
      with: points,
      field: points.field,
      fallbackCrs: points.ownCrs ?? undefined,
      blended: true,
      parameter: scope.parameter,
    },
    scope.context,
  );
}

const length = { unit: "map units", above: 0, optional: true } as const;
const grid = gridParams("points");

export const krigeParams = {
  points: opened(
    p.path(["vector"], { ...POINTS_FIELD, needs: { map: "projected", with: "like" } }),
    openPoints,
  ),
  field: valueFieldParam("Value to map"),
  crs: pointsCrsParam,
  transform: p.choice({
    label: "Transform",
    help: "Take logarithms where a few values are far above the rest, as with concentrations.",
    options: { none: "None", log: "Logarithm" },
    default: "none",
  }),
  cellSize: grid.cellSize,
  model: p.choice({
    label: "Variogram model",
    help: "The shape of the curve. Automatic takes the best fit of spherical, exponential and Matérn.",
    options: { auto: "Automatic", ...MODEL_LABELS },
    default: "auto",
  }),
  nugget: p.number({
    label: "Nugget",
    help: "The variance between samples taken side by side. Leave it empty to have it fitted.",
    min: 0,
    optional: true,
  }),
  sill: p.number({
    label: "Sill",
    help: "How far the curve rises above the nugget. Leave it empty to have it fitted.",
    min: 0,
    optional: true,
  }),
  range: p.number({
    label: "Range",
    help: "Sets the distance over which the curve rises. Leave it empty to have it fitted.",
    ...length,
  }),
  drift: p.list(rasterInput({ label: "Raster", needs: {}, blended: true }), {
    label: "Drift rasters",
    help: "Maps that explain a part of the values, such as height or distance from the river.",
    single: true,
    optional: true,
    advanced: true,
  }),
  sampling: { ...samplingParam, whenGiven: "drift" },
  mask: rasterInput({
    label: "Mask",
    help: "Where this raster is empty, so are the maps. A cell that holds 0 is not empty.",
    needs: {},
    blended: true,
    optional: true,
    advanced: true,
  }),
  extent: { ...grid.extent, advanced: true },
  like: grid.like,
  maxDistance: p.number({
    label: "Greatest distance from a point",
    help: "Cells further than this from every point stay empty.",
    ...length,
    advanced: true,
  }),
  checkPoints: opened(
    p.path(["vector"], {
      label: "Check points",
      help: "Other points with the same columns. They only test the map, and take no part in it.",
      geometry: "point",
      needs: { with: "points" },
      optional: true,
      advanced: true,
    }),
    openCheckPoints,
  ),
  confidence: p.number({
    label: "Confidence",
    help: "How often the true value should lie between the lower and the upper limit.",
    unit: "%",
    min: 50,
    below: 100,
    default: 95,
    advanced: true,
  }),
  angle: p.number({
    label: "Direction of the longest range",
    help: "Clockwise from north: the direction in which the values change most slowly.",
    unit: "°",
    default: 0,
    advanced: true,
  }),
  ratio: p.number({
    label: "Shortest over longest range",
    help: "1 treats all directions alike. With 0.5, values change twice as fast across that direction.",
    above: 0,
    max: 1,
    default: 1,
    advanced: true,
  }),
  cutoff: p.number({
    label: "Variogram cutoff",
    help: "The longest distance in the variogram. By default a third of the diagonal of the points' bounds.",
    ...length,
    advanced: true,
  }),
  lags: p.integer({
    label: "Variogram bins",
    help: "The number of equal steps of distance up to the cutoff.",
    min: 1,
    max: 200,
    default: 15,
    advanced: true,
  }),
  maxPoints: p.integer({
    label: "Most points",
    help: "Only so many of the nearest count, and 0 takes all. By default all, or 32 of more than 1,000.",
    min: 0,
    optional: true,
    advanced: true,
  }),
  radius: p.number({
    label: "Search radius",
    help: "Only points within this distance count. By default there is no limit.",
    ...length,
    advanced: true,
  }),
  minPoints: p.integer({
    label: "Fewest points",
    help: "A cell with fewer points in reach stays empty.",
    min: 0,
    default: 1,
    advanced: true,
  }),
  ...readingParams,
};

export type KrigeParams = Parsed<typeof krigeParams>;
