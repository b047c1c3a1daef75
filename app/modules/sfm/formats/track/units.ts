// The units that the headers of a table state for heights and times, as in "altitude(feet)".
import type { Feedback } from "../../../../common/feedback.ts";
import { statedLength } from "../../../../common/length-units.ts";
import { looseName, quoted, type Column, type Table } from "../../../../io/table/index.ts";

/** A remark that is no known unit, such as a time zone, leaves the times in seconds. */
export function ticksPerSecond({ unit = "" }: Column): number {
  if (/^(ms|msec|milliseconds?)$/.test(looseName(unit))) return 1e3;
  return /^([uµμ]s|usec|microseconds?)$/.test(looseName(unit)) ? 1e6 : 1;
}

/** What brings heights to the unit of `x`, which is the metre unless its header says otherwise. */
export function heightFactor(table: Table, x: Column, z: Column, feedback: Feedback): number {
  const across = statedLength(x.unit)?.metres ?? 1;
  const factor = (statedLength(z.unit)?.metres ?? across) / across;
  if (factor !== 1) {
    const unit = across === 1 ? "metres" : `the unit of ${quoted(x.header)}`;
    feedback.warn(`${table.label}: the heights in ${quoted(z.header)} were converted to ${unit}.`);
  }
  return factor;
}
