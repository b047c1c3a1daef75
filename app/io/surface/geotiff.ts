// Surfaces as rasters. They are stored as Float64 GeoTIFFs with the units as metadata.
import { deflateRawSync } from "node:zlib";
import { Refusal } from "../../common/errors.ts";
import { flipRows, isRotated, stripsOf } from "../../math/grid/grid.ts";
import { RasterWriter, type RasterFile, type RasterValues } from "../raster/index.ts";
import type { Reading } from "./instrument-file.ts";
import { gridOfLattice, newSamples } from "./surface.ts";
import type { Surface, SurfaceUnits } from "./surface.ts";
import { lateralUnit, normalUnit } from "./units.ts";

/** Whether a raster was written as a surface, and so belongs in a view of its own. */
export function isStoredSurface(file: RasterFile): boolean {
  return "XY_UNIT" in file.metadata;
}

/** The units of any raster that is taken as a surface. No cell is read. */
export function unitsOfRaster(file: RasterFile): SurfaceUnits {
  const { crs } = file.grid;
  const { XY_UNIT, Z_UNIT } = file.metadata;
  return {
    xyUnit: normalUnit(XY_UNIT ?? lateralUnit(crs)),
    zUnit: normalUnit(Z_UNIT ?? file.band().unit ?? ""),
  };
}

/** A microscope's TIFF may show only a preview, and keep the heights in its maker's own tags. */
function isPicture(file: RasterFile): boolean {
  const { colorInterpretation, dataType } = file.dataset.bands.get(1);
  if (file.isColour) return true;
  return !file.dataset.geoTransform && (colorInterpretation === "Palette" || dataType === "Byte");
}

export function readRasterSurface(file: RasterFile): Reading {
  const { columns, rows, crs, transform: t } = file.grid;
  if (isRotated(t)) {
    throw new Refusal(`${file.name} is a rotated raster. Reproject it to an upright grid first.`);
  }
  const band = file.band();
  const values = newSamples(columns, rows, file.name);
  for (const strip of stripsOf(file.grid)) {
    const start = (rows - strip.row - strip.rows) * columns;
    flipRows(band.read(strip), columns, values.subarray(start));
  }
  const [x0, y0] = [t[0] + t[1] / 2, t[3] + (rows - 1) * t[5] + t[5] / 2];
  return {
    surface: { columns, rows, x0, y0, dx: t[1], dy: -t[5], crs, ...unitsOfRaster(file), values },
    warning: isPicture(file)
      ? `${file.name} is a picture, so its values are colour numbers and may not be heights. If it is an instrument's preview, export the measurement as X3P, SDF or SUR.`
      : undefined,
  };
}

const PROBES = 16;
const PROBE_SAMPLES = 512;

/**
 * The low digits of computed heights are noise. Deflating them saves a twentieth of the space, and
 * takes several times as long as any tool's own work, so a few stretches are tried first.
 */
function wouldShrink(values: Float64Array): boolean {
  const probe = new Float64Array(PROBES * PROBE_SAMPLES);
  if (values.length <= probe.length) return true;
  for (let k = 0; k < PROBES; k++) {
    // Multiples of the golden ratio fall evenly, and never all in the same columns.
    const start = Math.floor(((k * 0.618034 + 0.3) % 1) * (values.length - PROBE_SAMPLES));
    probe.set(values.subarray(start, start + PROBE_SAMPLES), k * PROBE_SAMPLES);
  }
  return deflateRawSync(probe, { level: 1 }).length < probe.byteLength / 2;
}

export function writeSurface(path: string, surface: Surface): RasterValues {
  const { columns, rows, crs = null, xyUnit, zUnit, values } = surface;
  const grid = { ...gridOfLattice(surface), crs };
  const writer = new RasterWriter(path, grid, {
    dataType: "float64",
    unit: zUnit,
    uncompressed: !wouldShrink(values),
    metadata: { XY_UNIT: xyUnit || "px", Z_UNIT: zUnit },
  });
  let buffer: Float64Array | undefined;
  for (const strip of stripsOf(writer.grid)) {
    const [end, size] = [(rows - strip.row) * columns, strip.rows * columns];
    flipRows(values.subarray(end - size, end), columns, (buffer ??= new Float64Array(size)));
    writer.write(strip, buffer.subarray(0, size));
  }
  return writer.close();
}
