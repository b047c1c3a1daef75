// A cloud, or a rectangle of it, as one window.
import type { Extent, Point } from "../../contract/data.ts";
import { counted } from "../../common/numbers.ts";
import { Refusal } from "../../common/errors.ts";
import { step, type Feedback } from "../../common/feedback.ts";
import { p } from "../../sdk/params.ts";
import { mainExtent, surveyCloud, XYZ } from "../../io/cloud/index.ts";
import type { Batch, Cloud } from "../../io/cloud/index.ts";
import { requireMemory } from "../../io/system/memory.ts";
import { joined } from "../../math/arrays.ts";
import type { Points } from "../../math/geometry/delaunay.ts";
import { boundsOf, cellSizeOf, EPSILON, extentOf } from "../../math/grid/grid.ts";
import { AreaIndex } from "../../math/geometry/point-in-shapes.ts";
import { blocksMeeting, surveyedDensity, widened } from "../../sdk/clouds/index.ts";
import { detrendParams, inputParams, type DetrendOptions } from "./params.ts";
import {
  detrendWindows,
  nodesAcross,
  requireRoomForGrid,
  type Windows,
} from "./methods/windows.ts";

export const patchParams = {
  ...inputParams,
  extent: p.extent({
    label: "Patch",
    help: "The rectangle to analyse. By default all the points.",
    of: "cloud",
    optional: true,
  }),
  ...detrendParams,
};

/** Coordinates and results, and the kernels' sorted copies. */
const BYTES_PER_POINT = 110;

/** The points in an extent, edges included. */
export function within(batch: Batch, extent?: Extent): Batch {
  if (!extent) return batch;
  const [area, x, y] = [new AreaIndex([{ extent }]), batch.column("x"), batch.column("y")];
  return batch.where((i) => area.holds(x[i], y[i]));
}

/** Points in the order of their file, and where those of each block start among them. */
export function readPoints(cloud: Cloud, extent: Extent | undefined, feedback: Feedback) {
  const blocks = extent
    ? blocksMeeting(cloud, [widened(extent, EPSILON)])
    : [...cloud.blocks.keys()];
  const parts: Float64Array[][] = [];
  const blockStarts = new Map<number, number>();
  let count = 0;
  for (const batch of cloud.batches({ blocks, attributes: XYZ, feedback })) {
    const kept = within(batch, extent);
    blockStarts.set(blocks[parts.length], count);
    parts.push(XYZ.map((name) => kept.column(name)));
    count += kept.count;
    const cure = "Choose a smaller patch, or thin the cloud.";
    requireMemory(BYTES_PER_POINT * count, `Holding the points of ${cloud.name}`, cure);
  }
  const [x, y, z] = XYZ.map((_, axis) => joined(parts.map((part) => part[axis])));
  return { x, y, z, blockStarts };
}

/** The mean distance between points that fill an extent, or that lie along it if it has no area. */
function meanSpacing([west, south, east, north]: Extent, points: number): number {
  const [width, height] = [east - west, north - south];
  return Math.sqrt((width * height) / points) || (width + height) / points || 1;
}

/** The mean spacing of the points on the ground that they occupy, or along their line. */
export function spacingOf(cloud: Cloud): number {
  return (
    surveyedDensity(cloud) ** -0.5 || meanSpacing(mainExtent(cloud), surveyCloud(cloud).points)
  );
}

function frameOf(cloud: Cloud, { x, y }: Points, extent?: Extent, given?: number) {
  const raster = cloud.files.length === 1 ? cloud.files[0].grid : undefined;
  const bounds = extent ?? boundsOf(x, y);
  const resolution =
    given ?? (raster ? Math.max(...cellSizeOf(raster.transform)) : meanSpacing(bounds, x.length));
  const frame = extent ?? (raster ? extentOf(raster) : widened(bounds, resolution / 2));
  const [west, south, east, north] = frame;
  const centre: Point = [(west + east) / 2, (south + north) / 2];
  const [columns, rows] = [east - west, north - south].map((side) => nodesAcross(side, resolution));
  return { centre, columns, rows, resolution };
}

/** Reads the patch and takes its trend away. */
export function detrendPatch(
  cloud: Cloud,
  options: DetrendOptions & { extent?: Extent },
  feedback: Feedback,
) {
  const { extent } = options;
  const points = readPoints(cloud, extent, step(feedback, 0, 0.3, "Reading"));
  const count = points.x.length;
  if (count < 3) {
    throw new Refusal(
      `${cloud.name} has ${count ? `only ${counted(count, "point")}` : "no points"} in the patch, ` +
        'and at least 3 are needed. Check the patch ("extent") and the filter.',
      extent ? "extent" : "cloud",
    );
  }
  const frame = frameOf(cloud, points, extent, options.resolution);
  if (options.detrend === "savitzky-golay") requireRoomForGrid(frame.columns, frame.rows);
  const windows: Windows = {
    x: points.x.map((x) => x - frame.centre[0]),
    y: points.y.map((y) => y - frame.centre[1]),
    z: points.z,
    ranks: new Uint32Array(count).map((_, i) => i),
    starts: Uint32Array.of(0, count),
    columns: Uint32Array.of(frame.columns),
    rows: Uint32Array.of(frame.rows),
    resolution: frame.resolution,
  };
  const { residuals, statistics } = detrendWindows(windows, options);
  if (Number.isNaN(statistics[0].sigma)) {
    throw new Refusal(
      `The points of ${cloud.name} are on one line, which fixes no plane. Remove only the mean, or take a wider patch.`,
      "detrend",
    );
  }
  const { centroidX, centroidY, gradientX, gradientY, ...spatial } = statistics[0];
  return { points, frame, windows, residuals, spatial, gradient: { gradientX, gradientY } };
}

/** A distance of so many mean spacings, to propose. */
export function spacingsOf(cloud: Cloud | undefined, count: number) {
  if (!cloud || cloud.blocks.length === 0) return undefined;
  if (surveyCloud(cloud).points === 0) return undefined;
  return Number((count * spacingOf(cloud)).toPrecision(2)) || undefined;
}
