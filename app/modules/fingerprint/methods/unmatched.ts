// Tracers that no mixture can match, since a mixture stays within the range of the sources' means.
import type { Feedback } from "../../../common/feedback.ts";
import { quoted } from "../../../io/table/index.ts";
import { rowsOf, type Catchment } from "../formats/data.ts";
import { meanOf } from "./matrices.ts";
import type { Rows } from "./mixing.ts";

/** The sources' means, by source and tracer, for a tool that corrects them for each target. */
type MeansFor = (target: number) => Rows;

/** By tracer: the number of targets beyond the least or the greatest of the sources' means. */
export function countOutsideMeans(catchment: Catchment, meansFor?: MeansFor): number[] {
  const plain = catchment.sources.map((source) => meanOf(rowsOf(source)));
  const counts = catchment.tracers.map(() => 0);
  catchment.targets.samples.forEach(({ values }, k) => {
    const means = meansFor?.(k) ?? plain;
    values.forEach((value, i) => {
      if (means.every((row) => value < row[i]) || means.every((row) => value > row[i])) counts[i]++;
    });
  });
  return counts;
}

/** Whether that count is of most targets. */
export const isUnmatched = ({ targets }: Catchment, outside: number) =>
  outside > targets.samples.length / 2;

/**
 * Warns of the tracers that are unmatched, and gives their names.
 * @param among the positions of the tracers to judge, if not all
 */
export function warnOfUnmatched(
  catchment: Catchment,
  feedback: Feedback,
  { among, meansFor }: { among?: readonly number[]; meansFor?: MeansFor } = {},
): string[] {
  const { tracers, targets } = catchment;
  const total = targets.samples.length;
  const counts = countOutsideMeans(catchment, meansFor);
  const unmatched = (among ?? [...tracers.keys()]).filter((i) => isUnmatched(catchment, counts[i]));
  if (unmatched.length > 0) {
    const listed = unmatched.map((i) => `${quoted(tracers[i].name)} (${counts[i]} of ${total})`);
    feedback.warn(
      `Most targets lie outside the sources' means, where no mixture can match them, for ${listed.join(", ")}. ` +
        "Such a tracer may change on its way, or a source may be missing, and it can pull the shares far off. Compare with a run that leaves it out.",
    );
  }
  return unmatched.map((i) => tracers[i].name);
}
