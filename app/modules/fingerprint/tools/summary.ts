import { proposeFrom } from "../../../sdk/inputs/table.ts";
import { Refusal } from "../../../common/errors.ts";
import { silent } from "../../../common/feedback.ts";
import { p } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { quoted, writeCsv, writeCsvRecords } from "../../../io/table/index.ts";
import { percentile, sortedValid, summarise } from "../../../math/statistics/statistics.ts";
import { MAX_PANELS } from "../display/chart-parts.ts";
import {
  DATA_VALUES,
  dataValues,
  readCatchment,
  valuesOf,
  type Catchment,
  type Group,
} from "../formats/data.ts";
import { mappedDataParams, mapParams, proposeMappedData, sampleMap } from "../display/maps.ts";
import {
  shownGroups,
  tracerBoxes,
  tracerHistogram,
  tracerScatter,
} from "../display/tracer-charts.ts";

function statisticsOf(group: Group, tracer: number) {
  const sorted = sortedValid(valuesOf(group, tracer));
  const { count, mean, sampleStdDev, min, max } = summarise(sorted);
  return { n: count, mean, sd: sampleStdDev, min, median: percentile(sorted, 50), max };
}

/** The two tracers to plot against each other. */
function plottedPair({ table, tracers }: Catchment, names?: string[]): number[] {
  if (!names) return [0, Math.min(1, tracers.length - 1)];
  return names.map((chosen) => {
    const column = table.column({ names: [], chosen, parameter: "plot" });
    const index = tracers.findIndex((tracer) => tracer.column === column);
    if (index < 0)
      throw new Refusal(`${quoted(chosen)} is not among the tracers. Plot two that are.`, "plot");
    return index;
  });
}

export const summary = defineTool({
  id: "fingerprint.summary",
  title: "Tracers by source",
  summary: "Gives counts, means and spreads for each group and tracer, with box plots.",
  help: `Start here, to see whether the table was understood and whether the tracers tell the sources apart. A useful tracer differs between the sources, and its values in the targets lie within theirs.

A missing value is left out of its own tracer's figures, and nothing else is dropped. Click a row of the statistics to see that tracer's charts.`,
  tags: ["box plot", "geochemistry", "statistics", "provenance", "pysasf"],
  params: {
    ...mappedDataParams,
    incomplete: {
      ...mappedDataParams.incomplete,
      help: "It has no effect here: a missing value is simply left out.",
    },
    plot: p.list(p.field({ label: "Tracer", of: "samples", numeric: true }), {
      label: "Tracers to plot against each other",
      help: "By default the first two.",
      places: ["across", "up"],
      optional: true,
    }),
    ...mapParams,
  },
  values: {
    sources: { ...DATA_VALUES.sources, headline: true },
    counts: { label: "Samples of each source", headline: true },
    targets: { ...DATA_VALUES.targets, headline: true },
    tracers: DATA_VALUES.tracers,
  },
  outputs: {
    points: { label: "Samples by group", kind: "vector", show: true },
    statistics: { label: "Statistics by group and tracer", kind: "table", inspect: true },
    meanTable: { label: "Means, as groups × tracers", kind: "table" },
    sdTable: { label: "Standard deviations, as groups × tracers", kind: "table" },
    countTable: { label: "Counts, as groups × tracers", kind: "table" },
  },

  run(params, context) {
    const catchment = readCatchment(params, context, { keepsGaps: true });
    const common = dataValues(catchment);
    const pair = plottedPair(catchment, params.plot);
    const byGroup = shownGroups(catchment).map((group) =>
      common.tracers.map((tracer, i) => ({ group: group.name, tracer, ...statisticsOf(group, i) })),
    );
    const pivot = (statistic: "n" | "mean" | "sd") =>
      writeCsv(
        context.output(`${statistic}.csv`),
        ["group", ...common.tracers],
        byGroup.map((records) => [records[0].group, ...records.map((record) => record[statistic])]),
      );
    const headers = ["group", "tracer", "n", "mean", "sd", "min", "median", "max"] as const;
    return {
      values: { ...common, counts: catchment.sources.map(({ samples }) => samples.length) },
      outputs: {
        points: sampleMap(catchment, params, context),
        statistics: writeCsvRecords(context.output("statistics.csv"), headers, byGroup.flat()),
        meanTable: pivot("mean"),
        sdTable: pivot("sd"),
        countTable: pivot("n"),
      },
      charts: [
        tracerScatter(catchment, pair),
        ...common.tracers.slice(0, MAX_PANELS).map((_, i) => tracerBoxes(catchment, i)),
        ...[...new Set(pair)].map((i) => tracerHistogram(catchment, i)),
      ],
    };
  },

  suggest: (params, open) =>
    proposeFrom(open("samples"), (samples) => proposeMappedData({ ...params, samples }).proposal),

  preview(params) {
    const catchment = readCatchment(params, silent, { keepsGaps: true });
    return { charts: [tracerScatter(catchment, plottedPair(catchment, params.plot))] };
  },

  async inspect(params, { row = 0 }, open) {
    const samples = (await open("samples"))!;
    const catchment = readCatchment({ ...params, samples }, silent, { keepsGaps: true });
    const tracer = row % catchment.tracers.length;
    return { charts: [tracerBoxes(catchment, tracer), tracerHistogram(catchment, tracer)] };
  },
});
