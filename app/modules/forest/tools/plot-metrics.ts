import type { Chart } from "../../../contract/chart.ts";
import { counted, listed } from "../../../common/numbers.ts";
import { Refusal } from "../../../common/errors.ts";
import { step } from "../../../common/feedback.ts";
import type { Field } from "../../../contract/geometry.ts";
import { p } from "../../../sdk/params.ts";
import { defineTool, nameOutputs } from "../../../sdk/tool.ts";
import { unitsOf } from "../../../io/cloud/index.ts";
import { freeMemory } from "../../../io/system/free-memory.ts";
import { positionsOf } from "../../../math/geometry/geometry.ts";
import { CsvWriter, openTable, writeCsv } from "../../../io/table/index.ts";
import { carriedFields, writeVector } from "../../../io/vector/index.ts";
import { firstFile, readShapes, settleLengths, shapeParams } from "../../../sdk/clouds/index.ts";
import { shapesCrsParam, shapesLayerParam, VIRIDIS } from "../../../sdk/clouds/index.ts";
import { vectorInput } from "../../../sdk/inputs/vector.ts";
import { Heights } from "../stand/heights.ts";
import { isCount, METRIC_NAMES, metricParams, METRICS, metricsOf } from "../methods/metrics.ts";
import { unitOfMetric } from "../methods/metrics.ts";
import type { Metric, MetricSettings, Sample } from "../methods/metrics.ts";
import { gridStep, inventoryStep } from "../next-steps.ts";
import { heightParams, standParams } from "../params.ts";
import { PlotCover } from "../stand/plot-cover.ts";
import { planAround, plotsOfFiles, plotsOfShapes, type Plots } from "../stand/plots.ts";
import {
  MARKED_PERCENTILES,
  PROFILE_COLUMNS,
  profileChart,
  profileOf,
} from "../display/profile.ts";
import { readProfile } from "../display/profile.ts";
import { keepReturns, measuredPoints, samplesOf } from "../stand/returns.ts";
import { PIECES_DONE, Stand } from "../stand/stand.ts";
import { suggestForStand } from "../suggest.ts";

const params = {
  ...standParams,
  plots: vectorInput({
    label: "Plots",
    help: "Polygons, or centres with a radius. Without them the whole cloud is one plot.",
    fills: { crs: "plotsCrs", layer: "plotsLayer" },
    needs: { with: "cloud" },
    optional: true,
  }),
  ...shapeParams("plots"),
  plotsCrs: shapesCrsParam,
  plotsLayer: shapesLayerParam,
  perFile: p.boolean({
    label: "Each file is a plot",
    help: "For a folder of clouds that have been cut to their plots already.",
    default: false,
    advanced: true,
  }),
  ...heightParams,
  ...metricParams,
};

const valueOf = (metrics: number[], name: Metric) => metrics[METRIC_NAMES.indexOf(name)];
const titleOf = (id: string | number) => `Vertical profile of ${id === "all" ? "the cloud" : id}`;
const MOST_NAMED = 20;
/** More vertices leave so much behind when they are read and written that it is worth freeing. */
const VAST_OUTLINE = 200_000;

/** The metrics of each plot, with the profile of the first that has points. All profiles go to a table. */
function measurePlots(
  { context, units }: Stand,
  { list }: Plots,
  sampleOf: (plot: number) => Sample,
  settings: MetricSettings,
) {
  const profiles = new CsvWriter(context.output("profiles.csv"), PROFILE_COLUMNS);
  const feedback = step(context, PIECES_DONE, 1, "Measuring the plots");
  const charts: Chart[] = [];
  const rows = list.map((plot, place) => {
    feedback.progress(place / list.length);
    const sample = sampleOf(place);
    const metrics = metricsOf(sample, settings);
    if (valueOf(metrics, "n_all") === 0) return { ...plot, metrics };
    const profile = profileOf(sample);
    profile.counts.forEach((share, i) =>
      profiles.write([place + 1, plot.id, profile.edges[i], profile.edges[i + 1], share]),
    );
    const marks = MARKED_PERCENTILES.map((name) => valueOf(metrics, name));
    const about = { ...settings, marks, unit: units.verticalSymbol };
    charts[0] ??= profileChart(titleOf(plot.id), profile, about);
    return { ...plot, metrics };
  });
  if (list.length > 1)
    charts[0].caption = "Click another plot, on the map or in the table, to see its own.";
  return { rows, charts, profiles: profiles.close() };
}

type Row = ReturnType<typeof measurePlots>["rows"][number];

type Carried = ReturnType<typeof carriedFields>;

function writePlots(path: string, { cloud }: Stand, rows: Row[], carried: Carried): string {
  const fields: Field[] = [
    { name: "plot", type: "text" },
    ...carried.fields,
    { name: "area", type: "real" },
    ...METRIC_NAMES.map((name): Field => ({ name, type: isCount(name) ? "integer" : "real" })),
  ];
  const features = rows.map(({ id, area = null, outline = null, metrics, attributes }) => ({
    geometry: outline,
    attributes: {
      ...{ plot: String(id), area },
      ...carried.valuesOf(attributes),
      ...Object.fromEntries(METRIC_NAMES.map((name, i) => [name, metrics[i]])),
    },
  }));
  return writeVector(path, { crs: cloud.crs, fields, type: "MultiPolygon" }, features);
}

export const plotMetrics = defineTool({
  id: "forest.plot-metrics",
  title: "Metrics of plots",
  summary: "Computes height percentiles, cover and the other standard metrics for field plots.",
  help: `Give the plots as polygons, or as centres with a radius. They may overlap, and may lie across the edges of tiles. Heights use the ground around a plot too, so give the whole cloud and not clipped plots where you can.

The definitions are those of Metrics on a grid, so the inventory can fit a model on this table and apply it to that raster. The plots' own columns stand before the metrics. Click a plot to see how its returns are spread over height.`,
  tags: [
    "area-based",
    "aba",
    "percentiles",
    "cover",
    "fusion",
    "cloudmetrics",
    "field",
    "lidar",
    "plot_metrics",
    "cloud_metrics",
  ],
  citations: ["McGaughey: FUSION/LDV, software for lidar data analysis and visualization."],
  params,
  values: {
    plots: { label: "Plots", headline: true },
    emptyPlots: { label: "Plots with no points" },
  },
  outputs: {
    plots: { label: "Plots with metrics", kind: "vector", show: true, inspect: true },
    table: { label: "Metrics of each plot", kind: "table", show: true, inspect: true },
    profiles: { label: "Vertical profiles", kind: "table" },
  },
  inPieces: true,
  suggest: suggestForStand(params),

  async run(given, context) {
    if (given.plots && given.perFile) {
      throw new Refusal(
        'Give either plots or "Each file is a plot" ("perFile"), but not both.',
        "perFile",
      );
    }
    const stand = new Stand(given, context);
    const { cloud, units } = stand;
    const shapes = given.plots && readShapes(given.plots, given, cloud);
    const isVast = shapes?.list.some(({ geometry }) => positionsOf(geometry).length > VAST_OUTLINE);
    if (isVast) freeMemory();
    nameOutputs(context, "plot-metrics.csv", "profiles.csv", shapes && "plots.gpkg");
    const plots = shapes ? plotsOfShapes(shapes) : plotsOfFiles(cloud, given.perFile);
    const source = new Heights(stand, given);
    const whole = stand.plan(source.reach);
    const plan = shapes ? planAround(cloud, whole, shapes, given.buffer ?? source.reach) : whole;
    const cover = shapes && new PlotCover(cloud, shapes, Boolean(given.filter?.trim()));
    const pieces = await stand.run(plan, (job) => {
      const points = measuredPoints(source, job, shapes);
      const held = [...plots.sort(points)];
      const occupied = cover?.occupied(points.columns, held) ?? [];
      return { tally: points.tally, kept: keepReturns(job, points, held), occupied };
    });
    const isBare = ({ summary: { tally } }: (typeof pieces)[number]) =>
      tally.withHeight + tally.withoutGround === 0;
    if (shapes && pieces.every(isBare)) throw shapes.noOverlap();
    source.report(pieces);
    cover?.report(
      pieces.flatMap(({ summary }) => summary.occupied),
      context,
    );

    if (isVast) freeMemory();
    const settings = settleLengths(metricParams, given, units);
    const { rows, charts, profiles } = measurePlots(stand, plots, samplesOf(pieces), settings);
    const empty = rows.filter(({ metrics }) => valueOf(metrics, "n_all") === 0).map(({ id }) => id);
    if (empty.length > 0) {
      const named = listed(empty.map(String), MOST_NAMED);
      context.warn(
        `There are no points in ${counted(empty.length, "plot")}: ${named}. Check where they lie.`,
      );
    }
    const own = given.plots?.fields ?? [];
    const carried = carriedFields(own, ["plot", "area", ...METRIC_NAMES]);
    const table = writeCsv(
      context.output("plot-metrics.csv"),
      ["plot", ...carried.fields.map(({ name }) => name), "area", ...METRIC_NAMES],
      rows.map(({ id, area, metrics, attributes }) => [
        id,
        ...own.map(({ name }) => attributes?.[name]),
        area,
        ...metrics,
      ]),
    );
    const style = { field: "p_95", scale: VIRIDIS, labelField: "plot", unit: units.verticalSymbol };
    const layer = shapes && writePlots(context.output("plots.gpkg"), stand, rows, carried);
    const areas = rows.flatMap(({ area }) => area || []);
    const next = areas.length > 0 ? [gridStep(given, areas)] : [];
    if (rows.length > 1) {
      const fitted = { plots: layer ?? table, idField: "plot" };
      next.push(inventoryStep("Estimate timber from these plots", fitted));
    }
    return {
      values: { plots: rows.length, emptyPlots: empty.length },
      outputs: {
        plots: layer ? { path: layer, style: { kind: "vector", ...style } } : undefined,
        table,
        profiles,
      },
      charts,
      next,
    };
  },

  async inspect(given, { row, outputs }, open) {
    if (row === undefined) return {};
    const units = unitsOf((await firstFile(given)) ?? (await open("cloud"))!);
    const table = openTable(outputs.table, { options: { delimiter: "comma", decimal: "point" } });
    const columnOf = (name: string) => table.column({ names: [name] });
    const shown: Metric[] = [...MARKED_PERCENTILES, "pct_first_above", "n_all"];
    const data = table.read({ numbers: shown.map(columnOf), texts: [columnOf("plot")] });
    const marks = shown.map((name) => data.numbers(columnOf(name))[row]);
    const [id, profile] = [
      data.texts(columnOf("plot"))[row],
      readProfile(outputs.profiles, row + 1),
    ];
    const about = {
      ...settleLengths(metricParams, given, units),
      marks,
      unit: units.verticalSymbol,
    };
    return {
      title: `Plot ${id}`,
      figures: shown.map((name, i) => ({
        label: METRICS[name],
        value: marks[i],
        unit: unitOfMetric(name, units.verticalSymbol),
      })),
      charts: profile ? [profileChart(titleOf(id), profile, about)] : [],
    };
  },
});
