import { variogramKernel } from "../../../../native/roughness.ts";
import type { Chart } from "../../../contract/chart.ts";
import { formatNumber } from "../../../common/numbers.ts";
import { step } from "../../../common/feedback.ts";
import { p } from "../../../sdk/params.ts";
import { warnOfHurst } from "../../../sdk/plausibility.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { writeCsvRecords } from "../../../io/table/index.ts";
import { fitLine } from "../../../math/statistics/line-fit.ts";
import { amplitudesOf, suggestDetrend, type Symbols } from "../params.ts";
import { detrendPatch, patchParams, spacingsOf } from "../patch.ts";
import { unitFrom } from "../statistics.ts";

type LagClass = Record<"lag" | "distance" | "pairs" | "semivariance", number>;

/** The power law through the classes that have a semivariance, if there are three. */
function powerLawOf(classes: LagClass[]) {
  const used = classes.filter(({ semivariance }) => semivariance > 0);
  if (used.length < 3) return undefined;
  const { slope, intercept } = fitLine(
    used.map(({ distance }) => Math.log(distance)),
    used.map(({ semivariance }) => Math.log(semivariance)),
  );
  const x = [used[0].distance, used.at(-1)!.distance];
  return { hurst: slope / 2, x, y: x.map((distance) => Math.exp(intercept) * distance ** slope) };
}

function chartOf(
  classes: LagClass[],
  fit: ReturnType<typeof powerLawOf>,
  variance: number,
  symbols: Symbols,
) {
  const x = classes.map(({ distance }) => distance);
  const y = classes.map(({ semivariance }) => semivariance);
  const chart: Chart = {
    title: "Variogram",
    x: { label: "Distance", unit: symbols.length, log: true },
    y: { label: "Semivariance", unit: unitFrom("Z²", symbols), log: true },
    series: [{ type: "points", name: "Classes", x, y, rows: [...classes.keys()] }],
    rules: [{ axis: "y", value: variance, label: "variance" }],
    linkedOutput: "table",
  };
  if (!fit) return chart;
  const name = `Fit: H = ${formatNumber(fit.hurst, 2)}`;
  chart.series.push({ type: "line", name, x: fit.x, y: fit.y, dashed: true });
  return chart;
}

export const variogram = defineTool({
  id: "roughness.variogram",
  title: "Variogram",
  summary:
    "Shows how heights differ with distance, in one direction or all, with a Hurst exponent.",
  help: `The semivariance of a class of distance is half the mean squared difference between the residuals of its pairs of points: half the structure function of gravel-bed studies. It needs no gridding. At short distances it rises as the distance to the power 2H, and it levels off at the variance.

Every pair counts, so the time grows with the points and with the square of the longest distance.`,
  tags: ["semivariogram", "structure function", "hurst", "gravel", "geostatistics", "anisotropy"],
  citations: ["Nikora, Goring and Biggs (1998): on gravel-bed roughness characterization."],
  params: {
    ...patchParams,
    lag: p.number({
      label: "Width of a class",
      help: "Classes of distance are centred on its multiples. About the point spacing suits.",
      unit: "map units",
      above: 0,
    }),
    lags: p.integer({
      label: "Classes",
      help: "The longest distance is so many times the width of a class.",
      min: 1,
      max: 1000,
      default: 20,
    }),
    fitLags: p.integer({
      label: "Classes in the fit",
      help: "The Hurst exponent comes from so many of the shortest distances.",
      min: 1,
      default: 5,
      advanced: true,
    }),
    azimuth: p.number({
      label: "Direction",
      help: "Clockwise from grid north, such as that of the flow. By default all directions.",
      unit: "°",
      optional: true,
    }),
    tolerance: p.number({
      label: "Tolerance of the direction",
      help: "A pair counts if its axis is this near to the direction.",
      unit: "°",
      min: 0,
      max: 90,
      default: 22.5,
      advanced: true,
    }),
  },
  values: {
    hurst: { label: "Hurst exponent", headline: true, decimals: 3 },
    variance: { label: "Variance of the residuals", headline: true },
    fractalDimension: { label: "Fractal dimension", decimals: 3 },
  },
  outputs: { table: { label: "Variogram", kind: "table" } },

  run(params, context) {
    const { lag, lags, azimuth } = params;
    const { cloud, symbols } = amplitudesOf(params, context);
    const { windows, residuals, spatial } = detrendPatch(cloud, params, context);
    const sums = new Float64Array(3 * (lags + 1));
    variogramKernel({
      ...{ x: windows.x, y: windows.y, z: residuals, lag, lags, sums },
      azimuth: azimuth ?? 0,
      tolerance: azimuth === undefined ? 90 : params.tolerance,
      progress: step(context, 0.3, 1, "Pairing points").progress,
    });
    const classes = Array.from({ length: lags }, (_, i): LagClass => {
      const [pairs, distances, squares] = sums.subarray(3 * (i + 1));
      const semivariance = squares / pairs / 2;
      return { lag: (i + 1) * lag, distance: distances / pairs, pairs, semivariance };
    });
    const fit = powerLawOf(classes.slice(0, params.fitLags));
    if (!fit) context.warn("Fewer than three classes could be fitted. Try wider or more classes.");
    const [variance, hurst] = [spatial.sigma ** 2, fit?.hurst ?? NaN];
    warnOfHurst(hurst, cloud.name, context);
    const headers = ["lag", "distance", "pairs", "semivariance"] as const;
    return {
      values: { variance, hurst, fractalDimension: 3 - hurst },
      units: { variance: unitFrom("Z²", symbols) },
      outputs: { table: writeCsvRecords(context.output("variogram.csv"), headers, classes) },
      charts: [chartOf(classes, fit, variance, symbols)],
    };
  },

  suggest: async (params, open) => ({
    ...suggestDetrend(params),
    lag: spacingsOf(await open("cloud"), 1),
  }),
});
