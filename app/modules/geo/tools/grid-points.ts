import { gridParams } from "../../../sdk/common-params.ts";
import { stem } from "../../../common/paths.ts";
import { step } from "../../../common/feedback.ts";
import { p } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { opened, resolveUse, sourceOf, type Scope } from "../../../sdk/inputs/input.ts";
import { openPointsInput } from "../../../sdk/inputs/points.ts";
import { boundsOf } from "../../../math/grid/grid.ts";
import { GrowingHistogram } from "../../../math/statistics/growing-histogram.ts";
import { sharedScale } from "../../../math/statistics/value-statistics.ts";
import { INTERPOLATION_METHODS, isBinning, type GriddingOptions } from "../methods/gridding.ts";
import { proposeCellSize, writeGriddedPoints } from "../point-raster.ts";
import { RASTER_VALUES, rasterResult } from "../raster-result.ts";
import { requestedGrid } from "../requested-grid.ts";
import {
  inputLayer,
  POINTS_FIELD,
  pointsCrsParam,
  readingParams,
  samePoints,
  valueFieldParam,
} from "../survey-points.ts";
import { unitText } from "../../../common/length-units.ts";
import { carryHeights, impliedUnitNote } from "../carried-heights.ts";

const METHODS = {
  linear: "Linear, in triangles",
  cubic: "Cubic (smooth)",
  nearest: "Nearest point",
  idw: "Inverse distance",
  mean: "Mean of each cell",
  min: "Lowest of each cell",
  max: "Highest of each cell",
  count: "Number of points in each cell",
};

export const griddingMethodParam = p.choice({
  label: "Method",
  help: "The first four fill the gaps between points. The others use only the points in each cell.",
  options: METHODS,
  default: "linear",
});

const interpolating = { when: { method: INTERPOLATION_METHODS }, advanced: true };
const idw = { when: { method: ["idw"] }, advanced: true };
const length = { unit: "map units", above: 0, optional: true } as const;

const interpolationParams = {
  maxDistance: p.number({
    label: "Greatest distance from a point",
    help: "Cells further than this from every point stay empty.",
    ...length,
    ...interpolating,
  }),
  averageFirst: p.boolean({
    label: "Average each cell first",
    help: "For dense points: interpolates between the means of the occupied cells.",
    default: false,
    ...interpolating,
  }),
  power: p.number({
    label: "Power",
    help: "The higher it is, the more the nearest points count.",
    min: 0,
    default: 2,
    ...idw,
    advanced: false,
  }),
  radius: p.number({
    label: "Search radius",
    help: "Only points within this distance count. By default there is no limit.",
    ...length,
    ...idw,
    advanced: false,
  }),
  radiusY: p.number({
    label: "Search radius north to south",
    help: "Makes the search an ellipse, whose other half axis runs east to west.",
    ...length,
    ...idw,
  }),
  smoothing: p.number({
    label: "Smoothing",
    help: "Treats each point as lying this far above the plane, which rounds off the peaks.",
    unit: "map units",
    min: 0,
    default: 0,
    ...idw,
  }),
  minPoints: p.integer({
    label: "Fewest points",
    help: "A cell with fewer points in reach stays empty.",
    min: 0,
    default: 1,
    ...idw,
  }),
  maxPoints: p.integer({
    label: "Most points",
    help: "Only so many of the nearest count, which is much faster. 0 takes all.",
    min: 0,
    default: 0,
    ...idw,
    advanced: false,
  }),
};

/** Whether a length on the map is among the settings, which then cannot be in degrees. */
function usesLengths(method: GriddingOptions["method"], { stored }: Scope): boolean {
  const names = ["maxDistance", ...(method === "idw" ? ["radius", "radiusY", "smoothing"] : [])];
  return !isBinning(method) && names.some((name) => stored(name));
}

const needs = { map: "placed", with: "like" } as const;

const pointsParam = opened(p.path(["vector"], { ...POINTS_FIELD, needs }), async (path, scope) => {
  const method = scope.stored<GriddingOptions["method"]>("method") ?? "linear";
  const map = usesLengths(method, scope) ? "projected" : needs.map;
  return openPointsInput(
    sourceOf("vector", path, POINTS_FIELD, scope),
    {
      ...(await resolveUse({ ...needs, map }, scope)),
      field: scope.stored<string>("field"),
      values: method === "count" ? "optional" : "required",
      blended: true,
    },
    scope.context,
  );
});

/** Beyond so many points, weighing all of them for every cell takes minutes. */
const MANY_POINTS = 5000;

export const gridPoints = defineTool({
  id: "geo.grid-points",
  title: "Grid points",
  summary: "Turns soundings, survey points or model nodes into a raster.",
  help: `Linear and cubic interpolation join the points into Delaunay triangles, and leave cells outside their convex hull empty. The cubic surface is smooth and passes through every point, but can overshoot them. Both bridge every gap, such as the inside of a river bend: outline the points and clip the raster to remove those parts.

The mean, lowest, highest and number use only the points in each cell, and suit data that is denser than the cells. A point on the edge of a cell belongs to the cell east or south of it.

Without an extent the grid lies on multiples of the cell size, so two surveys gridded with the same cell size line up and can be compared.`,
  tags: [
    "interpolate",
    "idw",
    "tin",
    "dem",
    "bathymetry",
    "xyz",
    "csv",
    "points_to_grid",
    "norm_array",
    "interpolation",
    "inverse distance weighting",
    "nearest neighbour",
    "points to raster",
    "gridding",
    "delaunay",
  ],
  citations: [
    "Clough and Tocher (1965), and Nielson (1983): the cubic surface and its gradients.",
    "Shepard (1968): inverse distance weighting.",
  ],
  params: {
    points: pointsParam,
    field: valueFieldParam("Value to grid"),
    crs: pointsCrsParam,
    method: griddingMethodParam,
    ...gridParams("points"),
    ...interpolationParams,
    ...readingParams,
  },
  values: {
    points: { label: "Points used", headline: true },
    ...RASTER_VALUES,
    skipped: { label: "Rows skipped" },
  },
  outputs: { raster: { label: "Gridded points", kind: "raster", show: true } },

  async suggest({ like, method }, open) {
    const points = await open("points");
    if (!points) return {};
    return {
      field: points.field,
      cellSize: like ? undefined : proposeCellSize(points, method),
      maxPoints: method === "idw" && points.x.length > MANY_POINTS ? 12 : undefined,
    };
  },

  run(params, context) {
    const { method, points } = params;
    const gridOver = requestedGrid(params);
    const { name, field, source } = points;
    const carried =
      points.crs === null
        ? undefined
        : carryHeights({ ...points, crs: points.ownCrs }, points.crs, context);
    const impliedUnit = method === "count" ? undefined : carried?.impliedUnit;
    const unit = impliedUnit ? unitText(impliedUnit) : points.unit;
    const bounds = boundsOf(points.x, points.y);
    const grid = gridOver(bounds, "points", carried?.crs ?? null);

    const path = context.output(`${stem(name)}-gridded.tif`);
    const histogram = new GrowingHistogram();
    const written = writeGriddedPoints(
      path,
      { ...points, unit },
      grid,
      params,
      step(context, 0, 0.95, "Gridding"),
      histogram,
    );
    if (written.cells === 0 || (method === "count" && written.max === 0)) {
      context.warn(
        `The points of ${name} reach no cell of the grid. They lie between ${bounds[0]}, ${bounds[1]} ` +
          `and ${bounds[2]}, ${bounds[3]}: check the extent, the cell size and the CRS.`,
      );
    }

    const scale = method === "count" ? undefined : sharedScale(points.z);
    const result = rasterResult(path, written, {
      label: `${stem(name)}, gridded`,
      unit: scale && unit,
      histogram,
      style: { kind: "raster", scale },
    });
    const style = scale && field ? { field, scale, size: 5 } : { size: 3 };
    return {
      ...result,
      values: { ...written, points: points.x.length, skipped: points.skipped },
      notes: [
        `${METHODS[method]}: ${field ? `"${field}" of ` : ""}${name}.`,
        ...(impliedUnit ? [impliedUnitNote(name, impliedUnit)] : []),
      ],
      context: [inputLayer(`${stem(name)}, points`, source, "above", style)],
      next: [
        { label: "Outline these points", tool: "geo.outline", params: samePoints(source) },
        { label: "Clip this raster", tool: "geo.clip", params: { raster: path } },
      ],
    };
  },
});
