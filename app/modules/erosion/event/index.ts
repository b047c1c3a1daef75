// The event model: a storm's hydrographs, with the sediment load spread over them.
import type { Feedback } from "../../../common/feedback.ts";
import { sumOf } from "../../../math/statistics/statistics.ts";
import type { Drainage } from "../methods/drainage.ts";
import type { RiverLoads } from "../methods/rivers.ts";
import { rainfallExcess } from "./excess.ts";
import { Runoff } from "./runoff.ts";
import type { Storm } from "./storm.ts";

/** An outlet or a segment. Its series start with a 0 at time 0, and each entry ends an output step. */
export interface Hydrograph {
  dischargeM3s: Float64Array;
  sedimentKg: Float64Array;
  /** g/l, which is kg/m³. */
  concentrationGl: Float64Array;
  volumeM3: number;
  peakM3s: number;
  clayPercent?: number;
}

export interface StormRun {
  storm: Storm;
  excessMm: Float64Array;
  totalRunoffM3: Float64Array;
  generatedM3: number;
  sewerWaterM3: number;
  spilloverM3: number[];
  outlets: Hydrograph[];
  segments?: Hydrograph[];
}

/** Thin suspensions are richer in clay than the soil that they come from (Wang et al. 2010). */
function clayContent(parentPercent: number, concentrationGl: number): number {
  return parentPercent * (1 + 0.7732 * Math.exp(-0.0508 * concentrationGl));
}

function hydrographOf(volumesM3: Float64Array, loadKg: number, storm: Storm): Hydrograph {
  const { outputSeconds, parentClayPercent } = storm;
  const volumeM3 = sumOf(volumesM3);
  const concentration = volumeM3 > 0 ? loadKg / volumeM3 : 0;
  const dischargeM3s = volumesM3.map((volume) => volume / outputSeconds);
  return {
    dischargeM3s,
    sedimentKg: volumesM3.map((volume) => volume * concentration),
    concentrationGl: volumesM3.map((volume) => (volume > 0 ? concentration : 0)),
    volumeM3,
    peakM3s: dischargeM3s.reduce((peak, value) => Math.max(peak, value), 0),
    clayPercent:
      parentClayPercent === undefined ? undefined : clayContent(parentClayPercent, concentration),
  };
}

export function runStorm(
  drainage: Drainage,
  storm: Storm,
  outlets: number[],
  loads: RiverLoads,
  feedback: Feedback,
): StormRun {
  const { rain, stepSeconds, outputSeconds, outputSteps } = storm;
  const excessMm = rainfallExcess(drainage.landscape, storm);
  const runoff = new Runoff(drainage, storm, outlets, excessMm);
  const gauges = [runoff.atOutlets, runoff.atSegments].map((received) => ({
    received,
    series: Array.from(received, () => new Float64Array(outputSteps + 1)),
  }));

  const stepsPerOutput = Math.round(outputSeconds / stepSeconds);
  const fallenAfter = (steps: number) => rain.fallenBy((steps * stepSeconds) / 60) / rain.totalMm;
  for (let step = 1; step <= outputSteps * stepsPerOutput; step++) {
    runoff.advance(fallenAfter(step) - fallenAfter(step - 1));
    feedback.progress(step / (outputSteps * stepsPerOutput));
    if (step % stepsPerOutput !== 0) continue;
    for (const { received, series } of gauges) {
      series.forEach((volumes, site) => (volumes[step / stepsPerOutput] = received[site]));
      received.fill(0);
    }
  }

  return {
    storm,
    excessMm,
    totalRunoffM3: runoff.total,
    generatedM3: sumOf(runoff.generated),
    sewerWaterM3: runoff.intoSewers,
    spilloverM3: runoff.spilled,
    outlets: loads.outletsKg.map((kg, i) => hydrographOf(gauges[0].series[i], kg, storm)),
    segments: loads.segmentsKg?.map((kg, i) => hydrographOf(gauges[1].series[i], kg, storm)),
  };
}
