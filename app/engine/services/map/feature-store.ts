// A vector layer in flat arrays, in the map's CRS. A million points take about 100 MB.
import type { Extent } from "../../../contract/data.ts";
import type { Feature, Field, FieldValue, Position } from "../../../contract/geometry.ts";
import { PART } from "../../../common/view-shapes.ts";
import type { Transformer } from "../../../io/crs/transform.ts";
import { NumberList } from "../../../math/arrays.ts";
import { linesOf, pointsOf, polygonsOf } from "../../../math/geometry/geometry.ts";
import { isNumeric } from "../../../io/vector/index.ts";

export class FeatureStore {
  /** Part after part, laid out as `ViewShapes.parts` but with the feature's row, in map units. */
  readonly parts = new NumberList();
  /** Where each part starts. */
  readonly starts = new NumberList();
  /** The extent of each part. Scanning a million of them takes milliseconds, so they are the index. */
  readonly boxes = new NumberList();
  readonly columns: Map<string, NumberList | FieldValue[]>;
  count = 0;

  constructor(
    fields: Field[],
    private readonly transformer?: Transformer,
  ) {
    this.columns = new Map(
      fields.map((field) => [field.name, isNumeric(field) ? new NumberList() : []]),
    );
  }

  get bytes(): number {
    const numbers = this.parts.length + this.starts.length + this.boxes.length;
    return 8 * numbers + 16 * this.count * this.columns.size;
  }

  add({ geometry, attributes }: Feature): void {
    for (const rings of polygonsOf(geometry)) this.addPart(PART.polygon, rings);
    for (const line of linesOf(geometry)) this.addPart(PART.line, [line]);
    for (const point of pointsOf(geometry)) this.addPart(PART.point, [[point]]);
    for (const [name, column] of this.columns) {
      const value = attributes[name];
      if (column instanceof NumberList) column.push(typeof value === "number" ? value : NaN);
      else column.push(value);
    }
    this.count++;
  }

  /** A part with a vertex that has no place on this map is left out. */
  private addPart(kind: number, paths: Position[][]): void {
    const { parts, transformer } = this;
    const start = parts.length;
    let [west, south, east, north] = [Infinity, Infinity, -Infinity, -Infinity];
    parts.push(kind);
    parts.push(this.count);
    parts.push(paths.length);
    for (const path of paths) {
      parts.push(path.length);
      for (const vertex of path) {
        const moved = transformer ? transformer.tryPoint(vertex[0], vertex[1]) : vertex;
        parts.push(moved[0]);
        parts.push(moved[1]);
        west = Math.min(west, moved[0]);
        east = Math.max(east, moved[0]);
        south = Math.min(south, moved[1]);
        north = Math.max(north, moved[1]);
      }
    }
    if (!(west <= east && south <= north)) return void (parts.length = start);
    this.starts.push(start);
    for (const side of [west, south, east, north]) this.boxes.push(side);
  }

  kindOf(part: number): number {
    return this.parts.values[this.starts.values[part]];
  }

  rowOf(part: number): number {
    return this.parts.values[this.starts.values[part] + 1];
  }

  /** Each is x, y, x, y… */
  pathsOf(part: number): Float64Array[] {
    const { values } = this.parts;
    const paths: Float64Array[] = [];
    let at = this.starts.values[part] + 2;
    for (let left = values[at++]; left > 0; left--) {
      const end = at + 1 + 2 * values[at];
      paths.push(values.subarray(at + 1, end));
      at = end;
    }
    return paths;
  }

  valueOf(field: string, row: number): FieldValue {
    const column = this.columns.get(field);
    const value = column instanceof NumberList ? column.values[row] : column?.[row];
    return value === undefined || Number.isNaN(value) ? null : value;
  }

  /** The parts whose boxes meet an extent, the lowest first. */
  partsIn([west, south, east, north]: Extent, rows?: number[]): Float64Array {
    const wanted = rows && new Set(rows);
    const boxes = this.boxes.values;
    const found = new NumberList();
    for (let part = 0, at = 0; part < this.starts.length; part++, at += 4) {
      if (boxes[at] > east || boxes[at + 1] > north) continue;
      if (boxes[at + 2] < west || boxes[at + 3] < south) continue;
      if (!wanted || wanted.has(this.rowOf(part))) found.push(part);
    }
    return found.filled;
  }

  extentOf(rows?: number[]): Extent | null {
    const extent: Extent = [Infinity, Infinity, -Infinity, -Infinity];
    const boxes = this.boxes.values;
    for (const part of this.partsIn([-Infinity, -Infinity, Infinity, Infinity], rows)) {
      for (let side = 0; side < 2; side++) {
        extent[side] = Math.min(extent[side], boxes[4 * part + side]);
        extent[side + 2] = Math.max(extent[side + 2], boxes[4 * part + side + 2]);
      }
    }
    return extent[0] <= extent[2] ? extent : null;
  }
}
