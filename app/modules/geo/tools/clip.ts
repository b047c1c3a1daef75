import { VECTOR_FILLS, vectorParams } from "../../../sdk/common-params.ts";
import { stem } from "../../../common/paths.ts";
import { Refusal } from "../../../common/errors.ts";
import { step } from "../../../common/feedback.ts";
import { p, type Parsed } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { rasterInput } from "../../../sdk/inputs/raster.ts";
import { vectorInput } from "../../../sdk/inputs/vector.ts";
import { crsLabel } from "../../../io/crs/crs.ts";
import { cutRaster } from "../../../io/raster/cut.ts";
import { blocksOf } from "../../../math/grid/blocks.ts";
import { rectangleOf } from "../../../math/geometry/geometry.ts";
import { extentOf, wholeOf, type Grid, type Window } from "../../../math/grid/grid.ts";
import { GrowingHistogram } from "../../../math/statistics/growing-histogram.ts";
import { maskOf, ShapeCells, shapeFinder } from "../../../math/grid/shape-cells.ts";
import { RASTER_VALUES, rasterResult } from "../raster-result.ts";

const params = {
  raster: rasterInput({
    label: "Raster",
    help: "All its bands are clipped.",
    needs: { map: "placed" },
  }),
  polygon: vectorInput({
    label: "Polygons",
    help: "The area to keep: all features of this layer. Give this or an extent.",
    geometry: "polygon",
    needs: { with: "raster" },
    fills: VECTOR_FILLS,
    optional: true,
  }),
  extent: p.extent({
    label: "Extent",
    help: "A rectangle to keep, in place of polygons.",
    of: "raster",
    optional: true,
  }),
  crop: p.boolean({
    label: "Shrink the raster to fit",
    help: "Drops the outer rows and columns in which no cell is kept.",
    default: false,
  }),
  allTouched: p.boolean({
    label: "Take every cell that is touched",
    help: "Otherwise only the cells whose centre is inside.",
    default: false,
    advanced: true,
  }),
  invert: p.boolean({
    label: "Keep the outside",
    help: "Empties the area, and keeps the rest.",
    default: false,
    advanced: true,
  }),
  ...vectorParams("polygon"),
};

function areaOf(given: Parsed<typeof params>) {
  if (given.extent && !given.polygon) return [rectangleOf(given.extent)];
  if (given.extent || !given.polygon) {
    throw new Refusal('Give either polygons ("polygon") or an extent to clip to.', "polygon");
  }
  const layer = given.polygon;
  if (layer.geometry === "point" || layer.geometry === "line") {
    throw new Refusal(
      `${layer.name} holds ${layer.geometry}s, which enclose no area. Choose a layer of polygons; ` +
        "the outline tool (geo.outline) makes one from points.",
      "polygon",
    );
  }
  return Array.from(layer.features(), ({ geometry }) => geometry);
}

/** The smallest window that holds every kept cell, if there is one, and the number of those. */
function findKept(grid: Grid, keep: (block: Window) => Uint8Array) {
  let [west, north, east, south, count] = [Infinity, Infinity, -1, -1, 0];
  for (const block of blocksOf(wholeOf(grid))) {
    const kept = keep(block);
    for (let row = 0; row < block.rows; row++) {
      const line = kept.subarray(row * block.columns, (row + 1) * block.columns);
      const [first, last] = [line.indexOf(1), line.lastIndexOf(1)];
      if (first < 0) continue;
      [west, east] = [Math.min(west, block.column + first), Math.max(east, block.column + last)];
      [north, south] = [Math.min(north, block.row + row), Math.max(south, block.row + row)];
      const gap = line.indexOf(0, first);
      if (gap < 0 || gap > last) count += last - first + 1;
      else for (let i = first; i <= last; i++) count += line[i];
    }
  }
  const bounds = { column: west, row: north, columns: east - west + 1, rows: south - north + 1 };
  return { bounds, count };
}

export const clip = defineTool({
  id: "geo.clip",
  title: "Clip a raster",
  summary: "Keeps the cells of a raster that lie in polygons or a rectangle, and empties the rest.",
  help: `Cells are never moved or resampled, so the result still lines up with the raster that it came from. Polygons in another coordinate system are transformed to the raster's, and their holes count as outside.

A colour image gets a transparent surround. A raster of whole numbers with no no-data value is stored in a wider type, so that the empty cells have a code of their own.`,
  tags: [
    "crop",
    "mask",
    "cut",
    "extract",
    "clip_raster",
    "extract by mask",
    "clip raster by mask layer",
    "clip raster by extent",
  ],
  params,
  values: RASTER_VALUES,
  outputs: { raster: { label: "Clipped raster", kind: "raster", show: true } },

  run(given, context) {
    const { file, grid, name, unit } = given.raster;
    const rule = given.allTouched ? "touched" : "centre";
    const area = areaOf(given);
    const shapes = area.map((geometry) => new ShapeCells(grid, geometry, rule));
    const shapesIn = shapeFinder(shapes);
    const keep = (block: Window) => {
      const mask = maskOf(
        shapesIn(block).map((i) => shapes[i]),
        block,
      );
      if (given.invert) for (let i = 0; i < mask.length; i++) mask[i] ^= 1;
      return mask;
    };

    const { bounds, count } = findKept(grid, keep);
    if (count === 0) {
      const extent = extentOf(grid).map((side) => Number(side.toPrecision(10)));
      throw new Refusal(
        `The area to keep does not overlap any cell of ${name}, which covers ${extent.join(", ")} ` +
          `(west, south, east, north; ${crsLabel(grid.crs)}). Check the area and its CRS.`,
        given.extent ? "extent" : "polygon",
      );
    }
    const window = given.crop ? bounds : wholeOf(grid);
    const histogram = new GrowingHistogram();
    const cut = {
      window,
      keep: count < window.columns * window.rows ? keep : undefined,
      histogram,
    };
    const path = context.output(`${stem(name)}-clipped.tif`);
    const values = cutRaster(file, path, cut, step(context, 0, 1, "Clipping"));
    return rasterResult(path, values, {
      label: `${stem(name)}, clipped`,
      unit,
      histogram,
    });
  },
});
