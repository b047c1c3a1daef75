// Which of a table's labels are sources, and which are targets.
import { Refusal } from "../../../common/errors.ts";
import type { Feedback } from "../../../common/feedback.ts";
import { listNames, quoted } from "../../../io/table/index.ts";

/** The group that all targets form together. */
export const TARGET = "Target";

/** `Target 7`, but not `Mixed forest`. */
export const looksLikeTarget = (label: string) =>
  /^\P{L}*(targets?|mix|mixtures?)(?!\p{L})/iu.test(label);

function warnOfSlips(labels: string[], feedback: Feedback): void {
  const firstSpelling = new Map<string, string>();
  for (const label of labels) {
    const key = label
      .normalize("NFKC")
      .toLowerCase()
      .replace(/[\s\p{P}]/gu, "");
    const other = firstSpelling.get(key);
    if (other === undefined) firstSpelling.set(key, label);
    else {
      feedback.warn(
        `The labels ${quoted(other)} and ${quoted(label)} differ only in letter case, spaces or punctuation. ` +
          "They count as two: if that is a slip, correct it.",
      );
    }
  }
}

/** `file` is for messages. */
export function assignLabels(
  file: string,
  labels: string[],
  chosen: { sources?: string[]; targets?: string[] },
  feedback: Feedback,
) {
  const present = [...new Set(labels)];
  warnOfSlips(present, feedback);
  const [named, namedTargets] = (["sources", "targets"] as const).map((parameter) => {
    const list = [...new Set(chosen[parameter]?.map((label) => label.trim().normalize()))];
    const absent = list.find((label) => !present.includes(label));
    if (absent === undefined) return list.length > 0 ? list : undefined;
    throw new Refusal(
      `${file} has no group ${quoted(absent)}. Its labels are ${listNames(present, 60)}.`,
      parameter,
    );
  });
  const targets =
    namedTargets ?? present.filter((label) => looksLikeTarget(label) && !named?.includes(label));
  const sources = named ?? present.filter((label) => !targets.includes(label));

  const both = sources.find((label) => targets.includes(label));
  if (both)
    throw new Refusal(
      `${quoted(both)} is among both sources and targets. Keep it in one.`,
      "sources",
    );
  if (sources.includes(TARGET)) {
    throw new Refusal(
      `A source cannot be called "${TARGET}". Rename it, or list it in targets.`,
      "sources",
    );
  }
  if (sources.length < 2) {
    throw new Refusal(
      `At least 2 sources are needed. The labels of ${file} are ${listNames(present)}. Check sources and groupColumn.`,
      "sources",
    );
  }
  const unused = present.filter((label) => !sources.includes(label) && !targets.includes(label));
  if (unused.length > 0) {
    feedback.warn(`Neither a source nor a target, and so left out: ${listNames(unused)}.`);
  }
  return { sources, targets };
}

/** Targets that share a label are numbered. */
export function targetNames(labels: string[]): string[] {
  const counts = new Map<string, number>();
  const numbers = labels.map((label) => counts.set(label, (counts.get(label) ?? 0) + 1).get(label));
  return labels.map((label, i) => (counts.get(label) === 1 ? label : `${label} ${numbers[i]}`));
}
