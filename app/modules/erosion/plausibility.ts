// Warnings for inputs and results that a model can compute with, but that cannot be true.
import type { Feedback } from "../../common/feedback.ts";
import { formatNumber } from "../../common/numbers.ts";
import { COVER, isLand } from "./cover.ts";
import type { Drainage } from "./methods/drainage.ts";
import type { Rain } from "./event/rain.ts";
import type { Simulation } from "./simulate.ts";

/** The formulas for the energy of rain differ by less than this factor. */
const MOST_R_OVER_STORM = 2;
/** About 7 cm of soil. Even bare badlands lose less in a year. */
const MOST_EROSION_T_HA = 1000;

const rounded = (value: number) => formatNumber(Number(value.toPrecision(3)));

/** A storm's sediment comes from R alone, and its rain only spreads that over time. */
export function warnOfYearlyR(r: number, rain: Rain, feedback: Feedback): void {
  const own = rain.erosivity();
  if (!(r > MOST_R_OVER_STORM * own)) return;
  feedback.warn(
    `R is ${rounded(r)}, but this storm of ${rounded(rain.totalMm)} mm has an erosivity (EI30) of about ${rounded(own)} MJ mm ha⁻¹ h⁻¹. ` +
      "If R is that of a year, the storm delivers the whole year's load, and its sediment and concentrations are far too high. " +
      "Give the storm's own erosivity as R.",
  );
}

function meanOnLand(map: Float32Array, cover: Int32Array): number {
  let sum = 0;
  let count = 0;
  for (let cell = 0; cell < cover.length; cell++) {
    if (!isLand(cover[cell])) continue;
    sum += map[cell];
    count++;
  }
  return sum / count;
}

function warnOfCliffs({ landscape, gradient }: Drainage, cells: number, feedback: Feedback): void {
  const { cover } = landscape;
  let steep = 0;
  for (let cell = 0; cell < cover.length; cell++) {
    if (gradient[cell] > 1 && cover[cell] !== COVER.outside) steep++;
  }
  if (steep <= cells / 2) return;
  feedback.warn(
    `${rounded((100 * steep) / cells)} % of the model is steeper than 45°, on which no soil lies. ` +
      "Check that the heights and the cell size of the terrain model are both in metres.",
  );
}

export function warnOfImplausible(
  { drainage, cells, sediment, event }: Omit<Simulation, "rivers">,
  feedback: Feedback,
): void {
  const { cover, cellSize } = drainage.landscape;
  warnOfCliffs(drainage, cells, feedback);
  if (!sediment) return;
  const { r } = sediment.soil;
  if (event) {
    warnOfYearlyR(typeof r === "number" ? r : meanOnLand(r, cover), event.storm.rain, feedback);
  }

  const erodedT = Math.abs(sediment.budget.erosion) / 1000;
  const riverT = sediment.budget.toRiver / 1000;
  const tonnesPerHa = erodedT / ((cells * cellSize ** 2) / 10_000);
  if (tonnesPerHa > MOST_EROSION_T_HA) {
    feedback.warn(
      `The model loses ${rounded(tonnesPerHa)} t/ha on average, which cannot be true of a catchment. ` +
        "Check the units of R, of K and of the heights.",
    );
  }
  if (riverT > 1.001 * erodedT) {
    feedback.warn(
      `${rounded(riverT)} t reach the river and only ${rounded(erodedT)} t are eroded, which cannot be true. ` +
        "Choose the corrected model under Model version.",
    );
  }
}
