// One call of GDAL's warper, on bands in memory.
import type { Point } from "../../contract/data.ts";
import type { Grid } from "../../math/grid/grid.ts";
import type { Resampling } from "../../math/grid/sampling.ts";
import { spatialReference } from "../crs/crs.ts";
import { gdal, type Gdal } from "../gdal.ts";

/** How many cells around a centre are weighted. With any, a centre on an empty cell stays empty. */
export const KERNEL_REACH = { nearest: 0, average: 0, mode: 0, bilinear: 1, cubic: 2 };

export function inMemory(grid: Grid, bands: number): Gdal.Dataset {
  const dataset = gdal().drivers.get("MEM").create("", grid.columns, grid.rows, bands, "Float64");
  dataset.geoTransform = grid.transform;
  if (grid.crs !== null) dataset.srs = spatialReference(grid.crs);
  return dataset;
}

type Gaps = "none" | "shared" | "own";

function hasGaps(values: Float64Array): boolean {
  for (let i = 0; i < values.length; i++) if (Number.isNaN(values[i])) return true;
  return false;
}

function haveSameGaps(a: Float64Array, b: Float64Array): boolean {
  for (let i = 0; i < a.length; i++) if (Number.isNaN(a[i]) !== Number.isNaN(b[i])) return false;
  return true;
}

function gapsOf([first, ...others]: Float64Array[]): Gaps {
  if (!hasGaps(first)) return others.some(hasGaps) ? "own" : "none";
  return others.every((other) => haveSameGaps(first, other)) ? "shared" : "own";
}

function callWarper(
  layers: Float64Array[],
  from: Grid,
  to: Grid,
  resampling: Resampling,
  gaps: Gaps,
  scales?: Point,
): Float64Array[] {
  const [input, output] = [from, to].map((grid) => inMemory(grid, layers.length));
  try {
    layers.forEach((values, i) => {
      const band = input.bands.get(i + 1);
      if (gaps !== "none") band.noDataValue = NaN;
      band.pixels.write(0, 0, from.columns, from.rows, values);
    });
    output.bands.forEach((band) => {
      band.noDataValue = NaN;
      // The warper leaves alone what lies wholly beyond the source, whatever INIT_DEST says.
      band.fill(NaN);
    });
    const settings = [
      "NUM_THREADS=ALL_CPUS",
      "INIT_DEST=NO_DATA",
      `UNIFIED_SRC_NODATA=${gaps === "own" ? "NO" : "YES"}`,
      ...(scales ? [`XSCALE=${scales[0]}`, `YSCALE=${scales[1]}`] : []),
    ];
    gdal().warp(
      null,
      output,
      [input],
      [
        ...["-r", resampling === "nearest" ? "near" : resampling],
        ...["-et", "0", "-wm", "400", "-novshift"],
        ...settings.flatMap((setting) => ["-wo", setting]),
      ],
    );
    return output.bands.map((band) => band.pixels.read(0, 0, to.columns, to.rows) as Float64Array);
  } finally {
    input.close();
    output.close();
  }
}

/** For each new cell, the index of the old one that holds its centre, or -1. */
function cellsUnderCentres(from: Grid, to: Grid): Int32Array {
  const indices = new Float64Array(from.columns * from.rows);
  for (let i = 0; i < indices.length; i++) indices[i] = i;
  const [found] = callWarper([indices], from, to, "nearest", "none");
  const cells = new Int32Array(found.length);
  for (let i = 0; i < cells.length; i++) cells[i] = found[i] >= 0 ? found[i] : -1;
  return cells;
}

function valuesAt(values: Float64Array, cells: Int32Array): Float64Array {
  const taken = new Float64Array(cells.length);
  for (let i = 0; i < cells.length; i++) taken[i] = cells[i] < 0 ? NaN : values[cells[i]];
  return taken;
}

function emptyOverGaps(warped: Float64Array, values: Float64Array, cells: Int32Array): void {
  for (let i = 0; i < cells.length; i++)
    if (cells[i] >= 0 && Number.isNaN(values[cells[i]])) warped[i] = NaN;
}

/**
 * Gives each layer the values that it would get alone, though the centres are transformed for all.
 *
 * @param scales new cells to an old one, along its rows and columns. Below 1 they widen the kernel.
 */
export function warpLayers(
  layers: Float64Array[],
  from: Grid,
  to: Grid,
  resampling: Resampling,
  scales?: Point,
): Float64Array[] {
  if (resampling === "nearest" && layers.length > 1) {
    const cells = cellsUnderCentres(from, to);
    return layers.map((values) => valuesAt(values, cells));
  }
  const gaps = gapsOf(layers);
  const warped = callWarper(layers, from, to, resampling, gaps, scales);
  if (gaps === "own" && KERNEL_REACH[resampling] > 0) {
    // GDAL fills the rim of a gap from its neighbours unless all bands have that gap.
    const cells = cellsUnderCentres(from, to);
    layers.forEach((values, i) => emptyOverGaps(warped[i], values, cells));
  }
  return warped;
}
