import { openTableInput, proposeFrom, tableInput } from "../../../sdk/inputs/table.ts";
import type { Chart } from "../../../contract/chart.ts";
import { seedParam } from "../../../sdk/common-params.ts";
import { counted } from "../../../common/numbers.ts";
import { Refusal } from "../../../common/errors.ts";
import type { Params } from "../../../contract/param-spec.ts";
import { p } from "../../../sdk/params.ts";
import { defineTool, nameOutputs } from "../../../sdk/tool.ts";
import { listNames, looseName, quoted, writeCsv } from "../../../io/table/index.ts";
import { Random } from "../../../math/statistics/random.ts";
import {
  combinationParams,
  groupsOf,
  indexOfGroup,
  picked,
  problemMaker,
} from "../combinations.ts";
import { regionRequest, requireWithin, withSamples } from "../combinations.ts";
import {
  DATA_VALUES,
  dataValues,
  proposeData,
  readCatchment,
  type Group,
} from "../formats/data.ts";
import { dataParams } from "../data-params.ts";
import { areaBoxes, effortChart } from "../display/effort-charts.ts";
import {
  EFFORT_COLUMNS,
  effortOf,
  subsetsToTry,
  type Draw,
  type EffortColumn,
} from "../methods/effort.ts";
import { TARGET } from "../formats/labels.ts";
import { Solutions } from "../methods/mixing.ts";
import { loneCaveat, regionChart } from "../display/region-charts.ts";
import { findRegion, shareMoments } from "../methods/region.ts";
import { namedBySource, numbered, shareNotes } from "../display/share-figures.ts";
import { solutionsToDraw } from "../methods/share-statistics.ts";

const MAX_REPETITIONS = 100_000;
const MAX_SMALL_CHARTS = 12;
const SMALL_CHART_POINTS = 400;
const SUBSET_CAVEAT =
  "Fewer samples can give a smaller region, since they miss some of the spread: the shares are not better known.";

const chartAxis = <const Column extends string>(label: string, column: Column) =>
  p.text({
    label,
    help: "A column of the result, such as size, combinations, area_mean, area_cv or p1.",
    default: column,
    advanced: true,
  });

function requireFigure(figures: string[], chosen: string, parameter: string): void {
  if (figures.some((figure) => looseName(figure) === looseName(chosen))) return;
  throw new Refusal(
    `The result has no column ${quoted(chosen)} to chart. Set ${parameter} to one of ${listNames(figures, figures.length)}.`,
    parameter,
  );
}

export const samplingEffort = defineTool({
  id: "fingerprint.sampling-effort",
  title: "Sampling effort",
  summary: "Shows how much the confidence region varies when one group has fewer samples.",
  help: `How many samples are worth the laboratory's bill? This tool draws fewer samples of one group, keeps all of the others, and finds the confidence region again, many times for each sample size. The variation of the region's area from draw to draw falls as the samples grow, and where it levels off, more of them add little.

Where a size has no more distinct subsets than there are repetitions, each is used once and the result is exact. With all samples there is only one subset, so the variation is 0 by construction.

To compare groups, use the buttons under the result: they repeat the run for another group, and draw its curve beside this one.`,
  tags: ["sample size", "repetitions", "reduction", "uncertainty", "pysasf"],
  citations: [
    "Clarke and Minella (2016): sampling effort in sediment fingerprinting. Hydrological Processes, doi:10.1002/hyp.10866.",
  ],
  params: {
    ...dataParams,
    group: p.text({
      label: "Group to reduce",
      help: "A source, or Target.",
      editor: "group",
      valuesFrom: "samples",
    }),
    sizes: p.list(p.number({ label: "Size" }), {
      label: "Sample sizes",
      help: "How many of its samples to draw.",
      single: true,
    }),
    sizeUnit: p.choice({
      label: "The sizes are",
      help: "A percentage is rounded to whole samples.",
      options: { count: "Numbers of samples", percent: "Percentages of the group" },
      default: "count",
      advanced: true,
    }),
    repetitions: p.integer({
      label: "Repetitions",
      help: "The number of draws for each size.",
      min: 2,
      max: MAX_REPETITIONS,
      default: 50,
    }),
    ...combinationParams,
    seed: seedParam,
    overlay: p.list(tableInput({ label: "Table" }), {
      label: "Earlier results to draw too",
      help: "The tables of effort by size from runs for other groups.",
      optional: true,
      advanced: true,
    }),
    chartX: chartAxis("Chart: across", "size"),
    chartY: chartAxis("Chart: up", "area_cv"),
  },
  values: {
    regionArea: { label: "Area of the region, with all samples", decimals: 4, headline: true },
    combinations: { label: "Combinations" },
    feasible: { label: "Feasible" },
    ...DATA_VALUES,
  },
  outputs: {
    effort: { label: "Effort by size", kind: "table" },
    draws: { label: "All draws", kind: "table" },
  },

  run(params, context) {
    nameOutputs(context, "effort.csv", "draws.csv");
    const catchment = readCatchment(params, context, { needsTargets: true });
    const common = dataValues(catchment);
    const { sources } = common;
    const groups = picked(groupsOf(catchment), params.pick);
    const reduced = indexOfGroup(groups, params.group, "group");
    const group = groups[reduced];
    const count = group.samples.length;
    const sizes = params.sizes.map((size) =>
      params.sizeUnit === "percent" ? Math.floor((count * size) / 100 + 0.5) : size,
    );
    for (const size of sizes) requireWithin(group, size, "sizes");
    const columns = Object.keys(EFFORT_COLUMNS) as EffortColumn[];
    const figures = [...columns, ...numbered("p", sources)];
    for (const axis of ["chartX", "chartY"] as const) requireFigure(figures, params[axis], axis);
    const problemOf = problemMaker(catchment, params);
    const request = regionRequest(catchment, params);

    const smallCharts: Chart[] = [];
    function solveWith(subset: Group, chartTitle?: string): Draw {
      const solutions = new Solutions(problemOf(groups.with(reduced, subset)));
      const moments = shareMoments(solutions);
      const region = findRegion(solutions, moments, request);
      const { feasible, means } = moments;
      if (chartTitle && smallCharts.length < MAX_SMALL_CHARTS) {
        const drawn = solutionsToDraw(solutions, feasible, region, SMALL_CHART_POINTS);
        const caveat =
          loneCaveat(groups.with(reduced, subset).slice(0, -1)) ??
          (subset.samples.length < count ? SUBSET_CAVEAT : undefined);
        smallCharts.push(
          regionChart({ ...request, sources, feasible, means, region, drawn, caveat }, chartTitle),
        );
      }
      const samples = subset.samples.map(({ number }) => number);
      return {
        samples,
        combinations: solutions.combinations,
        feasible,
        area: region?.area ?? NaN,
        means,
      };
    }

    const narrowness = loneCaveat(groups.slice(0, -1));
    if (narrowness) context.warn(narrowness);
    const full = solveWith(group);
    const subsets = sizes.map((size) =>
      subsetsToTry(count, size, params.repetitions, new Random(params.seed, size)),
    );
    const work = subsets.reduce((sum, list, i) => sum + list.length * sizes[i], 0);
    let done = 0;
    const drawsBySize = subsets.map((list) =>
      list.map((subset, i) => {
        const title = `${counted(subset.length, "sample")} of ${group.name}`;
        context.progress(done / work, `Drawing ${title}`);
        done += subset.length;
        return solveWith(withSamples(group, subset), i === 0 ? title : undefined);
      }),
    );
    const without = [full, ...drawsBySize.flat()].filter(({ area }) => Number.isNaN(area)).length;
    if (without > 0) {
      context.warn(
        `There were too few feasible solutions for a region in ${counted(without, "case")}, which the areas leave out.`,
      );
    }

    const effort = writeCsv(
      context.output("effort.csv"),
      [...figures, "group"],
      drawsBySize
        .map(effortOf)
        .map((row) => [...columns.map((column) => row[column]), ...row.means, group.name]),
    );
    const draws = writeCsv(
      context.output("draws.csv"),
      ["size", "draw", "samples", "feasible", "area", ...numbered("p", sources)],
      drawsBySize.flatMap((list) =>
        list.map(({ samples, feasible, area, means }, i) => [
          samples.length,
          i + 1,
          samples.join(" "),
          feasible,
          area,
          ...means,
        ]),
      ),
    );
    const overlay = [...(params.overlay ?? []), openTableInput(effort, context)];
    const chart = effortChart(overlay, [params.chartX, params.chartY], sources);
    const untried = groups.filter(
      ({ name }) => !chart.series.some((series) => series.name === name),
    );
    return {
      values: {
        ...common,
        combinations: full.combinations,
        feasible: full.feasible,
        regionArea: full.area,
      },
      outputs: { effort: namedBySource(effort, sources), draws: namedBySource(draws, sources) },
      notes: [SUBSET_CAVEAT, ...shareNotes(sources)],
      charts: [chart, areaBoxes(group.name, drawsBySize, full.area), ...smallCharts],
      next: untried.map(({ name, samples }) => ({
        label: `Repeat for ${name}`,
        tool: "fingerprint.sampling-effort",
        params: {
          ...params,
          samples: params.samples.path,
          group: name,
          sizes: evenSizes(samples.length),
          sizeUnit: "count",
          overlay: overlay.map(({ path }) => path),
        } as Params,
      })),
    };
  },

  suggest: (params, open) =>
    proposeFrom(open("samples"), (samples) => {
      const { sizes, proposal } = proposeData({ ...params, samples });
      const names = [...proposal.sources, TARGET];
      const group = params.group ?? names[sizes.indexOf(Math.max(...sizes))];
      const count = params.sizeUnit === "percent" ? 100 : sizes[names.indexOf(group)];
      return { ...proposal, group, sizes: count ? evenSizes(count) : undefined };
    }),
});

/** Up to six sizes, of which the last is the whole group. */
function evenSizes(count: number): number[] {
  return [
    ...new Set(
      [1, 2, 3, 4, 5, 6].map((sixths) =>
        Math.max(Math.min(2, count), Math.round((count * sixths) / 6)),
      ),
    ),
  ];
}
