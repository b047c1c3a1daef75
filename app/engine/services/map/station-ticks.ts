// The places in a view that lie at round distances along lines. The distances are those of the
// layer's own CRS, so that they are the stations of a tool's tables on any map.
import { formatNumber, roundBelow } from "../../../common/numbers.ts";
import { PART, type StationTick } from "../../../common/view-shapes.ts";
import type { Crs, Point } from "../../../contract/data.ts";
import type { ShapesRequest } from "../../../contract/services/map.ts";
import { Ruler } from "../../../io/crs/measure.ts";
import { movePoint } from "../../../io/crs/places.ts";
import { passageThrough } from "../../../math/geometry/geometry.ts";
import type { FeatureStore } from "./feature-store.ts";

/** With more features than this in view, their ticks could not be told apart. */
const MAX_FEATURES = 500;

interface Segment {
  /** In pixels. */
  from: Point;
  to: Point;
  /** In the layer's unit. */
  length: number;
}

function ticksAlong(segments: Segment[], size: Point, gap: number, unit: string) {
  let [length, pixels] = [0, 0];
  for (const { from, to, length: own } of segments) {
    length += own;
    pixels += Math.hypot(to[0] - from[0], to[1] - from[1]);
  }
  const ticks: Omit<StationTick, "feature">[] = [];
  if (!(pixels >= gap && length > 0)) return ticks;
  const half = roundBelow((2.5 * gap * length) / pixels) / 2;
  const decimals = Math.max(0, -Math.floor(Math.log10(2 * half) + 1e-9));
  let [start, next] = [0, 0];
  for (const segment of segments.filter((each) => each.length > 0)) {
    const { from, to } = segment;
    const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
    const [first, last] = passageThrough([0, 0, ...size], from, to).map(
      (share) => start + share * segment.length,
    );
    if (first <= last) next = Math.max(next, Math.ceil(first / half - 1e-6));
    for (; first <= last && next <= last / half + 1e-6; next++) {
      // Every second gap has a place for an arrowhead.
      if (next % 4 === 3) continue;
      const share = (next * half - start) / segment.length;
      const label = next % 2 ? undefined : `${formatNumber(next * half, decimals)} ${unit}`.trim();
      const [x, y] = [from[0] + share * dx, from[1] + share * dy];
      ticks.push({ x, y, angle: Math.atan2(dy, dx), label });
    }
    start += segment.length;
  }
  return ticks;
}

/** @param rows those of the features in view. The distances run on through a feature's parts. */
export function ticksInView(
  store: FeatureStore,
  rows: number[],
  { extent: [west, south, east, north], resolution, crs, tickGap }: ShapesRequest,
  ownCrs: Crs | null,
): StationTick[] {
  if (rows.length > MAX_FEATURES) return [];
  const ruler = new Ruler(ownCrs);
  const segments = new Map(rows.map((row): [number, Segment[]] => [row, []]));
  for (const part of store.partsIn([-Infinity, -Infinity, Infinity, Infinity], rows)) {
    if (store.kindOf(part) !== PART.line) continue;
    const [path] = store.pathsOf(part);
    let last: { own: Point; pixel: Point } | undefined;
    for (let i = 0; i < path.length; i += 2) {
      const place: Point = [path[i], path[i + 1]];
      const own = crs === ownCrs ? place : movePoint(place, crs, ownCrs);
      const pixel: Point = [(place[0] - west) / resolution, (north - place[1]) / resolution];
      if (last) {
        const length = ruler.distance(last.own, own);
        segments.get(store.rowOf(part))!.push({ from: last.pixel, to: pixel, length });
      }
      last = { own, pixel };
    }
  }
  const size: Point = [(east - west) / resolution, (north - south) / resolution];
  const unit = ownCrs ? ruler.lengthUnit : "";
  return rows.flatMap((row, feature) =>
    ticksAlong(segments.get(row)!, size, tickGap!, unit).map((tick) => ({ ...tick, feature })),
  );
}
