// The units in which files give depths of rain.
import { Refusal } from "../../../common/errors.ts";
import type { Feedback } from "../../../common/feedback.ts";
import { statedLength } from "../../../common/length-units.ts";
import type { Column } from "../../../io/table/index.ts";

const PICOMETRES_PER_MM = 1e9;
/** A kilogram of water on a square metre is a millimetre deep. */
const AS_MASS = /^(kg|l) ?(\/ ?m\^?[2²]|m(\^|\*\*)?(-2|⁻²))/i;

/** What follows the length in a rate, such as "/h" or " d-1", with the minutes of that period. */
const PERIODS: [RegExp, number][] = [
  [/^s(ec(ond)?)?$/, 1 / 60],
  [/^min(ute)?$/, 1],
  [/^h(r|our)?$/, 60],
  [/^d(ay)?$/, 1440],
];

/** Splits a unit such as "mm/h" into its length and what follows that. */
function partsOf(unit: string) {
  const plain = unit.trim().replace(AS_MASS, "mm").replace(/^["″]/, "in");
  const [, length, rest] = /^([^\s/]*)(.*)$/s.exec(plain)!;
  const per = rest.toLowerCase().replace(/per|[\s/^*]|-1|⁻¹/g, "");
  return { length: statedLength(length), minutes: PERIODS.find(([name]) => name.test(per))?.[1] };
}

/** From its brackets or row of units, or else from the header's last word, as in "rain_in". */
export function unitOfColumn({ unit, name }: Column): string | undefined {
  return unit ?? /[\s_-](in|inch|inches|cm)\.?$/i.exec(name)?.[1];
}

/**
 * What a depth in this unit is multiplied by to be in mm.
 * @param stepMinutes the time that one value covers. A rate over another period is refused.
 */
export function millimetresPer(
  { name, unit }: { name: string; unit: string | undefined },
  stepMinutes: number | undefined,
  feedback: Feedback,
): number {
  if (!unit) return 1;
  const { length, minutes } = partsOf(unit);
  if (minutes !== undefined && minutes !== stepMinutes) {
    throw new Refusal(
      `${name} gives the rain as a rate, in ${unit}. Convert it to the depth that fell in each step, in mm.`,
    );
  }
  if (!length) {
    feedback.warn(
      `${name} gives the rain in "${unit}", which is no known depth. It was taken for mm.`,
    );
    return 1;
  }
  const factor = length.picometres / PICOMETRES_PER_MM;
  if (factor !== 1)
    feedback.warn(`${name} gives the rain in ${unit}, so it was converted to mm (× ${factor}).`);
  return factor;
}
