import { gridParams, RESAMPLINGS } from "../../../sdk/common-params.ts";
import { EXTENSIONS, type Crs } from "../../../contract/data.ts";
import { baseName, extensionOf } from "../../../common/paths.ts";
import { Refusal } from "../../../common/errors.ts";
import { step } from "../../../common/feedback.ts";
import type { Geometry } from "../../../contract/geometry.ts";
import { p, type Parsed } from "../../../sdk/params.ts";
import { defineTool, type ToolContext } from "../../../sdk/tool.ts";
import { epsilonOf, isGeographic, parseCrs } from "../../../io/crs/crs.ts";
import { requirePath } from "../../../io/system/files.ts";
import { cutRaster } from "../../../io/raster/cut.ts";
import { isFloat, RasterFile, suggestGrid, warpBands } from "../../../io/raster/index.ts";
import { requireCrs, Transformer } from "../../../io/crs/transform.ts";
import { isVectorFile, openVector } from "../../../io/vector/index.ts";
import { middleOf } from "../../../math/geometry/geometry.ts";
import { extentOf, newGrid, wholeOf, type Grid } from "../../../math/grid/grid.ts";
import {
  formatParam,
  inputOptionParams,
  inputParam,
  SAVED_VALUES,
  saveRaster,
  saveVector,
} from "../saving.ts";

const { cellSize, extent } = gridParams("like");

const params = {
  input: inputParam,
  toCrs: p.crs({
    label: "New coordinate system",
    help: "The one to transform the layer to.",
    optional: true,
  }),
  like: p.input({
    label: "Or the same as",
    help: "Takes the coordinate system of this layer, and a raster's cells too.",
    accepts: ["raster", "vector", "cloud"],
    optional: true,
  }),
  cellSize: {
    ...cellSize,
    help: "For a raster, in the units of the new system. By default about as many cells are kept.",
    unit: undefined,
  },
  extent: {
    ...extent,
    help: "For a raster: the area to cover, in the new system.",
    advanced: true,
  },
  resample: p.choice({
    label: "Resampling",
    help: "For a raster. By default the nearest cell for whole numbers, and bilinear for others.",
    options: RESAMPLINGS,
    optional: true,
    advanced: true,
  }),
  format: formatParam,
  ...inputOptionParams,
};
type Params = Parsed<typeof params>;

interface Target {
  crs: Crs;
  grid?: Grid;
}

async function placeOf(path: string): Promise<{ crs: Crs | null; grid?: Grid }> {
  if (isVectorFile(path)) return openVector(path);
  if (EXTENSIONS.cloud.includes(extensionOf(path)) || requirePath(path).isDirectory()) {
    return (await import("../../../io/cloud/index.ts")).openCloud(path);
  }
  using file = new RasterFile(path);
  return { crs: file.grid.crs, grid: file.grid };
}

async function targetOf({ toCrs, like }: Params): Promise<Target> {
  if (toCrs !== undefined && like === undefined) return { crs: parseCrs(toCrs) };
  if (toCrs !== undefined || like === undefined) {
    throw new Refusal(
      'Give either a new CRS ("toCrs") or a layer to take it from ("like").',
      "toCrs",
    );
  }
  const { crs, grid } = await placeOf(like);
  if (crs !== null) return { crs, grid };
  throw new Refusal(
    `${baseName(like)} has no CRS to take. Assign it one first, or give the new CRS itself.`,
    "like",
  );
}

function targetGrid(file: RasterFile, { crs, grid }: Target, { cellSize, extent }: Params): Grid {
  if (grid && cellSize === undefined && !extent) return grid;
  const usual = grid ?? suggestGrid(file, crs);
  if (cellSize === undefined && !extent) return usual;
  return newGrid({
    cellSize: cellSize ?? Math.hypot(usual.transform[1], usual.transform[4]),
    crs,
    // The suggested grid is rounded to whole cells of its own, so its edges are not the data's.
    bounds:
      (grid ? null : new Transformer(file.grid.crs!, crs).extent(extentOf(file.grid))) ??
      extentOf(usual),
    over: "shapes",
    extent,
    epsilon: epsilonOf(crs),
  });
}

async function reprojectVector(given: Params, { crs }: Target, context: ToolContext) {
  const layer = await openVector(given.input, given, { feedback: context });
  const transformer = new Transformer(requireCrs(layer.crs, layer.name), crs, layer.name);
  if (layer.extent) transformer.warnIfBallpark(middleOf(layer.extent), context);
  const change = (geometry: Geometry | null) => geometry && transformer.geometry(geometry);
  return saveVector(layer, { format: given.format, done: "reprojected", crs, change }, context);
}

function reprojectRaster(given: Params, target: Target, context: ToolContext) {
  using file = new RasterFile(given.input, { crs: given.crs, feedback: context });
  const transformer = new Transformer(requireCrs(file.grid.crs, file.name), target.crs, file.name);
  const centre = middleOf(extentOf(file.grid));
  // Refuses a raster whose coordinates cannot be those of its CRS.
  if (Math.abs(centre[1]) > 90 && isGeographic(transformer.from)) transformer.point(...centre);
  transformer.warnIfBallpark(centre, context);
  const grid = targetGrid(file, target, given);
  const resample =
    given.resample ?? (isFloat(file.band().storage.dataType) ? "bilinear" : "nearest");
  return saveRaster(file, { format: given.format, done: "reprojected" }, context, (path) => {
    const feedback = step(context, 0, 0.8, "Reprojecting");
    const resampled = warpBands(file, grid, resample);
    const values = cutRaster(file, path, { window: wholeOf(grid), resampled }, feedback);
    if (values.cells === 0) {
      context.warn(`No cell of ${file.name} lies in the new grid. Check the extent and each CRS.`);
    }
    return values;
  });
}

export const reproject = defineTool({
  id: "geo.reproject",
  title: "Reproject",
  summary:
    "Transforms a raster or vector layer to another coordinate system, or onto another grid.",
  help: `A vector layer has every vertex transformed, and keeps its attributes. Heights are not changed. In a table, x is the longitude and y the latitude.

A raster is resampled onto a north-up grid, so this also straightens a rotated one, or changes its cell size. Use the nearest cell or the commonest value for classes, and the average when the new cells are much larger. Empty cells never enter a mean.

The best transformation that is installed is used. A warning says if no datum shift is known between the two systems.`,
  tags: ["transform", "warp", "resample", "project", "utm", "wgs84", "epsg", "reproject_raster"],
  layerMenu: { label: "Reproject…", kinds: ["raster", "vector"], input: "input", needsCrs: true },
  params,
  values: { ...SAVED_VALUES, crs: { ...SAVED_VALUES.crs, headline: true } },
  outputs: { output: { label: "Reprojected layer", kind: "file", show: true } },

  async run(given, context) {
    const target = await targetOf(given);
    return (isVectorFile(given.input) ? reprojectVector : reprojectRaster)(given, target, context);
  },
});
