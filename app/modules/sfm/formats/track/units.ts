// The units that the headers of a table state for heights and times, as in "altitude(feet)".
import type { Feedback } from "../../../../common/feedback.ts";
import type { Crs } from "../../../../contract/data.ts";
import { mapLengthUnit } from "../../../../io/crs/vertical.ts";
import { convertHeights, ownHeights } from "../../../../sdk/inputs/heights.ts";
import { METRE, statedLength } from "../../../../common/length-units.ts";
import { looseName, quoted, type Column, type Table } from "../../../../io/table/index.ts";

/** A remark that is no known unit, such as a time zone, leaves the times in seconds. */
export function ticksPerSecond({ unit = "" }: Column): number {
  if (/^(ms|msec|milliseconds?)$/.test(looseName(unit))) return 1e3;
  return /^([uµμ]s|usec|microseconds?)$/.test(looseName(unit)) ? 1e6 : 1;
}

/**
 * What brings a table's heights to metres. Where the header of `x` states a unit that the CRS does not
 * have, they are brought to that one, since a fit needs one unit on all three axes.
 */
export function heightFactor(
  table: Table,
  { x, z, crs }: { x: Column; z: Column; crs: Crs | null },
  feedback: Feedback,
): number {
  const across = statedLength(x.unit);
  // A remark such as "(WGS84)" is no unit.
  const stated = { name: table.label, crs, unit: statedLength(z.unit) ? z.unit : undefined };
  if (!across || across.symbol === (mapLengthUnit(crs) ?? METRE).symbol) {
    return convertHeights(stated, crs, { heights: "metres" }, feedback).factor;
  }
  feedback.warn(
    `${table.label}: ${quoted(x.header)} is in ${across.symbol}, so the figures that are labelled m are in ${across.symbol} too. ` +
      "For figures in metres, convert the coordinates.",
  );
  const positions = {
    name: `its ${quoted(x.header)}`,
    crs,
    heights: ownHeights({ crs, unit: x.unit }),
  };
  const use = { heights: "other", with: positions } as const;
  return convertHeights({ ...stated, unit: stated.unit ?? x.unit }, crs, use, feedback).factor;
}
