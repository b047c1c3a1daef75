// Coordinates from one CRS to another, by PROJ's best available operation.
import type { Crs, Extent, Point } from "../../contract/data.ts";
import { Refusal } from "../../common/errors.ts";
import { silent, type Feedback } from "../../common/feedback.ts";
import type { Geometry } from "../../contract/geometry.ts";
import { mapPositions, middleOf } from "../../math/geometry/geometry.ts";
import { boundsOf, extentOf, type Grid } from "../../math/grid/grid.ts";
import { crsLabel, isGeographic, spatialReference } from "./crs.ts";
import { reportDatumShift } from "./datum-shift.ts";
import { useAddedGrids } from "./proj-data.ts";
import { horizontalCrs, sameMap } from "./vertical.ts";
import { gdal, type Gdal } from "../gdal.ts";

/** An extent is transformed as a lattice with so many steps each way, since its edges bend. */
const EXTENT_STEPS = 20;

/** Transforms x and y. Heights are left as they are. */
export class Transformer {
  /** Absent where the two systems are the same. */
  private readonly operation?: Gdal.CoordinateTransformation;
  private readonly fromDegrees: boolean;

  /**
   * @param name what the coordinates belong to, for messages
   * @param feedback is told of a change of datum, as it is at the first position
   */
  constructor(
    readonly from: Crs,
    readonly to: Crs,
    private readonly name = "The input",
    private feedback: Feedback = silent,
  ) {
    this.fromDegrees = isGeographic(from);
    if (sameMap(from, to)) return;
    useAddedGrids();
    try {
      const [source, target] = [from, to].map((crs) => spatialReference(horizontalCrs(crs)));
      this.operation = new (gdal().CoordinateTransformation)(source, target);
    } catch {
      throw new Refusal(
        `${name} cannot be transformed from ${crsLabel(from)} to ${crsLabel(to)}: no way between them is known. Check each CRS.`,
      );
    }
  }

  /** A position that has no place in the target becomes NaN. */
  tryPoint(x: number, y: number): Point {
    if (!this.operation) return [x, y];
    let after: Point;
    try {
      const moved = this.operation.transformPoint(x, y);
      after = [moved.x, moved.y];
    } catch {
      // Outside the projection's domain.
      return [NaN, NaN];
    }
    if (!Number.isFinite(after[0] + after[1])) return [NaN, NaN];
    if (this.feedback !== silent) {
      const [from, to] = [horizontalCrs(this.from), horizontalCrs(this.to)];
      reportDatumShift({ from, to, before: [x, y], after }, this.feedback);
      this.feedback = silent;
    }
    return after;
  }

  /** Refuses a position that has no place in the target. */
  point(x: number, y: number): Point {
    if (this.fromDegrees && Math.abs(y) > 90) {
      throw new Refusal(
        `${this.name} has a latitude of ${y}, beyond ±90. Either x and y are swapped (x must be the longitude), ` +
          `or its CRS is not ${crsLabel(this.from)}: declare the right one.`,
      );
    }
    const moved = this.tryPoint(x, y);
    if (!Number.isNaN(moved[0])) return moved;
    throw new Refusal(
      `${this.name} has the position ${x}, ${y}, which cannot be transformed from ${crsLabel(this.from)} ` +
        `to ${crsLabel(this.to)}. Check that its CRS is right, and that the new one covers this place.`,
    );
  }

  /** Transforms in place. NaN stays NaN; other failures are refused, or NaN if `lenient`. */
  coordinates(x: Float64Array, y: Float64Array, { lenient = false } = {}): void {
    for (let i = 0; i < x.length; i++) {
      if (Number.isNaN(x[i] + y[i])) continue;
      [x[i], y[i]] = lenient ? this.tryPoint(x[i], y[i]) : this.point(x[i], y[i]);
    }
  }

  geometry(geometry: Geometry): Geometry {
    return mapPositions(geometry, ([x, y, z]) =>
      z === undefined ? this.point(x, y) : [...this.point(x, y), z],
    );
  }

  /** The bounds of as much of the extent as can be transformed, or `null` if that is none of it. */
  extent([west, south, east, north]: Extent): Extent | null {
    const side = EXTENT_STEPS + 1;
    const along = (low: number, high: number, i: number) => low + ((high - low) * i) / EXTENT_STEPS;
    const x = new Float64Array(side * side).map((_, i) => along(west, east, i % side));
    const y = x.map((_, i) => along(south, north, Math.floor(i / side)));
    this.coordinates(x, y, { lenient: true });
    const bounds = boundsOf(x, y);
    return bounds[0] <= bounds[2] ? bounds : null;
  }
}

/** Reports the change of datum for a raster, which GDAL's warper transforms, at its middle. */
export function reportWarp(grid: Grid, to: Crs, feedback: Feedback): void {
  new Transformer(grid.crs!, to, undefined, feedback).tryPoint(...middleOf(extentOf(grid)));
}

/** The CRS of something that is to be transformed, which it must therefore have. */
export function requireCrs(crs: Crs | null, name: string): Crs {
  if (crs !== null) return crs;
  throw new Refusal(
    `${name} has no CRS, so it cannot be transformed. Declare the CRS that its coordinates are in.`,
    "crs",
  );
}

/**
 * For data that is used with other data, which is in `to`. There is nothing to do if the two are
 * the same, or if either has no CRS: coordinates are then taken as they stand, with a warning.
 */
export function transformerOnto(
  from: Crs | null,
  to: Crs | null,
  name: string,
  feedback: Feedback,
): Transformer | undefined {
  if (from !== null && to !== null) {
    return sameMap(from, to) ? undefined : new Transformer(from, to, name, feedback);
  }
  if (to !== null) {
    feedback.warn(
      `${name} has no CRS, and is taken to be in ${crsLabel(to)}. Declare its CRS if it is another.`,
    );
  } else if (from !== null) {
    feedback.warn(
      `${name} is in ${crsLabel(from)}, but the data that it is used with has no CRS, so the coordinates are taken as they stand.`,
    );
  }
  return undefined;
}
