// Triangle diagrams of three shares, as ordinary charts with hidden axes.
import type { Chart, Series } from "../../contract/chart.ts";

const HEIGHT = Math.sqrt(3) / 2;
const GREY = "#8a949c";

/** The places of mixtures of three parts, whose corners are left, right and top. Any total will do. */
export function ternaryPoints(mixtures: readonly (readonly number[])[]): {
  x: number[];
  y: number[];
} {
  const brief = (value: number) => Math.round(value * 1e4) / 1e4;
  return {
    x: mixtures.map(([left, right, top]) => brief((right + top / 2) / (left + right + top))),
    y: mixtures.map(([left, right, top]) => brief((HEIGHT * top) / (left + right + top))),
  };
}

export function ternaryChart(title: string, corners: readonly string[], series: Series[]): Chart {
  const pure = [0, 1, 2].map((corner) => [0, 1, 2].map((part) => Number(part === corner)));
  const gap = [NaN, NaN, NaN];
  const grid = [0.2, 0.4, 0.6, 0.8].flatMap((share) => {
    const rest = 1 - share;
    return [
      ...[[share, rest, 0], [share, 0, rest], gap],
      ...[[rest, share, 0], [0, share, rest], gap],
      ...[[rest, 0, share], [0, rest, share], gap],
    ];
  });
  return {
    title,
    caption: "Each corner is 100 % of its part. The lines are 20 % apart.",
    x: { label: "", hidden: true, min: -0.15, max: 1.15 },
    y: { label: "", hidden: true, min: -0.12, max: 0.95 },
    equalScales: true,
    series: [
      { type: "line", colour: `${GREY}40`, ...ternaryPoints(grid) },
      { type: "line", colour: GREY, ...ternaryPoints([...pure, pure[0]]) },
      {
        type: "points",
        size: 0.01,
        x: [-0.12, 0.88, 0.5],
        y: [-0.07, -0.07, 0.92],
        labels: [...corners],
        showLabels: true,
        colour: GREY,
      },
      ...series,
    ],
  };
}
