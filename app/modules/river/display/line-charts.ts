// The charts of the centreline, the gridded bed and the river's trend.
import type { Chart } from "../../../contract/chart.ts";
import type { StationShape } from "../methods/centreline.ts";

type Track = Chart["track"];

const MOST_POINTS = 1000;

/** Every so many values, and rounded, since charts are saved in the project. */
function thinned(values: ArrayLike<number>): number[] {
  const stride = Math.ceil(values.length / MOST_POINTS);
  const length = Math.ceil(values.length / stride) || 0;
  return Array.from({ length }, (_, i) => Number(values[i * stride].toPrecision(7)));
}

export function shapeCharts(
  shapes: StationShape[],
  meanWidth: number,
  unit: string,
  track: Track,
): Chart[] {
  const column = (name: keyof StationShape) => thinned(shapes.map((shape) => shape[name]));
  const line = (name: string, of: keyof StationShape) =>
    ({
      type: "line",
      name,
      x: column("station"),
      y: column(of),
      markers: shapes.length < 60,
    }) as const;
  const hasIslands = shapes.some(({ width, wetWidth }) => wetWidth < width - 1e-6);
  const x = { label: "Station", unit };
  return [
    {
      title: "Width",
      x,
      y: { label: "Width", unit, min: 0 },
      series: [
        line("Bank to bank", "width"),
        ...(hasIslands ? [line("Without islands", "wetWidth")] : []),
      ],
      rules: [{ axis: "y", value: meanWidth, label: "mean" }],
      track,
    },
    {
      title: "Curvature",
      caption: "Above zero the river turns left, looking downstream, and below zero right.",
      x,
      y: { label: "Curvature", unit: `1/${unit}` },
      series: [line("Curvature", "curvature")],
      rules: [{ axis: "y", value: 0 }],
      track,
    },
  ];
}

export function trendChart(
  { stations, heights, trend }: Record<"stations" | "heights" | "trend", Float64Array>,
  unit: string,
  track: Track,
): Chart {
  const x = thinned(stations);
  return {
    title: "The river's height",
    caption: "The trend is what is taken off the DEM.",
    x: { label: "Station", unit },
    y: { label: "Height", unit },
    series: [
      { type: "points", name: "Samples", x, y: thinned(heights), size: 3, colour: "#8c8c8c" },
      { type: "line", name: "Trend", x, y: thinned(trend), onTop: true, colour: "#2a78c2" },
    ],
    track,
  };
}

export function soundingCharts(
  {
    stations,
    values,
    errors,
  }: { stations: Float64Array; values: Float64Array; errors?: Float64Array },
  units: { length: string; value?: string },
  track: Track,
): Chart[] {
  const against = (title: string, label: string, y: Float64Array): Chart => ({
    title,
    x: { label: "Station", unit: units.length },
    y: { label, unit: units.value },
    series: [{ type: "points", x: thinned(stations), y: thinned(y), size: 3 }],
    track,
  });
  const soundings = against("Soundings along the river", "Measured", values);
  if (!errors) return [soundings];
  const check: Chart = {
    ...against("Sections left out", "Error", errors),
    caption:
      "Predicted from the other sections, minus measured. Leaving one out doubles the gap, so the bed itself is usually better than this.",
    rules: [{ axis: "y", value: 0 }],
  };
  return [check, soundings];
}
