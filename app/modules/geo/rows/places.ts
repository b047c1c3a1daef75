// Which features of another layer a row meets, lies in, holds or is nearest to.
import Flatbush from "flatbush";
import type { Extent } from "../../../contract/data.ts";
import type { Geometry } from "../../../contract/geometry.ts";
import { centroidOf } from "../../../io/vector/overlay.ts";
import { Shape } from "../../../io/vector/shape.ts";
import { middleOf } from "../../../math/geometry/geometry.ts";
import type { Geometries } from "../../../sdk/inputs/rows.ts";

export const PREDICATES = {
  intersects: "Touches or overlaps it",
  within: "Lies wholly in it",
  contains: "Holds all of it",
  centre: "Has its centre in it",
} as const;
export type Predicate = keyof typeof PREDICATES;

export class PlaceIndex {
  /** By row. A row with no geometry has none, and is never found. */
  readonly shapes: Shape[] = [];
  private readonly rows: number[] = [];
  private readonly tree?: Flatbush;

  constructor(geometries: Geometries) {
    geometries.forEach((geometry, row) => {
      if (!geometry) return;
      this.shapes[row] = new Shape(geometry);
      this.rows.push(row);
    });
    if (this.rows.length === 0) return;
    this.tree = new Flatbush(this.rows.length);
    for (const row of this.rows) this.tree.add(...this.shapes[row].extent);
    this.tree.finish();
  }

  /** The rows whose bounds come within `reach` of these, in order. */
  near([west, south, east, north]: Extent, reach = 0): number[] {
    const found = this.tree?.search(west - reach, south - reach, east + reach, north + reach) ?? [];
    const rows = found.map((i) => this.rows[i]);
    return rows.length > 1 ? rows.sort((a, b) => a - b) : rows;
  }

  /** The rows for which the predicate holds, in order. With `any`, the first alone. */
  matches(geometry: Geometry | null, predicate: Predicate, distance = 0, any = false): number[] {
    const tested = geometry && predicate === "centre" ? centreOf(geometry) : geometry;
    if (!tested) return [];
    const own = new Shape(tested);
    const holds = (row: number) => {
      const other = this.shapes[row];
      if (predicate === "within") return own.within(other);
      if (predicate === "contains") return other.within(own);
      return distance > 0 ? own.distance(other) <= distance : own.intersects(other);
    };
    const near = this.near(own.extent, distance);
    if (!any) return near.filter(holds);
    const first = near.find(holds);
    return first === undefined ? [] : [first];
  }

  /** The first on a tie. */
  nearest(
    geometry: Geometry | null,
    limit = Infinity,
  ): { row: number; distance: number } | undefined {
    if (!geometry || !this.tree) return undefined;
    const own = new Shape(geometry);
    const [guess] = this.tree.neighbors(...middleOf(own.extent), 1);
    const reach = Math.min(limit, own.distance(this.shapes[this.rows[guess]]));
    let best: { row: number; distance: number } | undefined;
    // A little further, so that rounding cannot lose the guess itself.
    for (const row of this.near(own.extent, 1.000001 * reach + 1e-6)) {
      const distance = own.distance(this.shapes[row]);
      if (distance <= limit && distance < (best?.distance ?? Infinity)) best = { row, distance };
    }
    return best;
  }
}

function centreOf(geometry: Geometry): Geometry | null {
  const coordinates = centroidOf(geometry);
  return coordinates ? { type: "Point", coordinates } : null;
}
