// What the tools that solve every combination of samples have in common.
import { Matrix } from "ml-matrix";
import { counted, formatNumber } from "../../common/numbers.ts";
import { Refusal } from "../../common/errors.ts";
import { p, type Parsed } from "../../sdk/params.ts";
import { listNames, quoted } from "../../io/table/index.ts";
import type { Random } from "../../math/statistics/random.ts";
import { rowsOf, type Catchment, type Group } from "./formats/data.ts";
import { groupParam } from "./data-params.ts";
import { TARGET } from "./formats/labels.ts";
import { scaledWhitening, scatterOf } from "./methods/matrices.ts";
import { combinationsOf, type MixingProblem, type Rows } from "./methods/mixing.ts";
import type { RegionRequest } from "./methods/region.ts";
import { relativeWeights, requireTracers } from "./methods/weights.ts";

const MAX_COMBINATIONS = 2e9;

export const SOLVERS = {
  relative: "Relative errors",
  generalized: "Errors weighted by covariance",
  free: "Relative errors, shares need not sum to 1",
  bounded: "Relative errors, shares kept within 0 to 1",
};

export const combinationParams = {
  solver: p.choice({
    label: "Solver",
    help: "In PySASF these are ols, gls, ols0 and opt.",
    options: SOLVERS,
    default: "relative",
  }),
  covarianceGroup: p.text({
    label: "Covariance from",
    help: "A source, or Target. It needs more samples than there are tracers.",
    editor: "group",
    valuesFrom: "samples",
    default: TARGET,
    when: { solver: ["generalized"] },
  }),
  confidence: p.number({
    label: "Confidence",
    help: "The share of the feasible solutions that the region holds.",
    unit: "%",
    above: 0,
    max: 100,
    default: 95,
    advanced: true,
  }),
  axes: p.list(groupParam, {
    label: "Plane of the region",
    help: "The two sources along its axes. By default the first two.",
    places: ["across", "up"],
    optional: true,
    advanced: true,
  }),
  pick: p.record(
    p.list(p.integer({ label: "Sample" }), { label: "Sample numbers", single: true }),
    {
      label: "Use only these samples",
      help: "By source, or Target. A group's samples are numbered from 1 in the table's order.",
      keyLabel: "Group",
      optional: true,
      advanced: true,
    },
  ),
};
type CombinationParams = Parsed<typeof combinationParams>;

/** The sources, and last the targets. */
export const groupsOf = ({ sources, targets }: Catchment) => [...sources, targets];

export function indexOfGroup(groups: Group[], name: string, parameter: string): number {
  const index = groups.findIndex((group) => group.name === name.trim().normalize());
  if (index >= 0) return index;
  const names = listNames(groups.map((group) => group.name));
  throw new Refusal(
    `${quoted(name)} in ${parameter} is not one of the groups ${names}.`,
    parameter,
  );
}

export function requireWithin({ name, samples }: Group, number: number, parameter: string): void {
  if (Number.isInteger(number) && number >= 1 && number <= samples.length) return;
  throw new Refusal(
    `${parameter} asks for ${number}, but ${quoted(name)} has ${counted(samples.length, "sample")}. Give a whole number from 1 to ${samples.length}.`,
    parameter,
  );
}

export function withSamples(group: Group, indices: number[]): Group {
  return { ...group, samples: indices.map((i) => group.samples[i]) };
}

export function picked(groups: Group[], pick: CombinationParams["pick"] = {}): Group[] {
  const result = [...groups];
  for (const [name, numbers] of Object.entries(pick)) {
    const i = indexOfGroup(groups, name, "pick");
    for (const number of numbers) requireWithin(groups[i], number, "pick");
    result[i] = {
      ...groups[i],
      samples: groups[i].samples.filter(({ number }) => numbers.includes(number)),
    };
  }
  return result;
}

/** So many of the numbers below `count`, ascending. */
export function randomSubset(count: number, size: number, random: Random): number[] {
  return random
    .shuffle([...Array(count).keys()])
    .slice(0, size)
    .sort((a, b) => a - b);
}

export function regionRequest(
  { sources }: Catchment,
  { confidence, axes }: CombinationParams,
): RegionRequest {
  const [across, up] = axes?.map((name) => indexOfGroup(sources, name, "axes")) ?? [0, 1];
  if (across === up) throw new Refusal("The axes must be two different sources.", "axes");
  return { confidence, axes: sources.length > 2 ? [across, up] : [0, 1] };
}

function covarianceWhitening(catchment: Catchment, name: string): Matrix {
  const groups = groupsOf(catchment);
  const rows = rowsOf(groups[indexOfGroup(groups, name, "covarianceGroup")]);
  const { length } = catchment.tracers;
  const whiten = rows.length > length && scaledWhitening(scatterOf(rows).div(rows.length - 1));
  if (whiten) return whiten;
  const cause =
    rows.length > length
      ? "some of its tracers are constant, or follow from the others"
      : `it has ${counted(rows.length, "sample")} for ${counted(length, "tracer")}, and needs more`;
  throw new Refusal(
    `The covariance of ${quoted(name)} cannot be inverted: ${cause}. Choose another covarianceGroup, fewer tracers or another solver.`,
    "covarianceGroup",
  );
}

/** Gives the problem for any choice of the catchment's samples: the sources, and last the targets. */
export function problemMaker(catchment: Catchment, { solver, covarianceGroup }: CombinationParams) {
  requireTracers(catchment, solver === "free");
  const whiten =
    solver === "generalized"
      ? covarianceWhitening(catchment, covarianceGroup).transpose()
      : undefined;
  const constraint = solver === "free" ? "none" : solver === "bounded" ? "bounds" : "sum";
  return (groups: Group[]): MixingProblem => {
    const sources: Rows[] = groups
      .map(rowsOf)
      .map((rows) => (whiten ? new Matrix(rows).mmul(whiten).to2DArray() : rows));
    const targets = sources.pop()!;
    const combinations = combinationsOf({ sources, targets });
    if (combinations > MAX_COMBINATIONS) {
      throw new Refusal(
        `There are ${formatNumber(combinations)} combinations, and the limit is ${formatNumber(MAX_COMBINATIONS)}. ` +
          "Use fewer samples with subsample or pick.",
      );
    }
    const weights = whiten
      ? targets.map((row) => row.map(() => 1))
      : relativeWeights(catchment, groups.at(-1)!.samples);
    return { sources, targets, weights, constraint };
  };
}
