import { tableOptionsParam } from "../../../sdk/common-params.ts";
import type { Point } from "../../../contract/data.ts";
import { extensionOf, stem } from "../../../common/paths.ts";
import { Refusal } from "../../../common/errors.ts";
import { p, type Parsed } from "../../../sdk/params.ts";
import { defineTool, type ToolContext } from "../../../sdk/tool.ts";
import { parseCrs, warnIfNoCrs } from "../../../io/crs/crs.ts";
import { RasterFile, writeRaster } from "../../../io/raster/index.ts";
import { relabelRaster } from "../../../io/raster/relabel.ts";
import { readMatrix } from "../../../io/table/index.ts";
import { cornersOf, extentOf, toMap, type Grid, type Transform } from "../../../math/grid/grid.ts";
import { RASTER_VALUES, rasterResult } from "../raster-result.ts";

const TEXT_ENDINGS = ["csv", "tsv", "txt", "dat", "xlsx"];

const params = {
  image: p.input({
    label: "Image",
    help: "A TIFF, PNG or JPEG, or a text file with a row of numbers for each row of cells.",
    accepts: ["raster", "file"],
    extensions: ["tif", "tiff", "png", "jpg", "jpeg", ...TEXT_ENDINGS],
  }),
  crs: p.crs({
    label: "Coordinate system",
    help: "The one that the position is in.",
    optional: true,
  }),
  origin: p.point({ label: "Position", help: "Where the anchor lies on the map.", optional: true }),
  anchor: p.choice({
    label: "Anchor",
    help: "The point of the image whose position is given.",
    options: { corner: "Upper left corner", centre: "Centre" },
    default: "corner",
  }),
  cellSize: p.list(p.number({ label: "Size", unit: "map units", above: 0 }), {
    label: "Cell size",
    help: "The ground that one pixel covers: one number, or its width and its height.",
    single: true,
    minLength: 1,
    maxLength: 2,
    optional: true,
  }),
  rotation: p.number({
    label: "Rotation",
    help: "The bearing of the image's upward direction, clockwise from grid north.",
    unit: "°",
    default: 0,
  }),
  noData: p.number({
    label: "No-data value",
    help: "Cells with this value are empty.",
    optional: true,
    advanced: true,
  }),
  transform: p.list(p.number({ label: "Number" }), {
    label: "Transform",
    help: "Six numbers in GDAL's order, in place of the position, cell size and rotation.",
    places: ["x", "x per column", "x per row", "y", "y per column", "y per row"],
    minLength: 6,
    maxLength: 6,
    optional: true,
    advanced: true,
  }),
  tableOptions: tableOptionsParam("image"),
};
type Params = Parsed<typeof params>;
type Size = Pick<Grid, "columns" | "rows">;

function transformOf(
  { transform, origin, cellSize, rotation, anchor }: Params,
  size: Size,
): Transform {
  if (transform) {
    const [a, b] = [transform[1] * transform[5], transform[2] * transform[4]];
    if (Math.abs(a - b) > 1e-12 * Math.abs(a)) return transform as Transform;
    throw new Refusal(
      "The transform cannot be inverted: it flattens the image to a line. Check the order of its six numbers.",
      "transform",
    );
  }
  if (!origin || !cellSize) {
    throw new Refusal(
      'Give a position ("origin") and a "cellSize", or else a "transform".',
      origin ? "cellSize" : "origin",
    );
  }
  const [width, height = width] = cellSize;
  const radians = (rotation * Math.PI) / 180;
  // Quarter turns are exact, so that half a turn leaves no rotation of 1e-16.
  const [sin, cos] = [Math.sin(radians), Math.cos(radians)].map((value) =>
    rotation % 90 === 0 ? Math.round(value) : value,
  );
  const turned: Transform = [0, width * cos, -height * sin, 0, -width * sin, -height * cos];
  const [dx, dy] = anchor === "centre" ? toMap(turned, size.columns / 2, size.rows / 2) : [0, 0];
  return turned
    .with(0, origin[0] - dx)
    .with(3, origin[1] - dy)
    .map((value) => value + 0) as Transform;
}

function gridOf(given: Params, { columns, rows }: Size, ownCrs: Grid["crs"] = null): Grid {
  const crs = given.crs === undefined ? ownCrs : parseCrs(given.crs);
  return { columns, rows, transform: transformOf(given, { columns, rows }), crs };
}

const isText = (path: string) => TEXT_ENDINGS.includes(extensionOf(path));

function place(given: Params, path: string, context: ToolContext) {
  const { image, noData } = given;
  if (isText(image)) {
    const matrix = readMatrix(image, { options: given.tableOptions, noData, feedback: context });
    const grid = gridOf(given, matrix);
    const { values } = matrix;
    return {
      grid,
      written: writeRaster(path, { ...grid, values }, { dataType: "float64", noData }),
    };
  }
  using file = new RasterFile(image, { keepLayout: true });
  const grid = gridOf(given, file.grid, file.grid.crs);
  return { grid, written: relabelRaster(file, path, { ...grid, noData }), isColour: file.isColour };
}

export const georeference = defineTool({
  id: "geo.georeference",
  title: "Place an image on the map",
  summary: "Gives a photo or a matrix of numbers a position, cell size and rotation.",
  help: `Use it for a drone photo taken straight down, whose centre, ground resolution and heading you know, or for model output that was saved as a bare matrix.

The pixels are not resampled, so a rotated image stays rotated in its file. Reproject it to get a north-up raster.`,
  tags: ["georeference", "drone", "photo", "rotate", "world file", "create_raster"],
  params,
  values: { ...RASTER_VALUES, extent: { label: "Extent (west, south, east, north)" } },
  outputs: { raster: { label: "Placed image", kind: "raster", show: true } },

  preview(given) {
    if (!given.transform && !(given.origin && given.cellSize)) return {};
    using file = isText(given.image)
      ? undefined
      : new RasterFile(given.image, { keepLayout: true });
    const grid = gridOf(
      given,
      file?.grid ?? readMatrix(given.image, { options: given.tableOptions }),
      file?.grid.crs,
    );
    const corners: Point[] = cornersOf(grid);
    return { sketch: { crs: grid.crs, lines: [[...corners, corners[0]]], points: [corners[0]] } };
  },

  run(given, context) {
    const name = stem(given.image);
    const path = context.output(`${name}-placed.tif`);
    const { grid, written, isColour } = place(given, path, context);
    warnIfNoCrs(grid.crs, "The placed image", context);
    const result = rasterResult(path, written, { label: `${name}, placed` });
    return {
      ...result,
      values: { ...written, transform: grid.transform, extent: extentOf(grid) },
      charts: isColour ? [] : result.charts,
    };
  },
});
