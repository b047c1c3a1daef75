// Which list of tracers to unmix with: in words, and as buttons.
import { listed } from "../../../common/numbers.ts";
import type { Params } from "../../../contract/param-spec.ts";
import type { NextStep } from "../../../contract/result.ts";
import type { Catchment } from "../formats/data.ts";
import type { Agreement } from "../methods/consistency.ts";

const OTHER_TOOLS = {
  "fingerprint.unmix": "Unmix by least squares",
  "fingerprint.unmix-all": "Find their confidence region",
  "fingerprint.virtual-mixtures": "Test them on virtual mixtures",
};
/** A best set whose shares are less certain than this is a weak test of the other tracers. */
const LOOSE_SPREAD = 0.15;

/** Tracers are given by their positions. */
export interface TracerLists {
  selected: number[];
  /** Those for which most targets lie outside the sources' means. */
  unmatched: number[];
  /** The selection made without the unmatched ones, or none if that leaves too few. */
  recommended: number[];
  agreement?: Agreement;
}

const areSame = (a: number[], b: number[]) =>
  a.length === b.length && a.every((tracer) => b.includes(tracer));

export function adviceNotes({ tracers, targets }: Catchment, lists: TracerLists): string[] {
  const { selected, unmatched, recommended, agreement } = lists;
  const named = (list: number[]) =>
    listed(
      list.map((i) => tracers[i].name),
      10,
    );
  const unmatchedIn = (list: number[]) => named(list.filter((i) => unmatched.includes(i)));

  function verdict(): string {
    const misleading = unmatchedIn(selected);
    if (misleading && recommended.length > 0) {
      return `Unmix with ${named(recommended)}, not with the selected tracers: no mixture of the sources can match most targets in ${misleading}, so the selection was made again without any such tracer.`;
    }
    if (misleading) {
      return `No list can be recommended: no mixture of the sources can match most targets in ${misleading}, and too few tracers are left otherwise. Look for a missing source, or for a difference in grain size.`;
    }
    if (recommended.length === 0) return "No list can be recommended: too few tracers pass.";
    return targets.samples.length > 0
      ? "Unmix with the selected tracers: they tell the sources apart, and in none do most targets lie outside the sources' means."
      : "The selected tracers tell the sources apart, but without targets nothing shows whether they survive the way to the river.";
  }

  function secondOpinion({ consistent, sets: [best] }: Agreement): string {
    if (areSame(consistent, recommended)) return "The consistency test picks the same tracers.";
    const misleading = unmatchedIn(consistent);
    const doubts = [
      best.spread > LOOSE_SPREAD &&
        `the best set fixes the shares only to ± ${Math.round(100 * best.spread)} percentage points`,
      misleading && `no mixture can match most targets in ${misleading}`,
    ].filter(Boolean);
    return doubts.length > 0
      ? `Do not rely on the consistent tracers (${named(consistent)}) alone: ${doubts.join(", and ")}.`
      : `The consistent tracers (${named(consistent)}) agree on the shares of the targets' mean. Unmix with them too: shares that differ much between the lists are in doubt.`;
  }

  return [verdict(), ...(agreement?.sets.length ? [secondOpinion(agreement)] : [])];
}

/** The recommended list comes first. A list with an unmatched tracer says so on its button. */
export function unmixingSteps(
  { tracers, sources }: Catchment,
  { selected, unmatched, recommended, agreement }: TracerLists,
  data: Params,
): NextStep[] {
  const stepTo = (tool: string, label: string, list: number[]) => ({
    label,
    tool,
    params: { ...data, tracers: list.map((i) => tracers[i].column.header) },
  });
  const offered = Object.entries({ recommended, consistent: agreement?.consistent ?? [], selected })
    .filter(([, list]) => list.length >= sources.length - 1)
    .filter(([, list], k, all) => !all.slice(0, k).some(([, other]) => areSame(list, other)));
  const bayesian = offered.map(([kind, list]) => {
    const misleading = list.filter((i) => unmatched.includes(i)).map((i) => tracers[i].name);
    const caveat = misleading.length > 0 ? `, despite ${listed(misleading, 3)}` : "";
    return stepTo("fingerprint.unmix-bayes", `Unmix with the ${kind} tracers${caveat}`, list);
  });
  if (recommended.length === 0) return bayesian;
  const others = Object.entries(OTHER_TOOLS).map(([tool, label]) =>
    stepTo(tool, label, recommended),
  );
  return [bayesian[0], ...others, ...bayesian.slice(1)];
}
