// Rainfall erosivity, the R of the RUSLE (Wischmeier & Smith 1978).
import type { GaugeRecord } from "./rain-gauge.ts";

/** Kinetic energy in MJ ha⁻¹ mm⁻¹, from the intensity in mm/h. */
export const UNIT_ENERGIES = {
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
}

export interface Storm {
  /** The time of its first record. */
  minute: number;
  rainMm: number;
  i30MmH: number;
  energyMjHa: number;
  ei30: number;
}

function stormOf({ minutes, depthsMm }: GaugeRecord, rows: number[], rules: StormRules): Storm {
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
  const i30MmH = 2 * mostMm;
  return { minute: minutes[rows[0]], rainMm, i30MmH, energyMjHa, ei30: energyMjHa * i30MmH };
}

/** The erosive storms, in order. */
export function stormsOf(record: GaugeRecord, rules: StormRules): Storm[] {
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

/** R from the mean annual rain in mm (Renard & Freimund 1994). */
export function erosivityOfAnnualRain(rainMm: number): number {
  return rainMm <= 850 ? 0.0483 * rainMm ** 1.61 : 587.8 - 1.219 * rainMm + 0.004105 * rainMm ** 2;
}
