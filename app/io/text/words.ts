// Reads a text file of any size word by word, for formats with a grammar of their own. It works on
// bytes, and makes no string of a plain number.
import { Refusal } from "../../common/errors.ts";
import { silent, type Feedback } from "../../common/feedback.ts";
import { plainNumber } from "../../common/numbers.ts";
import { EncodedText } from "./encoded-text.ts";
import { quoted } from "../table/row.ts";

const [LF, CR, SPACE, HASH, PLUS, MINUS, POINT, ZERO, LOWER_E] = Buffer.from("\n\r #+-.0e");
const [LOWER_A, LOWER_Z] = Buffer.from("az");
const LOWER_CASE_BIT = 0x20;
/** No word or name is longer, so this much is always kept ahead. */
const LONGEST_BYTES = 2 ** 14;

/** A whole number below 2⁵³ and these powers are exact, so one step rounds rightly (Clinger 1990). */
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** Bytes that are read as they are, for a format whose words are ASCII. */
export interface RawText {
  name: string;
  size: number;
  chunks(): Generator<Buffer>;
}

export class Words {
  readonly name: string;
  readonly size: number;
  /** From 1. */
  line = 1;
  private readonly chunks: Generator<Buffer>;
  /** Ends with a line break that is not the file's, at which every scan stops. */
  private bytes = Buffer.from("\n");
  private at = 0;
  private end = 0;
  private exhausted = false;
  private received = 0;

  /** @param cure ends every refusal */
  constructor(
    source: string | RawText,
    private readonly cure: string,
    feedback: Feedback = silent,
  ) {
    const text = typeof source === "string" ? new EncodedText(source, undefined, feedback) : source;
    this.name = text.name;
    this.size = text.size;
    this.chunks = text.chunks((fraction) => feedback.progress(fraction));
  }

  /** How many bytes lie behind. */
  get position(): number {
    return this.received - (this.end - this.at);
  }

  private fill(): void {
    while (!this.exhausted && this.end - this.at < LONGEST_BYTES) {
      const { done, value } = this.chunks.next();
      this.exhausted = Boolean(done);
      if (done) return;
      this.received += value.length;
      this.bytes = Buffer.concat([this.bytes.subarray(this.at, this.end), value, Buffer.of(LF)]);
      this.at = 0;
      this.end = this.bytes.length - 1;
    }
  }

  /** Moves to the next word of this line, if it has one. */
  hasWordInLine(): boolean {
    for (;;) {
      if (this.end - this.at < LONGEST_BYTES) this.fill();
      const byte = this.bytes[this.at];
      if (byte > SPACE) return true;
      if (byte === LF || byte === CR) return false;
      this.at++;
    }
  }

  /** Moves to the start of the next line. False at the end of the file. */
  nextLine(): boolean {
    for (;;) {
      const { bytes } = this;
      let { at } = this;
      while (bytes[at] !== LF && bytes[at] !== CR) at++;
      this.at = at;
      const isReal = at < this.end;
      this.fill();
      if (isReal) break;
      if (this.at === this.end) return false;
    }
    this.at += this.bytes[this.at] === CR && this.bytes[this.at + 1] === LF ? 2 : 1;
    this.at = Math.min(this.at, this.end);
    this.line++;
    return true;
  }

  /** Moves to the next word, past blank lines and comments, which start with `#`. */
  hasWord(): boolean {
    while (!this.hasWordInLine() || this.bytes[this.at] === HASH) {
      if (!this.nextLine()) return false;
    }
    return true;
  }

  /** Whether the line goes on with these letters. */
  startsWith(letters: string): boolean {
    if (!this.hasWordInLine()) return false;
    for (let i = 0; i < letters.length; i++) {
      if (this.bytes[this.at + i] !== letters.charCodeAt(i)) return false;
    }
    return true;
  }

  /** Whether the line goes on with any letter from A to Z. */
  startsWithLetter(): boolean {
    if (!this.hasWordInLine()) return false;
    const letter = this.bytes[this.at] | LOWER_CASE_BIT;
    return letter >= LOWER_A && letter <= LOWER_Z;
  }

  /** Moves past the next word, if it is this one. */
  takes(word: string): boolean {
    if (!this.startsWith(word) || this.bytes[this.at + word.length] > SPACE) return false;
    this.at += word.length;
    return true;
  }

  /** The next word of this line. */
  word(): string {
    if (!this.hasWordInLine()) throw this.refusal("the line is truncated");
    const start = this.at;
    while (this.bytes[this.at] > SPACE) this.at++;
    return this.bytes.toString("utf8", start, this.at);
  }

  /** Trimmed. It stays in this line. */
  restOfLine(): string {
    this.hasWordInLine();
    const start = this.at;
    while (this.bytes[this.at] !== LF && this.bytes[this.at] !== CR) this.at++;
    return this.bytes.toString("utf8", start, this.at).trim().normalize();
  }

  /** The next word of this line, which has to be a number. */
  number(): number {
    const quick = this.hasWordInLine() ? this.shortNumber() : NaN;
    if (!Number.isNaN(quick)) return quick;
    const word = this.word();
    const value = plainNumber(word);
    if (!Number.isNaN(value)) return value;
    throw this.refusal(`${quoted(word)} is not a number, so the file is damaged or truncated`);
  }

  /** NaN, without moving on, for anything but a number of up to 15 digits. */
  private shortNumber(): number {
    const { bytes } = this;
    let { at } = this;
    const sign = bytes[at] === MINUS ? -1 : 1;
    if (sign < 0) at++;
    let whole = 0;
    let digits = 0;
    let beforePoint = -1;
    for (; ; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >= 0 && digit <= 9) {
        whole = whole * 10 + digit;
        digits++;
      } else if (bytes[at] === POINT && beforePoint < 0) beforePoint = digits;
      else break;
    }
    let power = beforePoint < 0 ? 0 : beforePoint - digits;
    if ((bytes[at] | LOWER_CASE_BIT) === LOWER_E) {
      const direction = bytes[++at] === MINUS ? -1 : 1;
      if (direction < 0 || bytes[at] === PLUS) at++;
      const first = at;
      let exponent = 0;
      while (bytes[at] >= ZERO && bytes[at] <= ZERO + 9)
        exponent = exponent * 10 + bytes[at++] - ZERO;
      if (at === first) return NaN;
      power += direction * exponent;
    }
    if (digits === 0 || digits > 15 || bytes[at] > SPACE || Math.abs(power) > 22) return NaN;
    this.at = at;
    return sign * (power < 0 ? whole / POWERS_OF_TEN[-power] : whole * POWERS_OF_TEN[power]);
  }

  refusal(problem: string): Refusal {
    return new Refusal(`${this.name}, line ${this.line}: ${problem}. ${this.cure}`);
  }

  [Symbol.dispose](): void {
    this.chunks.return(undefined);
  }
}
