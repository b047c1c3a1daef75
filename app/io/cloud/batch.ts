import { finiteRange } from "../../../native/cell-passes.ts";
import type { Extent } from "../../contract/data.ts";
import { XYZ } from "./attributes.ts";
import { decodeField, spareColumn, type RecordLayout } from "./fields.ts";
import { unfilledColumn } from "./recycling.ts";

/** The stored records behind a batch, from which a writer copies what has not changed. */
export interface Records {
  layout: RecordLayout;
  bytes: Uint8Array;
  /** The records that are still in the batch, if not all. */
  rows?: Uint32Array;
  /** The attributes that have been given new values. */
  changed: readonly string[];
}

export type Bounds = [
  xMin: number,
  yMin: number,
  zMin: number,
  xMax: number,
  yMax: number,
  zMax: number,
];

export function joinBounds(parts: readonly Bounds[]): Bounds {
  const joined: Bounds = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
  for (const part of parts) {
    for (let axis = 0; axis < 3; axis++) {
      joined[axis] = Math.min(joined[axis], part[axis]);
      joined[axis + 3] = Math.max(joined[axis + 3], part[axis + 3]);
    }
  }
  return joined;
}

export const flatExtent = (bounds: Bounds): Extent => [bounds[0], bounds[1], bounds[3], bounds[4]];

export function rangeOf(values: Float64Array): [min: number, max: number] {
  let min = Infinity;
  let max = -Infinity;
  for (let i = 0; i < values.length; i++) {
    if (values[i] < min) min = values[i];
    if (values[i] > max) max = values[i];
  }
  return [min, max];
}

/** The points in a block of a file that has no blocks of its own. */
export const BLOCK_POINTS = 50_000;

/** A run of points. An attribute is decoded when it is first asked for. */
export class Batch {
  private readonly columns = new Map<string, Float64Array>();
  private knownBounds?: Bounds;

  constructor(
    readonly count: number,
    private readonly decode: (name: string) => Float64Array | undefined,
    readonly records?: Records,
  ) {}

  static ofColumns(columns: Record<string, Float64Array>): Batch {
    const named = new Map(Object.entries(columns));
    return new Batch(columns.x.length, (name) => named.get(name));
  }

  static ofRecords(bytes: Uint8Array, layout: RecordLayout): Batch {
    const decode = (name: string) => {
      const field = layout.fields.find((each) => each.name === name);
      return field && decodeField(bytes, layout, field);
    };
    return new Batch(bytes.length / layout.recordLength, decode, { layout, bytes, changed: [] });
  }

  /** An attribute's values, with NaN for no value, if it has that attribute. Never change them. */
  find(name: string): Float64Array | undefined {
    const values = this.columns.get(name) ?? this.decode(name);
    if (values) this.columns.set(name, values);
    return values;
  }

  /** Like `find`, for an attribute that the cloud is known to have. */
  column(name: string): Float64Array {
    const values = this.find(name);
    if (!values) throw new Error(`The points have no attribute "${name}".`);
    return values;
  }

  /** Puts a column, or its values at `rows`, into an array of that length, and makes no other. */
  copyTo(target: Float64Array, name: string, rows?: Uint32Array): Float64Array {
    const { records } = this;
    const isStored = records && !records.changed.includes(name) && !(rows && records.rows);
    const field = isStored && records.layout.fields.find((each) => each.name === name);
    if (field)
      return decodeField(records.bytes, records.layout, field, target, rows ?? records.rows);
    if (rows) return gather(this.column(name), rows, target);
    target.set(this.column(name));
    return target;
  }

  /** Like `column`, for one pass: the values last only until this is called again, on any batch. */
  glance(name: string): Float64Array {
    return this.columns.get(name) ?? this.copyTo(spareColumn(this.count), name);
  }

  bounds(): Bounds {
    if (this.knownBounds) return this.knownBounds;
    const [x, y, z] = XYZ.map((name) => {
      const values = this.glance(name);
      if (!this.records || this.records.changed.includes(name)) return rangeOf(values);
      // Stored coordinates are finite, so the faster kernel misses none.
      const range = Float64Array.of(Infinity, -Infinity);
      finiteRange({ values, range });
      return range;
    });
    return (this.knownBounds = [x[0], y[0], z[0], x[1], y[1], z[1]]);
  }

  /** The points at these places, which rise. */
  select(rows: Uint32Array): Batch {
    if (rows.length === this.count) return this;
    const earlier = this.records?.rows;
    const records = this.records && {
      ...this.records,
      rows: earlier ? rows.map((row) => earlier[row]) : rows,
    };
    const decode = (name: string) => {
      const values = this.find(name);
      return values && gather(values, rows);
    };
    return new Batch(rows.length, decode, records);
  }

  /** The points for whose places `keep` is true. */
  where(keep: (index: number) => boolean): Batch {
    const rows = new Uint32Array(this.count);
    let kept = 0;
    for (let i = 0; i < rows.length; i++) if (keep(i)) rows[kept++] = i;
    return this.select(rows.subarray(0, kept));
  }

  /** The same points with attributes added or replaced. */
  with(columns: Record<string, Float64Array>): Batch {
    const values = Object.values(columns);
    return this.withDerived(Object.keys(columns), (place) => values[place]);
  }

  /** Like `with`, but an attribute is worked out, from its place in `names`, only if it is asked for. */
  withDerived(names: readonly string[], derive: (place: number) => Float64Array): Batch {
    const records = this.records && {
      ...this.records,
      changed: [...this.records.changed, ...names],
    };
    const decode = (name: string) =>
      names.includes(name) ? derive(names.indexOf(name)) : this.find(name);
    return new Batch(this.count, decode, records);
  }
}

export function gather(
  values: Float64Array,
  rows: Uint32Array,
  picked: Float64Array = unfilledColumn(rows.length),
): Float64Array {
  for (let i = 0; i < rows.length; i++) picked[i] = values[rows[i]];
  return picked;
}
