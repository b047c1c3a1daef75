// Clouds for tests: LAS files that are laid out here by hand, and made-up woods.
import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { expect } from "vitest";
import { Refusal } from "../../app/common/errors.ts";
import { cloudOfColumns, openCloud, readColumns, writeCloud } from "../../app/io/cloud/index.ts";
import { Random } from "../../app/math/statistics/random.ts";
import { CRS, scanWoods } from "../../resources/samples/forest/woods.ts";
import { scratchFolder } from "./files.ts";

export const FORMATS = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10];
const LENGTHS = [20, 28, 26, 34, 57, 63, 30, 36, 38, 59, 67];

/** Records in which every bit varies. Most follow the one before closely, as a scanner's do. */
export function randomRecords(format, count, { extraBytes = 0, seed = 1, channels = true } = {}) {
  const [random, length] = [new Random(seed, format), LENGTHS[format] + extraBytes];
  const records = Buffer.alloc(count * length);
  const timeAt = format >= 6 ? 22 : format === 0 || format === 2 ? 0 : 20;
  const clocks = [1e9, 2e5, 3e5, 4e5, 5e5];
  for (let at = 0; at < records.length; at += length) {
    const isWild = at === 0 || random.below(40) === 0;
    for (let i = at; i < at + length; i++) {
      records[i] = isWild || random.below(8) === 0 ? random.below(256) : records[i - length];
    }
    for (let i = at; i < at + 12 && !isWild; i += 4) {
      records.writeInt32LE((records.readInt32LE(i - length) + random.below(200) - 90) | 0, i);
    }
    if (format >= 6 && !channels) records[at + 15] &= ~0x30;
    const clock = isWild ? random.below(clocks.length) : 0;
    clocks[clock] += 1e-5 * [0, 1, 1, 1, 2, 30, 900, -3][random.below(8)];
    if (timeAt) records.writeDoubleLE(clocks[clock], at + timeAt);
  }
  return { format, length, records };
}

/** A variable-length record. */
export function lasRecord(userId, recordId, data, extended = false) {
  const head = Buffer.alloc(extended ? 60 : 54);
  head.write(userId, 2);
  head.writeUInt16LE(recordId, 18);
  head.writeUInt16LE(data.length, 20);
  return Buffer.concat([head, data]);
}

export function extraBytesRecord(entries) {
  const descriptors = entries.map(({ name, type, options = 0, noData, scale, offset }) => {
    const bytes = Buffer.alloc(192);
    bytes.set([type, options | (noData ? 1 : 0) | (scale ? 8 : 0) | (offset ? 16 : 0)], 2);
    bytes.write(name, 4);
    bytes.writeBigInt64LE(BigInt(noData ?? 0), 40);
    bytes.writeDoubleLE(scale ?? 0, 112);
    bytes.writeDoubleLE(offset ?? 0, 136);
    return bytes;
  });
  return lasRecord("LASF_Spec", 4, Buffer.concat(descriptors));
}

/** The bytes of a LAS file in centimetres, with the header's bounds left at 0. */
export function lasBytes({ format, length, records }, options = {}) {
  const { minor = format >= 6 ? 4 : format >= 4 ? 3 : 2, before = [], after = [] } = options;
  const { offset = [1000, 2000, 0], count = records.length / length } = options;
  const header = Buffer.alloc(minor >= 5 ? 393 : minor === 4 ? 375 : minor === 3 ? 235 : 227);
  const start = before.reduce((sum, record) => sum + record.length, header.length);
  header.write("LASF");
  header.set([1, minor], 24);
  header.writeUInt16LE(header.length, 94);
  header.writeUInt32LE(start, 96);
  header.writeUInt32LE(before.length, 100);
  header[104] = format;
  header.writeUInt16LE(length, 105);
  header.writeUInt32LE(count, minor >= 4 ? 247 : 107);
  offset.forEach((value, axis) => {
    header.writeDoubleLE(0.01, 131 + 8 * axis);
    header.writeDoubleLE(value, 155 + 8 * axis);
  });
  if (after.length > 0) {
    header.writeUInt32LE(start + records.length, 235);
    header.writeUInt32LE(after.length, 243);
  }
  return Buffer.concat([header, ...before, records, ...after]);
}

/** The point records of an uncompressed file. */
export function recordsIn(file) {
  const bytes = fs.readFileSync(file);
  const [start, count] = [bytes.readUInt32LE(96), bytes.readUInt32LE(bytes[25] === 4 ? 247 : 107)];
  return bytes.subarray(start, start + count * bytes.readUInt16LE(105));
}

/** Writes a cloud again, in the format that the name ends with. */
export async function rewritten(file, name, { crs, ...options } = {}, feedback) {
  const target = path.join(scratchFolder(), name);
  const format = path.extname(name).slice(1);
  writeCloud(target, await openCloud(file, { crs }), { format, ...options }, { feedback });
  return target;
}

/** A file from lists of numbers by attribute, as LAS in centimetres unless its name says otherwise. */
export function cloudFile(
  columns,
  { name = "cloud.las", crs = CRS, folder, vertical, ...options } = {},
) {
  const file = path.join(folder ?? scratchFolder(), name);
  const arrays = Object.entries(columns).map(([key, values]) => [key, Float64Array.from(values)]);
  const cloud = cloudOfColumns(Object.fromEntries(arrays), { name, crs, vertical });
  writeCloud(file, cloud, { format: path.extname(name).slice(1), scale: 0.01, ...options });
  return file;
}

/** All attributes of a cloud. */
export async function columnsIn(file, options, feedback) {
  const cloud = await openCloud(file, options, feedback);
  return readColumns(
    cloud,
    cloud.attributes.map(({ name }) => name),
    feedback,
  );
}

/** The points of several columns that pass a test of their place. */
export const pointsWhere = (columns, keep) =>
  Object.fromEntries(
    Object.entries(columns).map(([name, values]) => [name, values.filter((_, i) => keep(i))]),
  );

/** Classified woods as one file, and as a folder of slanting strips that cut across every grid. */
export function woodsFiles(side, pulsesPerSquareMetre) {
  const woods = scanWoods(30, 30, side, pulsesPerSquareMetre);
  const columns = { ...woods.columns, classification: woods.classification };
  const folder = scratchFolder();
  for (const [strip, name] of ["c.laz", "a.las", "b.laz"].entries()) {
    const isIn = (i) => Math.floor((columns.x[i] + 0.4 * columns.y[i]) / 41) % 3 === strip;
    cloudFile(pointsWhere(columns, isIn), { name, folder });
  }
  return { ...woods, columns, folder, file: cloudFile(columns) };
}

/** Cuts a file short, or changes a few bytes, most of them near its start. */
export const damageTo = (original, headLength) =>
  fc
    .record({
      kept: fc.oneof(
        { weight: 3, arbitrary: fc.constant(original.length) },
        fc.nat(original.length),
      ),
      changes: fc.array(
        fc.tuple(
          fc.oneof(fc.nat(headLength), fc.nat(headLength), fc.nat(original.length)),
          fc.oneof(fc.nat(255), fc.constantFrom(0, 255)),
        ),
        { maxLength: 4 },
      ),
    })
    .map(({ kept, changes }) => {
      const bytes = Buffer.from(original);
      for (const [at, byte] of changes) bytes[at] = byte;
      return bytes.subarray(0, kept);
    });

/** Says which of the two it was. */
export async function readOrRefused(file, options) {
  try {
    const cloud = await openCloud(file, options);
    for (const batch of cloud.batches()) cloud.attributes.forEach(({ name }) => batch.column(name));
    return "read";
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    expect(error.message).toContain(path.basename(file));
    return "refused";
  }
}

export function warningsInto(list) {
  return { progress() {}, warn: (text) => list.push(text) };
}
