// The Bayesian mixing model, after Moore and Semmens (2008), Parnell et al. (2013) and Stock et al.
// (2018), with the sources' variability integrated out. For shares p and tracers j and l:
//
//   w_sj = p_s c_sj / Σ_r p_r c_rj          (Phillips and Koch 2002)
//   μ_j  = Σ_s w_sj mean_sj
//   Σ_jl = Σ_s w_sj w_sl V_s,jl, plus τ² D_j + error_j² where j = l
//   y ~ Normal(μ, Σ)     p ~ Dirichlet(α)     τ ~ |Normal(0, residual²)|
import { Refusal } from "../../../../common/errors.ts";
import { counted } from "../../../../common/numbers.ts";
import { quoted } from "../../../../io/table/index.ts";
import { sumOf } from "../../../../math/statistics/statistics.ts";
import { meanOf, scatterOf } from "../matrices.ts";
import type { Rows } from "../mixing.ts";

/** What the model needs to know of a source. */
export interface SourceMoments {
  name: string;
  /** The number of samples. */
  count: number;
  /** By tracer. */
  means: readonly number[];
  /** Of single samples, dividing by n − 1. */
  covariance: Rows;
}

export function momentsOfSamples(name: string, rows: Rows): SourceMoments {
  const scatter = scatterOf(rows.map((row) => [...row]));
  const covariance = scatter.div(rows.length - 1).to2DArray();
  return { name, count: rows.length, means: meanOf(rows), covariance };
}

/** Stated means and standard deviations tell nothing of the covariances, which are taken as 0. */
export function statedMoments(
  name: string,
  count: number,
  means: readonly number[],
  sds: readonly number[],
): SourceMoments {
  const covariance = sds.map((sd, j) => sds.map((_, l) => (j === l ? sd ** 2 : 0)));
  return { name, count, means, covariance };
}

export interface ModelOptions {
  /** The tracers' names, for messages. */
  tracers: readonly string[];
  /** The Dirichlet's α by source. All 1 by default. */
  prior?: readonly number[];
  /** `shrunk` by default. */
  covariance?: "shrunk" | "diagonal";
  /** The scale of τ's half-normal prior, 0.5 by default. 0 fixes τ at 0. */
  residual?: number;
  /** A measurement's standard deviation, by tracer. All 0 by default. */
  errors?: readonly number[];
  /** The mean concentration, by source and then by tracer. All 1 by default. */
  concentrations?: Rows;
}

/** In the tracers' own units. Lists run by source, and then by tracer. */
export interface MixingModel {
  means: Rows;
  /** V: the covariance of a new sample about the source's estimated mean. */
  covariances: readonly Rows[];
  /** D, by tracer: the variance within sources. */
  pooledVariances: readonly number[];
  concentrations: Rows;
  errors: readonly number[];
  prior: readonly number[];
  residual: number;
}

/**
 * Refuses a source with one sample, a constant tracer, a prior of the wrong length, an α or a
 * concentration that is not positive, and a Σ that can be singular.
 */
export function mixingModel(sources: readonly SourceMoments[], options: ModelOptions): MixingModel {
  const { tracers, covariance = "shrunk", residual = 0.5 } = options;
  const degrees = sumOf(sources.map(({ count }) => count - 1));
  const model: MixingModel = {
    means: sources.map(({ means }) => means),
    covariances: sources.map((source) => predictiveCovariance(source, covariance)),
    pooledVariances: tracers.map(
      (_, j) => sumOf(sources.map((s) => (s.count - 1) * s.covariance[j][j])) / degrees,
    ),
    concentrations: options.concentrations ?? sources.map(() => tracers.map(() => 1)),
    errors: options.errors ?? tracers.map(() => 0),
    prior: options.prior?.length ? options.prior : sources.map(() => 1),
    residual,
  };
  checkPrior(model.prior, sources);
  checkSources(model, sources, tracers);
  return model;
}

/** Few samples for many tracers give chance correlations, so these are shrunk towards 0. */
function predictiveCovariance({ count, covariance }: SourceMoments, kind: "shrunk" | "diagonal") {
  const tracers = covariance.length;
  const shrinkage = kind === "diagonal" ? 1 : tracers / (count - 1 + tracers);
  return covariance.map((row, j) =>
    row.map((value, l) => (1 + 1 / count) * (j === l ? value : (1 - shrinkage) * value)),
  );
}

function checkPrior(prior: readonly number[], sources: readonly SourceMoments[]): void {
  if (prior.length !== sources.length) {
    const names = sources.map(({ name }) => quoted(name)).join(", ");
    throw new Refusal(
      `The prior has ${counted(prior.length, "number")}, but there are ${sources.length} sources. Give one for each of ${names}, in that order.`,
      "prior",
    );
  }
  if (!prior.every((alpha) => alpha > 0 && alpha < Infinity)) {
    throw new Refusal("Every number of the prior must be positive.", "prior");
  }
}

function checkSources(
  model: MixingModel,
  sources: readonly SourceMoments[],
  tracers: readonly string[],
): void {
  const single = sources.find(({ count }) => !(count >= 2));
  if (single) {
    throw new Refusal(
      `The source ${quoted(single.name)} has only one sample, so its spread is unknown. Add samples, or merge it with another source.`,
      "sources",
    );
  }
  tracers.forEach((tracer, j) => {
    if (!(model.pooledVariances[j] > 0)) {
      throw new Refusal(
        `The tracer ${quoted(tracer)} is constant within every source. Leave it out.`,
        "tracers",
      );
    }
    sources.forEach(({ name, covariance }, s) => {
      if (!(model.concentrations[s][j] > 0)) {
        throw new Refusal(
          `The mean concentration that weights ${quoted(tracer)} must be positive, but is not in ${quoted(name)}. Check that column.`,
          "concentrations",
        );
      }
      // Σ is then singular where this source gives all the sediment.
      const spread = covariance[j][j] + model.errors[j] ** 2;
      if (model.residual === 0 && spread <= 1e-12 * model.pooledVariances[j]) {
        throw new Refusal(
          `The tracer ${quoted(tracer)} does not vary in ${quoted(name)}, so the model's covariance is singular. Allow a residual error above 0, or leave the tracer out.`,
          "residual",
        );
      }
    });
  });
}
