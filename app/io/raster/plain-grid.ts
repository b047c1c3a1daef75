// Idrisi and SAGA grids: raw cells beside a text header. They are written directly, since GDAL's
// drivers for them take several times as long as the disk does.
import fs from "node:fs";
import { markGaps } from "../../../native/cell-passes.ts";
import { extensionOf, stem } from "../../common/paths.ts";
import { escapeMarkup } from "../../common/markup.ts";
import { extentOf, type Grid } from "../../math/grid/grid.ts";
import { esriWkt, spatialReference } from "../crs/crs.ts";
import { withExtension } from "../system/files.ts";
import { CELL_TYPES, reusedArray } from "./cell-types.ts";

const TYPE_NAMES = {
  float32: { idrisi: "real", saga: "FLOAT" },
  int16: { idrisi: "integer", saga: "SHORTINT" },
};

const NO_DATA = -9999;

export interface PlainGridOptions {
  /** By default `float32`. */
  dataType?: keyof typeof TYPE_NAMES;
  /** False declares no no-data value, for a map that has no empty cell. SAGA always declares one. */
  flagged?: boolean;
  unit?: string;
}

/**
 * Writes a north-up grid of square cells: Idrisi if the path ends in `.rst`, SAGA if in `.sdat`.
 * NaN becomes -9999.
 */
export class PlainGridWriter {
  private readonly file: number;
  private readonly isSaga: boolean;
  private readonly dataType: keyof typeof TYPE_NAMES;
  private readonly range = Float64Array.of(Infinity, -Infinity);

  constructor(
    readonly path: string,
    private readonly grid: Grid,
    private readonly options: PlainGridOptions = {},
  ) {
    this.isSaga = extensionOf(path) === "sdat";
    this.dataType = options.dataType ?? "float32";
    this.file = fs.openSync(path, "w");
  }

  /** Whole rows, the first of which is `firstRow`, counted from 0 at the top. */
  write(firstRow: number, values: ArrayLike<number>): void {
    const { columns, rows } = this.grid;
    const count = values.length / columns;
    const cells = reusedArray("float32", values.length) as Float32Array;
    cells.set(values);
    markGaps({ cells, noData: NO_DATA, range: this.range });
    const limits = CELL_TYPES[this.dataType];
    if (this.dataType === "int16" && (this.range[0] < limits.min || this.range[1] > limits.max)) {
      throw new Error(`${this.path} has values that do not fit 16 bits.`);
    }
    const stored = this.dataType === "float32" ? cells : Int16Array.from(cells);
    // SAGA's rows run from the south.
    if (this.isSaga) {
      stored.reverse();
      for (let i = 0; i < count; i++) stored.subarray(i * columns, (i + 1) * columns).reverse();
    }
    const row = this.isSaga ? rows - firstRow - count : firstRow;
    const position = row * columns * stored.BYTES_PER_ELEMENT;
    for (let done = 0; done < stored.byteLength;) {
      done += fs.writeSync(this.file, stored, done, stored.byteLength - done, position + done);
    }
  }

  /** Gives the path. */
  close(): string {
    fs.closeSync(this.file);
    const { path, isSaga } = this;
    const header = isSaga ? this.sagaHeader() : this.idrisiHeader();
    fs.writeFileSync(withExtension(path, isSaga ? "sgrd" : "rdc"), `${header.join("\r\n")}\r\n`);
    const { crs } = this.grid;
    if (crs !== null && isSaga) fs.writeFileSync(withExtension(path, "prj"), esriWkt(crs));
    if (crs !== null && !isSaga) {
      // Idrisi's own reference files cannot hold every CRS. GDAL and QGIS read this one.
      const wkt = escapeMarkup(spatialReference(crs).toWKT());
      fs.writeFileSync(`${path}.aux.xml`, `<PAMDataset>\n  <SRS>${wkt}</SRS>\n</PAMDataset>\n`);
    }
    return path;
  }

  private idrisiHeader(): string[] {
    const { grid, options } = this;
    const [west, south, east, north] = extentOf(grid);
    const [min, max] = [...this.range].map((end) =>
      Number.isFinite(end) ? Number(end.toPrecision(8)) : 0,
    );
    const flagged = options.flagged ?? true;
    const entries = {
      "file format": "Idrisi Raster A.1",
      "file title": "",
      "data type": TYPE_NAMES[this.dataType].idrisi,
      "file type": "binary",
      columns: grid.columns,
      rows: grid.rows,
      "ref. system": "plane",
      "ref. units": "m",
      "unit dist.": 1,
      "min. X": west.toFixed(7),
      "max. X": east.toFixed(7),
      "min. Y": south.toFixed(7),
      "max. Y": north.toFixed(7),
      "pos'n error": "unspecified",
      resolution: grid.transform[1].toFixed(7),
      "min. value": min,
      "max. value": max,
      "display min": min,
      "display max": max,
      "value units": options.unit ?? "unspecified",
      "value error": "unspecified",
      "flag value": flagged ? NO_DATA : "none",
      "flag def'n": flagged ? "missing data" : "none",
      "legend cats": 0,
    };
    return Object.entries(entries).map(([name, value]) => `${name.padEnd(12)}: ${value}`);
  }

  private sagaHeader(): string[] {
    const { grid } = this;
    const [west, south] = extentOf(grid);
    const cellSize = grid.transform[1];
    const entries = {
      NAME: stem(this.path),
      DESCRIPTION: "",
      UNIT: this.options.unit ?? "",
      DATAFILE_OFFSET: 0,
      DATAFORMAT: TYPE_NAMES[this.dataType].saga,
      BYTEORDER_BIG: "FALSE",
      // The centre of the lower left cell.
      POSITION_XMIN: west + cellSize / 2,
      POSITION_YMIN: south + cellSize / 2,
      CELLCOUNT_X: grid.columns,
      CELLCOUNT_Y: grid.rows,
      CELLSIZE: cellSize,
      Z_FACTOR: 1,
      NODATA_VALUE: NO_DATA,
      TOPTOBOTTOM: "FALSE",
    };
    return Object.entries(entries).map(([name, value]) => `${name}\t= ${value}`);
  }
}

/** Writes all cells at once, and gives the path. */
export function writePlainGrid(
  path: string,
  grid: Grid,
  values: ArrayLike<number>,
  options?: PlainGridOptions,
): string {
  const writer = new PlainGridWriter(path, grid, options);
  writer.write(0, values);
  return writer.close();
}
