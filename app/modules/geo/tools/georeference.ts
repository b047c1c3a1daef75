import { tableOptionsParam } from "../../../sdk/common-params.ts";
import type { Point, TableOptions } from "../../../contract/data.ts";
import { extensionOf, stem } from "../../../common/paths.ts";
import { Refusal } from "../../../common/errors.ts";
import { p, type Parsed } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { opened } from "../../../sdk/inputs/input.ts";
import { openRasterInput } from "../../../sdk/inputs/raster.ts";
import { resultCrsInput } from "../../../sdk/inputs/map.ts";
import { writeRaster } from "../../../io/raster/index.ts";
import { relabelRaster } from "../../../io/raster/relabel.ts";
import { readMatrix } from "../../../io/table/index.ts";
import { cornersOf, extentOf, toMap, type Grid, type Transform } from "../../../math/grid/grid.ts";
import { RASTER_VALUES, rasterResult } from "../raster-result.ts";

const TEXT_ENDINGS = ["csv", "tsv", "txt", "dat", "xlsx"];

const imageParam = opened(
  p.path(["raster", "file"], {
    label: "Image",
    help: "A TIFF, PNG or JPEG, or a text file with a row of numbers for each row of cells.",
    extensions: ["tif", "tiff", "png", "jpg", "jpeg", ...TEXT_ENDINGS],
    needs: {},
  }),
  (path, { stored, context }) => {
    const noData = stored<number>("noData");
    if (TEXT_ENDINGS.includes(extensionOf(path))) {
      const options = stored<TableOptions>("tableOptions");
      return { path, matrix: readMatrix(path, { options, noData, feedback: context }) };
    }
    const reading = { keepLayout: true, knownCodes: noData === undefined ? [] : [noData] };
    return { path, file: openRasterInput(path, reading, context).file };
  },
);

const params = {
  image: imageParam,
  crs: resultCrsInput({
    needs: { map: "placed" },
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
      'Give a position ("origin") and a cell size ("cellSize"), or else a transform.',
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

function gridOf(given: Params): Grid {
  const { matrix, file } = given.image;
  const { columns, rows } = matrix ?? file.grid;
  const crs = given.crs ?? file?.grid.crs ?? null;
  return { columns, rows, transform: transformOf(given, { columns, rows }), crs };
}

export const georeference = defineTool({
  id: "geo.georeference",
  title: "Place an image on the map",
  summary: "Gives a photo or a matrix of numbers a position, cell size and rotation.",
  help: `Use it for a drone photo taken straight down, whose centre, ground resolution and heading you know, or for model output that was saved as a bare matrix.

The pixels are not resampled, so a rotated image stays rotated in its file. Reproject it to get a north-up raster.`,
  tags: ["georeference", "photo", "rotate", "world file", "create_raster", "drone"],
  params,
  values: { ...RASTER_VALUES, extent: { label: "Extent (west, south, east, north)" } },
  outputs: { raster: { label: "Placed image", kind: "raster", show: true } },

  preview(given) {
    if (!given.transform && !(given.origin && given.cellSize)) return {};
    const grid = gridOf(given);
    const corners: Point[] = cornersOf(grid);
    return { sketch: { crs: grid.crs, lines: [[...corners, corners[0]]], points: [corners[0]] } };
  },

  run(given, context) {
    const { noData, image } = given;
    const name = stem(image.path);
    const path = context.output(`${name}-placed.tif`);
    const grid = gridOf(given);
    const written = image.matrix
      ? writeRaster(path, { ...grid, values: image.matrix.values }, { dataType: "float64", noData })
      : relabelRaster(image.file, path, { ...grid, noData });
    if (grid.crs === null) {
      context.warn("The placed image has no CRS. Choose one to have it line up with other layers.");
    }
    const result = rasterResult(path, written, { label: `${name}, placed` });
    return {
      ...result,
      values: { ...written, transform: grid.transform, extent: extentOf(grid) },
      charts: image.file?.isColour ? [] : result.charts,
    };
  },
});
