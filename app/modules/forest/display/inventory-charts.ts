import { brief, roundedRange } from "../../../common/numbers.ts";
import type { Chart } from "../../../contract/chart.ts";
import { summarise } from "../../../math/statistics/statistics.ts";
import type { Estimate } from "../methods/stand-estimates.ts";
import type { PlotData, PlotModel } from "../methods/plot-model.ts";

const MOST_PLOTS = 1000;
const MOST_STANDS = 60;

export function modelCharts(
  { fitted, predicted }: PlotModel,
  { ids, observed }: PlotData,
  unit: string,
): Chart[] {
  const stride = Math.ceil(ids.length / MOST_PLOTS);
  const rows = [...ids.keys()].filter((row) => row % stride === 0);
  const thinned = stride > 1 ? ` One plot in ${stride} is shown.` : "";
  const points = (x: Float64Array, y: Float64Array) => ({
    type: "points" as const,
    x: rows.map((row) => brief(x[row])),
    y: rows.map((row) => brief(y[row])),
    labels: rows.map((row) => ids[row]),
    rows,
  });
  const range = summarise([...observed, ...predicted]);
  const ends = roundedRange([range.min, range.max]);
  const [min, max] = ends;
  return [
    {
      title: "Predicted against measured",
      caption: `Each plot is predicted by a model that has not seen it. The line is 1:1.${thinned}`,
      x: { label: "Measured", unit, min, max },
      y: { label: "Predicted", unit, min, max },
      equalScales: true,
      linkedOutput: "validation",
      series: [
        points(observed, predicted),
        { type: "line", x: ends, y: ends, dashed: true, colour: "#888888" },
      ],
    },
    {
      title: "Residuals against fitted values",
      caption: `The points should form a level band. A curve or a funnel speaks for logarithms.${thinned}`,
      x: { label: "Fitted", unit },
      y: { label: "Measured minus fitted", unit },
      rules: [{ axis: "y", value: 0 }],
      linkedOutput: "validation",
      series: [
        points(
          fitted,
          observed.map((value, plot) => value - fitted[plot]),
        ),
      ],
    },
  ];
}

export function standsChart(
  names: string[],
  estimates: Estimate[],
  confidence: number,
  unit: string,
): Chart {
  const covered = [...estimates.keys()].filter((row) => estimates[row].coveredHa > 0);
  const rows = covered
    .sort((a, b) => estimates[b].coveredHa - estimates[a].coveredHa)
    .slice(0, MOST_STANDS)
    .sort((a, b) => estimates[b].mean - estimates[a].mean);
  const column = (name: keyof Estimate) => rows.map((row) => brief(estimates[row][name]));
  const part =
    covered.length > rows.length
      ? ` The ${rows.length} largest of ${covered.length} stands are shown.`
      : "";
  return {
    title: "Mean of each stand",
    caption: `The bars are ${confidence} % intervals.${part}`,
    x: { label: "Stand", categories: rows.map((row) => names[row]) },
    y: { label: "Mean", unit },
    linkedOutput: "table",
    series: [
      {
        type: "points",
        x: [...rows.keys()],
        y: column("mean"),
        low: column("lower"),
        high: column("upper"),
        rows,
      },
    ],
  };
}
