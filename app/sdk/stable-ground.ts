// Ground that did not change between two surveys, on which they are aligned and their error is found.
import { Refusal } from "../common/errors.ts";
import type { Feedback } from "../common/feedback.ts";
import type { Chart } from "../contract/chart.ts";
import type { ValueSpec } from "../contract/tool.ts";
import { polygonsOf } from "../math/geometry/geometry.ts";
import { AreaIndex } from "../math/geometry/point-in-shapes.ts";
import type { Grid, Window } from "../math/grid/grid.ts";
import { ShapeCells, shapeFinder } from "../math/grid/shape-cells.ts";
import type { DifferenceStatistics } from "../math/statistics/robust.ts";
import { histogram } from "../math/statistics/statistics.ts";
import { vectorInput, type VectorInput } from "./inputs/vector.ts";
import { p } from "./params.ts";

/** @param onto the input onto whose map the polygons are brought */
export function stableGroundParams(onto: string) {
  const polygons = { geometry: "polygon", only: "polygon", optional: true } as const;
  return {
    stable: vectorInput({
      label: "Stable ground",
      help: "Polygons around ground that did not change, such as roads, rock and terraces.",
      needs: { with: onto },
      ...polygons,
    }),
    unstable: vectorInput({
      label: "Ground that may have changed",
      help: "Polygons that do not count as stable, such as the channel and its banks.",
      needs: { with: onto, covers: true },
      ...polygons,
    }),
  };
}

export const sigmasParam = p.number({
  label: "Outlier limit",
  help: "Differences further than this from their median are left out of the fit. The NMAD is a standard deviation that ignores outliers.",
  unit: "NMADs",
  min: 1,
  default: 3,
  advanced: true,
});

export interface StableGround {
  stable?: VectorInput;
  unstable?: VectorInput;
}

/** The parameters with which a next step takes the same ground. */
export const stableGroundPaths = ({ stable, unstable }: StableGround): Record<string, string> => ({
  ...(stable && { stable: stable.path }),
  ...(unstable && { unstable: unstable.path }),
});

export function warnIfNoStableGround({ stable, unstable }: StableGround, feedback: Feedback): void {
  if (stable || unstable) return;
  feedback.warn(
    "All the ground was taken to be stable, so real change may have been mistaken for misalignment and removed. " +
      'Give polygons as “Stable ground” ("stable") or as “Ground that may have changed” ("unstable").',
  );
}

/** An empty layer would otherwise be taken, in silence, to exclude nothing. */
function geometriesOf(layer: VectorInput, parameter: keyof StableGround) {
  const geometries = Array.from(layer.features(), ({ geometry }) => geometry);
  if (geometries.some((geometry) => polygonsOf(geometry).length > 0)) return geometries;
  throw new Refusal(
    `${layer.name} holds no polygon. Draw some, or choose another layer.`,
    parameter,
  );
}

/** Gives a test of whether a point is on stable ground. */
export function stablePoints(ground: StableGround): (x: number, y: number) => boolean {
  const [within, without] = (["stable", "unstable"] as const).map((name) => {
    const geometries = ground[name] && geometriesOf(ground[name], name);
    return geometries && new AreaIndex(geometries.map((each) => ({ polygons: polygonsOf(each) })));
  });
  return (x, y) => (within?.holds(x, y) ?? true) && !without?.holds(x, y);
}

/** Gives the mask of a window: 1 in the cells whose centre is on stable ground, and 0 in the others. */
export function stableCells(ground: StableGround, grid: Grid): (window: Window) => Uint8Array {
  const [within, without] = (["stable", "unstable"] as const).map((name) => {
    const geometries = ground[name] ? geometriesOf(ground[name], name) : [];
    const shapes = geometries.map((geometry) => new ShapeCells(grid, geometry));
    const near = shapeFinder(shapes);
    return (window: Window) => near(window).map((place) => shapes[place]);
  });
  return (window) => {
    const mask = new Uint8Array(window.columns * window.rows).fill(ground.stable ? 0 : 1);
    for (const shape of within(window)) shape.burn(window, mask, 1);
    for (const shape of without(window)) shape.burn(window, mask, 0);
    return mask;
  };
}

/** For a tool that returns the `differenceStatistics` of stable ground as `before` and `after`. */
export const ALIGNMENT_VALUES = {
  "before.nmad": { label: "Scatter (NMAD) before" },
  "after.nmad": { label: "Scatter (NMAD) after" },
  "before.median": { label: "Median difference before" },
  "after.median": { label: "Median difference after" },
  "before.mean": { label: "Mean difference before" },
  "after.mean": { label: "Mean difference after" },
  "before.rmse": { label: "RMS difference before" },
  "after.rmse": { label: "RMS difference after" },
  "before.count": { label: "Places compared before" },
  "after.count": { label: "Places compared after" },
} satisfies Record<string, ValueSpec>;

/** The units of `ALIGNMENT_VALUES`. */
export function alignmentUnits(unit: string | undefined): Record<string, string | undefined> {
  const lengths = Object.keys(ALIGNMENT_VALUES).filter((name) => !name.endsWith(".count"));
  return Object.fromEntries(lengths.map((name) => [name, unit]));
}

export interface Differences {
  /** All of them, or an even sample. NaN is skipped. */
  values: ArrayLike<number>;
  statistics: DifferenceStatistics;
}

const BINS = 80;
const SHOWN_NMADS = 4;

/** The two histograms on one axis. Outliers lie beyond its ends. */
export function alignmentChart(before: Differences, after: Differences, unit?: string): Chart {
  const ends = [before, after].flatMap(({ statistics: { median, nmad } }) => [
    median - SHOWN_NMADS * nmad,
    median + SHOWN_NMADS * nmad,
  ]);
  const [low, high] = [Math.min(...ends), Math.max(...ends)];
  const margin = (high - low) / BINS;
  const bars = (name: string, colour: string, { values }: Differences) => {
    const { edges, counts } = histogram(values, BINS, [low - margin, high + margin]);
    let valid = 0;
    for (let i = 0; i < values.length; i++) if (!Number.isNaN(values[i])) valid++;
    const shares = counts.map((count) => (100 * count) / valid);
    return { type: "histogram", name, colour, edges, counts: shares } as const;
  };
  return {
    title: "Differences on stable ground",
    caption: "Well aligned surveys give one narrow peak at 0.",
    x: { label: "Difference", unit },
    y: { label: "Share", unit: "%" },
    series: [bars("Before aligning", "#e0a458", before), bars("After aligning", "#2a7f7a", after)],
    rules: [{ axis: "x", value: 0 }],
  };
}
