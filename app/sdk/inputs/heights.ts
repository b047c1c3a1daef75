// The unit and datum of an input's heights, and their conversion to what a tool works in.
import type { Feedback } from "../../common/feedback.ts";
import { FOOT, lengthFactor, METRE, statedLength, unitText } from "../../common/length-units.ts";
import type { LengthUnit } from "../../common/length-units.ts";
import type { Crs } from "../../contract/data.ts";
import { mapLengthUnit, verticalSystem } from "../../io/crs/vertical.ts";
import type { Heights, Use } from "./input.ts";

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

function warnOfDatums(name: string, { datum }: Heights, use: Use, feedback: Feedback): void {
  const other = use.with?.heights?.datum;
  if (!datum || !other || datum === other) return;
  feedback.warn(
    `The heights of ${name} are on the vertical datum "${datum}", and those of ${use.with?.name} on "${other}". ` +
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
  warnOfDatums(name, own, use, feedback);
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

/** Values that are compared with another input's are converted where both state a length. */
function matchValues({ name, unit }: Stated, use: Use, feedback: Feedback): Conversion {
  const other = use.with;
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
