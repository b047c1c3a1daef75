// The rain and the time step of an event model.
import { counted } from "../../../common/numbers.ts";
import { Refusal } from "../../../common/errors.ts";
import type { Feedback } from "../../../common/feedback.ts";
import { sumOf } from "../../../math/statistics/statistics.ts";
import { OVERLAND_VELOCITY, Rain, warnOfYearlyR } from "../../erosion/index.ts";
import type { TableInput } from "../../../sdk/inputs/table.ts";
import { dateAt, parseTime } from "../../../io/table/index.ts";
import { inMillimetres, MINUTES_PER_DAY, readGauge, smallestGap } from "../factors/rain-gauge.ts";
import { millimetresPer, unitOfColumn } from "../factors/rain-units.ts";
import type { PrepareParams } from "./params.ts";

const DEFAULT_MONTH = 5;
const MINUTES_AFTER_RAIN = 120;
const MAX_STORM_DAYS = 366;
/** The part of a cell that water in the river may cross in a step. */
const COURANT_NUMBER = 0.75;

interface Rainfall {
  stepMinutes: number;
  /** What fell in the step that ends at minute 0, at one step, and so on. */
  depthsMm: number[];
  antecedentMm: number;
  month: number;
}

function fromMinutes(input: TableInput, params: PrepareParams, feedback: Feedback): Rainfall {
  const table = input.open({ headerOptional: true });
  const [time, rain] = (["timeColumn", "rainColumn"] as const).map((parameter, place) => {
    const chosen = params[parameter];
    return chosen ? table.column({ names: [], chosen, parameter }) : table.columns[place];
  });
  if (!rain || !table.mostlyNumbers(time)) {
    throw new Refusal(
      `${table.label} must have minutes in its first column and mm in its second. For a dated record, give the storm's start and end ("eventStart", "eventEnd").`,
      "rainfall",
    );
  }
  const data = table.read({ numbers: [time, rain] });
  const [minutes, depths] = [data.numbers(time), data.numbers(rain)];
  const stepMinutes = minutes[1];
  if (minutes[0] !== 0 || !(stepMinutes > 0)) {
    throw data.refusal(
      0,
      time,
      "must be 0, and be followed by later minutes. Start with a dry row at minute 0.",
    );
  }
  const uneven = minutes.findIndex((minute, i) => !(Math.abs(minute - i * stepMinutes) < 1e-6));
  if (uneven >= 0)
    throw data.refusal(uneven, time, `is out of step. Give a row every ${stepMinutes} minutes.`);
  const faulty = depths.findIndex((depth) => !(depth >= 0));
  if (faulty >= 0)
    throw data.refusal(faulty, rain, "is no depth of rain. Give the mm that fell, or 0.");
  const factor = millimetresPer(
    { name: table.label, unit: unitOfColumn(rain) },
    stepMinutes,
    feedback,
  );
  return {
    stepMinutes,
    depthsMm: Array.from(depths, (depth) => depth * factor),
    antecedentMm: params.antecedentRain,
    month: DEFAULT_MONTH,
  };
}

function fromDates(input: TableInput, params: PrepareParams, feedback: Feedback): Rainfall {
  const [start, end] = (["eventStart", "eventEnd"] as const).map((name) => {
    const time = parseTime(params[name]?.trim() ?? "");
    if (time) return time.minute;
    throw new Refusal(
      `A dated record needs the storm's ${name === "eventStart" ? "start" : "end"} ("${name}") as an ISO 8601 time, such as 2021-07-14 16:30.`,
      name,
    );
  });
  if (end <= start || end - start > MAX_STORM_DAYS * MINUTES_PER_DAY) {
    throw new Refusal(
      'The storm must end ("eventEnd") after its start, and within a year of it.',
      "eventEnd",
    );
  }
  const gauge = readGauge(input, params);
  const stepMinutes = smallestGap(gauge.minutes);
  if (stepMinutes === Infinity) {
    throw new Refusal(
      `${gauge.name} has one record, which does not say how long it rained. Add the dry one before it.`,
      "rainfall",
    );
  }
  const record = inMillimetres(gauge, stepMinutes, feedback);
  const stepOf = (minute: number) => Math.ceil((minute - start) / stepMinutes - 1e-6);
  const depthsMm = new Array<number>(stepOf(end) + 1).fill(0);
  let antecedentMm = 0;
  record.minutes.forEach((minute, row) => {
    if (minute > end || minute <= start - params.antecedentDays * MINUTES_PER_DAY) return;
    if (minute > start) depthsMm[stepOf(minute)] += record.depthsMm[row];
    else antecedentMm += record.depthsMm[row];
  });
  return { stepMinutes, depthsMm, antecedentMm, month: dateAt(start).getUTCMonth() + 1 };
}

/** The longest whole number of seconds that is stable. WaTEM/SEDEM needs it to divide the rain's step. */
function timing(
  { cellSize, streamVelocity, timeStep }: PrepareParams,
  rainStepMinutes: number,
  feedback: Feedback,
) {
  const courantLimitS = Math.floor((COURANT_NUMBER * cellSize) / streamVelocity + 1e-9);
  const overlandLimitS = Math.ceil(cellSize / OVERLAND_VELOCITY - 1e-9) - 1;
  const rainStepS = Math.round(60 * rainStepMinutes);
  let timeStepS = Math.floor(Math.min(timeStep, courantLimitS, overlandLimitS));
  while (timeStepS > 0 && rainStepS % timeStepS !== 0) timeStepS--;
  if (timeStepS < 1) {
    throw new Refusal(
      `No time step of a whole second is stable with cells of ${cellSize} m and a speed of ${streamVelocity} m/s. Choose larger cells or a lower speed.`,
      "streamVelocity",
    );
  }
  if (timeStepS < timeStep) {
    feedback.warn(
      `The time step was shortened to ${counted(timeStepS, "second")}: it must be within the Courant limit of ${Math.min(courantLimitS, overlandLimitS)} s, and divide the rain's step of ${rainStepS} s.`,
    );
  }
  return { courantLimitS, timeStepS };
}

export function readStorm(params: PrepareParams, meanR: number | undefined, feedback: Feedback) {
  const { rainfall: input, eventStart, eventEnd } = params;
  if (!input)
    throw new Refusal('A storm needs its rain ("rainfall"). Choose a table of it.', "rainfall");
  const rainfall =
    eventStart || eventEnd
      ? fromDates(input, params, feedback)
      : fromMinutes(input, params, feedback);
  const { stepMinutes, depthsMm } = rainfall;
  const rainMm = sumOf(depthsMm);
  if (rainMm === 0)
    throw new Refusal(
      "No rain falls in this storm. Check the table, and the storm's start and end.",
      "rainfall",
    );
  if (meanR !== undefined) {
    const minutes = depthsMm.map((_, step) => step * stepMinutes);
    warnOfYearlyR(meanR, new Rain(minutes, depthsMm), feedback);
  }
  return {
    ...rainfall,
    ...timing(params, stepMinutes, feedback),
    rainMm,
    month: params.month ?? rainfall.month,
    endMinute:
      params.endTime ?? Math.ceil((depthsMm.length - 1) * stepMinutes) + MINUTES_AFTER_RAIN,
  };
}
