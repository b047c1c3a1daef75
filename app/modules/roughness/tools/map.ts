import type { Chart } from "../../../contract/chart.ts";
import { counted, formatNumber } from "../../../common/numbers.ts";
import { inColour } from "../../../graphics/styles.ts";
import { silent, step } from "../../../common/feedback.ts";
import { isImpossibleHurst, warnOfHurst } from "../../../sdk/plausibility.ts";
import { defineTool, nameOutputs } from "../../../sdk/tool.ts";
import { unitsOf } from "../../../io/cloud/index.ts";
import { histogram, percentile, sortedValid } from "../../../math/statistics/statistics.ts";
import {
  gridOver,
  planTiles,
  runTiles,
  settleLengths,
  suggestLengths,
} from "../../../sdk/clouds/index.ts";
import { surveyPoints } from "../../../sdk/clouds/index.ts";
import { inspectWindow, layoutOfRun } from "../display/map-inspect.ts";
import { rasterOutput, writeMap, mapFileNames } from "../map-outputs.ts";
import { checkedPlan, mapParams, noWindowKept, planOf, rastersOf } from "../map-plan.ts";
import { analyseWindows, joinWindows, type WindowTable } from "../methods/moving-windows.ts";
import { amplitudesOf, suggestDetrend, type Symbols } from "../params.ts";
import { ALL_NAMES, STATISTICS, unitFrom, unitsOfStatistics } from "../statistics.ts";
import type { StatisticName } from "../statistics.ts";

function histogramsOf({ columns }: WindowTable, symbols: Symbols): Chart[] {
  const names: StatisticName[] = ["sigma", "wavelengthDominant", "slope"];
  return names.flatMap((name) => {
    const values = sortedValid(columns.get(name) ?? []);
    if (values.length === 0) return [];
    const { label, unit } = STATISTICS[name];
    return {
      title: `${label} of the windows`,
      x: { label, unit: unitFrom(unit, symbols) },
      y: { label: "Windows" },
      series: [{ type: "histogram", ...histogram(values, 40) }],
      rules: [{ axis: "x", value: percentile(values, 50), label: "median" }],
    };
  });
}

/** Small windows scatter widely, so a few impossible exponents are no cause for a warning. */
function hurstNotes({ columns }: WindowTable): string[] {
  const count = columns.get("hurst")?.filter(isImpossibleHurst).length ?? 0;
  if (count === 0) return [];
  return [
    `In ${counted(count, "window")} the Hurst exponent lies outside 0 to 1, which a true one cannot: the bed there is not self-affine over the fitted range.`,
  ];
}

export const map = defineTool({
  id: "roughness.map",
  title: "Roughness map",
  summary: "Maps how rough a bed or slope is, and at which wavelengths, in moving windows.",
  help: `A window is centred on each cell. Its points lose their trend; the spatial statistics describe what is left, and the spectral ones come from the 2D spectrum of those residuals on a fine grid. Click a window on the map to see its spectrum and fitted slope. Points far from the rest are left out; remove spikes first, with the noise tool for clouds.

A spectrum needs at least 64 points in a window, and a fitted slope about 100. For bedforms, make the window several times their length and read the dominant wavelength. The taper favours the middle of a window, so the RMS from the spectrum differs from sigma on a real bed.

Small windows overstate the Hurst exponent: by up to 0.1 at 16 grid spacings across, and by up to 0.04 at 64. A fractal dimension outside 2 to 3 means that the bed is not self-affine over the fitted range.`,
  tags: [
    "roughness",
    "pysesa",
    "multibeam",
    "substrate",
    "bedform",
    "ripples",
    "dunes",
    "spectral",
    "texture",
  ],
  citations: [
    "Buscombe (2016): spatially explicit spectral analysis of point clouds (PySESA).",
    "Perron, Kirchner and Dietrich (2008): spectral signatures of spatial scales in landscapes.",
  ],
  params: mapParams,
  inPieces: true,
  values: {
    "median.sigma": { label: "Median roughness (sigma)", headline: true },
    "median.wavelengthDominant": { label: "Median dominant wavelength", headline: true },
    "median.slope": { label: "Median spectral slope", headline: true },
    "median.hurst": { label: "Median Hurst exponent" },
    "median.lengthscale": { label: "Median integral lengthscale" },
    "median.n": { label: "Median points in a window" },
    windows: { label: "Windows" },
    spectralWindows: { label: "Windows with a spectrum" },
    resolution: { label: "Grid spacing inside a window" },
    points: { label: "Points" },
  },
  outputs: {
    ticks: {
      label: "Direction ticks",
      kind: "vector",
      style: inColour("#111111", { size: 1.5 }),
      show: true,
    },
    table: { label: "Table of the windows", kind: "table", inspect: true },
    points: { label: "Windows as points", kind: "vector", inspect: true },
    ...Object.fromEntries(ALL_NAMES.map((name) => [name, rasterOutput(name)])),
    relief: {
      label: "Relief",
      kind: "raster",
      style: { kind: "raster", mode: "hillshade" },
      show: true,
    },
  },

  async run(given, context) {
    const { cloud, symbols } = amplitudesOf(given, context);
    const params = settleLengths(mapParams, given, unitsOf(cloud));
    const grid = gridOver(cloud, params, context);
    const plan = checkedPlan(cloud, grid, params, step(context, 0.15, 0.2, "Counting points"));
    const rasters = rastersOf(plan, params);
    const ticks = params.ticks && plan.withSpectra;
    nameOutputs(context, ...mapFileNames({ rasters, ticks }));

    const tiles = planTiles(cloud, { grid, margin: plan.halfWidth });
    const pieces = await runTiles(cloud, tiles, context, step(context, 0.2, 0.9), (job) =>
      analyseWindows(
        job.load(["z"]).columns,
        grid,
        job.tile.window,
        plan,
        step(job.feedback, 0.4, 1),
      ),
    );
    const parts = pieces.flatMap(({ summary }) => summary);
    if (parts.length === 0) throw noWindowKept(cloud, params);
    const shrunk = parts.reduce((sum, part) => sum + part.shrunk, 0);
    if (shrunk > 0) {
      context.warn(
        `${counted(shrunk, "window")} shrunk to the most points allowed ("maxPoints"), so the statistics are not all on one scale. ` +
          "The column half_width gives each window's size.",
      );
    }

    const table = joinWindows(parts, plan.names);
    const { resolution } = plan;
    const written = { grid, table, symbols, resolution, rasters, ticks };
    const medians = [...table.columns].map(([name, all]) => [
      name,
      percentile(sortedValid(all), 50),
    ]);
    const median = Object.fromEntries(medians) as Partial<Record<StatisticName, number>>;
    warnOfHurst(median.hurst ?? NaN, `the median window of ${cloud.name}`, context);
    const width = `${formatNumber(2 * plan.halfWidth)} ${symbols.length}`;
    return {
      values: {
        points: surveyPoints(cloud, silent).points,
        windows: table.cells.length,
        spectralWindows: table.columns.get("m0")?.filter((m0) => m0 >= 0).length ?? 0,
        columns: grid.columns,
        rows: grid.rows,
        resolution,
        median,
      },
      units: { ...unitsOfStatistics(symbols, "median."), resolution: symbols.length },
      outputs: writeMap(written, context, step(context, 0.9, 1, "Writing")),
      notes: [`Each window is a ${plan.shape} ${width} across.`, ...hurstNotes(table)],
      charts: histogramsOf(table, symbols),
    };
  },

  suggest: async (given) => ({
    ...(await suggestLengths(mapParams)(given)),
    ...suggestDetrend(given),
  }),

  async inspect(stored, probe, open) {
    const given = { ...stored, cloud: (await open("cloud"))! };
    const { grid, resolution } = layoutOfRun(probe);
    const plan = planOf({ ...given, cellSize: grid.transform[1] }, resolution);
    return inspectWindow(amplitudesOf(given, silent), grid, plan, probe);
  },
});
