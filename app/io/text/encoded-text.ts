// From the bytes of a text file, in whatever encoding, to UTF-8.
import { isAscii, isUtf8 } from "node:buffer";
import fs from "node:fs";
import { baseName } from "../../common/paths.ts";
import { Refusal } from "../../common/errors.ts";
import { silent, type Feedback } from "../../common/feedback.ts";
import { readBytes, requireFile } from "../system/files.ts";

const CHUNK_BYTES = 2 ** 20;
const SNIFFED_BYTES = 1000;
/** For a file that is held as one string. The runtime's own limit is twice as high. */
const MAX_TEXT_BYTES = 2 ** 28;

const [CTRL_Z, CR, LF] = Buffer.from("\x1a\r\n");

const WINDOWS = "windows-1252";
const MARKS = { "utf-8": "efbbbf", "utf-16le": "fffe", "utf-16be": "feff" };

/** The well-formed sequences of RFC 3629, in bytes read as Latin-1; else a single high byte. */
const NON_ASCII =
  /[\xC2-\xDF][\x80-\xBF]|(?:\xE0[\xA0-\xBF]|\xED[\x80-\x9F]|[\xE1-\xEC\xEE\xEF][\x80-\xBF])[\x80-\xBF]|(?:\xF0[\x90-\xBF]|[\xF1-\xF3][\x80-\xBF]|\xF4[\x80-\x8F])[\x80-\xBF]{2}|[\x80-\xFF]/g;

/** No chunk but the last ends inside a UTF-8 character. Each is valid only until the next. */
function* fileChunks(
  path: string,
  start: number,
  end: number,
  size = CHUNK_BYTES,
): Generator<Buffer> {
  const file = fs.openSync(path, "r");
  try {
    const chunk = Buffer.allocUnsafe(size);
    for (let position = start; ;) {
      let length = fs.readSync(file, chunk, 0, Math.min(size, end - position), position);
      if (length === 0) return;
      if (length === size) {
        const lead = chunk.subarray(-3).findLastIndex((byte) => byte >= 0xc0);
        if (lead >= 0) length -= 3 - lead;
      }
      position += length;
      yield chunk.subarray(0, length);
    }
  } finally {
    fs.closeSync(file);
  }
}

function unmarkedUtf16(head: Buffer): string | undefined {
  const zeros = [0, 0];
  head.forEach((byte, i) => (zeros[i % 2] += Number(byte === 0)));
  if (zeros[0] + zeros[1] <= head.length / 4) return undefined;
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

/** DOS programs, data loggers and the `copy` command end a text with Ctrl-Z. */
function endOfText(path: string, size: number): number {
  const start = Math.max(0, size - SNIFFED_BYTES);
  const tail = readBytes(path, start, SNIFFED_BYTES);
  const last = tail.findLastIndex((byte) => ![CTRL_Z, CR, LF].includes(byte));
  const mark = tail.indexOf(CTRL_Z, last + 1);
  return mark < 0 ? size : start + mark;
}

function canonicalName(label: string): string {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    throw new Refusal(
      `The encoding "${label}" is not known. Give one such as utf-8, windows-1251 or shift_jis.`,
    );
  }
}

// Without `stream`, some releases of Node decode this as Latin-1, which has no euro sign or dashes.
const windowsDecoder = new TextDecoder(WINDOWS);
const fromWindows = (bytes: Buffer) => windowsDecoder.decode(bytes, { stream: true });

/** Reads the bytes that are not valid UTF-8 as Windows-1252. */
export function mendedUtf8(chunk: Buffer): string {
  return chunk.toString("latin1").replace(NON_ASCII, (found) => {
    const bytes = Buffer.from(found, "latin1");
    return bytes.length > 1 ? bytes.toString() : fromWindows(bytes);
  });
}

export class EncodedText {
  readonly name: string;
  readonly size: number;
  private readonly start: number;
  private readonly end: number;
  /** Named by a byte-order mark or by the user, or UTF-16 by its zeros. */
  private readonly stated?: string;
  private guessed?: string;

  constructor(
    private readonly path: string,
    label?: string,
    private readonly feedback: Feedback = silent,
  ) {
    this.name = baseName(path);
    this.size = requireFile(path).size;
    const head = readBytes(path, 0, SNIFFED_BYTES);
    const given = label ? canonicalName(label) : undefined;
    const [marked, mark = ""] =
      Object.entries(MARKS).find(([, mark]) => head.toString("hex", 0, 3).startsWith(mark)) ?? [];
    this.start = mark.length / 2;
    // A file that is marked as UTF-8 may still have had a line pasted in from elsewhere.
    this.stated = marked === "utf-8" ? undefined : (marked ?? given ?? unmarkedUtf16(head));
    this.end = this.stated?.startsWith("utf-16") ? this.size : endOfText(path, this.size);
  }

  /** As far as the file has been read. */
  get encoding(): string {
    return this.stated ?? this.guessed ?? "utf-8";
  }

  /** The text as UTF-8, in chunks of whole characters. Each is valid only until the next. */
  *chunks(onProgress?: (fraction: number) => void): Generator<Buffer> {
    const { stated } = this;
    const decoder = stated && stated !== WINDOWS && new TextDecoder(stated, { fatal: true });
    let done = 0;
    for (const chunk of fileChunks(this.path, this.start, this.end)) {
      onProgress?.(done / this.size);
      done += chunk.length;
      if (decoder) yield this.strictly(() => decoder.decode(chunk, { stream: true }));
      else if (isAscii(chunk)) yield chunk;
      else if ((stated ?? this.guess()) === WINDOWS) yield Buffer.from(fromWindows(chunk));
      else yield isUtf8(chunk) ? chunk : Buffer.from(mendedUtf8(chunk));
    }
    if (decoder) yield this.strictly(() => decoder.decode());
  }

  /** A guess from its first lines. */
  get roughLines(): number {
    const head = readBytes(this.path, 0, 2 ** 16).toString("latin1");
    return Math.ceil((head.split("\n").length * this.size) / Math.max(1, head.length));
  }

  includes(character: string): boolean {
    for (const chunk of this.chunks()) if (chunk.includes(character)) return true;
    return false;
  }

  private strictly(decode: () => string): Buffer {
    try {
      return Buffer.from(decode());
    } catch {
      throw new Refusal(
        `${this.name} is not valid ${this.stated} text. Set the encoding option to the one it was saved in, or save it again as UTF-8.`,
      );
    }
  }

  /** This takes a look at the whole file, so it waits for the first byte that is not ASCII. */
  private guess(): string {
    if (this.guessed) return this.guessed;
    let flawless = true;
    for (const chunk of fileChunks(this.path, this.start, this.end)) flawless &&= isUtf8(chunk);
    if (flawless) return (this.guessed = "utf-8");

    let lead = 0;
    for (const chunk of fileChunks(this.path, this.start, this.end)) {
      for (const [found] of chunk.toString("latin1").matchAll(NON_ASCII)) {
        lead += found.length > 1 ? 1 : -1;
      }
    }
    const mostlyUtf8 = lead > 0 || this.start > 0;
    this.feedback.warn(
      `${this.name} is not valid UTF-8, so ${mostlyUtf8 ? "a few of its characters were" : "it was"} ` +
        "read as Windows-1252. If letters look wrong, set the encoding option.",
    );
    return (this.guessed = mostlyUtf8 ? "utf-8" : WINDOWS);
  }
}

/** A whole text file, such as a log or a model's settings, in NFC and with LF as its line end. */
export function readText(
  path: string,
  { encoding, feedback }: { encoding?: string; feedback?: Feedback } = {},
): string {
  const text = new EncodedText(path, encoding, feedback);
  if (text.size > MAX_TEXT_BYTES) {
    throw new Refusal(
      `${text.name} is larger than ${MAX_TEXT_BYTES / 2 ** 20} MB, the limit for a text file of this kind. Check that it is the right file.`,
    );
  }
  return Array.from(text.chunks(), (chunk) => chunk.toString())
    .join("")
    .replace(/\r\n?/g, "\n")
    .normalize();
}
