// One made-up chart for each kind of series and axis.
import type { Chart } from "../../../app/contract/chart.ts";

const count = (n: number) => Array.from({ length: n }, (_, i) => i);
const bell = (x: number) => Math.exp(-(x ** 2));
const frequencies = count(30).map((i) => 0.02 * 1.35 ** i);

export const EXAMPLE_CHARTS: Record<string, Chart> = {
  histogram: {
    title: "Histogram of similarity",
    caption: "Made-up values.",
    x: { label: "Similarity" },
    y: { label: "Cells" },
    series: [
      {
        type: "histogram",
        edges: count(41).map((i) => -0.83 + i * 0.045),
        counts: count(40).map((i) => Math.round(24000 * bell((i - 25) / 8))),
      },
    ],
    rules: [{ axis: "x", value: 0.347, label: "mean 0.3470" }],
  },
  scatter: {
    title: "Model against survey",
    x: { label: "Survey", unit: "m" },
    y: { label: "Model", unit: "m" },
    equalScales: true,
    series: [
      {
        type: "points",
        name: "Sites",
        x: [1, 2, 3.5],
        y: [1.2, 1.7, 3.9],
        low: [1, 1.2, 3],
        high: [1.5, 2, 4.4],
        labels: ["A", "B", "C"],
        showLabels: true,
        rows: [0, 1, 2],
      },
      { type: "line", name: "1:1", x: [0, 5], y: [0, 5], dashed: true, colour: "#000000" },
    ],
  },
  spectrum: {
    title: "Spectrum",
    x: { label: "Frequency", unit: "1/m", log: true },
    y: { label: "Power", unit: "m³", log: true },
    x2: { label: "Wavelength", unit: "m", factor: 2, reciprocal: true },
    series: [
      {
        type: "band",
        name: "Range",
        x: frequencies,
        low: frequencies.map((f) => 2e-5 / f ** 2),
        high: frequencies.map((f) => 5e-4 / f ** 2),
      },
      {
        type: "line",
        name: "Mean",
        x: frequencies,
        y: frequencies.map((f, i) => (i === 9 ? null : 1e-4 / f ** 2)),
        markers: true,
      },
    ],
    rules: [{ axis: "y", value: 1e-6, label: "noise" }],
  },
  waterfall: {
    title: "Sediment budget",
    x: {
      label: "",
      categories: [
        "Erosion",
        "Deposition on land",
        "Buffers",
        "Sewers",
        "Leaves the catchment",
        "River",
      ],
    },
    y: { label: "Sediment", unit: "t" },
    series: [
      {
        type: "bars",
        values: [900, -500, -100, -40, -60, 200],
        base: [0, 900, 400, 300, 260, 0],
        colours: ["#b2182b", "#2166ac", "#2166ac", "#2166ac", "#2166ac", "#1b7837"],
      },
    ],
  },
  stacked: {
    title: "Sources",
    x: { label: "Share", unit: "%", max: 100 },
    y: { label: "", categories: ["Upper reach", "Lower reach"] },
    series: [
      { type: "bars", name: "Banks", values: [30, 55], stacked: true },
      { type: "bars", name: "Fields", values: [70, 45], stacked: true },
    ],
  },
  boxes: {
    title: "Lead by source",
    x: { label: "Source", categories: ["Banks", "Fields"] },
    y: { label: "Pb", unit: "mg/kg" },
    series: [
      {
        type: "boxes",
        boxes: [
          [1, 3, 4, 6, 9],
          [4, 7, 8, 11, 12],
        ],
      },
      { type: "points", x: [0.1, 1], y: [12, 1] },
    ],
  },
  matrix: {
    title: "Confusion table",
    x: { label: "Reference", categories: ["Low", "High"] },
    y: { label: "Model", categories: ["Low", "High"] },
    series: [
      {
        type: "heatmap",
        name: "Cells",
        x: [0, 1],
        y: [0, 1],
        values: [
          [120, 8],
          [31, 77],
        ],
        ramp: "blues",
        showValues: true,
      },
    ],
  },
  field: {
    title: "Power by position",
    x: { label: "Easting", unit: "m" },
    y: { label: "Frequency", log: true },
    series: [
      {
        type: "heatmap",
        log: true,
        x: count(20).map((i) => 4521000 + i * 5),
        y: frequencies,
        values: frequencies.map((f) => count(20).map((i) => (1 + i) / f ** 2)),
      },
    ],
  },
  hydrograph: {
    title: "Storm",
    x: { label: "Time", unit: "h" },
    y: { label: "Discharge", unit: "m³/s" },
    y2: { label: "Rain", unit: "mm", reverse: true, max: 30 },
    series: [
      {
        type: "line",
        name: "Discharge",
        x: count(25),
        y: count(25).map((i) => 0.003 * bell((i - 10) / 4)),
        filled: true,
      },
      {
        type: "histogram",
        name: "Rain",
        edges: [2, 4, 6, 8],
        counts: [3, 11, 5],
        secondAxis: true,
      },
    ],
  },
};
