// Positions between a layer's CRS and the map's, and how the map lies on the ground.
import type { Crs, Point } from "../../contract/data.ts";
import { silent } from "../../common/feedback.ts";
import type { Ground } from "../../contract/services/map.ts";
import { crsName, isGeographic, metresPerUnit, unitOf, WGS84 } from "./crs.ts";
import { Ruler } from "./measure.ts";
import { transformerOnto, type Transformer } from "./transform.ts";
import { closeRing } from "../../math/geometry/geometry.ts";

/** A projection that is out by less than this is measured on its plane, as the tools measure it. */
const TOLERATED_DISTORTION = 0.01;

const transformers = new Map<string, Transformer | undefined>();

/** Undefined where coordinates stay as they are. */
export function transformerBetween(from: Crs | null, to: Crs | null): Transformer | undefined {
  const key = JSON.stringify([from, to]);
  if (!transformers.has(key)) transformers.set(key, transformerOnto(from, to, "The layer", silent));
  return transformers.get(key);
}

/** A position that has no place in the target becomes NaN. */
export function movePoint([x, y]: Point, from: Crs | null, to: Crs | null): Point {
  return transformerBetween(from, to)?.tryPoint(x, y) ?? [x, y];
}

/** NaN for a CRS that cannot be tied to the Earth. */
function inDegrees(point: Point, crs: Crs): Point {
  try {
    return movePoint(point, crs, WGS84);
  } catch {
    return [NaN, NaN];
  }
}

export function groundAt(crs: Crs | null, [x, y]: Point): Ground {
  const unit = unitOf(crs);
  if (crs === null) return { name: "No CRS", unit, metres: null, north: 0 };
  const step = isGeographic(crs) ? 1e-4 : 10;
  const [here, right] = [inDegrees([x, y], crs), inDegrees([x + step, y], crs)];
  const nominal = metresPerUnit(crs);
  const measured = new Ruler(WGS84).distance(here, right) / step;
  const isTrue = Number.isNaN(measured) || Math.abs(measured / nominal - 1) < TOLERATED_DISTORTION;
  const [northX, northY] = Number.isNaN(measured)
    ? [x, y]
    : movePoint([here[0], here[1] + 1e-4], WGS84, crs);
  return {
    name: crsName(crs),
    unit,
    metres: (isTrue ? nominal : measured) || null,
    north: (Math.atan2(northX - x, northY - y) * 180) / Math.PI || 0,
  };
}

/** A line as it is to be measured: on the ellipsoid if the map's own plane would mislead. */
export function onRuler(crs: Crs | null, line: Point[]): { ruler: Ruler; line: Point[] } {
  if (crs === null || isGeographic(crs) || groundAt(crs, line[0]).metres === metresPerUnit(crs)) {
    return { ruler: new Ruler(crs), line };
  }
  return { ruler: new Ruler(WGS84), line: line.map((point) => inDegrees(point, crs)) };
}

export function measure(crs: Crs | null, points: Point[], closed: boolean) {
  const { ruler, line } = onRuler(crs, points);
  const path = closed ? closeRing(line) : line;
  return {
    length: ruler.length(path),
    area: closed ? ruler.area([path]) : 0,
    unit: ruler.lengthUnit,
  };
}
