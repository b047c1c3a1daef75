// The types in which files hold cells.

export const CELL_TYPES = {
  uint8: { gdal: "Byte", array: Uint8Array, min: 0, max: 255 },
  int16: { gdal: "Int16", array: Int16Array, min: -32768, max: 32767 },
  uint16: { gdal: "UInt16", array: Uint16Array, min: 0, max: 65535 },
  int32: { gdal: "Int32", array: Int32Array, min: -(2 ** 31), max: 2 ** 31 - 1 },
  uint32: { gdal: "UInt32", array: Uint32Array, min: 0, max: 2 ** 32 - 1 },
  float32: {
    gdal: "Float32",
    array: Float32Array,
    min: -3.4028234663852886e38,
    max: 3.4028234663852886e38,
  },
  float64: { gdal: "Float64", array: Float64Array, min: -Number.MAX_VALUE, max: Number.MAX_VALUE },
} as const;

export type CellType = keyof typeof CELL_TYPES;

export type CellArray = (typeof CELL_TYPES)[CellType]["array"]["prototype"];

export interface Storage {
  dataType: CellType;
  /** The declared no-data value, which may be NaN, or `null` for none. */
  noData: number | null;
}

export function isFloat(type: CellType): boolean {
  return type === "float32" || type === "float64";
}

/** GDAL's rarer types are read into the nearest that holds them. */
export function cellTypeOf(gdalType: string | null): CellType {
  const types = Object.keys(CELL_TYPES) as CellType[];
  return (
    types.find((type) => CELL_TYPES[type].gdal === gdalType) ??
    (gdalType === "Int8" ? "int16" : gdalType === "Float16" ? "float32" : "float64")
  );
}

/** The storage for a copy of these cells that may have empty ones: the same, widened if need be. */
export function storageWithGaps({ dataType, noData }: Storage): Storage {
  if (isFloat(dataType)) return { dataType, noData: noData ?? NaN };
  const { min, max } = CELL_TYPES[dataType];
  if (noData !== null && Number.isInteger(noData) && noData >= min && noData <= max) {
    return { dataType, noData };
  }
  if (dataType === "uint8") return { dataType: "int16", noData: -9999 };
  if (dataType === "int16" || dataType === "uint16")
    return { dataType: "int32", noData: -(2 ** 31) };
  return { dataType: "float64", noData: NaN };
}

const MAX_REUSED_BYTES = 64 * 2 ** 20;
let reused = new ArrayBuffer(0);

/** An array for cells on their way to or from GDAL, good until the next call. Fresh memory is slow. */
export function reusedArray(type: CellType, length: number) {
  const { array } = CELL_TYPES[type];
  const bytes = length * array.BYTES_PER_ELEMENT;
  if (bytes > MAX_REUSED_BYTES) return new array(length);
  if (bytes > reused.byteLength) reused = new ArrayBuffer(bytes);
  return new array(reused, 0, length);
}

/** Within 0.1 % of the lowest or highest 32-bit float, which programs write with few digits. */
export function isExtremeFloat(value: number): boolean {
  return Math.abs(Math.abs(value) / 3.4028234663852886e38 - 1) < 1e-3;
}

const MAX_HALF_FLOAT = 65504;

/** What a number may become as a 16-bit float. Programs round either way: -9999 to -10000 or -9992. */
export function halfFloatsAround(value: number): [number, number] {
  if (value > MAX_HALF_FLOAT) return [MAX_HALF_FLOAT, Infinity];
  if (value < -MAX_HALF_FLOAT) return [-Infinity, -MAX_HALF_FLOAT];
  const spacing = 2 ** (Math.max(-14, Math.floor(Math.log2(Math.abs(value)))) - 10);
  return [Math.floor(value / spacing) * spacing, Math.ceil(value / spacing) * spacing];
}

/** Whether a number is one of those that stand for "no value" in files that do not say so. */
export function isGapCode(value: number): boolean {
  if (value > -9999 && value < 1e38) return false;
  return (
    value === -9999 ||
    value === -10000 ||
    value === -32767 ||
    value === -32768 ||
    isExtremeFloat(value) ||
    Math.abs(value) === Number.MAX_VALUE
  );
}
