// The surface data file of ISO 25178-71, as text or binary. Its lengths are in metres.
import { plainNumber } from "../../common/numbers.ts";
import { decodeText } from "../text/decode.ts";
import { inMicrometres, type InstrumentFile } from "./instrument-file.ts";
import type { Reading, SampleType } from "./instrument-file.ts";
import { blankCode, newSamples } from "./surface.ts";

/** By the header's DataType, with the value that marks a point as not measured. */
const DATA_TYPES: [type: SampleType, notMeasured?: number][] = [
  ["uint8"],
  ["uint16", 2 ** 16 - 1],
  ["uint32", 2 ** 32 - 1],
  ["float32", -3.4028234663852886e38],
  ["int8"],
  ["int16", -(2 ** 15)],
  ["int32", -(2 ** 31)],
  ["float64", -Number.MAX_VALUE],
];

interface Stored {
  maker: string;
  columns: number;
  rows: number;
  /** Of x, y and z. */
  scales: number[];
  dataType: number;
  values: Float64Array;
}

const COMPRESSED = "is a compressed SDF file, a variant that cannot be read";
/** After the version, the maker and two dates. */
const COUNTS_START = 42;

function readBinary(file: InstrumentFile): Stored {
  const { bytes } = file;
  // The second edition counts in 32 bits.
  const countBytes = bytes.toString("latin1", 1, 6) === "ISO-2" ? 4 : 2;
  const scalesStart = COUNTS_START + 2 * countBytes;
  const flagsStart = scalesStart + 32;
  const offset = flagsStart + 3;
  file.requireBytes(offset);
  if (bytes[flagsStart] !== 0) file.refuse(COMPRESSED);
  const dataType = bytes[flagsStart + 1];
  const [type] = DATA_TYPES[dataType] ?? file.refuse(`has the unknown data type ${dataType}`);
  const [columns, rows] = [0, 1].map((k) =>
    bytes.readUIntLE(COUNTS_START + k * countBytes, countBytes),
  );
  return {
    ...{ columns, rows, dataType },
    maker: bytes.toString("latin1", 8, 18).split("\0")[0].trim(),
    scales: [0, 1, 2].map((k) => bytes.readDoubleLE(scalesStart + 8 * k)),
    values: file.samples({ offset, columns, rows, type, littleEndian: true }),
  };
}

const numberIn = (word = "") => plainNumber(word.replace(",", "."));

function readText(file: InstrumentFile): Stored {
  const [header, body, trailer] = decodeText(file.bytes, file).split(/^[ \t]*\*/m, 3);
  if (body === undefined) file.refuse('is truncated: no line with a "*" ends its header');
  const field = (name: string) =>
    new RegExp(String.raw`^[ \t]*${name}[ \t]*=(.*)`, "im").exec(header)?.[1].trim();
  const number = (name: string) => {
    const value = numberIn(field(name));
    return Number.isNaN(value) ? file.refuse(`gives no number for ${name} in its header`) : value;
  };
  if (numberIn(field("Compression")) > 0) file.refuse(COMPRESSED);
  const [columns, rows] = [number("NumPoints"), number("NumProfiles")];
  file.requireSize(columns, rows);
  // Each value takes a digit and a space at least.
  file.requireBytes(2 * columns * rows);
  const values = newSamples(columns, rows, file.name);
  let count = 0;
  for (const [word] of body.matchAll(/\S+/g)) {
    const value = numberIn(word);
    if (Number.isNaN(value) && !/^(bad|nan)$/i.test(word)) {
      const profile = Math.floor(count / columns) + 1;
      file.refuse(`has "${word.slice(0, 30)}" in place of a height, in profile ${profile}`);
    }
    values[count++] = value;
  }
  if (count !== values.length) {
    file.refuse(`holds ${count} heights, where its header states ${columns} × ${rows}`);
  }
  if (trailer === undefined && /\S/.test(body.at(-1)!))
    file.refuse("is truncated in its last line");
  return {
    ...{ columns, rows, values },
    maker: field("ManufacID") ?? "",
    scales: ["Xscale", "Yscale", "Zscale"].map(number),
    dataType: numberIn(field("DataType")),
  };
}

export function readSdf(file: InstrumentFile): Reading {
  const isBinary = file.bytes.toString("latin1", 0, 1) === "b";
  const { maker, columns, rows, scales, dataType, values } = (isBinary ? readBinary : readText)(
    file,
  );
  const [dx, dy, zScale] = scales.map(inMicrometres);
  if (!(Number.isFinite(zScale) && zScale !== 0)) file.refuse(`has a height scale of ${zScale}`);
  blankCode(values, DATA_TYPES[dataType]?.[1]);
  for (let i = 0; i < values.length; i++) values[i] *= zScale;
  return {
    // A lone profile need not say how far apart its rows would be.
    surface: {
      ...{ columns, rows, x0: 0, y0: 0, dx, dy: rows === 1 ? dx : dy },
      ...{ xyUnit: "um", zUnit: "um", values },
    },
    header: maker ? { Maker: maker } : undefined,
  };
}
