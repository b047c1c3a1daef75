import { gridParams, RESAMPLINGS } from "../../../sdk/common-params.ts";
import { EXTENSIONS, type Crs } from "../../../contract/data.ts";
import { extensionOf } from "../../../common/paths.ts";
import { Refusal } from "../../../common/errors.ts";
import { step } from "../../../common/feedback.ts";
import type { Geometry } from "../../../contract/geometry.ts";
import { p, type Parsed } from "../../../sdk/params.ts";
import { defineTool, type ToolContext } from "../../../sdk/tool.ts";
import { isRaster, layerInput, openLayerInput } from "../../../sdk/inputs/layer.ts";
import { opened, type Placed } from "../../../sdk/inputs/input.ts";
import type { RasterInput } from "../../../sdk/inputs/raster.ts";
import type { VectorInput } from "../../../sdk/inputs/vector.ts";
import { epsilonOf, isGeographic, parseCrs } from "../../../io/crs/crs.ts";
import { requirePath } from "../../../io/system/files.ts";
import { cutRaster } from "../../../io/raster/cut.ts";
import { isFloat, type RasterFile, suggestGrid, warpBands } from "../../../io/raster/index.ts";
import { reportWarp, requireCrs, Transformer } from "../../../io/crs/transform.ts";
import { isVectorFile } from "../../../io/vector/index.ts";
import { middleOf } from "../../../math/geometry/geometry.ts";
import { extentOf, newGrid, wholeOf, type Grid } from "../../../math/grid/grid.ts";
import {
  formatParam,
  inputOptionParams,
  LAYER_FIELD,
  SAVED_VALUES,
  saveRaster,
  saveVector,
} from "../saving.ts";
import { unitText } from "../../../common/length-units.ts";
import { withHeightUnit } from "../../../io/crs/vertical.ts";
import { carryHeights, impliedUnitNote } from "../carried-heights.ts";

const { cellSize, extent } = gridParams("like");

const LIKE_FIELD = {
  label: "Or the same as",
  help: "Takes the coordinate system of this layer, and a raster's cells too.",
  needs: {},
  optional: true,
} as const;

const likeParam = opened(
  p.path(["raster", "vector", "cloud"], LIKE_FIELD),
  async (path, scope): Promise<Placed> => {
    const isCloud = EXTENSIONS.cloud.includes(extensionOf(path)) || requirePath(path).isDirectory();
    if (isVectorFile(path) || !isCloud) return openLayerInput(path, LIKE_FIELD, scope);
    const { openCloudInput } = await import("../../../sdk/inputs/cloud.ts");
    return openCloudInput([path], {}, {}, scope.context);
  },
);

const params = {
  input: layerInput({ ...LAYER_FIELD, needs: {}, keepLayout: false, blended: true }),
  toCrs: p.crs({
    label: "New coordinate system",
    help: "The one to transform the layer to.",
    optional: true,
  }),
  like: likeParam,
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

function targetOf({ toCrs, like }: Params): Target {
  if (toCrs !== undefined && like === undefined) return { crs: parseCrs(toCrs) };
  if (toCrs !== undefined || like === undefined) {
    throw new Refusal(
      'Give either a new CRS ("toCrs") or a layer to take it from ("like").',
      "toCrs",
    );
  }
  const { name, crs, grid } = like;
  if (crs !== null) return { crs, grid };
  throw new Refusal(
    `${name} has no CRS to take. Assign it one first, or give the new CRS itself.`,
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

function reprojectVector(layer: VectorInput, given: Params, target: Target, context: ToolContext) {
  const transformer = new Transformer(
    requireCrs(layer.crs, layer.name),
    target.crs,
    layer.name,
    context,
  );
  const change = (geometry: Geometry | null) => geometry && transformer.geometry(geometry);
  const carried = carryHeights(layer, target.crs, context);
  const unit = layer.shape.hasZ ? carried.impliedUnit : undefined;
  const crs = unit ? withHeightUnit(carried.crs, unit) : carried.crs;
  const result = saveVector(
    layer,
    { format: given.format, done: "reprojected", crs, change },
    context,
  );
  return { ...result, notes: unit && [impliedUnitNote(layer.name, unit)] };
}

function reprojectRaster(raster: RasterInput, given: Params, target: Target, context: ToolContext) {
  const { file } = raster;
  const transformer = new Transformer(requireCrs(file.grid.crs, file.name), target.crs, file.name);
  const centre = middleOf(extentOf(file.grid));
  // Refuses a raster whose coordinates cannot be those of its CRS.
  if (Math.abs(centre[1]) > 90 && isGeographic(transformer.from)) transformer.point(...centre);
  reportWarp(file.grid, target.crs, context);
  const { crs, impliedUnit } = carryHeights(raster, target.crs, context);
  const grid = { ...targetGrid(file, target, given), crs };
  const { dataType } = raster.storage;
  // Colours and single bytes are pictures or classes.
  const unit = file.isColour || dataType === "uint8" ? undefined : impliedUnit;
  const resample = given.resample ?? (isFloat(dataType) ? "bilinear" : "nearest");
  const result = saveRaster(
    file,
    { format: given.format, done: "reprojected" },
    context,
    (path, histogram) => {
      const feedback = step(context, 0, 0.8, "Reprojecting");
      const resampled = warpBands(file, grid, resample);
      const cut = { window: wholeOf(grid), resampled, unit: unit && unitText(unit), histogram };
      const values = cutRaster(file, path, cut, feedback);
      if (values.cells === 0) {
        context.warn(
          `No cell of ${file.name} lies in the new grid. Check the extent and each CRS.`,
        );
      }
      return values;
    },
  );
  return { ...result, notes: unit && [impliedUnitNote(file.name, unit)] };
}

export const reproject = defineTool({
  id: "geo.reproject",
  title: "Reproject",
  summary:
    "Transforms a raster or vector layer to another coordinate system, or onto another grid.",
  help: `A vector layer has every vertex transformed, and keeps its attributes. In a table, x is the longitude and y the latitude.

A raster is resampled onto a north-up grid, so this also straightens a rotated one, or changes its cell size. Use the nearest cell or the commonest value for classes, and the average when the new cells are much larger. Empty cells never enter a mean, nor do undeclared gap codes such as -9999.

Heights are not changed, and keep their vertical datum. Where the unit of the map changes, as from feet to metres, the result states that its heights are still in the old one.

The best transformation that is installed is used. Where the datum changes, the result names the transformation and its accuracy. A warning says if none is known, or if a grid would do better: Add a datum grid installs one.`,
  tags: [
    "resample",
    "transform",
    "warp",
    "project",
    "utm",
    "wgs84",
    "epsg",
    "reproject_raster",
    "gdalwarp",
    "project raster",
    "change projection",
    "change crs",
    "align rasters",
    "change cell size",
  ],
  layerMenu: { label: "Reproject…", kinds: ["raster", "vector"], input: "input", needsCrs: true },
  params,
  values: { ...SAVED_VALUES, crs: { ...SAVED_VALUES.crs, headline: true } },
  outputs: { output: { label: "Reprojected layer", kind: "file", show: true } },

  run(given, context) {
    const { input } = given;
    const target = targetOf(given);
    return isRaster(input)
      ? reprojectRaster(input, given, target, context)
      : reprojectVector(input, given, target, context);
  },
});
