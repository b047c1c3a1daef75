// Resampling onto another grid with GDAL's warper, which transforms each centre exactly. It works
// in memory, on the windows that are asked for, so a raster of any size needs no working file.
import type { Resampling } from "../../math/grid/sampling.ts";
import type { Crs, Point } from "../../contract/data.ts";
import { Refusal } from "../../common/errors.ts";
import {
  boundsOf,
  extentOf,
  gridOfWindow,
  overlapOf,
  toCell,
  toMap,
  wholeOf,
  withMargin,
} from "../../math/grid/grid.ts";
import type { Grid, Transform, Window } from "../../math/grid/grid.ts";
import { crsLabel, isGeographic, spatialReference } from "../crs/crs.ts";
import { gdal, type Gdal } from "../gdal.ts";
import { Transformer } from "../crs/transform.ts";
import { CELL_TYPES, isFloat } from "./cell-types.ts";
import { isPicture } from "./cut.ts";
import { cellsOf, readPadded, type Band, type Cells } from "./cells.ts";
import { type RasterFile } from "./read.ts";

/** The most cells, of all bands, that one call of the warper is given or gives. */
const MAX_PIECE_CELLS = 2 ** 23;
/** A window's place in the source is found from a lattice with so many steps each way. */
const LATTICE_STEPS = 20;
/** Along the edge of a projection's domain, windows are halved down to so many cells. */
const EDGE_PIECE_CELLS = 64 * 64;

const sizeOf = ({ columns, rows }: { columns: number; rows: number }) => columns * rows;

function inMemory(grid: Grid, bands: number): Gdal.Dataset {
  const dataset = gdal().drivers.get("MEM").create("", grid.columns, grid.rows, bands, "Float64");
  dataset.geoTransform = grid.transform;
  if (grid.crs !== null) dataset.srs = spatialReference(grid.crs);
  dataset.bands.forEach((band) => void (band.noDataValue = NaN));
  return dataset;
}

function halves(window: Window): Window[] {
  const [start, length] =
    window.columns > window.rows ? (["column", "columns"] as const) : (["row", "rows"] as const);
  const half = window[length] >> 1;
  return [
    { ...window, [length]: half },
    { ...window, [start]: window[start] + half, [length]: window[length] - half },
  ];
}

class Warper {
  private readonly back?: Transformer;
  private readonly from: Grid;
  private readonly to: Grid;
  /** The source's columns and rows that one new cell spans. */
  private readonly span: Point;
  /** The middle longitude of a source that reaches beyond ±180°, such as one from 0° to 360°. */
  private readonly meridian?: number;

  constructor(
    source: Pick<Cells, "name" | "grid">,
    grid: Grid,
    private readonly resampling: Resampling,
    private readonly bands: number,
    private readonly read: (window: Window) => Float64Array[],
  ) {
    // Where only one side has a CRS, the coordinates are taken as they stand.
    const plain = source.grid.crs === null || grid.crs === null;
    [this.from, this.to] = [source.grid, grid].map((one) => (plain ? { ...one, crs: null } : one));
    if (!plain) this.back = new Transformer(grid.crs!, source.grid.crs!, source.name);
    const [west, , eastmost] = extentOf(this.from);
    if (isGeographic(this.from.crs) && (west < -180 || eastmost > 180))
      this.meridian = (west + eastmost) / 2;
    const [column, row] = [grid.columns / 2, grid.rows / 2];
    // Longitudes are counted from the first one's, so that no step leaps across the source's seam.
    const near = isGeographic(this.from.crs) ? this.positionOf(column, row)[0] : undefined;
    const [at, east, south] = [
      [0, 0],
      [1, 0],
      [0, 1],
    ].map(([i, j]) => this.inSource(column + i, row + j, near));
    const along = (i: number) => Math.abs(east[i] - at[i]) + Math.abs(south[i] - at[i]) || 1;
    this.span = [along(0), along(1)];
  }

  /** In the source's CRS. */
  private positionOf(column: number, row: number): Point {
    const position = toMap(this.to.transform, column, row);
    return this.back?.tryPoint(...position) ?? position;
  }

  /** With a `meridian`, the longitude is taken within 180° of it. */
  private inSource(column: number, row: number, meridian = this.meridian): Point {
    const [x, y] = this.positionOf(column, row);
    const turns = meridian === undefined ? 0 : Math.round((x - meridian) / 360);
    return toCell(this.from.transform, x - 360 * turns, y);
  }

  /** The source's cells that can bear on a window, and whether all of it has a place there. */
  private sourceOf(window: Window): { needed?: Window; sure: boolean } {
    const [columns, rows]: number[][] = [[], []];
    for (let i = 0; i <= LATTICE_STEPS; i++) {
      for (let j = 0; j <= LATTICE_STEPS; j++) {
        const [column, row] = this.inSource(
          window.column + (window.columns * i) / LATTICE_STEPS,
          window.row + (window.rows * j) / LATTICE_STEPS,
        );
        columns.push(column);
        rows.push(row);
      }
    }
    const [left, top, right, bottom] = boundsOf(columns, rows).map(Math.floor);
    if (left > right) return { sure: true };
    const reach = this.resampling === "cubic" ? 2 : this.resampling === "bilinear" ? 1 : 0;
    const margin =
      Math.ceil(reach * Math.max(...this.span) + 0.01 * (right - left + bottom - top)) + 16;
    const hit = { column: left, row: top, columns: right - left + 1, rows: bottom - top + 1 };
    return {
      needed: overlapOf(withMargin(hit, margin), wholeOf(this.from)),
      sure: !columns.some(Number.isNaN),
    };
  }

  /** Small rasters are warped in one call, exactly as `gdalwarp` would. */
  whole(): Float64Array[] | undefined {
    const window = wholeOf(this.to);
    if (sizeOf(window) * this.bands > MAX_PIECE_CELLS / 2) return undefined;
    const { needed, sure } = this.sourceOf(window);
    const source = sure ? needed : wholeOf(this.from);
    if (!source || sizeOf(source) * this.bands > MAX_PIECE_CELLS) return undefined;
    return this.call(source, window, []);
  }

  piece(window: Window): Float64Array[] {
    const { needed, sure } = this.sourceOf(window);
    const empty = () =>
      Array.from({ length: this.bands }, () => new Float64Array(sizeOf(window)).fill(NaN));
    const tooLarge =
      Math.max(sizeOf(needed ?? window), sizeOf(window)) * this.bands > MAX_PIECE_CELLS;
    if (sure && !needed) return empty();
    if (!(tooLarge && sizeOf(window) > 1) && (sure || sizeOf(window) <= EDGE_PIECE_CELLS)) {
      // Left to itself, the warper widens its kernel by each piece's own shape, which shows as seams.
      const scales = ["-wo", `XSCALE=${1 / this.span[0]}`, "-wo", `YSCALE=${1 / this.span[1]}`];
      return needed ? this.call(needed, window, scales) : empty();
    }
    const joined = empty();
    for (const half of halves(window)) {
      this.piece(half).forEach((values, band) => {
        for (let row = 0; row < half.rows; row++) {
          const start =
            (half.row - window.row + row) * window.columns + half.column - window.column;
          joined[band].set(values.subarray(row * half.columns, (row + 1) * half.columns), start);
        }
      });
    }
    return joined;
  }

  private call(source: Window, window: Window, options: string[]): Float64Array[] {
    const input = inMemory(gridOfWindow(this.from, source), this.bands);
    const output = inMemory(gridOfWindow(this.to, window), this.bands);
    try {
      this.read(source).forEach((values, i) =>
        input.bands.get(i + 1).pixels.write(0, 0, source.columns, source.rows, values),
      );
      // The warper leaves alone what lies wholly beyond the source, whatever INIT_DEST says.
      output.bands.forEach((band) => band.fill(NaN));
      const method = this.resampling === "nearest" ? "near" : this.resampling;
      const settings = ["NUM_THREADS=ALL_CPUS", "INIT_DEST=NO_DATA", "UNIFIED_SRC_NODATA=YES"];
      gdal().warp(
        null,
        output,
        [input],
        [
          ...["-r", method, "-et", "0", "-wm", "400", "-novshift"],
          ...settings.flatMap((setting) => ["-wo", setting]),
          ...options,
        ],
      );
      return output.bands.map(
        (band) => band.pixels.read(0, 0, window.columns, window.rows) as Float64Array,
      );
    } finally {
      input.close();
      output.close();
    }
  }
}

/** Warps bands that have the same empty cells, so that each centre is transformed only once. */
function warpTogether(
  sources: Cells[],
  grid: Grid,
  resampling: Resampling,
  read = (window: Window) => sources.map((source) => source.read(window)),
): Cells[] {
  const { name } = sources[0];
  const warper = new Warper(sources[0], grid, resampling, sources.length, read);
  const whole = warper.whole();
  if (whole) return whole.map((values) => cellsOf({ ...grid, values }, name));
  // The bands of a window are asked for one after another. Each is handed out once.
  let last = { key: "", bands: [] as (Float64Array | undefined)[] };
  function take(window: Window, band: number): Float64Array {
    const key = JSON.stringify(window);
    if (key !== last.key || !last.bands[band]) last = { key, bands: warper.piece(window) };
    const values = last.bands[band]!;
    last.bands[band] = undefined;
    return values;
  }
  return sources.map((_, band) => ({
    name,
    grid,
    read: (window = wholeOf(grid)) => readPadded(grid, window, (inside) => take(inside, band)),
  }));
}

/** The source must stay open while the result is read. No-data never enters a weighted sum. */
export function warp(source: Cells, grid: Grid, resampling: Resampling): Cells {
  return warpTogether([source], grid, resampling)[0];
}

/** Makes a picture's cell empty in all its bands or in none. */
function withCommonGaps(layers: Float64Array[], noData: number): Float64Array[] {
  const [red, green, blue, alpha] = layers;
  for (let i = 0; i < red.length; i++) {
    if (!Number.isNaN(red[i] + green[i] + blue[i] + (alpha?.[i] ?? 0))) continue;
    const empty = Number.isNaN(red[i]) && Number.isNaN(green[i]) && Number.isNaN(blue[i]);
    for (const layer of layers)
      if (empty || Number.isNaN(layer[i])) layer[i] = empty ? NaN : noData;
  }
  return layers;
}

/** Rounds to the band's type, within its range and off its no-data value. */
function storable(
  values: Float64Array,
  { storage: { dataType, noData } }: Band,
  offNoData: boolean,
): Float64Array {
  if (isFloat(dataType)) return values;
  const { min, max } = CELL_TYPES[dataType];
  for (let i = 0; i < values.length; i++) {
    const whole = Math.min(max, Math.max(min, Math.round(values[i])));
    const up = whole === min || (whole < max && values[i] > whole);
    values[i] = offNoData && whole === noData ? whole + (up ? 1 : -1) : whole;
  }
  return values;
}

/** All bands of a file on another grid, in values that their types can hold. */
export function warpBands(file: RasterFile, grid: Grid, resampling: Resampling): Band[] {
  const bands = Array.from({ length: file.bands }, (_, i) => file.band(i + 1));
  const picture = isPicture(file, bands[0]);
  const readPicture = (window: Window) =>
    withCommonGaps(
      bands.map((band) => band.read(window)),
      bands[0].storage.noData || 0,
    );
  const warped = picture
    ? warpTogether(bands, grid, resampling, readPicture)
    : bands.map((band) => warp(band, grid, resampling));
  return bands.map((band, i) => ({
    ...band,
    grid,
    read: (window) => storable(warped[i].read(window), band, !picture),
  }));
}

/** The north-up grid in another CRS that GDAL's warper suggests for a raster. */
export function suggestGrid({ name, grid }: Pick<Cells, "name" | "grid">, crs: Crs): Grid {
  const src = inMemory(grid, 0);
  try {
    const systems = { s_srs: spatialReference(grid.crs!), t_srs: spatialReference(crs) };
    const { rasterSize, geoTransform } = gdal().suggestedWarpOutput({
      src,
      ...systems,
      maxError: 0,
    });
    return { columns: rasterSize.x, rows: rasterSize.y, transform: geoTransform as Transform, crs };
  } catch {
    throw new Refusal(
      `${name} cannot be transformed from ${crsLabel(grid.crs)} to ${crsLabel(crs)}. ` +
        "Check that its CRS is right, and that the new one covers this place.",
    );
  } finally {
    src.close();
  }
}
