// The dated records of a rain gauge.
import { columnParam, tableOptionsParam } from "../../../sdk/common-params.ts";
import { counted } from "../../../common/numbers.ts";
import type { Feedback } from "../../../common/feedback.ts";
import type { Parsed } from "../../../sdk/params.ts";
import type { TableInput } from "../../../sdk/inputs/table.ts";

export const MS_PER_MINUTE = 60_000;

export const gaugeParams = {
  timeColumn: columnParam("rainfall", "Time column", "The end of each interval. By default time."),
  rainColumn: columnParam("rainfall", "Rain column", "In mm. By default rain_mm."),
  tableOptions: tableOptionsParam("rainfall"),
};

export interface GaugeRecord {
  name: string;
  /** The end of each interval, in minutes from 1970 in UTC. They rise. */
  minutes: Float64Array;
  depthsMm: Float64Array;
}

const ISO_TIME =
  /^(\d{4})-(\d\d)-(\d\d)(?:[T ](\d\d?):(\d\d)(?::(\d\d(?:\.\d+)?))? ?(?:Z|([+-])(\d\d)(?::?(\d\d))?)?)?$/i;

/** Minutes from 1970, or NaN. A time without a zone is in UTC, whatever the computer's. */
export function parseTime(text: string): number {
  const match = ISO_TIME.exec(text.trim());
  if (!match) return NaN;
  const part = (i: number) => Number(match[i] ?? 0);
  const date = new Date(Date.UTC(part(1), part(2) - 1, part(3)));
  const ofDay = 60 * part(4) + part(5) + part(6) / 60;
  if (date.getUTCMonth() !== part(2) - 1 || part(5) > 59 || ofDay > 24 * 60) return NaN;
  const zone = (match[7] === "-" ? -1 : 1) * (60 * part(8) + part(9));
  return date.getTime() / MS_PER_MINUTE + ofDay - zone;
}

export const dateAt = (minute: number) => new Date(Math.round(minute * MS_PER_MINUTE));

export function readGauge(
  input: TableInput,
  { timeColumn, rainColumn }: Parsed<typeof gaugeParams>,
  feedback: Feedback,
): GaugeRecord {
  const required = [
    { names: ["time", "datetime"], chosen: timeColumn, parameter: "timeColumn" },
    { names: ["rain_mm", "rain"], chosen: rainColumn, parameter: "rainColumn" },
  ];
  const table = input.open({ required });
  const [time, rain] = required.map((query) => table.column(query));
  const data = table.read({ texts: [time], numbers: [rain] });
  const times = Float64Array.from(data.texts(time), parseTime);
  const depths = data.numbers(rain);

  const unreadable = times.findIndex(Number.isNaN);
  if (unreadable >= 0) {
    throw data.refusal(unreadable, time, "is not an ISO 8601 time. Write it as 2021-07-14 16:30.");
  }
  const negative = depths.findIndex((depth) => depth < 0);
  if (negative >= 0)
    throw data.refusal(negative, rain, "is negative. Give the mm that fell, or 0.");
  const order = Array.from(times.keys()).sort((a, b) => times[a] - times[b]);
  const repeated = order.findIndex((row, i) => i > 0 && times[row] === times[order[i - 1]]);
  if (repeated >= 0) {
    const first = data.rows[order[repeated - 1]];
    throw data.refusal(
      order[repeated],
      time,
      `is a repeated time: row ${first} has it too. Keep one of them.`,
    );
  }
  const empty = depths.filter(Number.isNaN).length;
  if (empty > 0) {
    feedback.warn(
      `${table.label} has an empty rain value in ${counted(empty, "row")}, which counted as 0.`,
    );
  }
  return {
    name: table.label,
    minutes: Float64Array.from(order, (row) => times[row]),
    depthsMm: Float64Array.from(order, (row) => depths[row] || 0),
  };
}

/** The smallest gap between records. Infinite if there is only one. */
export function smallestGap({ minutes }: GaugeRecord): number {
  let least = Infinity;
  for (let i = 1; i < minutes.length; i++) least = Math.min(least, minutes[i] - minutes[i - 1]);
  return Number(least.toPrecision(6));
}
