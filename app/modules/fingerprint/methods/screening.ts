// The tests that each tracer takes on its own, before stepwise selection.
import { summarise } from "../../../math/statistics/statistics.ts";
import { valuesOf, type Catchment } from "../formats/data.ts";
import { deviationRange, type TracerMoments } from "./mixing-equations.ts";
import { kruskalWallis } from "./selection.ts";

type RangeTest = "samples" | "means" | "sd" | "none";

export interface Screening {
  inRange: boolean;
  h: number;
  p: number;
  /** Why it is no candidate. */
  failure?: string;
}

export function tracerMoments({ sources, targets }: Catchment, tracer: number): TracerMoments {
  const summaries = sources.map((source) => summarise(valuesOf(source, tracer)));
  return {
    means: summaries.map(({ mean }) => mean),
    sds: summaries.map(({ sampleStdDev }) => sampleStdDev),
    counts: summaries.map(({ count }) => count),
    target: summarise(valuesOf(targets, tracer)).mean,
  };
}

function allowedRange(catchment: Catchment, tracer: number, test: RangeTest) {
  switch (test) {
    case "samples":
      return summarise(catchment.sources.flatMap((source) => valuesOf(source, tracer)));
    case "means":
      return summarise(tracerMoments(catchment, tracer).means);
    case "sd":
      return deviationRange(tracerMoments(catchment, tracer));
    case "none":
      return { min: -Infinity, max: Infinity };
  }
}

export function screenTracer(
  catchment: Catchment,
  tracer: number,
  { rangeTest, kruskalAlpha }: { rangeTest: RangeTest; kruskalAlpha: number },
): Screening {
  const { min, max } = allowedRange(catchment, tracer, rangeTest);
  const inRange = valuesOf(catchment.targets, tracer).every((y) => y >= min && y <= max);
  const { h, p } = kruskalWallis(catchment.sources.map((source) => valuesOf(source, tracer)));
  const failure = !inRange
    ? "a target is out of range"
    : p <= kruskalAlpha
      ? undefined
      : "the sources do not differ";
  return { inRange, h, p, failure };
}
