// Cuts the features of one layer by the polygons of another.
import { LRUCache } from "lru-cache";
import type { Feedback } from "../../../common/feedback.ts";
import type { Crs } from "../../../contract/data.ts";
import type { Geometry } from "../../../contract/geometry.ts";
import { metresPerUnit } from "../../../io/crs/crs.ts";
import { Ruler } from "../../../io/crs/measure.ts";
import { unionOf } from "../../../io/vector/overlay.ts";
import { Shape } from "../../../io/vector/shape.ts";
import {
  joinParts,
  partsOfKind,
  polygonsOf,
  positionsOf,
} from "../../../math/geometry/geometry.ts";
import { requireRowMemory } from "../../../sdk/inputs/row-memory.ts";
import type { Geometries } from "../../../sdk/inputs/rows.ts";
import { PlaceIndex } from "./places.ts";

export interface Piece {
  geometry: Geometry;
  /** Its rows in the two layers. -1 is none. */
  row: number;
  otherRow: number;
}

const LEAST_SQUARE_METRES = 1e-6;
const KEPT_UNIONS = 64;
/** The number of pieces is not known beforehand, so their memory is judged as they are made. */
const PIECES_BETWEEN_CHECKS = 4096;

/** Gives a function that drops the slivers which rounding leaves along shared borders. */
function sliverFilter(crs: Crs | null) {
  const ruler = new Ruler(crs);
  const least = LEAST_SQUARE_METRES / (metresPerUnit(crs) || 1) ** 2;
  return (geometry: Geometry | null): Geometry | null => {
    const polygons = polygonsOf(geometry);
    const kept = polygons.filter((rings) => ruler.area(rings) >= least);
    if (kept.length === polygons.length) return geometry;
    const parts = kept.map((coordinates): Geometry => ({ type: "Polygon", coordinates }));
    const others = [partsOfKind(geometry, "line"), partsOfKind(geometry, "point")];
    return joinParts([...parts, ...others.filter((part) => part !== null)]);
  };
}

export class Cutter {
  private readonly index: PlaceIndex;
  private readonly withoutSlivers: ReturnType<typeof sliverFilter>;
  /** Neighbouring features mostly meet the same polygons. */
  private readonly unions = new LRUCache<string, Shape>({ max: KEPT_UNIONS });

  constructor(polygons: Geometries, crs: Crs | null) {
    this.index = new PlaceIndex(polygons);
    this.withoutSlivers = sliverFilter(crs);
  }

  /** A piece for each feature and polygon that overlap. */
  pairs(geometries: Geometries, feedback: Feedback): Piece[] {
    return this.cut(geometries, feedback, (shape, near) =>
      near.map((otherRow) => [shape.inside(this.index.shapes[otherRow]), otherRow]),
    );
  }

  /** Each feature's part inside, or outside, all the polygons united. */
  parts(geometries: Geometries, side: "inside" | "outside", feedback: Feedback): Piece[] {
    return this.cut(geometries, feedback, (shape, near) => {
      if (near.length > 0) return [[shape[side](this.united(near)), -1]];
      return side === "outside" ? [[shape.geometry, -1]] : [];
    });
  }

  private united(rows: number[]): Shape {
    const { shapes } = this.index;
    if (rows.length === 1) return shapes[rows[0]];
    const key = rows.join();
    const union =
      this.unions.get(key) ?? new Shape(unionOf(rows.map((row) => shapes[row].geometry))!);
    this.unions.set(key, union);
    return union;
  }

  private cut(
    geometries: Geometries,
    feedback: Feedback,
    piecesOf: (shape: Shape, near: number[]) => [Geometry | null, otherRow: number][],
  ): Piece[] {
    const pieces: Piece[] = [];
    let vertices = 0;
    geometries.forEach((whole, row) => {
      feedback.progress(row / geometries.length);
      if (!whole) return;
      const shape = new Shape(whole);
      for (const [part, otherRow] of piecesOf(shape, this.index.near(shape.extent))) {
        const geometry = this.withoutSlivers(part);
        if (!geometry) continue;
        vertices += positionsOf(geometry).length;
        if (pieces.push({ geometry, row, otherRow }) % PIECES_BETWEEN_CHECKS > 0) continue;
        const cure = "Work on a part of the input at a time.";
        requireRowMemory({ geometries: pieces.length, vertices }, "The overlay", cure);
      }
    });
    return pieces;
  }
}
