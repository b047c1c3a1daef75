import { determinant, Matrix, solve } from "ml-matrix";
import { expect, test, vi } from "vitest";
import { chiSquareTail } from "../../../app/math/statistics/distributions.ts";
import { Random } from "../../../app/math/statistics/random.ts";
import { percentile, sumOf } from "../../../app/math/statistics/statistics.ts";
import {
  mixingModel,
  momentsOfSamples,
  statedMoments,
} from "../../../app/modules/fingerprint/methods/bayes/model.ts";
import {
  chainsOf,
  samplePosteriors,
} from "../../../app/modules/fingerprint/methods/bayes/posterior.ts";
import { mixed } from "../../../app/modules/fingerprint/methods/unmixing.ts";
import { convergenceKernel } from "../../../native/bayes.ts";

const list = (length, make) => Array.from({ length }, (_, i) => make(i));
const mean = (values) => sumOf(values) / values.length;

/** Made-up sources with correlated tracers, and a mixture of a further sample of each. */
function madeUp(random, shares, tracers, options = {}) {
  const sources = shares.map(() => {
    const centre = list(tracers, () => 20 + 3 * random.normal());
    return list(16, () => {
      const common = 0.6 * random.normal();
      return centre.map((value) => value + common + random.normal());
    });
  });
  const moments = sources.map((rows, s) => momentsOfSamples(`S${s}`, rows.slice(1)));
  const model = mixingModel(moments, { tracers: list(tracers, String), ...options });
  return {
    model,
    target: mixed(
      sources.map(([first]) => first),
      shares,
    ),
  };
}

/** Posterior means by the midpoint rule, straight from the model's formulas. */
function quadrature({ model, target }, points) {
  const taus = model.residual ? list(10, (i) => (i + 0.5) * 0.45 * model.residual) : [0];
  const terms = points.flatMap(({ p, area }) =>
    taus.map((tau) => {
      const w = target.map((_, j) => {
        const parts = p.map((share, s) => share * model.concentrations[s][j]);
        return parts.map((part) => part / sumOf(parts));
      });
      const mu = w.map((own, j) => sumOf(own.map((weight, s) => weight * model.means[s][j])));
      const sigma = new Matrix(
        w.map((a, j) =>
          w.map(
            (b, l) =>
              sumOf(p.map((_, s) => a[s] * b[s] * model.covariances[s][j][l])) +
              (j === l ? tau ** 2 * model.pooledVariances[j] + model.errors[j] ** 2 : 0),
          ),
        ),
      );
      const misfit = Matrix.columnVector(target.map((y, j) => y - mu[j]));
      const distance = misfit.dot(solve(sigma, misfit));
      const logPrior =
        sumOf(p.map((share, s) => (model.prior[s] - 1) * Math.log(share))) -
        (tau && (tau / model.residual) ** 2 / 2);
      const weight = (area * Math.exp(logPrior - distance / 2)) / Math.sqrt(determinant(sigma));
      return { weight, p, tau, mu, tail: chiSquareTail(distance, target.length) };
    }),
  );
  const total = sumOf(terms.map(({ weight }) => weight));
  return (of) => sumOf(terms.map((term) => term.weight * of(term))) / total;
}

/** Nodes on 0 to 1 that crowd at both ends, where a prior below 1 has its poles. */
const nodes = (count) =>
  list(count, (i) => {
    const u = (i + 0.5) / count;
    const [a, b] = [u ** 4, (1 - u) ** 4];
    return { x: a / (a + b), rest: b / (a + b), dx: (u * (1 - u)) ** 3 / (a + b) ** 2 };
  });
const LINE = nodes(200).map(({ x, rest, dx }) => ({ p: [x, rest], area: dx }));
const TRIANGLE = nodes(50).flatMap((a) =>
  nodes(50).map((b) => ({ p: [a.x, a.rest * b.x, a.rest * b.rest], area: a.dx * b.dx * a.rest })),
);

test.each([
  ["two sources", [0.3, 0.7], 3, {}],
  ["a share near 0 and a prior below 1", [0.02, 0.98], 2, { prior: [0.25, 0.5] }],
  [
    "concentrations and errors",
    [0.5, 0.2, 0.3],
    2,
    {
      prior: [2, 1, 3],
      errors: [0.5, 0],
      concentrations: [
        [1, 4],
        [3, 1],
        [0.5, 1],
      ],
    },
  ],
  [
    "three sources, a prior below 1 and no residual",
    [0.6, 0, 0.4],
    3,
    { prior: [0.25, 0.25, 0.5], residual: 0 },
  ],
])("the posterior agrees with quadrature for %s", (_, shares, tracers, options) => {
  const problem = madeUp(new Random(3), shares, tracers, options);
  const exact = quadrature(problem, shares.length === 2 ? LINE : TRIANGLE);
  const [posterior] = samplePosteriors([problem], { ess: 20_000 });
  expect(posterior.converged).toBe(true);
  posterior.shares.forEach((draws, s) => {
    // The root tells whether the pile near 0 has the right weight.
    for (const power of [0.25, 1, 2]) {
      const expected = exact(({ p }) => p[s] ** power);
      const sd = Math.sqrt(exact(({ p }) => p[s] ** (2 * power)) - expected ** 2);
      expect(Math.abs(mean(draws.map((x) => x ** power)) - expected)).toBeLessThan(0.03 * sd);
    }
  });
  expect(Math.abs(posterior.residual - exact(({ tau }) => tau))).toBeLessThan(0.015);
  expect(Math.abs(posterior.pValue - exact(({ tail }) => tail))).toBeLessThan(0.01);
  expect(Math.abs(posterior.predicted[1] - exact(({ mu }) => mu[1]))).toBeLessThan(0.03);
});

test("tracers that tell nothing give back the prior of six sources", () => {
  const prior = [0.05, 0.2, 0.5, 1, 2, 0.1];
  const moments = prior.map((_, s) => statedMoments(`S${s}`, 10, [s], [1]));
  const model = mixingModel(moments, { tracers: ["a"], prior, errors: [1e6] });
  const [{ shares }] = samplePosteriors([{ model, target: [2] }], { ess: 10_000 });
  const total = sumOf(prior);
  prior.forEach((alpha, s) => {
    const sd = Math.sqrt((alpha * (total - alpha)) / (total + 1)) / total;
    expect(Math.abs(mean(shares[s]) - alpha / total)).toBeLessThan(0.04 * sd);
  });
});

test("the draws depend on the seed, the target and the chain, but not on the threads", () => {
  const problem = madeUp(new Random(1), [0.2, 0.3, 0.5], 4);
  const sample = (threads, seed = 1) => {
    vi.stubEnv("THALWEG_THREADS", threads);
    return samplePosteriors([problem, problem], { ess: 200, seed });
  };
  const [one, three, other] = [sample("1"), sample("3"), sample("1", 2)];
  vi.unstubAllEnvs();
  expect(three).toEqual(one);
  const chains = [...one, ...other].flatMap(({ shares }) => chainsOf(shares[0]));
  expect(new Set(chains.map(sumOf)).size).toBe(16);
});

test("eight sources with 18 tracers and a sparse prior converge, unless they are cut off", () => {
  const shares = [0.6, 0.39, 0.01, 0, 0, 0, 0, 0];
  const problem = madeUp(new Random(2), shares, 18, { prior: shares.map(() => 1 / 8) });
  const [whole] = samplePosteriors([problem], { ess: 400, maxDraws: 4000 });
  expect(whole.converged).toBe(true);
  expect(mean(whole.shares[0])).toBeCloseTo(0.6, 0.7);
  const [cut] = samplePosteriors([problem], { maxDraws: 50 });
  expect([cut.converged, cut.shares[0].length]).toEqual([false, 200]);
});

test("R̂ and the effective sample size are right for chains of known kinds", () => {
  const random = new Random(1);
  const diagnose = (correlation, length, change = (x, _chain) => x) => {
    let x = 0;
    const next = () => (x = correlation * x + Math.sqrt(1 - correlation ** 2) * random.normal());
    const draws = list(4 * length, (i) => change(next(), Math.floor(i / length)));
    return convergenceKernel({ draws: Float64Array.from(draws) });
  };
  // An autoregressive chain is worth (1 − ρ) / (1 + ρ) of its draws.
  for (const [correlation, length] of [
    [0, 5000],
    [0.8, 10_000],
    [0.995, 100_000],
  ]) {
    const { rhat, ess } = diagnose(correlation, length);
    expect(rhat).toBeLessThan(1.01);
    expect(Math.abs(ess / ((4 * length * (1 - correlation)) / (1 + correlation)) - 1)).toBeLessThan(
      0.2,
    );
  }
  expect(diagnose(0, 1000, (x, chain) => (chain ? x : x + 1)).rhat).toBeGreaterThan(1.05);
  expect(diagnose(0, 1000, (x, chain) => (chain ? x : x * 3)).rhat).toBeGreaterThan(1.05);
});

test.each([4, 5])("the intervals for %i sources hold 90 to 98 in 100 true shares", (count) => {
  const random = new Random(count);
  const truths = list(80, () => {
    const parts = list(count, () => -Math.log(1 - random.uniform()));
    return parts.map((part) => part / sumOf(parts));
  });
  const problems = truths.map((shares) => madeUp(random, shares, 6));
  const held = samplePosteriors(problems, { ess: 200, maxDraws: 250 }).flatMap(({ shares }, k) =>
    shares.map((draws, s) => {
      const sorted = draws.toSorted();
      return Number(
        percentile(sorted, 2.5) <= truths[k][s] && truths[k][s] <= percentile(sorted, 97.5),
      );
    }),
  );
  expect(100 * mean(held)).toBeGreaterThanOrEqual(90);
  expect(100 * mean(held)).toBeLessThanOrEqual(98);
});

test("a model that cannot be sampled is refused", () => {
  const model =
    (sds, options = {}, count = 5) =>
    () =>
      mixingModel(
        sds.map((sd, s) => statedMoments(`S${s}`, count, [s], [sd])),
        { tracers: ["Fe"], ...options },
      );
  expect(model([1, 1], {}, 1)).toThrow(/one sample/);
  expect(model([0, 0])).toThrow(/Fe.*constant/);
  expect(model([1, 1], { prior: [1] })).toThrow(/2 sources/);
  expect(model([1, 1], { prior: [1, 0] })).toThrow(/positive/);
  expect(model([1, 1], { concentrations: [[1], [0]] })).toThrow(/positive/);
  expect(model([1, 0], { residual: 0 })).toThrow(/singular/);
  expect(model([1, 0])).not.toThrow();
});
