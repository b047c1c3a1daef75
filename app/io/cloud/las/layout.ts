// Where each attribute lies in a point record (ASPRS LAS 1.4 R15, sections 2.6 and 4.3).
import { claimName, cleanName, inStandardOrder, isStandard } from "../attributes.ts";
import { RGB, SCALAR_BYTES, STANDARD_NAMES, XYZ } from "../attributes.ts";
import type { Attribute, ScalarType } from "../attributes.ts";
import { paddedText } from "../bytes.ts";
import type { Field, RecordLayout } from "../fields.ts";

export type Triple = [number, number, number];

/** The places at which coordinates can be stored: whole steps of `scale` from `offset`. */
export interface Lattice {
  scale: Triple;
  offset: Triple;
}

/** What follows the standard fields in each record. */
export interface ExtraBytes {
  length: number;
  /** 192 bytes for each entry. They may describe fewer bytes than there are. */
  descriptors: Buffer;
}

export const NO_EXTRA_BYTES: ExtraBytes = { length: 0, descriptors: Buffer.alloc(0) };
export const sameExtraBytes = (a: ExtraBytes, b: ExtraBytes) =>
  a.length === b.length && a.descriptors.equals(b.descriptors);

export const RECORD_LENGTHS = [20, 28, 26, 34, 57, 63, 30, 36, 38, 59, 67];

export const isExtended = (format: number) => format >= 6;
export const hasTime = (format: number) => format !== 0 && format !== 2;
export const hasColour = (format: number) => [2, 3, 5, 7, 8, 10].includes(format);
export const hasInfrared = (format: number) => format === 8 || format === 10;
export const hasWaveform = (format: number) => [4, 5, 9, 10].includes(format);

/** The least minor version of LAS 1 in which a point format is written. */
export const leastMinorVersion = (format: number) => (format >= 6 ? 4 : format >= 4 ? 3 : 2);

/** A name with its type, or with its number of bits. */
type Part = readonly [name: string, size: ScalarType | number];

// prettier-ignore
const LEGACY_CORE: Part[] = [
  ["return_number", 3], ["number_of_returns", 3], ["scan_direction", 1], ["edge_of_flight_line", 1],
  ["classification", 5], ["synthetic", 1], ["key_point", 1], ["withheld", 1],
  ["scan_angle", "i8"], ["user_data", "u8"], ["point_source_id", "u16"],
];
// prettier-ignore
const EXTENDED_CORE: Part[] = [
  ["return_number", 4], ["number_of_returns", 4],
  ["synthetic", 1], ["key_point", 1], ["withheld", 1], ["overlap", 1],
  ["scanner_channel", 2], ["scan_direction", 1], ["edge_of_flight_line", 1],
  ["classification", "u8"], ["user_data", "u8"], ["scan_angle", "i16"], ["point_source_id", "u16"],
];
// prettier-ignore
const WAVEFORM: Part[] = [
  ["wave_index", "u8"], ["wave_offset", "u64"], ["wave_size", "u32"],
  ["wave_location", "f32"], ["wave_dx", "f32"], ["wave_dy", "f32"], ["wave_dz", "f32"],
];

const UNIT_LATTICE: Lattice = { scale: [1, 1, 1], offset: [0, 0, 0] };

export function standardFields(format: number, { scale, offset } = UNIT_LATTICE): Field[] {
  const parts: Part[] = [
    ...XYZ.map((name): Part => [name, "i32"]),
    ["intensity", "u16"],
    ...(isExtended(format) ? EXTENDED_CORE : LEGACY_CORE),
    ...(hasTime(format) ? [["gps_time", "f64"] as const] : []),
    ...(hasColour(format) ? RGB.map((name): Part => [name, "u16"]) : []),
    ...(hasInfrared(format) ? [["nir", "u16"] as const] : []),
    ...(hasWaveform(format) ? WAVEFORM : []),
  ];
  let bit = 0;
  const fields = parts.map(([name, size], i): Field => {
    const [at, shift] = [bit >> 3, bit & 7];
    bit += typeof size === "number" ? size : 8 * SCALAR_BYTES[size];
    if (typeof size === "number") return { name, at, type: "u8", bits: { shift, count: size } };
    if (i < 3) return { name, at, type: size, scale: scale[i], offset: offset[i] };
    if (name !== "scan_angle") return { name, at, type: size };
    return { name, at, type: size, scale: isExtended(format) ? 0.006 : 1 };
  });
  return inStandardOrder(fields);
}

/** The first of `formats` that has a field for each of the standard names given. */
export function formatHolding(names: readonly string[], formats: readonly number[]): number {
  const holds = (format: number) => {
    const own = new Set(standardFields(format).map((field) => field.name));
    return names.every((name) => own.has(name) || !isStandard(name));
  };
  return formats.find(holds) ?? 10;
}

export const DESCRIPTOR_BYTES = 192;
const EXTRA_TYPES = Object.keys(SCALAR_BYTES) as ScalarType[];

function noDataOf(descriptor: Buffer, type: ScalarType, at: number): number {
  if (type === "f64") return descriptor.readDoubleLE(at);
  if (type === "f32") return Math.fround(descriptor.readDoubleLE(at));
  return Number(type[0] === "u" ? descriptor.readBigUInt64LE(at) : descriptor.readBigInt64LE(at));
}

/** The attributes in the extra bytes, and how many bytes and descriptors fit the record. */
export function describeExtraBytes({ length, descriptors }: ExtraBytes, start = 0) {
  const fields: Field[] = [];
  const taken = new Set(STANDARD_NAMES);
  let [described, entries] = [0, 0];
  for (; (entries + 1) * DESCRIPTOR_BYTES <= descriptors.length; entries++) {
    const descriptor = descriptors.subarray(entries * DESCRIPTOR_BYTES);
    const [code, options] = [descriptor[2], descriptor[3]];
    const [type, elements] = [EXTRA_TYPES[(code + 9) % 10], Math.ceil(code / 10)];
    const size = code === 0 ? options : elements * SCALAR_BYTES[type];
    if (code > 30 || described + size > length) break;
    const own = cleanName(paddedText(descriptor, 4, 32));
    for (let i = 0; i < elements; i++) {
      const name = elements > 1 ? `${own}_${i + 1}` : own;
      fields.push({
        name: claimName(isStandard(name) ? `extra_${name}` : name, taken),
        type,
        at: start + described + i * SCALAR_BYTES[type],
        noData: options & 1 ? noDataOf(descriptor, type, 40 + 8 * i) : undefined,
        scale: options & 8 ? descriptor.readDoubleLE(112 + 8 * i) : undefined,
        offset: options & 16 ? descriptor.readDoubleLE(136 + 8 * i) : undefined,
      });
    }
    described += size;
  }
  const named = fields.reduce((sum, field) => sum + SCALAR_BYTES[field.type], 0);
  return { fields, described, entries, opaque: length - named };
}

/** Adds unscaled attributes after all the bytes that are there. */
export function withExtraAttributes(extra: ExtraBytes, added: readonly Attribute[]): ExtraBytes {
  if (added.length === 0) return extra;
  const descriptor = (code: number, options: number, name: string) => {
    const bytes = Buffer.alloc(DESCRIPTOR_BYTES);
    bytes.set([code, options], 2);
    bytes.write(name, 4, 32, "latin1");
    return bytes;
  };
  const parts = [extra.descriptors];
  for (let gap = extra.length - describeExtraBytes(extra).described; gap > 0; gap -= 255) {
    parts.push(descriptor(0, Math.min(gap, 255), "undescribed"));
  }
  let { length } = extra;
  for (const { name, type } of added) {
    parts.push(descriptor(EXTRA_TYPES.indexOf(type) + 1, 0, name));
    length += SCALAR_BYTES[type];
  }
  return { length, descriptors: Buffer.concat(parts) };
}

export class LasLayout implements RecordLayout {
  readonly recordLength: number;
  readonly fields: Field[];

  constructor(
    readonly format: number,
    readonly lattice: Lattice,
    readonly extra: ExtraBytes,
  ) {
    this.recordLength = RECORD_LENGTHS[format] + extra.length;
    this.fields = [
      ...standardFields(format, lattice),
      ...describeExtraBytes(extra, RECORD_LENGTHS[format]).fields,
    ];
  }
}
