// The residuals, grids and spectra of windows of points, many at a time and on all cores.
import { detrendKernel, gridWindowsKernel, TRENDS } from "../../../../native/roughness.ts";
import { WINDOW_STATISTICS, type WindowPoints } from "../../../../native/roughness.ts";
import { requireMemory } from "../../../io/system/memory.ts";
import { distinctPoints, triangulate } from "../../../math/geometry/delaunay.ts";
import { interpolateLinear } from "../../../math/grid/triangle-scan.ts";
import type { Grid } from "../../../math/grid/grid.ts";
import { gridSpectra } from "../../../math/signal/spectra.ts";
import { gridTaper } from "../../../math/signal/tapers.ts";
import type { DetrendOptions, SpectralOptions } from "../params.ts";
import { ReusedBuffer } from "./reused-buffer.ts";

export type Shape = "square" | "circle";

export interface Windows extends WindowPoints {
  z: Float64Array;
  /** The points' order in the file, which settles ties. */
  ranks: Uint32Array;
}

/** A smaller grid has too few rings for a spectrum. */
export const LEAST_NODES_ACROSS = 8;
/** The grid, its padded transforms and its buckets. */
const BYTES_PER_NODE = 100;

export function nodesAcross(width: number, resolution: number): number {
  return Math.max(1, Math.floor(width / resolution + 1e-6));
}

export function requireRoomForGrid(columns: number, rows: number): void {
  requireMemory(
    BYTES_PER_NODE * columns * rows,
    `A window of ${columns} × ${rows} nodes`,
    'Choose a coarser grid spacing ("resolution") or a smaller window.',
  );
}

export type SpatialStatistics = Record<(typeof WINDOW_STATISTICS)[number] | "n" | "zRange", number>;

/** A window on one line has no residuals from a plane, and a flat one no skewness or kurtosis. */
export function detrendWindows(
  windows: Windows,
  options: Omit<DetrendOptions, "resolution">,
  buffer = new ReusedBuffer(),
) {
  const { starts } = windows;
  const each = WINDOW_STATISTICS.length;
  const residuals = buffer.take(windows.z.length);
  const found = new Float64Array(windows.columns.length * each);
  detrendKernel({
    ...windows,
    trend: TRENDS.indexOf(options.detrend),
    reach: Math.floor(options.sgWindow / 2),
    order: options.sgOrder,
    residuals,
    statistics: found,
  });
  const statistics = Array.from(windows.columns, (_, i) => {
    const own = { n: starts[i + 1] - starts[i] } as SpatialStatistics;
    WINDOW_STATISTICS.forEach((name, k) => (own[name] = found[i * each + k]));
    own.zRange = own.zMax - own.zMin;
    return own;
  });
  return { residuals, statistics };
}

export const isRough = ({ skewness }: { skewness: number }) => !Number.isNaN(skewness);

/** Replaces nearest values by linear ones, at the nodes that are in the hull and not empty. */
function interpolateInHull(
  windows: Windows,
  residuals: Float64Array,
  i: number,
  nodes: Float64Array,
) {
  const { starts, resolution: d } = windows;
  const [x, y, z] = [windows.x, windows.y, residuals].map((all) =>
    all.subarray(starts[i], starts[i + 1]),
  );
  const [columns, rows] = [windows.columns[i], windows.rows[i]];
  // Mirrored, since a raster's rows run from the north and these nodes from the south.
  const points = distinctPoints({ x, y: y.map((value) => -value), z });
  const grid: Grid = {
    columns,
    rows,
    transform: [(-columns * d) / 2, d, 0, (rows * d) / 2, 0, -d],
    crs: null,
  };
  interpolateLinear(triangulate(points.x, points.y), points.z, grid).forEach((value, node) => {
    if (!Number.isNaN(value + nodes[node])) nodes[node] = value;
  });
}

export interface SpectraRequest extends SpectralOptions {
  shape?: Shape;
  withHalfPlane?: boolean;
}

/** The grids and spectra of the chosen windows, which must all have the same nodes. */
export function spectraOfWindows(
  windows: Windows,
  residuals: Float64Array,
  chosen: number[],
  request: SpectraRequest,
  buffer = new ReusedBuffer(),
) {
  const { resolution } = windows;
  const { maxGap = 3 * resolution, minCoverage, withHalfPlane } = request;
  const [columns, rows] = [windows.columns[chosen[0]], windows.rows[chosen[0]]];
  const nodes = columns * rows;
  const grids = buffer.take(chosen.length * nodes);
  gridWindowsKernel({
    ...windows,
    residuals,
    chosen: Uint32Array.from(chosen),
    nodes,
    maxGap,
    grids,
  });
  if (request.gridding === "linear") {
    chosen.forEach((window, i) => {
      interpolateInHull(windows, residuals, window, grids.subarray(i * nodes, (i + 1) * nodes));
    });
  }
  const taper = gridTaper(request.taper, columns, rows, request.shape);
  const layout = { columns, rows, dx: resolution, dy: resolution };
  const spectra = gridSpectra({
    ...layout,
    grids,
    taper,
    minCoverage,
    withHalfPlane,
    withCorrelation: true,
  });
  return { layout, grids, taper, spectra };
}
