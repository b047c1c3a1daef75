// The result rasters. Most are derived band by band as they are written, and never held whole.
import type { Feedback } from "../../../common/feedback.ts";
import { PlainGridWriter } from "../../../io/raster/plain-grid.ts";
import { trappingPercentOf } from "../methods/area.ts";
import { byCover, COVER, coverIndex, isLand } from "../cover.ts";
import type { Ini } from "../ini/ini.ts";
import { bandsOf } from "../inputs/grid.ts";
import { bufferOutletAt } from "../model.ts";
import type { Sediment } from "../methods/sediment.ts";
import type { Simulation } from "../simulate.ts";
import { RESULT_RASTERS, type OutputPath, type ResultFile, type ResultRaster } from "./files.ts";

/**
 * Fills a band, which holds zeros, with the values of the cells from `start` on. The usual maps
 * have loops of their own, since a call for each cell would take longer than the model does.
 */
type Fill = (band: Float32Array, start: number) => void;
type Fills = Partial<Record<ResultRaster, Fill>>;

const copying =
  (map: Float32Array | Float64Array): Fill =>
  (band, start) =>
    band.set(map.subarray(start, start + band.length));

const cellByCell =
  (valueAt: (cell: number) => number): Fill =>
  (band, start) => {
    for (let i = 0; i < band.length; i++) band[i] = valueAt(start + i);
  };

function scale(band: Float32Array, factor: number): void {
  for (let i = 0; i < band.length; i++) band[i] *= factor;
}

/** The places in a band of the cells that have this cover. */
function placesOf(cover: Int32Array, code: number, start: number, length: number): number[] {
  const places: number[] = [];
  for (let i = 0; i < length; i++) if (cover[start + i] === code) places.push(i);
  return places;
}

function setCell(band: Float32Array, start: number, cell: number, value: number): void {
  if (cell >= start && cell < start + band.length) band[cell - start] = value;
}

function drainageMaps({ drainage, rivers }: Simulation): Fills {
  const { landscape, gradient } = drainage;
  const { cover } = landscape;
  return {
    slope(band, start) {
      for (let i = 0; i < band.length; i++) band[i] = Math.atan(gradient[start + i]);
    },
    aspect: copying(drainage.aspect),
    upstreamArea: copying(drainage.area),
    ls(band, start) {
      copying(drainage.ls)(band, start);
      for (const i of placesOf(cover, COVER.river, start, band.length)) band[i] = NaN;
    },
    trapping(band, start) {
      const percents = byCover((code) => trappingPercentOf(landscape, code));
      for (let i = 0; i < band.length; i++) band[i] = percents[coverIndex(cover[start + i])];
    },
    outletMap: landscape.manualOutlets
      ? undefined
      : (band, start) => setCell(band, start, rivers.outlets[0], 1),
  };
}

function millimetresPerKg({ soil, drainage }: Sediment): number {
  return 1000 / (soil.bulkDensity * drainage.landscape.cellSize ** 2);
}

function netErosionMaps(sediment: Sediment): Fills {
  const { cover, cellSize, buffers } = sediment.drainage.landscape;
  // Three maps come from the same band of figures.
  let [latestStart, latestKg] = [-1, new Float32Array()];
  const netKg: Fill = (band, start) => {
    if (latestStart === start) return band.set(latestKg);
    for (let i = 0; i < band.length; i++) {
      if (isLand(cover[start + i])) band[i] = sediment.netKg(start + i);
    }
    if (latestKg.length !== band.length) latestKg = new Float32Array(band.length);
    latestKg.set(band);
    latestStart = start;
  };
  return {
    netErosionKg: netKg,
    netErosion(band, start) {
      netKg(band, start);
      scale(band, 10 / cellSize ** 2);
    },
    netErosionMm(band, start) {
      netKg(band, start);
      for (const { outlet } of buffers?.list ?? []) {
        if (bufferOutletAt(buffers, outlet))
          setCell(band, start, outlet, sediment.capturedKg(outlet));
      }
      scale(band, millimetresPerKg(sediment));
    },
  };
}

function sedimentMaps(sediment: Sediment): Fills {
  const { cover, cellSize, buffers } = sediment.drainage.landscape;
  return {
    ...netErosionMaps(sediment),
    rusle(band, start) {
      copying(sediment.potential.supplyKg)(band, start);
      scale(band, 1 / cellSize ** 2);
    },
    sedimentIn: copying(sediment.inflowKg),
    sedimentOut(band, start) {
      for (let i = 0; i < band.length; i++) {
        if (isLand(cover[start + i])) band[i] = sediment.outflowKg(start + i);
      }
    },
    capacity(band, start) {
      for (let i = 0; i < band.length; i++) band[i] = sediment.capacityKg(start + i);
    },
    sedimentExport(band, start) {
      for (const i of placesOf(cover, COVER.river, start, band.length)) {
        band[i] = sediment.inflowKg[start + i];
      }
    },
    ktc(band, start) {
      for (let i = 0; i < band.length; i++) band[i] = sediment.mappedKtc(start + i);
    },
    sewerIn: cellByCell((cell) => (bufferOutletAt(buffers, cell) ? 0 : sediment.capturedKg(cell))),
  };
}

function tillageMaps(sediment: Sediment, tillage: NonNullable<Simulation["tillage"]>): Fills {
  const { inKg, outKg, ktil } = tillage;
  const { cover } = sediment.drainage.landscape;
  const netKg = (cell: number) => (cover[cell] > 0 ? inKg[cell] - outKg[cell] : 0);
  const perKg = millimetresPerKg(sediment);
  return {
    tillageIn: copying(inKg),
    tillageOut: copying(outKg),
    tillageKg: cellByCell(netKg),
    tillageMm: cellByCell((cell) => netKg(cell) * perKg),
    ktil: copying(ktil),
  };
}

function availableMaps(simulation: Simulation): Fills {
  const { sediment, loads, tillage, event } = simulation;
  return {
    ...drainageMaps(simulation),
    ...(sediment && sedimentMaps(sediment)),
    ...(sediment && tillage && tillageMaps(sediment, tillage)),
    cumulative: loads?.cumulativeKg && copying(loads.cumulativeKg),
    rainfallExcess: event && copying(event.excessMm),
    totalRunoff: event && copying(event.totalRunoffM3),
  };
}

/** Writes the rasters that the run has and the ini asks for, and gives their paths. */
export function writeRasters(
  simulation: Simulation,
  ini: Ini,
  output: OutputPath,
  feedback: Feedback,
) {
  const { grid, cover } = simulation.drainage.landscape;
  const ending = ini.get("export .sgrd grids") ? "sdat" : "rst";
  const maps = Object.entries(availableMaps(simulation)).flatMap(([id, fill]) => {
    const { name, key, unit }: ResultFile = RESULT_RASTERS[id as ResultRaster];
    if (!fill || (key && !ini.get(key))) return [];
    const dataType = id === "outletMap" ? "int16" : "float32";
    return {
      id,
      fill,
      writer: new PlainGridWriter(output(`${name}.${ending}`), grid, { dataType, unit }),
    };
  });

  const bands = bandsOf(grid);
  const buffer = new Float32Array(bands[0].rows * grid.columns);
  for (const { row, rows, columns } of bands) {
    const start = row * columns;
    const band = buffer.subarray(0, rows * columns);
    const outside = placesOf(cover, COVER.outside, start, band.length);
    for (const { fill, writer } of maps) {
      fill(band.fill(0), start);
      for (let i = 0; i < outside.length; i++) band[outside[i]] = NaN;
      writer.write(row, band);
    }
    feedback.progress(row / grid.rows);
  }
  const paths = maps.map(({ id, writer }) => [id, writer.close()]);
  return Object.fromEntries(paths) as Partial<Record<ResultRaster, string>>;
}
