// Moves values between columns and the fixed-length records of LAS and binary PLY files.
import { SCALAR_BYTES, type Attribute, type ScalarType } from "./attributes.ts";
import { unfilledColumn } from "./recycling.ts";

export interface Field extends Attribute {
  /** The place of its first byte in a record. */
  at: number;
  /** For a field that is only some bits of its byte. */
  bits?: { shift: number; count: number };
}

export interface RecordLayout {
  recordLength: number;
  fields: readonly Field[];
  bigEndian?: boolean;
}

export const viewOf = (bytes: Uint8Array) =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);

type Load = (view: DataView, at: number, step: number, out: Float64Array, little: boolean) => void;
type Store = (view: DataView, at: number, step: number, values: Float64Array) => void;

// Each type has a loop of its own: a shared one, calling an accessor, is five times as slow.
// prettier-ignore
const LOAD: Record<ScalarType, Load> = {
  u8(v, at, step, out) { for (let i = 0; i < out.length; i++, at += step) out[i] = v.getUint8(at); },
  i8(v, at, step, out) { for (let i = 0; i < out.length; i++, at += step) out[i] = v.getInt8(at); },
  u16(v, at, step, out, le) { for (let i = 0; i < out.length; i++, at += step) out[i] = v.getUint16(at, le); },
  i16(v, at, step, out, le) { for (let i = 0; i < out.length; i++, at += step) out[i] = v.getInt16(at, le); },
  u32(v, at, step, out, le) { for (let i = 0; i < out.length; i++, at += step) out[i] = v.getUint32(at, le); },
  i32(v, at, step, out, le) { for (let i = 0; i < out.length; i++, at += step) out[i] = v.getInt32(at, le); },
  u64(v, at, step, out, le) { for (let i = 0; i < out.length; i++, at += step) out[i] = Number(v.getBigUint64(at, le)); },
  i64(v, at, step, out, le) { for (let i = 0; i < out.length; i++, at += step) out[i] = Number(v.getBigInt64(at, le)); },
  f32(v, at, step, out, le) { for (let i = 0; i < out.length; i++, at += step) out[i] = v.getFloat32(at, le); },
  f64(v, at, step, out, le) { for (let i = 0; i < out.length; i++, at += step) out[i] = v.getFloat64(at, le); },
};

// Signed and unsigned whole numbers of one width are stored alike.
// prettier-ignore
const STORE: Record<1 | 2 | 4 | 8 | "f32" | "f64", Store> = {
  1(v, at, step, from) { for (let i = 0; i < from.length; i++, at += step) v.setUint8(at, from[i]); },
  2(v, at, step, from) { for (let i = 0; i < from.length; i++, at += step) v.setUint16(at, from[i], true); },
  4(v, at, step, from) { for (let i = 0; i < from.length; i++, at += step) v.setInt32(at, from[i], true); },
  8(v, at, step, from) { for (let i = 0; i < from.length; i++, at += step) v.setBigUint64(at, BigInt(from[i]), true); },
  f32(v, at, step, from) { for (let i = 0; i < from.length; i++, at += step) v.setFloat32(at, from[i], true); },
  f64(v, at, step, from) { for (let i = 0; i < from.length; i++, at += step) v.setFloat64(at, from[i], true); },
};

export function decodeField(records: Uint8Array, layout: RecordLayout, field: Field): Float64Array {
  const { at, bits, noData, scale = 1, offset = 0 } = field;
  const step = layout.recordLength;
  const values = unfilledColumn(records.length / step);
  if (bits) {
    const [shift, mask] = [bits.shift, (1 << bits.count) - 1];
    for (let i = 0; i < values.length; i++) values[i] = (records[at + i * step] >> shift) & mask;
    return values;
  }
  LOAD[field.type](viewOf(records), at, step, values, !layout.bigEndian);
  if (noData !== undefined) {
    for (let i = 0; i < values.length; i++) if (values[i] === noData) values[i] = NaN;
  }
  if (scale !== 1 || offset !== 0) {
    for (let i = 0; i < values.length; i++) values[i] = values[i] * scale + offset;
  }
  return values;
}

/** The least and greatest whole number that a field can store. */
export function storedRange({ type, bits }: Pick<Field, "type" | "bits">): [number, number] {
  const span = 2 ** (bits?.count ?? 8 * SCALAR_BYTES[type]);
  return type.startsWith("i") ? [-span / 2, span / 2 - 1] : [0, span - 1];
}

export const isFloatType = (type: ScalarType) => type.startsWith("f");

/**
 * Stores little-endian values, and gives the index of the first that does not fit, or -1. Values
 * are rounded only in a field that has a scale.
 */
export function encodeField(
  records: Uint8Array,
  step: number,
  field: Field,
  values: Float64Array,
): number {
  const { type, at, bits, scale = 1, offset = 0 } = field;
  if (type === "f32" || type === "f64") {
    const plain = scale === 1 && offset === 0;
    const stored = plain ? values : values.map((value) => (value - offset) / scale);
    STORE[type](viewOf(records), at, step, stored);
    return -1;
  }
  const [low, high] = storedRange(field);
  const slack = field.scale === undefined ? 0 : 1;
  const blank = field.noData ?? 0;
  const stored = unfilledColumn(values.length);
  for (let i = 0; i < values.length; i++) {
    const exact = (values[i] - offset) / scale;
    const whole = Math.floor(exact + 0.5);
    if (whole >= low && whole <= high && Math.abs(whole - exact) <= slack) stored[i] = whole;
    else if (Number.isNaN(exact)) stored[i] = blank;
    else return i;
  }
  if (bits) {
    const [shift, others] = [bits.shift, ~(high << bits.shift)];
    for (let i = 0, place = at; i < stored.length; i++, place += step) {
      records[place] = (records[place] & others) | (stored[i] << shift);
    }
  } else STORE[SCALAR_BYTES[type]](viewOf(records), at, step, stored);
  return -1;
}

/** A stretch of bytes in each of a run of records. */
export interface Stretch {
  bytes: Uint8Array;
  step: number;
  at: number;
}

/** Copies `length` bytes into each record of `to`, from the records `rows` of `from`, or from all. */
export function copyStretch(from: Stretch, to: Stretch, length: number, rows?: Uint32Array): void {
  const [source, target] = [viewOf(from.bytes), viewOf(to.bytes)];
  const count = rows?.length ?? from.bytes.length / from.step;
  for (let i = 0; i < count; i++) {
    const start = from.at + (rows ? rows[i] : i) * from.step;
    const place = to.at + i * to.step;
    let byte = 0;
    for (; byte + 4 <= length; byte += 4) {
      target.setInt32(place + byte, source.getInt32(start + byte, true), true);
    }
    for (; byte < length; byte++) target.setUint8(place + byte, source.getUint8(start + byte));
  }
}
