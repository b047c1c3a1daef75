// The dated records of a rain gauge.
import { columnParam, tableOptionsParam } from "../../../sdk/common-params.ts";
import { counted } from "../../../common/numbers.ts";
import type { Feedback } from "../../../common/feedback.ts";
import { isMonth, readTimes } from "../../../io/table/index.ts";
import type { Parsed } from "../../../sdk/params.ts";
import type { TableInput } from "../../../sdk/inputs/table.ts";
import { millimetresPer, unitOfColumn } from "./rain-units.ts";

export const MINUTES_PER_HOUR = 60;
export const MINUTES_PER_DAY = 1440;

const TIME_NAMES = ["time", "datetime", "timestamp", "date", "month"];
const RAIN_NAMES = ["rain_mm", "rain", "rain_in", "rainfall", "precipitation", "precip"];

export const gaugeParams = {
  timeColumn: columnParam(
    "rainfall",
    "Time column",
    "The end of each interval. By default time or date.",
  ),
  rainColumn: columnParam(
    "rainfall",
    "Rain column",
    "In mm, or in its header's unit. By default rain_mm.",
  ),
  tableOptions: tableOptionsParam("rainfall"),
};

export interface GaugeRecord {
  name: string;
  /** The end of each interval, in minutes from 1970 in UTC. They rise. */
  minutes: Float64Array;
  /** The same on the gauge's own clock, whose days and months are those that are written. */
  written: Float64Array;
  /** Whether the times are months with no day. */
  inMonths: boolean;
  /** NaN where the cell is empty. */
  depths: Float64Array;
  unit: string | undefined;
}

export interface RainRecord extends GaugeRecord {
  depthsMm: Float64Array;
}

export function readGauge(
  input: TableInput,
  { timeColumn, rainColumn }: Parsed<typeof gaugeParams>,
): GaugeRecord {
  const required = [
    { names: TIME_NAMES, chosen: timeColumn, parameter: "timeColumn" },
    { names: RAIN_NAMES, chosen: rainColumn, parameter: "rainColumn" },
  ];
  const table = input.open({ required });
  const [time, rain] = required.map((query) => table.column(query));
  const date = table.find("date");
  const data = table.read({ texts: [time, date], numbers: [rain] });
  const isClockApart = date && /^\d\d?:\d\d/.test(data.texts(time)[0]);
  const { minutes, written } = isClockApart ? readTimes(data, date, time) : readTimes(data, time);
  const depths = data.numbers(rain);

  const negative = depths.findIndex((depth) => depth < 0);
  if (negative >= 0)
    throw data.refusal(negative, rain, "is negative. Give the mm that fell, or 0.");
  const order = Array.from(minutes.keys()).sort((a, b) => minutes[a] - minutes[b]);
  const repeated = order.findIndex((row, i) => i > 0 && minutes[row] === minutes[order[i - 1]]);
  if (repeated >= 0) {
    const first = data.rows[order[repeated - 1]];
    throw data.refusal(
      order[repeated],
      time,
      `is a repeated time: row ${first} has it too. Keep one of them.`,
    );
  }
  const sorted = (values: Float64Array) => Float64Array.from(order, (row) => values[row]);
  return {
    name: table.label,
    minutes: sorted(minutes),
    written: sorted(written),
    inMonths: data.texts(time).every(isMonth),
    depths: sorted(depths),
    unit: unitOfColumn(rain),
  };
}

/** An empty cell counts as dry. */
export function inMillimetres(
  record: GaugeRecord,
  stepMinutes: number,
  feedback: Feedback,
): RainRecord {
  const factor = millimetresPer(record, stepMinutes, feedback);
  const empty = record.depths.filter(Number.isNaN).length;
  if (empty > 0) {
    feedback.warn(
      `${record.name} has an empty rain value in ${counted(empty, "row")}, which counted as 0.`,
    );
  }
  return { ...record, depthsMm: record.depths.map((depth) => depth * factor || 0) };
}

/** The smallest gap between times. Infinite if there is only one. */
export function smallestGap(minutes: Float64Array): number {
  let least = Infinity;
  for (let i = 1; i < minutes.length; i++) least = Math.min(least, minutes[i] - minutes[i - 1]);
  return Number(least.toPrecision(6));
}
