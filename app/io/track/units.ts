// The units that the headers of a table state for heights and times, as in "altitude(feet)".
import type { Feedback } from "../../contract/feedback.ts";
import { LENGTH_UNITS } from "../cloud/units.ts";
import { looseName, quoted, type Column, type Table } from "../table/index.ts";

type Spellings = [spelling: RegExp, size: number][];

const METRES: Spellings = [
  [/^(m|met(re|er)s?)$/, 1],
  [/^(mm|millimet(re|er)s?)$/, 0.001],
  [/^(cm|centimet(re|er)s?)$/, 0.01],
  [/^(ftus|us(survey)?f(oo|ee)?t)$/, LENGTH_UNITS["us-foot"].metres],
  [/^f(oo|ee)?t(a?msl|a[gs]l)?$/, LENGTH_UNITS.foot.metres],
];

const PER_SECOND: Spellings = [
  [/^(ms|msec|milliseconds?)$/, 1e3],
  [/^([uµμ]s|usec|microseconds?)$/, 1e6],
];

/** Undefined for a remark that is no known unit, such as a datum or a time zone. */
const sizeOf = ({ unit = "" }: Column, spellings: Spellings) =>
  spellings.find(([spelling]) => spelling.test(looseName(unit)))?.[1];

export const ticksPerSecond = (time: Column) => sizeOf(time, PER_SECOND) ?? 1;

/** What brings heights to the unit of `x`, which is the metre unless its header says otherwise. */
export function heightFactor(table: Table, x: Column, z: Column, feedback: Feedback): number {
  const across = sizeOf(x, METRES) ?? 1;
  const factor = (sizeOf(z, METRES) ?? across) / across;
  if (factor !== 1) {
    const unit = across === 1 ? "metres" : `the unit of ${quoted(x.header)}`;
    feedback.warn(`${table.label}: the heights in ${quoted(z.header)} were converted to ${unit}.`);
  }
  return factor;
}
