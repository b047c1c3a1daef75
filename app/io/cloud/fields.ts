// Moves values between columns and the fixed-length records of LAS and binary PLY files.
import { decodeRecordField } from "../../../native/record-fields.ts";
import { SCALAR_BYTES, type Attribute } from "./attributes.ts";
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

let spare = new Float64Array();

/** An array for passing use: the next caller gets the same one. Fresh ones cost more than filling them. */
export function spareColumn(length: number): Float64Array {
  if (spare.length < length) spare = new Float64Array(length);
  return spare.subarray(0, length);
}

type Store = (view: DataView, at: number, step: number, values: Float64Array) => void;

// Each width has a loop of its own: a shared one, calling an accessor, is five times as slow.
// prettier-ignore
const STORE: Record<1 | 2 | 4 | 8 | "f32" | "f64", Store> = {
  1(v, at, step, from) { for (let i = 0; i < from.length; i++, at += step) v.setUint8(at, from[i]); },
  2(v, at, step, from) { for (let i = 0; i < from.length; i++, at += step) v.setUint16(at, from[i], true); },
  4(v, at, step, from) { for (let i = 0; i < from.length; i++, at += step) v.setInt32(at, from[i], true); },
  8(v, at, step, from) { for (let i = 0; i < from.length; i++, at += step) v.setBigUint64(at, BigInt(from[i]), true); },
  f32(v, at, step, from) { for (let i = 0; i < from.length; i++, at += step) v.setFloat32(at, from[i], true); },
  f64(v, at, step, from) { for (let i = 0; i < from.length; i++, at += step) v.setFloat64(at, from[i], true); },
};

const TYPES = Object.keys(SCALAR_BYTES);

/** Fills in `values`, from the records at `rows` if not from all. */
export function decodeField(
  records: Uint8Array,
  { recordLength, bigEndian }: RecordLayout,
  { at, type, bits, noData = NaN, scale = 1, offset = 0 }: Field,
  values: Float64Array = unfilledColumn(records.length / recordLength),
  rows?: Uint32Array,
): Float64Array {
  const [shift, mask] = [bits?.shift ?? 0, 2 ** (bits?.count ?? 8) - 1];
  decodeRecordField({
    ...{ records, recordLength, bigEndian, rows, at, type: TYPES.indexOf(type) },
    ...{ shift, mask, noData, scale, offset, values },
  });
  return values;
}

/** The least and greatest whole number that a field can store. */
export function storedRange({ type, bits }: Pick<Field, "type" | "bits">): [number, number] {
  const span = 2 ** (bits?.count ?? 8 * SCALAR_BYTES[type]);
  return type.startsWith("i") ? [-span / 2, span / 2 - 1] : [0, span - 1];
}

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
  const stored = spareColumn(values.length);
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
