// How much of each plot the cloud reaches, from the coarse cells in which the plot has points.
import type { Feedback } from "../../../common/feedback.ts";
import { counted, listed } from "../../../common/numbers.ts";
import type { Extent } from "../../../contract/data.ts";
import { mainExtent, type Cloud } from "../../../io/cloud/index.ts";
import { surveyedDensity, type Shapes } from "../../../sdk/clouds/index.ts";

/** Enough that a cell is hardly ever empty by chance. */
const POINTS_PER_CELL = 10;
const MOST_CELLS_ACROSS = 10;
const PROBES_ACROSS = 40;
/** A plot with more than this share in the cloud is whole, as far as the cells can tell. */
const WHOLE_SHARE = 0.9;

/** Plots, each with the cells in which a piece found points of it. */
export type Occupied = [plot: number, cells: number[]][];

export class PlotCover {
  private readonly extent: Extent;
  private readonly cellSize: number;

  /** @param isFiltered a filter leaves gaps of its own, so only the cloud's bounds are gone by */
  constructor(
    private readonly cloud: Cloud,
    private readonly shapes: Shapes,
    isFiltered: boolean,
  ) {
    this.extent = mainExtent(cloud);
    this.cellSize = isFiltered ? Infinity : Math.sqrt(POINTS_PER_CELL / surveyedDensity(cloud));
  }

  private cellFinder(plot: number): (x: number, y: number) => number {
    const [west, south, east, north] = this.shapes.list[plot].bounds;
    const [columnAt, rowAt] = [east - west, north - south].map((length) => {
      const cells = Math.min(MOST_CELLS_ACROSS, Math.floor(length / this.cellSize) || 1);
      return (along: number) => Math.min(cells - 1, Math.floor((along / length) * cells));
    });
    return (x, y) => rowAt(y - south) * MOST_CELLS_ACROSS + columnAt(x - west);
  }

  occupied(
    { x, y }: Record<"x" | "y", Float64Array>,
    plots: readonly [number, Uint32Array][],
  ): Occupied {
    return plots.map(([plot, rows]) => {
      const cellAt = this.cellFinder(plot);
      const cells = new Set<number>();
      for (const row of rows) cells.add(cellAt(x[row], y[row]));
      return [plot, [...cells]];
    });
  }

  private shareOf(plot: number, cells: Set<number>): number {
    const [west, south, east, north] = this.shapes.list[plot].bounds;
    const probes = new Float64Array(PROBES_ACROSS ** 2);
    const along = (place: number) => (Math.floor(place) + 0.5) / PROBES_ACROSS;
    const x = probes.map((_, i) => west + (east - west) * along(i % PROBES_ACROSS));
    const y = probes.map((_, i) => south + (north - south) * along(i / PROBES_ACROSS));
    const inside = this.shapes.sort(x, y).get(plot) ?? [];
    const cellAt = this.cellFinder(plot);
    const [left, bottom, right, top] = this.extent;
    const isCovered = (i: number) =>
      x[i] >= left &&
      x[i] <= right &&
      y[i] >= bottom &&
      y[i] <= top &&
      cells.has(cellAt(x[i], y[i]));
    return inside.filter(isCovered).length / inside.length;
  }

  /** Warns of the plots that have points in only a part of their area. */
  report(occupied: Occupied, feedback: Feedback): void {
    const byPlot = new Map<number, Set<number>>();
    for (const [plot, cells] of occupied) {
      byPlot.set(plot, new Set([...(byPlot.get(plot) ?? []), ...cells]));
    }
    const partial = [...byPlot]
      .sort(([a], [b]) => a - b)
      .map(([plot, cells]) => ({ id: this.shapes.list[plot].id, share: this.shareOf(plot, cells) }))
      .filter(({ share }) => share < WHOLE_SHARE)
      .map(({ id, share }) => `${id} (about ${5 * Math.round(20 * share)} %)`);
    if (partial.length === 0) return;
    feedback.warn(
      `${this.cloud.name} covers only part of ${counted(partial.length, "plot")}: ${listed(partial, 20)}. ` +
        "The metrics describe that part, while the area is the whole plot's, so counts per area come out too low. Add the missing tiles, or leave such plots out.",
    );
  }
}
