// Heights keep their unit and vertical datum when the data moves onto another map.
import type { Feedback } from "../../common/feedback.ts";
import { statedLength, type LengthUnit } from "../../common/length-units.ts";
import type { Crs } from "../../contract/data.ts";
import { keepingVertical, verticalSystem } from "../../io/crs/vertical.ts";
import { ownHeights } from "../../sdk/inputs/heights.ts";

interface Data {
  name: string;
  crs: Crs | null;
  /** What it states for its values. */
  unit?: string;
}

export interface CarriedHeights {
  /** The new map, with the data's own vertical system. */
  crs: Crs;
  /** The unit that only the old map implied, where the new one would imply another. */
  impliedUnit?: LengthUnit;
}

export function carryHeights(data: Data, to: Crs, feedback: Feedback): CarriedHeights {
  if (data.crs === null) return { crs: to };
  const crs = keepingVertical(data.crs, to);
  const [own, asked] = [data.crs, to].map((each) => verticalSystem(each)?.datum);
  if (asked && asked !== own) {
    feedback.warn(
      `The new CRS names the vertical datum "${asked}", and ${data.name} ${own ? `is on "${own}"` : "names none"}. ` +
        "Heights are never changed, so the result takes only the horizontal part of the new CRS.",
    );
  }
  const [before, after] = [data.crs, crs].map((each) => ownHeights({ crs: each }).unit);
  const isLost = !data.unit && before?.metres !== after?.metres;
  return { crs, impliedUnit: isLost ? before : undefined };
}

export const impliedUnitNote = (name: string, { symbol }: LengthUnit) =>
  `${name} states no unit of height, so the result is marked as being in ${symbol}, the unit of the old CRS. No value was converted.`;

/** For a result that states no unit, so that its CRS is all that a reader has to go by. */
export function warnIfUnitIsLost(
  data: Data,
  resultCrs: Crs | null,
  cure: string,
  feedback: Feedback,
): void {
  if (data.unit && !statedLength(data.unit)) return;
  const own = ownHeights(data).unit;
  const assumed = ownHeights({ crs: resultCrs }).unit;
  if (!own || !assumed || own.symbol === assumed.symbol) return;
  feedback.warn(
    `Any heights in ${data.name} are in ${own.symbol}. They were not converted, and the result states no unit, ` +
      `so its values will be taken for ${assumed.symbol}. ${cure}`,
  );
}
