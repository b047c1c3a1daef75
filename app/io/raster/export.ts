// Rasters in the forms that other programs want: tables, ASCII grids and pictures.
import fs from "node:fs";
import { extensionOf } from "../../common/paths.ts";
import { Refusal } from "../../common/errors.ts";
import { silent, type Feedback } from "../../common/feedback.ts";
import { blocksOf } from "../../math/grid/blocks.ts";
import {
  cellCentre,
  isRotated,
  stripsOf,
  wholeOf,
  type Grid,
  type Window,
} from "../../math/grid/grid.ts";
import { withExtension } from "../system/files.ts";
import { gdal } from "../gdal.ts";
import { writePrj } from "../crs/prj.ts";
import { CsvWriter } from "../table/index.ts";
import { TextFile } from "../text/text-file.ts";
import { CELL_TYPES } from "./cell-types.ts";
import { isPicture, withAlpha } from "./cut.ts";
import type { Cells } from "./cells.ts";
import type { RasterFile } from "./read.ts";
import { summariseCells } from "./summary.ts";
import { RasterWriter } from "./write.ts";

/** The valid cells as rows of x, y and value. */
export function writeCellTable(
  path: string,
  { grid, read }: Cells,
  feedback: Feedback = silent,
): void {
  const table = new CsvWriter(path, ["x", "y", "value"]);
  for (const strip of stripsOf(grid)) {
    read(strip).forEach((value, i) => {
      if (Number.isNaN(value)) return;
      const [column, row] = [i % grid.columns, strip.row + Math.floor(i / grid.columns)];
      table.write([...cellCentre(grid.transform, column, row), value]);
    });
    feedback.progress((strip.row + strip.rows) / grid.rows);
  }
  table.close();
  writePrj(path, grid.crs);
}

/** An ESRI ASCII grid, at full precision unless `decimals` is given. */
export function writeAsciiGrid(
  path: string,
  { name, grid, read }: Cells,
  { noData = -9999, decimals }: { noData?: number; decimals?: number } = {},
  feedback: Feedback = silent,
): void {
  const { columns, rows, transform: t } = grid;
  // Over the whole raster, the difference must stay below a thousandth of a cell.
  if (isRotated(t) || !(Math.abs(t[1] + t[5]) * rows <= 1e-3 * t[1])) {
    throw new Refusal(
      `An ASCII grid needs square, north-up cells, and those of ${name} are rotated or oblong. Reproject it with a cell size first.`,
      "format",
    );
  }
  const file = new TextFile(path);
  file.write(
    `ncols ${columns}\nnrows ${rows}\nxllcorner ${t[0]}\nyllcorner ${t[3] + rows * t[5]}\n`,
  );
  file.write(`cellsize ${t[1]}\nNODATA_value ${noData}\n`);
  function textOf(value: number): string {
    if (Number.isNaN(value)) return String(noData);
    const text = decimals === undefined ? String(value) : value.toFixed(decimals);
    if (Number(text) === noData) {
      throw new Refusal(
        `${name} has the value ${text}, which is also the no-data value. Choose another noData. If such cells are gaps, list ${text} under “Also no-data” ("missing").`,
        "noData",
      );
    }
    // With no decimal point in the file, readers take its values for 32-bit integers.
    return Math.abs(value) >= 2 ** 31 && /^-?\d+$/.test(text) ? `${text}.0` : text;
  }
  for (const strip of stripsOf(grid)) {
    const values = read(strip);
    for (let start = 0; start < values.length; start += columns) {
      file.write(`${Array.from(values.subarray(start, start + columns), textOf).join(" ")}\n`);
    }
    feedback.progress((strip.row + strip.rows) / rows);
  }
  file.close();
  writePrj(path, grid.crs);
}

const PICTURES: Record<
  string,
  { driver: string; world: string; maxSide: number; options: string[] }
> = {
  png: { driver: "PNG", world: "pgw", maxSide: 1_000_000, options: [] },
  jpg: { driver: "JPEG", world: "jgw", maxSide: 65_500, options: ["QUALITY=92"] },
  tif: {
    driver: "GTiff",
    world: "tfw",
    maxSide: Infinity,
    options: ["COMPRESS=LZW", "BIGTIFF=IF_SAFER"],
  },
};

export interface PictureOptions {
  band?: number;
  /** The values that become black and white. By default the least and the greatest. */
  range?: readonly number[];
}

/** Red, green, blue and alpha for a window, from 0 to 255. */
type Painter = (window: Window) => Float64Array[];

const stretch =
  ([low, high]: readonly number[]) =>
  (value: number) =>
    high === low
      ? 0
      : Math.min(255, Math.max(0, Math.round((255 * (value - low)) / (high - low)))) || 0;

function colourPainter(file: RasterFile, range?: readonly number[]): Painter {
  const first = file.band();
  const count = isPicture(file, first) ? file.bands : 3;
  const bands = Array.from({ length: count }, (_, i) => file.band(i + 1));
  const full = [0, CELL_TYPES[first.storage.dataType].max];
  const summaries =
    range || first.storage.dataType === "uint8" ? [] : bands.slice(0, 3).map(summariseCells);
  const found = [
    Math.min(...summaries.map(({ min }) => min)),
    Math.max(...summaries.map(({ max }) => max)),
  ];
  const toByte = stretch(
    summaries.length ? found : first.storage.dataType === "uint8" ? full : range!,
  );
  return (window) =>
    withAlpha(
      bands.map((band) => band.read(window)),
      first,
    ).map((layer, i) =>
      layer.map(i === 3 ? (alpha) => Math.round(255 * (alpha / full[1])) : toByte),
    );
}

function bandPainter(file: RasterFile, { band = 1, range }: PictureOptions): Painter {
  const cells = file.band(band);
  const palette = file.gdalBand(band).colorTable?.map(({ c1, c2, c3, c4 }) => [c1, c2, c3, c4]);
  if (palette && !range) {
    return (window) => {
      const values = cells.read(window);
      return [0, 1, 2, 3].map((channel) => values.map((value) => palette[value]?.[channel] ?? 0));
    };
  }
  const summary = range ? undefined : summariseCells(cells);
  const toByte = stretch(range ?? [summary!.min, summary!.max]);
  return (window) => {
    const values = cells.read(window);
    const grey = values.map(toByte);
    return [grey, grey, grey, values.map((value) => (Number.isNaN(value) ? 0 : 255))];
  };
}

function writeWorldFile(path: string, { transform: t }: Grid): void {
  fs.writeFileSync(path, `${[t[1], t[4], t[2], t[5], ...cellCentre(t, 0, 0)].join("\n")}\n`);
}

/**
 * An 8-bit PNG, JPEG or TIFF, by the path's ending, with one pixel for each cell, a world file and
 * a `.prj`. No-data is transparent, or white in a JPEG.
 *
 * @param workingPath for a GeoTIFF on the way, since GDAL writes these formats only as copies
 */
export function writePicture(
  path: string,
  workingPath: string,
  file: RasterFile,
  options: PictureOptions = {},
  feedback: Feedback = silent,
): void {
  const { driver, world, maxSide, options: creation } = PICTURES[extensionOf(path)];
  const { grid } = file;
  if (Math.max(grid.columns, grid.rows) > maxSide) {
    throw new Refusal(
      `${file.name} is over ${maxSide} cells across, too large for a ${driver}. Choose TIFF.`,
      "format",
    );
  }
  const paint = file.isColour ? colourPainter(file, options.range) : bandPainter(file, options);
  const opaque = file.isColour && file.isAllValid;
  const bands = driver === "JPEG" || opaque ? 3 : 4;
  const writer = new RasterWriter(workingPath, grid, { dataType: "uint8", bands, colour: true });
  for (const block of blocksOf(wholeOf(grid), feedback)) {
    const layers = paint(block);
    const alpha = layers[3];
    const blank = bands === 3 ? 255 : 0;
    layers.slice(0, bands).forEach((layer, i) => {
      writer.write(
        block,
        layer.map((value, cell) => (alpha[cell] ? value : blank)),
        i + 1,
      );
    });
  }
  writer.close();
  const painted = gdal().drivers.get("GTiff").open(workingPath, "r");
  gdal().drivers.get(driver).createCopy(path, painted, creation).close();
  painted.close();
  writeWorldFile(withExtension(path, world), grid);
  writePrj(path, grid.crs);
}
