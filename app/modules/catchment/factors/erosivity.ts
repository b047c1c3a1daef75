// Rainfall erosivity, the R of the RUSLE (Wischmeier & Smith 1978).
import { dateAt } from "../../../io/table/index.ts";
import { MINUTES_PER_HOUR, type RainRecord } from "./rain-gauge.ts";

/** Kinetic energy in MJ ha⁻¹ mm⁻¹, from the intensity in mm/h. */
const UNIT_ENERGIES = {
  /** Brown & Foster (1987). */
  "brown-foster": (intensity: number) => 0.29 * (1 - 0.72 * Math.exp(-0.05 * intensity)),
  rusle2: (intensity: number) => 0.29 * (1 - 0.72 * Math.exp(-0.082 * intensity)),
  /** Verstraeten et al. (2006). */
  verstraeten: (intensity: number) => 0.1112 * intensity ** 0.31,
};

export interface StormRules {
  stepMinutes: number;
  gapHours: number;
  minDepthMm: number;
  energy: keyof typeof UNIT_ENERGIES;
  /** For hourly rain, which hides the peaks of intensity (Yin et al. 2007). */
  hourlyFactor: number;
  /** For daily rain: the month, from 1, in which a depth erodes most. */
  peakMonth: number;
}

export interface Storm {
  /** The time of its first record. */
  minute: number;
  rainMm: number;
  i30MmH: number;
  energyMjHa: number;
  ei30: number;
}

function stormOf({ minutes, depthsMm }: RainRecord, rows: number[], rules: StormRules): Storm {
  const unitEnergy = UNIT_ENERGIES[rules.energy];
  let [rainMm, energyMjHa, inWindowMm, mostMm, oldest] = [0, 0, 0, 0, 0];
  for (const row of rows) {
    const depth = depthsMm[row];
    rainMm += depth;
    energyMjHa += depth * unitEnergy((60 * depth) / rules.stepMinutes);
    inWindowMm += depth;
    while (minutes[rows[oldest]] <= minutes[row] - 30) inWindowMm -= depthsMm[rows[oldest++]];
    mostMm = Math.max(mostMm, inWindowMm);
  }
  const isHourly = rules.stepMinutes === MINUTES_PER_HOUR;
  const i30MmH = isHourly ? mostMm : 2 * mostMm;
  const ei30 = energyMjHa * i30MmH * (isHourly ? rules.hourlyFactor : 1);
  return { minute: minutes[rows[0]], rainMm, i30MmH, energyMjHa, ei30 };
}

/** The erosive storms, in order. */
export function stormsOf(record: RainRecord, rules: StormRules): Storm[] {
  const spells: number[][] = [];
  let lastWet = -Infinity;
  record.minutes.forEach((minute, row) => {
    if (record.depthsMm[row] === 0) return;
    if (minute - lastWet >= 60 * rules.gapHours) spells.push([]);
    spells[spells.length - 1].push(row);
    lastWet = minute;
  });
  return spells
    .map((rows) => stormOf(record, rows, rules))
    .filter(({ rainMm }) => Number(rainMm.toFixed(2)) > rules.minDepthMm);
}

const LEAST_EROSIVE_DAY_MM = 9.7;

/** Each wet day as a storm, by model II of Xie et al. (2016). It gives no intensity or energy. */
export function erosiveDays({ written, depthsMm }: RainRecord, peakMonth: number): Storm[] {
  return Array.from(depthsMm).flatMap((rainMm, row) => {
    if (rainMm < LEAST_EROSIVE_DAY_MM) return [];
    const minute = written[row];
    const month = dateAt(minute).getUTCMonth() + 1;
    const season = 1 + 0.5412 * Math.cos((Math.PI * (month - peakMonth)) / 6);
    const ei30 = 0.2686 * season * rainMm ** 1.7265;
    return { minute, rainMm, i30MmH: NaN, energyMjHa: NaN, ei30 };
  });
}

/** R from the mean annual rain in mm (Renard & Freimund 1994). */
export function erosivityOfAnnualRain(rainMm: number): number {
  return rainMm <= 850 ? 0.0483 * rainMm ** 1.61 : 587.8 - 1.219 * rainMm + 0.004105 * rainMm ** 2;
}

/** The modified Fournier index Σp² / Σp in mm, from those two sums over the months. */
export const fournierIndex = (sumMm: number, sumOfSquares: number) =>
  sumMm === 0 ? 0 : sumOfSquares / sumMm;

/** Renard & Freimund (1994). The factor is often quoted as 0.07397, which would jump tenfold at 55. */
export function erosivityOfFournier(index: number): number {
  return index < 55 ? 0.7397 * index ** 1.847 : 95.77 - 6.081 * index + 0.477 * index ** 2;
}
