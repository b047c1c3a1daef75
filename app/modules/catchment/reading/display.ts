// The styles and charts that the tools for reading a run share.
import type { Chart } from "../../../contract/chart.ts";
import type { ColourScale, RasterStyle, VectorStyle } from "../../../contract/style.ts";
import type { OutputSpec, ValueSpec } from "../../../contract/tool.ts";
import { grossErosionStyle, rounded, SEDIMENT_COLOUR } from "../../erosion/index.ts";

const MAX_POINTS = 400;

export const inTonnes = (label: string, headline?: boolean): ValueSpec => ({
  label,
  unit: "t",
  headline,
});

export const areaMapOutput = (label: string): OutputSpec => ({
  label,
  kind: "raster",
  style: { kind: "raster", scale: { type: "categories" } },
  opacity: 0.7,
});

/** On the classes of the erosion map, so that the two can be compared. */
export function byErosionRate(field: string): VectorStyle {
  return { kind: "vector", field, scale: grossErosionStyle().scale };
}

export function graduated(field: string, unit: string): VectorStyle {
  const scale: ColourScale = { type: "ramp", ramp: "browns", stretch: "full" };
  return { kind: "vector", field, scale, unit };
}

/** Classes that double from 10 t at cells of 20 m, for a map of which a tonne is `perTonne` units. */
export function doublingStyle(cellSize: number, perTonne: number, unit: string): RasterStyle {
  const breaks = [10, 20, 40, 80].map((t) => rounded((t * perTonne * cellSize) / 20));
  const scale: ColourScale = { type: "classes", ramp: "viridis", reverse: true, breaks };
  return { kind: "raster", scale, unit, transparent: [0] };
}

export interface RankedLoad {
  name: string;
  rank: number;
  tonnes: number;
  cumulativePercent: number;
}

/**
 * The running share against rank and against load. A click selects the feature.
 *
 * @param loads in the order of the rows of `linkedOutput`
 */
export function rankCharts(
  loads: RankedLoad[],
  { linkedOutput, quantity, percent }: { linkedOutput: string; quantity: string; percent?: number },
): Chart[] {
  const count = loads.filter(({ rank }) => rank > 0).length;
  // Of a long list the first are all kept, since the curve is steep there.
  const spread = (i: number) => Math.floor((count - 1) * (i / (MAX_POINTS - 1)) ** 3);
  const rows = Array.from({ length: Math.min(count, MAX_POINTS) }, (_, i) =>
    Math.max(i, spread(i)),
  );
  const chart = (title: string, x: Chart["x"], xOf: (load: RankedLoad) => number): Chart => ({
    title,
    x,
    y: { label: "Running share", unit: "%", min: 0, max: 100 },
    series: [
      {
        type: "points",
        x: rows.map((row) => rounded(xOf(loads[row]))),
        y: rows.map((row) => rounded(loads[row].cumulativePercent)),
        labels: rows.map((row) => loads[row].name),
        rows,
        colour: SEDIMENT_COLOUR,
      },
    ],
    rules: percent ? [{ axis: "y", value: percent, label: `${percent} %` }] : undefined,
    linkedOutput,
  });
  if (count === 0) return [];
  return [
    chart("Running share against rank", { label: "Rank", min: 0 }, ({ rank }) => rank),
    chart(
      "Running share against load",
      { label: quantity, unit: "t", min: 0 },
      (load) => load.tonnes,
    ),
  ];
}
