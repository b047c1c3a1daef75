// Which tracers tell the sources apart (Collins and Walling 2002).
import { EigenvalueDecomposition, Matrix, pseudoInverse } from "ml-matrix";
import { chiSquareTail, fTail } from "../../../math/statistics/distributions.ts";
import { countBelow } from "../../../math/search.ts";
import { sumOf } from "../../../math/statistics/statistics.ts";
import { meanOf, scaledWhitening, scatterOf } from "./matrices.ts";

/** By source, then by sample, then by tracer. */
type Sources = number[][][];

/** The share of its own variation within the sources that a tracer must add to the chosen ones. */
const TOLERANCE = 1e-8;

/** With mid-ranks and the correction for ties. Both figures are NaN for a constant. */
export function kruskalWallis(groups: number[][]): { h: number; p: number } {
  const sorted = Float64Array.from(groups.flat()).sort();
  const n = sorted.length;
  if (sorted[0] === sorted[n - 1]) return { h: NaN, p: NaN };
  const ties = new Map<number, number>();
  for (const value of sorted) ties.set(value, (ties.get(value) ?? 0) + 1);
  const midRank = (value: number) => countBelow(sorted, value) + (ties.get(value)! + 1) / 2;

  const spread = sumOf(groups.map((values) => sumOf(values.map(midRank)) ** 2 / values.length));
  const tied = sumOf([...ties.values()].map((size) => size ** 3 - size));
  const h = ((12 / (n * (n + 1))) * spread - 3 * (n + 1)) / (1 - tied / (n ** 3 - n));
  return { h, p: chiSquareTail(h, groups.length - 1) };
}

const withinScatter = (sources: Sources) =>
  sources.map(scatterOf).reduce((sum, scatter) => sum.add(scatter));

const narrowed = (sources: Sources, tracers: number[]) =>
  sources.map((rows) => rows.map((row) => tracers.map((i) => row[i])));

/** The sums of squares and products that are left after regression on one more tracer. */
function without(scatter: Matrix, tracer: number): Matrix {
  const column = scatter.getColumnVector(tracer);
  return Matrix.sub(scatter, column.mmul(column.transpose()).div(scatter.get(tracer, tracer)));
}

export interface Step {
  tracer: number;
  wilksLambda: number;
  f: number;
  p: number;
  /** The percent of the samples that are assigned to their own source when left out. */
  correct: number;
}

/** Forward selection by Wilks' Λ. Each tracer multiplies Λ by the ratio of its two residual sums of squares. */
export function stepwise(sources: Sources, candidates: number[], enterAlpha: number): Step[] {
  const [n, m] = [sources.flat().length, sources.length];
  let [within, total] = [withinScatter(sources), scatterOf(sources.flat())];
  const own = within.diag();
  const steps: Step[] = [];
  for (let wilksLambda = 1; n - m - steps.length >= 1;) {
    const chosen = steps.map(({ tracer }) => tracer);
    const open = candidates.filter(
      (i) => !chosen.includes(i) && own[i] > 0 && within.get(i, i) >= TOLERANCE * own[i],
    );
    const factors = open.map((i) => within.get(i, i) / total.get(i, i));
    // The margin lets the earlier of two tracers win that differ only by rounding.
    const best = factors.findIndex((factor) => factor <= Math.min(...factors) * (1 + 1e-12));
    if (best < 0) break;
    const degrees = n - m - steps.length;
    const f = ((1 / factors[best] - 1) * degrees) / (m - 1);
    const p = fTail(f, m - 1, degrees);
    if (!(p < enterAlpha)) break;
    const tracer = open[best];
    wilksLambda *= factors[best];
    [within, total] = [without(within, tracer), without(total, tracer)];
    steps.push({
      tracer,
      wilksLambda,
      f,
      p,
      correct: percentCorrect(narrowed(sources, [...chosen, tracer])),
    });
  }
  return steps;
}

const gapBetween = (a: number[], b: number[]) => Matrix.columnVector(a).subColumnVector(b);

/** Linear discriminant analysis with equal priors, leaving each sample out in turn. */
function percentCorrect(sources: Sources): number {
  const spreads = withinScatter(sources).diag().map(Math.sqrt);
  const scaled = sources.map((rows) =>
    rows.map((row) => row.map((value, i) => value / spreads[i])),
  );
  const within = withinScatter(scaled);
  const means = scaled.map(meanOf);
  const hits = scaled.flatMap((rows, source) =>
    rows.map((row) => {
      // Without the sample, its source's mean is this much further from it.
      const stretch = rows.length / (rows.length - 1);
      const own = gapBetween(row, means[source]);
      const metric = pseudoInverse(
        Matrix.sub(within, own.mmul(own.transpose()).mul(stretch)),
        1e-13,
      );
      const distances = means.map((mean, other) => {
        const gap = gapBetween(row, mean).mul(other === source ? stretch : 1);
        return gap.dot(metric.mmul(gap));
      });
      return distances.indexOf(Math.min(...distances)) === source;
    }),
  );
  return (100 * hits.filter(Boolean).length) / hits.length;
}

/** Gives a sample's place on the discriminant axes of these tracers, in standard deviations within a source. */
export function discriminantAxes(
  sources: Sources,
  tracers: number[],
): ((values: number[]) => number[]) | undefined {
  const chosen = narrowed(sources, tracers);
  const all = chosen.flat();
  const whiten = scaledWhitening(withinScatter(chosen).div(all.length - sources.length));
  if (!whiten) return undefined;
  const total = whiten.mmul(scatterOf(all)).mmul(whiten.transpose());
  // They come in the order of rising eigenvalues.
  const { eigenvectorMatrix } = new EigenvalueDecomposition(total, { assumeSymmetric: true });
  const projection = eigenvectorMatrix.transpose().mmul(whiten);
  const centre = meanOf(all);
  return (values) =>
    projection
      .mmul(
        gapBetween(
          tracers.map((i) => values[i]),
          centre,
        ),
      )
      .to1DArray()
      .reverse();
}
