// The variables of a NetCDF file, whether it is classic or NetCDF-4.
import type { NetCDFReader } from "netcdfjs";
import { Refusal } from "../../common/errors.ts";
import { baseName } from "../../common/paths.ts";
import { readBytes, requireFile } from "../system/files.ts";
import type { Attributes, Hdf5 } from "./hdf5.ts";
import type { StepValues } from "./mesh-file.ts";
import {
  asReals,
  damagedFile,
  LARGEST_ARRAY_BYTES,
  readExactly,
  warnIncomplete,
  type Warnings,
} from "./reading.ts";

export interface NetcdfVariable {
  name: string;
  dimensions: string[];
  shape: number[];
  attributes: Attributes;
  holdsNumbers: boolean;
  /** A new array of the values as stored: all, or one row along the first dimension. */
  read(row?: number): StepValues;
}

const HEADER_BYTES = [2 ** 16, 2 ** 20, 2 ** 24];
const TYPE_BYTES: Record<string, number | undefined> = {
  byte: 1,
  char: 1,
  short: 2,
  int: 4,
  float: 4,
  double: 8,
};

export function netcdf4Variables(file: Hdf5): NetcdfVariable[] {
  return file.children("").flatMap((name) => {
    const attributes = file.attributes(name);
    if (String(attributes.NAME).startsWith("This is a netCDF dimension")) return [];
    const shape = file.shape(name);
    // A coordinate variable is its own dimension.
    const dimensions = shape.length > 0 ? file.dimensions(name).map((each) => each ?? name) : [];
    const read = (row?: number) => file.numbers(name, row);
    return [{ name, dimensions, shape, attributes, holdsNumbers: file.holdsNumbers(name), read }];
  });
}

/** The header does not state its length, so ever more of the file is tried. */
async function readHeader(path: string, size: number): Promise<NetCDFReader["header"]> {
  const netcdf = await import("netcdfjs");
  for (const length of HEADER_BYTES) {
    try {
      return new netcdf.NetCDFReader(new Uint8Array(readBytes(path, 0, Math.min(length, size))))
        .header;
    } catch {
      if (length >= size) break;
    }
  }
  throw new Refusal(
    `The header of ${baseName(path)} cannot be read: it is damaged, or of a kind for very large files. ` +
      "Check that it was copied whole, or convert to NetCDF-4, as with nccopy -k nc4.",
  );
}

/** netcdfjs makes a character of each byte, and NetCDF's text is UTF-8. */
const utf8 = (text: string) => Buffer.from(text, "latin1").toString().replace(/\0.*/s, "").trim();

function attributeValue({ type, value }: { type: string; value: string | number | number[] }) {
  if (typeof value === "string") return utf8(value);
  const first = Array.isArray(value) ? value[0] : value;
  return type === "byte" ? (first << 24) >> 24 : first;
}

function decode(bytes: Buffer, type: string): StepValues {
  if (type === "int") return new Float64Array(new Int32Array(bytes.swap32().buffer));
  if (type === "short") return new Float64Array(new Int16Array(bytes.swap16().buffer));
  if (type === "float" || type === "double") return asReals(bytes, TYPE_BYTES[type]!, true);
  return new Float64Array(new Int8Array(bytes.buffer));
}

export async function classicVariables(
  path: string,
  feedback: Warnings,
): Promise<NetcdfVariable[]> {
  const { size } = requireFile(path);
  const { dimensions = [], variables = [], recordDimension } = await readHeader(path, size);
  const layouts = variables.map((variable) => {
    const { type, record } = variable;
    const name = utf8(variable.name);
    const axes = variable.dimensions.map((id) => dimensions[id]);
    if (!TYPE_BYTES[type] || !axes.every(Boolean))
      throw damagedFile(path, `the header of ${name} is invalid`);
    const rowBytes = axes.slice(1).reduce((bytes, axis) => bytes * axis.size, TYPE_BYTES[type]);
    const bytes = record ? rowBytes : rowBytes * (axes[0]?.size ?? 1);
    if (bytes < 2 ** 32 - 4 && Math.abs(variable.size - bytes) > 3)
      throw damagedFile(path, `the size of ${name} does not fit its dimensions`);
    return { ...variable, name, axes, rowBytes };
  });
  const inRecords = layouts.filter(({ record }) => record);
  // The rows of a lone record variable are not padded.
  const recordBytes =
    inRecords.length === 1 ? inRecords[0].rowBytes : (recordDimension.recordStep ?? 0);
  const records = inRecords.reduce(
    (least, { offset, rowBytes }) =>
      Math.max(
        0,
        Math.min(least, Math.floor((size - offset - rowBytes) / Math.max(1, recordBytes)) + 1),
      ),
    recordDimension.length,
  );
  if (records < recordDimension.length) warnIncomplete(path, records, feedback);

  return layouts.map(({ name, axes, type, record, offset, rowBytes, attributes }) => {
    const shape = axes.map((axis, index) => (record && index === 0 ? records : axis.size));
    const rows = shape[0] ?? 1;
    if (!record && offset + rows * rowBytes > size)
      throw damagedFile(path, `it ends within ${name}`);
    const readRows = (first: number, count: number): Buffer => {
      if (count * rowBytes > LARGEST_ARRAY_BYTES)
        throw new Refusal(
          `${baseName(path)} is too large: ${name} takes over 1 GB. Write the results for a part of the model.`,
        );
      if (!record) return readExactly(path, offset + first * rowBytes, count * rowBytes, name);
      const bytes = Buffer.allocUnsafeSlow(count * rowBytes);
      for (let row = 0; row < count; row++)
        readExactly(path, offset + (first + row) * recordBytes, rowBytes, name).copy(
          bytes,
          row * rowBytes,
        );
      return bytes;
    };
    const stated = attributes as { name: string; type: string; value: string | number }[];
    return {
      name,
      dimensions: axes.map((axis) => utf8(axis.name)),
      shape,
      attributes: Object.fromEntries(stated.map((each) => [each.name, attributeValue(each)])),
      holdsNumbers: type !== "char",
      read: (row) => decode(row === undefined ? readRows(0, rows) : readRows(row, 1), type),
    };
  });
}
