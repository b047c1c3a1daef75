// How the tracers' errors are made comparable.
import { counted } from "../../../common/numbers.ts";
import { Refusal } from "../../../common/errors.ts";
import { p } from "../../../sdk/params.ts";
import { quoted } from "../../../io/table/index.ts";
import { summarise } from "../../../math/statistics/statistics.ts";
import { valuesOf, type Catchment, type Sample } from "../formats/data.ts";

export const weightsParam = p.choice({
  label: "Errors are measured",
  help: "Use the range with isotope ratios, or where a target has a zero.",
  options: { relative: "Relative to the target's value", range: "Relative to the sources' range" },
  default: "relative",
});

export function requireTracers({ sources, tracers }: Catchment, freeShares = false): void {
  const needed = sources.length - (freeShares ? 0 : 1);
  if (tracers.length >= needed) return;
  throw new Refusal(
    `${sources.length} sources need at least ${counted(needed, "tracer")}, but only ${tracers.length} are in use. Add tracers, or merge sources.`,
    "tracers",
  );
}

export function relativeWeights({ table, tracers }: Catchment, targets: Sample[]): number[][] {
  return targets.map(({ values, row }) => {
    const zero = values.indexOf(0);
    if (zero < 0) return values.map((value) => 1 / value);
    throw table.refusal(
      row,
      tracers[zero].column,
      "is 0 in a target, so no error can be relative to it. Leave the tracer or the target out, or weight the errors otherwise.",
    );
  });
}

export function rangeWeights({ sources, tracers }: Catchment): number[] {
  return tracers.map(({ name }, i) => {
    const { min, max } = summarise(sources.flatMap((source) => valuesOf(source, i)));
    if (max > min) return 1 / (max - min);
    throw new Refusal(
      `The tracer ${quoted(name)} has a range of 0 over the sources. Leave it out.`,
      "tracers",
    );
  });
}
