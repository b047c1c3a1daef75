// The map and the chart of the change between two clouds.
import type { Chart } from "../../../contract/chart.ts";
import type { CloudStyle } from "../../../contract/style.ts";
import { NO_VALUE_COLOUR } from "../../../graphics/cloud-colours.ts";
import { histogram, percentile } from "../../../math/statistics/statistics.ts";
import type { ChangeTally } from "../methods/change-tally.ts";

/** The distance where it is significant. Points with no value are drawn grey. */
export const SHOWN_ATTRIBUTE = "significant_change";

export const CHANGE_STYLE: CloudStyle = {
  kind: "cloud",
  attribute: SHOWN_ATTRIBUTE,
  scale: { type: "ramp", ramp: "red-blue", symmetric: true },
};

const BINS = 80;
const SAMPLED = 20_000;

export function changeChart(tally: ChangeTally, unit: string): Chart {
  const [distances, significant] = [tally.column("distance"), tally.column("significant")];
  const stride = Math.ceil(distances.length / SAMPLED);
  const sizes = distances.filter((_, i) => i % stride === 0).map(Math.abs);
  const reach = 1.1 * percentile(sizes.sort(), 99.5);
  const bars = (name: string, colour: string, isIn: (distance: number, i: number) => boolean) =>
    ({
      type: "histogram",
      name,
      colour,
      ...histogram(distances.filter(isIn), BINS, [-reach, reach]),
    }) as const;
  return {
    title: "Change along the normal",
    caption: "After minus before. The few largest changes may lie beyond the chart.",
    x: { label: "Distance", unit },
    y: { label: "Core points" },
    series: [
      bars("Not significant", NO_VALUE_COLOUR, (_, i) => !significant[i]),
      bars("Loss", "#b2182b", (distance, i) => significant[i] === 1 && distance < 0),
      bars("Gain", "#2166ac", (distance, i) => significant[i] === 1 && distance > 0),
    ],
    rules: [{ axis: "x", value: 0 }],
  };
}
