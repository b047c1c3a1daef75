// The outline of survey points, measured and as a layer.
import type { Crs } from "../../contract/data.ts";
import { Refusal } from "../../common/errors.ts";
import type { Position, Rings } from "../../contract/geometry.ts";
import { Ruler } from "../../io/crs/measure.ts";
import { writeVector, type PointSet } from "../../io/vector/index.ts";
import { distinctPoints } from "../../math/geometry/delaunay.ts";
import { sumOf } from "../../math/statistics/statistics.ts";
import { AlphaShapes } from "./methods/alpha-shape.ts";
import { requireTriangulation } from "./methods/gridding.ts";

export interface Outline {
  crs: Crs | null;
  parts: Rings[];
  /** The positions that are a corner of no kept triangle. */
  outside: Position[];
  values: Record<"alpha" | "area" | "perimeter" | "parts" | "holes" | "pointsOutside", number>;
}

/** Triangulates once, and gives a function that outlines the points for any alpha, or an automatic one. */
export function outliner(points: PointSet): (alpha?: number, keepHoles?: boolean) => Outline {
  const { name, crs } = points;
  const { x, y } = distinctPoints(points);
  const shapes = new AlphaShapes(requireTriangulation({ x, y, name }));
  const ruler = new Ruler(crs);
  return (wanted, keepHoles = false) => {
    const { alpha, parts, outside } = shapes.shape(wanted, keepHoles);
    if (parts.length === 0) {
      throw new Refusal(
        `An alpha of ${alpha} keeps nothing of ${name}: its points are too far apart. ` +
          `Choose one below ${Number(shapes.greatestAlpha.toPrecision(3))}, or leave it empty to have it found.`,
        "alpha",
      );
    }
    const values = {
      alpha,
      area: sumOf(parts.map((rings) => ruler.area(rings))),
      perimeter: sumOf(parts.flat().map((ring) => ruler.length(ring))),
      parts: parts.length,
      holes: sumOf(parts.map((rings) => rings.length - 1)),
      pointsOutside: outside.length,
    };
    return { crs, parts, outside: outside.map((i) => [x[i], y[i]]), values };
  };
}

/** One polygon for each part, with its area. */
export function writeOutline(path: string, { crs, parts }: Outline): string {
  const ruler = new Ruler(crs);
  return writeVector(
    path,
    { crs, fields: [{ name: "area", type: "real" }] },
    parts.map((coordinates) => ({
      geometry: { type: "Polygon", coordinates },
      attributes: { area: ruler.area(coordinates) },
    })),
  );
}
