// Keeping a part of a surface.
import type { Extent, Point } from "../../../contract/data.ts";
import { Refusal } from "../../../common/errors.ts";
import type { Surface } from "../../../io/surface/index.ts";
import type { Window } from "../../../math/grid/grid.ts";
import { AreaIndex } from "../../../math/geometry/point-in-shapes.ts";
import { validWindow } from "./polynomial-fit.ts";
import { boundsOfSamples, nodesWithin, SLACK } from "./geometry.ts";
import { markHoles } from "./holes.ts";
import { coverageOf } from "../results.ts";

export type Trim = "none" | "frame" | "inner";

function cut(surface: Surface, { column, row, columns, rows }: Window): Surface {
  const values = new Float64Array(columns * rows);
  for (let j = 0; j < rows; j++) {
    const start = (row + j) * surface.columns + column;
    values.set(surface.values.subarray(start, start + columns), j * columns);
  }
  const [x0, y0] = [surface.x0 + column * surface.dx, surface.y0 + row * surface.dy];
  return { ...surface, columns, rows, x0, y0, values };
}

/** A side that is `null` sets no limit. */
export function withinExtent(surface: Surface, extent: (number | null)[]): Surface {
  const common = boundsOfSamples(surface).map((own, side) =>
    (side < 2 ? Math.max : Math.min)(own, extent[side] ?? own),
  );
  const window = nodesWithin(surface, common as Extent);
  if (window.columns > 0 && window.rows > 0) return cut(surface, window);
  throw new Refusal(
    `The rectangle ("extent") holds no sample: it lies outside ${coverageOf(surface)}, or between two samples. ` +
      "Draw it again.",
    "extent",
  );
}

/** Works in place. */
export function blankOutsideHeights({ values }: Surface, [low, high]: (number | null)[]): void {
  const [least, greatest] = [low ?? -Infinity, high ?? Infinity];
  for (let i = 0; i < values.length; i++) {
    if (values[i] < least || values[i] > greatest) values[i] = NaN;
  }
}

/** Works in place. The test is made in samples, as a surface's pitch may be 1e-9 of its unit. */
export function blankOutsidePolygon(surface: Surface, polygon: Point[]): void {
  const { columns, rows, x0, y0, dx, dy, values } = surface;
  const ring = polygon.map(([x, y]) => [(x - x0) / dx, (y - y0) / dy]);
  const area = new AreaIndex([{ polygons: [[ring]] }], SLACK);
  for (let j = 0; j < rows; j++) {
    for (let i = 0; i < columns; i++) if (!area.holds(i, j)) values[j * columns + i] = NaN;
  }
}

/** Larger, or else lower, further left, or wider. */
function isBetter(a: Window, b: Window): boolean {
  const gain = a.columns * a.rows - b.columns * b.rows;
  return (gain || b.row - a.row || b.column - a.column || a.columns - b.columns) > 0;
}

/** Each row is the top of a histogram of free samples, whose rectangles a stack gives in one pass. */
function largestFreeWindow(blocked: Uint8Array, columns: number): Window | undefined {
  let best = { column: 0, row: 0, columns: 0, rows: 0 };
  const heights = new Uint32Array(columns + 1);
  for (let top = 0; top < blocked.length / columns; top++) {
    const rising: number[] = [];
    for (let i = 0; i <= columns; i++) {
      heights[i] = i === columns || blocked[top * columns + i] ? 0 : heights[i] + 1;
      while (rising.length > 0 && heights[rising.at(-1)!] >= heights[i]) {
        const rows = heights[rising.pop()!];
        const column = (rising.at(-1) ?? -1) + 1;
        if (rows * (i - column) < best.rows * best.columns) continue;
        const window = { column, row: top - rows + 1, columns: i - column, rows };
        if (isBetter(window, best)) best = window;
      }
      rising.push(i);
    }
  }
  return best.rows > 0 ? best : undefined;
}

export function trimmed(surface: Surface, trim: Trim): Surface {
  if (trim === "none") return surface;
  const window =
    trim === "frame"
      ? validWindow(surface)
      : largestFreeWindow(markHoles(surface, (_, onBorder) => onBorder).marked, surface.columns);
  return window ? cut(surface, window) : surface;
}
