// The one place where bytes become text. jschardet names the encoding, and iconv-lite decodes it.
import { isAscii } from "node:buffer";
import { createRequire } from "node:module";
import type Iconv from "iconv-lite";
import type * as Jschardet from "jschardet";
import { Refusal } from "../../common/errors.ts";
import type { Feedback } from "../../common/feedback.ts";

// Together they take over a tenth of a second to start, so they are loaded on first use.
const load = createRequire(import.meta.url);
const iconv = () => load("iconv-lite") as typeof Iconv;
const chardet = () => (load("jschardet") as typeof Jschardet).chardet;

const CANDIDATES = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"];
/** jschardet's names for text with a byte-order mark, which overrules a stated encoding. */
const MARKED: Record<string, string | undefined> = { "utf-8-sig": "utf-8", "utf-16": "utf-16" };

export interface TextSource {
  /** For messages. */
  name: string;
  /** As the user or the format states it. */
  encoding?: string;
  feedback?: Feedback;
}

/** Such bytes need no decoder. The zeros of UTF-16 count as ASCII too. */
export const isPlainAscii = (bytes: Uint8Array) => isAscii(bytes) && !bytes.includes(0);

/** By the WHATWG labels, `latin1` is Windows-1252. DOS code pages are not among them. */
function standardName(label: string): string {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    return label;
  }
}

export const isKnownEncoding = (label: string): boolean =>
  iconv().encodingExists(standardName(label));

export function requireEncoding(label: string, name: string, parameter?: string): void {
  if (isKnownEncoding(label)) return;
  throw new Refusal(
    `${name} cannot be read: the encoding "${label}" is not known. Give one such as utf-8, windows-1251 or shift_jis.`,
    parameter,
  );
}

/** The encoding of the text from which `sample` is taken. A guess other than Unicode gives a warning. */
function chooseEncoding(sample: Uint8Array, { name, encoding, feedback }: TextSource): string {
  const options = { includeEncodings: CANDIDATES, maxBytes: sample.length + 1 };
  const found = chardet().detect(sample, options).encoding?.toLowerCase() ?? "utf-8";
  // The byte order is left to iconv-lite: jschardet takes swapped digits for Chinese.
  const chosen =
    MARKED[found] ?? (encoding ? standardName(encoding) : found.replace(/-[lb]e$/, ""));
  requireEncoding(chosen, name);
  if (!encoding && !chosen.startsWith("utf")) {
    feedback?.warn(
      `${name} is not valid UTF-8, so it was read as Windows-1252. If letters look wrong, set “Encoding” ("encoding"), or save it again as UTF-8.`,
    );
  }
  return chosen;
}

/** Decodes the pieces of one text. The first piece that is not plain ASCII settles its encoding. */
export class Decoder {
  encoding?: string;
  /** Whether some bytes were no characters in that encoding. */
  isFlawed = false;
  private stream?: ReturnType<typeof Iconv.getDecoder>;

  constructor(
    private readonly source: TextSource,
    sample?: Uint8Array,
  ) {
    if (sample) this.encoding = chooseEncoding(sample, source);
  }

  /** With `continues`, a character may run on into the next piece. */
  decode(bytes: Buffer, continues = false): string {
    if (!this.encoding && !this.source.encoding && isPlainAscii(bytes)) return bytes.toString();
    this.encoding ??= chooseEncoding(bytes, this.source);
    this.stream ??= iconv().getDecoder(this.encoding as Iconv.Encoding);
    const text = this.stream.write(bytes) + (continues ? "" : (this.stream.end() ?? ""));
    if (!continues) this.stream = undefined;
    if (!this.isFlawed && text.includes("\uFFFD")) {
      this.isFlawed = true;
      this.source.feedback?.warn(
        `${this.source.name} has characters that cannot be read as ${this.encoding}, which are shown as \uFFFD. Set “Encoding” ("encoding"), or save it again as UTF-8.`,
      );
    }
    return text;
  }
}

export const decodeText = (bytes: Buffer, source: TextSource) => new Decoder(source).decode(bytes);

/** What an XML declaration states, unless that is Unicode: editors leave it there whatever they save. */
export function xmlEncoding(bytes: Buffer): string | undefined {
  const head = bytes.toString("latin1", 0, 200);
  return /^\s*<\?xml[^>]*encoding=["'](?!utf-)([\w-]+)/i.exec(head)?.[1];
}
