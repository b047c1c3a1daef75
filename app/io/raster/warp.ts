// Bands on another grid, warped as their windows are read.
import type { Resampling } from "../../math/grid/sampling.ts";
import type { Crs } from "../../contract/data.ts";
import { Refusal } from "../../common/errors.ts";
import { wholeOf, type Grid, type Transform, type Window } from "../../math/grid/grid.ts";
import { crsLabel, spatialReference } from "../crs/crs.ts";
import { gdal } from "../gdal.ts";
import { CELL_TYPES, isFloat } from "./cell-types.ts";
import { isPicture } from "./cut.ts";
import { cellsOf, readPadded, type Band, type Cells } from "./cells.ts";
import { type RasterFile } from "./read.ts";
import { inMemory } from "./warp-layers.ts";
import { Warper } from "./warper.ts";

/** Among so many, the transformation costs little, and a block of each still fits in memory. */
const MAX_BANDS_TOGETHER = 40;

/** The bands of a window are asked for one after another. Each is let go once it has been, unless some are asked for twice. */
function handedOut(
  sources: Cells[],
  grid: Grid,
  warped: (window: Window) => Float64Array[],
): Cells[] {
  let last = { key: "", bands: [] as (Float64Array | undefined)[] };
  let keeps = false;
  function take(window: Window, band: number): Float64Array {
    const key = JSON.stringify(window);
    keeps ||= key === last.key && !last.bands[band];
    if (key !== last.key || !last.bands[band]) last = { key, bands: warped(window) };
    const values = last.bands[band]!;
    if (keeps) return values.slice();
    last.bands[band] = undefined;
    return values;
  }
  return sources.map(({ name }, band) => ({
    name,
    grid,
    read: (window = wholeOf(grid)) => readPadded(grid, window, (inside) => take(inside, band)),
  }));
}

const readerOf = (sources: Cells[]) => (window: Window) =>
  sources.map((source) => source.read(window));

function warpTogether(
  sources: Cells[],
  grid: Grid,
  resampling: Resampling,
  read = readerOf(sources),
): Cells[] {
  const warper = new Warper(sources[0], grid, resampling, sources.length, read);
  const whole = warper.whole();
  if (whole) return whole.map((values) => cellsOf({ ...grid, values }, sources[0].name));
  return handedOut(sources, grid, (window) => warper.piece(window));
}

/** In groups of about equal size. */
function inGroups(sources: Cells[], most: number): Cells[][] {
  const count = Math.ceil(sources.length / most);
  const startOf = (group: number) => Math.floor((group * sources.length) / count);
  return Array.from({ length: count }, (_, i) => sources.slice(startOf(i), startOf(i + 1)));
}

/** As `warp` for each of some bands of one grid, which must all be read for one window before the next. */
export function warpSeries(sources: Cells[], grid: Grid, resampling: Resampling): Cells[] {
  if (sources.length === 1) return warpTogether(sources, grid, resampling);
  const warperOf = (group: Cells[]) =>
    new Warper(group[0], grid, resampling, group.length, readerOf(group));
  const alone = warperOf([sources[0]]);
  const { bandsInWhole } = alone;
  const scales = bandsInWhole > 0 ? alone.scalesOfWhole() : undefined;
  if (bandsInWhole > 0 && !scales)
    return inGroups(sources, bandsInWhole).flatMap((some) => warpTogether(some, grid, resampling));
  return inGroups(sources, MAX_BANDS_TOGETHER).flatMap((group) => {
    const warper = warperOf(group);
    return handedOut(group, grid, (window) => warper.piece(window, scales));
  });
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
    : warpSeries(bands, grid, resampling);
  return bands.map((band, i) => {
    const read = (window?: Window) => storable(warped[i].read(window), band, !picture);
    return { ...band, grid, read, readInto: read };
  });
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
