// The GPS messages of an ArduPilot DataFlash log, as text or binary. A log describes its own
// messages, and their fields differ between firmware versions, so all goes by name.
import type { Feedback } from "../../../../common/feedback.ts";
import { plainNumber } from "../../../../common/numbers.ts";
import { readBytes, requireFile } from "../../../../io/system/files.ts";
import { Words } from "../../../../io/text/words.ts";

export interface GpsMessage {
  /** NaN where a field is not a number. */
  fields: Map<string, number>;
  whole: boolean;
}

/** Those of logs from before messages were described. */
const OLDEST_FIELDS = ["Time", "NSats", "Lat", "Lng", "RelAlt", "Alt", "Spd", "GCrs"];

export const isTextLog = (head: string) =>
  /^(FMT, *\d+,|GPS(,[^,\n]*){8}|Ardu(Copter|Plane) )/m.test(head);

export function* textMessages(path: string, { progress }: Feedback): Generator<GpsMessage> {
  // Logs are strewn with stray bytes, of which a warning about the encoding would say nothing useful.
  using words = new Words(path, "", { progress, warn() {} });
  let names = OLDEST_FIELDS;
  do {
    if (!words.startsWith("GPS") && !words.startsWith("FMT")) continue;
    const [kind, ...cells] = words
      .restOfLine()
      .split(",")
      .map((cell) => cell.trim());
    if (kind === "FMT" && cells[2] === "GPS") names = cells.slice(4).filter(Boolean);
    if (kind !== "GPS") continue;
    const fields = new Map(names.map((name, i) => [name, plainNumber(cells[i])]));
    yield { fields, whole: Boolean(cells[names.length - 1]) };
  } while (words.nextLine());
}

const SIGNATURE = Buffer.of(0xa3, 0x95);
const HEAD_BYTES = 3;
const FORMAT = { type: 128, bytes: 89 };
const LONGEST_RECORD_BYTES = 255;
const WINDOW_BYTES = 2 ** 22;

export const isBinaryLog = (head: Buffer) => head.subarray(0, 2).equals(SIGNATURE);

type FieldType = [bytes: number, read?: (from: Buffer, at: number) => number];
const whole = (bytes: number, signed: boolean, divisor = 1): FieldType => [
  bytes,
  (from, at) => (signed ? from.readIntLE(at, bytes) : from.readUIntLE(at, bytes)) / divisor,
];

// prettier-ignore
const FIELD_TYPES: Record<string, FieldType | undefined> = {
  b: whole(1, true), B: whole(1, false), M: whole(1, false),
  h: whole(2, true), H: whole(2, false), c: whole(2, true, 100), C: whole(2, false, 100),
  i: whole(4, true), I: whole(4, false), e: whole(4, true, 100), E: whole(4, false, 100),
  L: whole(4, true, 1e7),
  q: [8, (from, at) => Number(from.readBigInt64LE(at))],
  Q: [8, (from, at) => Number(from.readBigUInt64LE(at))],
  f: [4, (from, at) => from.readFloatLE(at)],
  d: [8, (from, at) => from.readDoubleLE(at)],
  g: [2], n: [4], N: [16], Z: [64], a: [64],
};

function decode(record: Buffer, types: string, names: string[]): GpsMessage {
  const fields = new Map<string, number>();
  let at = HEAD_BYTES;
  for (const [i, name] of names.entries()) {
    const [bytes = Infinity, read] = FIELD_TYPES[types[i]] ?? [];
    if (at + bytes > record.length) return { fields, whole: false };
    fields.set(name, read?.(record, at) ?? NaN);
    at += bytes;
  }
  return { fields, whole: true };
}

export function* binaryMessages(path: string, feedback: Feedback): Generator<GpsMessage> {
  const { size } = requireFile(path);
  /** By type, and 0 for one that has not been described. */
  const lengths = new Uint8Array(256);
  lengths[FORMAT.type] = FORMAT.bytes;
  let gps: { type: number; types: string; names: string[] } | undefined;
  for (let start = 0; start < size;) {
    feedback.progress(start / size);
    const bytes = readBytes(path, start, WINDOW_BYTES + LONGEST_RECORD_BYTES);
    const text = (from: number, length: number) =>
      bytes.toString("latin1", from, from + length).split("\0")[0];
    let at = 0;
    while (at < Math.min(WINDOW_BYTES, bytes.length)) {
      const type = bytes[at + 2];
      const length = bytes[at] === SIGNATURE[0] && bytes[at + 1] === SIGNATURE[1] && lengths[type];
      if (!length || length < HEAD_BYTES) {
        at++;
        continue;
      }
      if (at + length > bytes.length) return;
      if (type === gps?.type) yield decode(bytes.subarray(at, at + length), gps.types, gps.names);
      else if (type === FORMAT.type && bytes[at + 3] !== FORMAT.type) {
        lengths[bytes[at + 3]] = bytes[at + 4];
        if (text(at + 5, 4) === "GPS") {
          gps = {
            type: bytes[at + 3],
            types: text(at + 9, 16),
            names: text(at + 25, 64).split(","),
          };
        }
      }
      at += length;
    }
    start += at || size;
  }
}
