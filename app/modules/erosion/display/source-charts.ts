// The charts of where a river's sediment comes from.
import type { Chart } from "../../../contract/chart.ts";
import type { CoverDelivery } from "../methods/sources.ts";
import { rankedLoads } from "./charts.ts";
import { rounded } from "./rounding.ts";
import { SEDIMENT_COLOUR } from "./styles.ts";

const CURVE_POINTS = 200;
const TOP_FIELDS = 10;

/** @param running the load of the one, two, three … cells that deliver most */
export function concentrationChart(running: Float64Array, halfArea: number): Chart {
  // The points crowd towards the start, where the curve is steep.
  const counts = Array.from({ length: CURVE_POINTS }, (_, i) =>
    Math.ceil(running.length * ((i + 1) / CURVE_POINTS) ** 2),
  );
  const cells = [0, ...new Set(counts)];
  const total = running[running.length - 1];
  return {
    title: "Share of the load against share of the land",
    x: { label: "Land, from the cells that deliver most", unit: "%", min: 0, max: 100 },
    y: { label: "Sediment to the river", unit: "%", min: 0, max: 100 },
    series: [
      {
        type: "line",
        x: cells.map((count) => rounded((100 * count) / running.length)),
        y: cells.map((count) => (count ? rounded((100 * running[count - 1]) / total) : 0)),
        colour: SEDIMENT_COLOUR,
        filled: true,
      },
    ],
    rules: [{ axis: "x", value: 100 * halfArea, label: "half of the load" }],
  };
}

export function topFieldsChart(deliveries: CoverDelivery[]): Chart {
  const loads = deliveries
    .filter(({ code }) => code > 0)
    .map(({ code, deliveredKg }): [number, number] => [code, deliveredKg]);
  return rankedLoads("The fields that deliver most", "Field", loads, TOP_FIELDS);
}
