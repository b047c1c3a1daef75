// What the lines above a plain matrix say of its pixel size and of the scale of its heights.
import { plainNumber } from "../../common/numbers.ts";
import { listNames, type Matrix } from "../table/index.ts";
import type { Reading } from "./instrument-file.ts";
import { isLength, normalUnit } from "./units.ts";

/** A label, a unit in brackets, and a text, as in `height conversion factor (-> m)=6.3e-8`. */
const STATEMENT = /^[#\s]*([a-z][a-z _-]*?)\s*(?:[([](?:->)?([^)\]]*)[)\]])?\s*[:=,;\t](.*)$/i;
const QUANTITY = /^([-+]?\d*[.,]?\d+(?:e[-+]?\d+)?)?[\s,;]*([^\s,;]*)[\s,;]*$/i;

const LABELS = {
  pitch: /^(pixel ?(size|pitch|spacing)|xy calibration)$/,
  factor: /^(height|z) ?((conversion|scale|scaling) ?)?(factor|scale)$/,
  unit: /^((data|height|value|z) ?)?units?$/,
};
const SOUNDS_LIKE_A_SCALE = /pixel ?(size|pitch|spac)|calibrat|factor|scale|[xy].?length/i;

const plainLabel = (label: string) => label.toLowerCase().replace(/[_-]/g, " ");

export const isScaleLabel = (label: string) =>
  [LABELS.pitch, LABELS.factor].some((pattern) => pattern.test(plainLabel(label)));

function statementIn(line: string) {
  const [, label = "", bracketed, text = ""] = STATEMENT.exec(line.replaceAll('"', "")) ?? [];
  const [, number = "", unit = ""] = QUANTITY.exec(text.trim()) ?? [];
  const value = plainNumber(number.replace(",", "."));
  return { line, label: plainLabel(label), value, unit: normalUnit(unit || (bracketed ?? "")) };
}

/** Applies what is understood, and warns of any other line that seems to state a scale. */
export function withStatedScale(
  surface: Reading["surface"],
  { label, linesAbove }: Matrix,
): Pick<Reading, "surface" | "warning"> {
  const statements = linesAbove.map(statementIn);
  const find = (pattern: RegExp) => statements.find((each) => pattern.test(each.label));
  const [givenPitch, givenFactor, unit] = [LABELS.pitch, LABELS.factor, LABELS.unit].map(find);
  const pitch =
    givenPitch && givenPitch.value > 0 && isLength(givenPitch.unit) ? givenPitch : undefined;
  // A factor with no unit may be one that the writer has already applied.
  const factor = givenFactor?.value && isLength(givenFactor.unit) ? givenFactor : undefined;
  const unused = statements
    .filter((each) => each !== pitch && each !== factor)
    .map(({ line }) => line.trim())
    .filter((line) => SOUNDS_LIKE_A_SCALE.test(line) && /\d/.test(line));
  return {
    surface: {
      ...surface,
      ...(pitch && { dx: pitch.value, dy: pitch.value, xyUnit: pitch.unit }),
      ...(unit && { zUnit: unit.unit }),
      ...(factor && { zUnit: factor.unit, values: surface.values.map((z) => z * factor.value) }),
    },
    warning: unused.length
      ? `${label} states ${listNames(unused)}, which was not applied. If it gives the pitch or scales the heights, enter it in Import a surface.`
      : undefined,
  };
}
