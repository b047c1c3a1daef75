// The unit and datum of an input's heights, and their conversion to what a tool works in.
import type { Feedback } from "../../common/feedback.ts";
import { FOOT, lengthFactor, METRE, statedLength, unitText } from "../../common/length-units.ts";
import type { LengthUnit } from "../../common/length-units.ts";
import type { Crs } from "../../contract/data.ts";
import { mapLengthUnit, verticalSystem } from "../../io/crs/vertical.ts";
import type { Heights, Placed, Use } from "./input.ts";

/** What an input says of itself. */
interface Stated {
  name: string;
  /** The file's own, before any transformation. */
  crs: Crs | null;
  /** The text of a band's unit, or of that in a column's header. */
  unit?: string;
}

export interface Conversion {
  /** What the file's values are multiplied by. */
  factor: number;
  /** The unit of the values after that, as it is written to an output. */
  unit: string | undefined;
  /** Absent unless the values are declared to be heights. */
  heights?: Heights;
}

const heightsIn = (unit: LengthUnit | undefined, datum?: string): Heights => ({
  unit,
  symbol: unit?.symbol ?? "map units",
  datum,
});

/** The unit is the band's or column's, else the vertical CRS's, else the map's. */
export function ownHeights({ crs, unit }: Omit<Stated, "name">): Heights {
  const vertical = verticalSystem(crs);
  const implied = vertical?.unit ?? mapLengthUnit(crs);
  const stated = statedLength(unit);
  // Files say "ft" for survey feet too.
  const agrees = !stated || (stated === FOOT && implied?.symbol === FOOT.symbol);
  return heightsIn(agrees ? implied : stated, vertical?.datum);
}

/** Both units by symbol, or by name where the two are kinds of feet. */
function named(from: LengthUnit, to: LengthUnit): [string, string] {
  return from.symbol === to.symbol ? [from.name, to.name] : [from.symbol, to.symbol];
}

const shown = (factor: number) => Number(factor.toPrecision(7));

function wantedUnit(own: Heights, crs: Crs | null, use: Use): [LengthUnit | undefined, string] {
  if (use.heights === "own") return [own.unit, ""];
  if (use.heights === "metres") return [METRE, "this tool works in"];
  if (use.heights === "other" && use.with?.heights) {
    return [use.with.heights.unit, `those of ${use.with.name} are in`];
  }
  return [mapLengthUnit(crs), "the map is in"];
}

export function warnOfDatums(
  { name, crs, heights }: Placed,
  used: Placed | undefined,
  feedback: Feedback,
): void {
  const datum = heights?.datum ?? verticalSystem(crs)?.datum;
  const other = used && (used.heights?.datum ?? verticalSystem(used.crs)?.datum);
  if (!datum || !other || datum === other) return;
  feedback.warn(
    `The heights of ${name} are on the vertical datum "${datum}", and those of ${used.name} on "${other}". ` +
      "No datum is changed, so the offset between the two counts as change. Bring both to one datum first.",
  );
}

/**
 * @param crs that of the map on which the tool works
 * @param own for a file that states its heights in another way than by `unit` and `crs`
 */
export function convertHeights(
  stated: Stated,
  crs: Crs | null,
  use: Use,
  feedback: Feedback,
  own = ownHeights(stated),
): Required<Conversion> {
  const { name } = stated;
  if (stated.unit && !statedLength(stated.unit)) {
    feedback.warn(
      `${name} states its values in "${stated.unit}", which is no known unit of length. ` +
        `They were taken for heights in ${own.symbol}: check that it is the right file.`,
    );
  }
  if (use.with?.heights) warnOfDatums({ ...stated, heights: own }, use.with, feedback);
  const [wanted, reason] = wantedUnit(own, crs, use);
  const unit = wanted ?? own.unit;
  const converted = { unit: unit && unitText(unit), heights: heightsIn(unit, own.datum) };
  if (!wanted && own.unit && own.unit !== METRE && use.heightFactor === undefined) {
    feedback.warn(
      `The heights of ${name} are in ${own.symbol}. With no CRS to say otherwise, all other lengths are taken to be in ${own.symbol} too.`,
    );
  }
  // A bare "ft" does not say which foot is meant.
  const isEitherFoot = statedLength(stated.unit) === FOOT && wanted?.symbol === FOOT.symbol;
  const factor = own.unit && wanted && !isEitherFoot ? lengthFactor(own.unit, wanted) : 1;
  if (factor === 1) return { factor: use.heightFactor ?? 1, ...converted };

  const [from, to] = named(own.unit!, wanted!);
  const facts = `The heights of ${name} are in ${from}, and ${reason} ${to}`;
  if (use.heightFactor === undefined) {
    const basis = statedLength(stated.unit)
      ? ""
      : " The file states no unit, so that of its CRS was taken.";
    feedback.warn(`${facts}, so they were converted (× ${shown(factor)}).${basis}`);
  } else if (Math.abs(use.heightFactor / factor - 1) > 1e-3) {
    feedback.warn(
      `${facts}, which calls for a height factor of ${shown(factor)}. The factor of ${use.heightFactor} that you gave was used. Clear it to have them converted.`,
    );
  }
  return { factor: use.heightFactor ?? factor, ...converted };
}

/** A value with no stated unit may be no length at all, so it is not converted on a guess. */
function warnOfImpliedUnits(stated: Stated, other: Placed, feedback: Feedback): void {
  const pair = [stated, other];
  if (pair.some(({ unit }) => unit && !statedLength(unit))) return;
  const [ours, theirs] = pair.map((each) => ownHeights(each).unit);
  if (!ours || !theirs || ours.symbol === theirs.symbol) return;
  const [first, second] = pair.map(({ name, unit }, i) => {
    const { symbol } = [ours, theirs][i];
    return unit ? `${name} is in ${symbol}` : `${name} states no unit and has a CRS in ${symbol}`;
  });
  feedback.warn(
    `${first}, while ${second}. They were compared as they stand, which is wrong if they are lengths in different units. If so, convert one of them.`,
  );
}

/** For values that are compared as they stand, and never converted. */
export function warnOfOtherUnits(stated: Stated, other: Placed, feedback: Feedback): void {
  warnOfDatums(stated, other, feedback);
  if (!stated.unit || !other.unit) return warnOfImpliedUnits(stated, other, feedback);
  const [ours, theirs] = [stated.unit, other.unit].map(
    (unit) => statedLength(unit)?.symbol ?? unit.toLowerCase().replace(/[ .]s-1$/, "/s"),
  );
  if (ours === theirs) return;
  feedback.warn(
    `${stated.name} is in ${stated.unit} and ${other.name} in ${other.unit}, and they were compared as they stand. Convert one of them.`,
  );
}

/** Values that are compared with another input's are converted where both state a length. */
function matchValues(stated: Stated, use: Use, feedback: Feedback): Conversion {
  const { name, unit } = stated;
  const other = use.with;
  warnOfDatums(stated, other, feedback);
  if (other && !(unit && other.unit)) warnOfImpliedUnits(stated, other, feedback);
  if (!unit || !other?.unit || unit === other.unit) return { factor: 1, unit };
  const from = statedLength(unit);
  const to = statedLength(other.unit);
  if (!from || !to) {
    feedback.warn(
      `${name} is in ${unit} and ${other.name} in ${other.unit}, and they were compared as they stand. Convert one of them.`,
    );
    return { factor: 1, unit };
  }
  const factor = lengthFactor(from, to);
  if (factor !== 1) {
    const [ours, theirs] = named(from, to);
    feedback.warn(
      `${name} is in ${ours} and ${other.name} in ${theirs}, so ${name} was converted (× ${shown(factor)}).`,
    );
  }
  return { factor, unit: other.unit };
}

/** What to do with an input's values, by what its declaration needs. */
export function convertValues(
  stated: Stated,
  crs: Crs | null,
  use: Use,
  feedback: Feedback,
): Conversion {
  if (use.heights) return convertHeights(stated, crs, use, feedback);
  return use.compared ? matchValues(stated, use, feedback) : { factor: 1, unit: stated.unit };
}
