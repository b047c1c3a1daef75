// Rainfall excess by the curve number, corrected for intensity and earlier rain (Van Oost 2003).
import { COVER } from "../cover.ts";
import type { Landscape } from "../model.ts";
import type { Storm } from "./storm.ts";

const DITCH_CURVE_NUMBER = 98;
const GRASSED_CURVE_NUMBER = 71;
const MINUTES_PER_DAY = 1440;

function curveNumberAt({ ditches, dams, buffers }: Landscape, storm: Storm, cell: number): number {
  if (ditches?.[cell]) return DITCH_CURVE_NUMBER;
  return dams?.[cell] || buffers?.numbers[cell] ? GRASSED_CURVE_NUMBER : storm.curveNumbers[cell];
}

/** In mm over the storm. A negative value is what the cell can still soak up. */
export function rainfallExcess(landscape: Landscape, storm: Storm): Float64Array {
  const { cover } = landscape;
  const { totalMm, durationMinutes } = storm.rain;
  const intensityFactor = (storm.rain.maxIntensity10() / 10) ** storm.alpha;
  const excessMm = new Float64Array(cover.length);
  for (let cell = 0; cell < cover.length; cell++) {
    const curveNumber = curveNumberAt(landscape, storm, cell);
    if (cover[cell] === COVER.river) {
      excessMm[cell] = totalMm;
    } else if (curveNumber > 0) {
      const retention = 25400 / curveNumber - 254;
      const surplus = totalMm - 0.2 * retention;
      const runoff = ((surplus * surplus) / (surplus + retention)) * intensityFactor;
      excessMm[cell] =
        surplus > 0
          ? Math.min(totalMm, runoff + storm.beta * storm.antecedentMm)
          : (surplus * durationMinutes) / MINUTES_PER_DAY;
    }
  }
  return excessMm;
}
