// The time that each record of a gauge covers, which decides how its erosivity is found.
import { Refusal } from "../../../common/errors.ts";
import type { Feedback } from "../../../common/feedback.ts";
import { MINUTES_PER_DAY, MINUTES_PER_HOUR, smallestGap, type GaugeRecord } from "./rain-gauge.ts";

const USUAL_STEP_MINUTES = 10;
const SHORTEST_MONTH_MINUTES = 28 * MINUTES_PER_DAY;

/** The greatest common divisor of the gaps, to the second. It is 0 for one record. */
function commonGap(minutes: Float64Array): number {
  let divisor = 0;
  for (let i = 1; i < minutes.length; i++) {
    let seconds = Math.abs(Math.round(60 * (minutes[i] - minutes[i - 1])));
    while (seconds > 0) [divisor, seconds] = [seconds, divisor % seconds];
  }
  return divisor / 60;
}

function stepFromTimes({ minutes, written }: GaugeRecord): number {
  // Summer time makes a day of 23 hours in UTC, and none on the gauge's clock.
  const onClock = commonGap(written);
  const gap = onClock % MINUTES_PER_DAY === 0 ? onClock : commonGap(minutes);
  return gap > 0 && gap % MINUTES_PER_HOUR === 0 ? gap : USUAL_STEP_MINUTES;
}

/** In minutes, or "month". */
export function stepOf(
  record: GaugeRecord,
  given: number | undefined,
  feedback: Feedback,
): number | "month" {
  const { name, minutes, written, inMonths } = record;
  const isMonthly = written.length > 1 && smallestGap(written) >= SHORTEST_MONTH_MINUTES;
  if (inMonths || (isMonthly && given === undefined)) return "month";

  const step = given ?? stepFromTimes(record);
  const isCoarse = step === MINUTES_PER_HOUR || step === MINUTES_PER_DAY;
  if (!isCoarse && !Number.isInteger(30 / step)) {
    const found = given
      ? `The step is ${step} minutes`
      : `The times of ${name} have a step of ${step} minutes`;
    throw new Refusal(
      `${found}. The length of an interval ("stepMinutes") must divide 30, or be 60 or 1440. ` +
        "Give it if dry records are left out, or else sum the rain by days.",
      "stepMinutes",
    );
  }
  const gap = smallestGap(step === MINUTES_PER_DAY ? written : minutes);
  const facts = `The closest records of ${name} are ${gap} minutes apart`;
  if (isCoarse && gap < step) {
    throw new Refusal(
      `${facts}, so they cannot each cover a step of ${step}. Correct the length of an interval ("stepMinutes").`,
      "stepMinutes",
    );
  }
  if (gap !== step && gap !== Infinity) {
    feedback.warn(
      `${facts}, but each was taken to cover ${step}. Check the length of an interval ("stepMinutes"), on which the intensities depend.`,
    );
  }
  return step;
}
