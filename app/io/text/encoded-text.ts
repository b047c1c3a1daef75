// Text files of any size and encoding, read in chunks of UTF-8.
import { baseName } from "../../common/paths.ts";
import { Refusal } from "../../common/errors.ts";
import { silent, type Feedback } from "../../common/feedback.ts";
import { readBytes, requireFile } from "../system/files.ts";
import { Decoder, isPlainAscii, requireEncoding } from "./decode.ts";

const CHUNK_BYTES = 2 ** 20;
const TAIL_BYTES = 1000;
/** For a file that is held as one string. The runtime's own limit is twice as high. */
const MAX_TEXT_BYTES = 2 ** 28;

const [CTRL_Z, CR, LF] = Buffer.from("\x1a\r\n");
const BLANKS = new Set(Buffer.from(" \t\r\n"));

/** DOS programs, data loggers and the `copy` command end a text with Ctrl-Z. */
function endOfText(path: string, size: number): number {
  const start = Math.max(0, size - TAIL_BYTES);
  const tail = readBytes(path, start, TAIL_BYTES);
  const last = tail.findLastIndex((byte) => ![CTRL_Z, CR, LF].includes(byte));
  const mark = tail.indexOf(CTRL_Z, last + 1);
  return mark < 0 ? size : start + mark;
}

/** Each ends at a blank, so that no word is cut, and is valid only until the next. */
function* fileChunks(path: string, end: number): Generator<Buffer> {
  const store = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, end));
  for (let position = 0; position < end;) {
    let chunk = readBytes(path, position, Math.min(CHUNK_BYTES, end - position), store);
    if (chunk.length === 0) return;
    if (position + chunk.length < end) {
      chunk = chunk.subarray(0, chunk.findLastIndex((byte) => BLANKS.has(byte)) + 1 || undefined);
    }
    position += chunk.length;
    yield chunk;
  }
}

export class EncodedText {
  readonly name: string;
  readonly size: number;
  private readonly end: number;
  /** Settled by the first chunk that is not plain ASCII. */
  private chosen?: string;
  private readonly warnings = new Set<string>();

  constructor(
    private readonly path: string,
    private readonly given?: string,
    private readonly feedback: Feedback = silent,
  ) {
    this.name = baseName(path);
    this.size = requireFile(path).size;
    this.end = endOfText(path, this.size);
    if (given) requireEncoding(given, this.name);
  }

  /** As far as the file has been read. */
  get encoding(): string {
    return this.chosen ?? this.given ?? "utf-8";
  }

  /** The text as UTF-8, in chunks of whole characters. Each is valid only until the next. */
  *chunks(onProgress?: (fraction: number) => void): Generator<Buffer> {
    const feedback = { ...silent, warn: (message: string) => this.warnOnce(message) };
    const decoder = new Decoder({ name: this.name, encoding: this.given || undefined, feedback });
    decoder.encoding = this.chosen;
    let done = 0;
    for (const chunk of fileChunks(this.path, this.end)) {
      onProgress?.(done / this.size);
      done += chunk.length;
      // Most of a large table is digits, which are passed on uncopied.
      if (/^(utf-8|windows-1252)$/.test(this.encoding) && isPlainAscii(chunk)) {
        yield chunk;
        continue;
      }
      const text = decoder.decode(chunk, done < this.end);
      this.chosen = decoder.encoding;
      if (decoder.isFlawed && this.given) {
        throw new Refusal(
          `${this.name} is not valid ${this.encoding} text. Set “Encoding” ("encoding") to the one it was saved in, or save it again as UTF-8.`,
        );
      }
      yield Buffer.from(text);
    }
  }

  /** The first chunk as a string, from which a reader can tell the format. */
  get head(): string {
    const [chunk = ""] = this.chunks();
    return chunk.toString();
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

  /** A table is read several times over. */
  private warnOnce(message: string): void {
    if (!this.warnings.has(message)) this.feedback.warn(message);
    this.warnings.add(message);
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
