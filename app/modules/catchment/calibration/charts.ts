// The efficiency surface, and the fit of one pair.
import type { Chart, Series } from "../../../contract/chart.ts";
import { formatNumber } from "../../../common/numbers.ts";
import { cellsOf } from "../../../io/raster/index.ts";
import type { Transform } from "../../../math/grid/grid.ts";
import { traceContours } from "../../../math/grid/marching-squares.ts";
import { LOSS_COLOUR, rounded } from "../../erosion/index.ts";
import { keyOf, type Gauge } from "./gauges.ts";
import { isOutlier } from "./scores.ts";
import { axisOf, yieldsOf, type ScoredPair, type Target } from "./surface.ts";

const CONTOUR_LEVELS = [-0.15, 0, 0.15, 0.3, 0.45, 0.6, 0.75];
const MAX_SIDE = 61;

/** The value at a fractional place in a list. */
function between(axis: number[], place: number): number {
  const i = Math.max(0, Math.min(Math.floor(place), axis.length - 2));
  return rounded(axis[i] + (place - i) * (axis[i + 1] - axis[i]));
}

/** All contours as one line with gaps. */
function contourLine(highs: number[], lows: number[], values: number[][]): Series {
  // A cell's centre then lies at its place in the two lists.
  const transform: Transform = [-0.5, 1, 0, -0.5, 0, 1];
  const grid = { columns: highs.length, rows: lows.length, transform, crs: null };
  const cells = cellsOf({ ...grid, values: Float64Array.from(values.flat()) }, "surface");
  const points = traceContours(cells, CONTOUR_LEVELS)
    .flatMap((lines) => [...lines])
    .flatMap((line) => [...line, [NaN, NaN]]);
  return {
    type: "line",
    x: points.map(([x]) => between(highs, x)),
    y: points.map(([, y]) => between(lows, y)),
    colour: "#00000059",
  };
}

export function surfaceChart(surface: ScoredPair[], best: ScoredPair, target: Target): Chart {
  const scores = new Map(surface.map((pair) => [keyOf(pair), pair[target].nse]));
  const [lows, highs] = [axisOf(surface, "low"), axisOf(surface, "high")].map((axis) =>
    axis.filter((_, i) => i % Math.ceil(axis.length / MAX_SIDE) === 0),
  );
  const values = lows.map((low) =>
    highs.map((high) => rounded(scores.get(keyOf({ low, high })) ?? NaN)),
  );
  return {
    title: "Efficiency of each pair of ktc",
    caption: "Click a pair for its fit. Contours: −0.15 to 0.75.",
    x: { label: "High ktc", unit: "m" },
    y: { label: "Low ktc", unit: "m" },
    series: [
      {
        type: "heatmap",
        name: "Efficiency",
        x: highs,
        y: lows,
        values,
        ramp: "red-blue",
        min: -1,
        max: 1,
      },
      contourLine(highs, lows, values),
      {
        type: "points",
        name: "Best pair",
        x: [best.high],
        y: [best.low],
        shape: "diamond",
        size: 13,
        colour: "#ffb300",
      },
    ],
    linkedOutput: "surface",
  };
}

export function fitChart(gauges: Gauge[], pair: ScoredPair, target: Target): Chart {
  const { observed, predicted } = yieldsOf(gauges, pair, target);
  const { slope, r2 } = pair[target];
  const unit = target === "sy" ? "t" : "t/ha";
  const end = rounded(1.05 * Math.max(...observed, ...predicted));
  const points = (name: string, outliers: boolean): Series[] => {
    const rows = [...gauges.keys()].filter(
      (i) => isOutlier(observed[i], predicted[i]) === outliers,
    );
    const series: Series = {
      type: "points",
      name,
      x: rows.map((i) => rounded(observed[i])),
      y: rows.map((i) => rounded(predicted[i])),
      labels: rows.map((i) => gauges[i].name),
      size: 9,
      ...(outliers && { showLabels: true, colour: LOSS_COLOUR }),
    };
    return rows.length > 0 ? [series] : [];
  };
  const fittedEnd = end / Math.max(slope, 1);
  return {
    title: `Fit with ktc ${pair.low} and ${pair.high}`,
    caption: `Slope ${formatNumber(slope, 3)}, r² ${formatNumber(r2, 3)}.`,
    x: { label: "Observed", unit, min: 0 },
    y: { label: "Predicted", unit, min: 0 },
    series: [
      ...points("Catchments", false),
      ...points("Outliers", true),
      { type: "line", name: "1 : 1", x: [0, end], y: [0, end], dashed: true, colour: "#78909c" },
      {
        type: "line",
        name: "Fitted",
        x: [0, rounded(fittedEnd)],
        y: [0, rounded(slope * fittedEnd)],
      },
    ],
  };
}
