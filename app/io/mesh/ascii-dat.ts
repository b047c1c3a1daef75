// Results of a 2dm as text. One pass finds where each step lies, and its numbers are read on demand.
import { plainNumber } from "../../common/numbers.ts";
import { baseName, stem } from "../../common/paths.ts";
import { readBytes, requireFile } from "../system/files.ts";
import { decodeText } from "../text/decode.ts";
import { type Words } from "../text/words.ts";
import { damagedFile, warnIncomplete, wordsBetween, type Warnings } from "./reading.ts";
import { HOUR, secondsPerUnit, type ResultArrays } from "./results.ts";

interface Step {
  time: number;
  /** The bytes that follow its TS card, and the line of that card. */
  start: number;
  end: number;
  line: number;
  flags: number;
  values: number;
}

interface Block {
  name?: string;
  kind: ResultArrays["kind"];
  statedValues?: number;
  noValue?: number;
  steps: Step[];
}

const CR = 13;
const LF = 10;
/** So many lines of one width show that a file has fixed columns. */
const FIXED_WIDTH_LINES = 20;

const takesNaN = (words: Words) =>
  words.takes("NaN") || words.takes("nan") || words.takes("NAN") || words.takes("-nan");

/**
 * Counts the lines of numbers after a TS card, and stops at the next card.
 * A last line that the end of the file has visibly cut short does not count.
 */
function countLines(path: string, words: Words): number {
  let lines = 0;
  let start = 0;
  let width = 0;
  let equalWidths = 0;
  while (words.nextLine()) {
    const { position } = words;
    if (!words.hasWordInLine()) continue;
    if (words.startsWithLetter() && !takesNaN(words)) return lines;
    equalWidths = position - start === width ? equalWidths + 1 : 0;
    width = position - start;
    start = position;
    lines++;
  }
  if (equalWidths < FIXED_WIDTH_LINES) return lines;
  const [last] = readBytes(path, words.size - 1, 1);
  const lineBreak = readBytes(path, start - 2, 1)[0] === CR ? 2 : 1;
  const isCut = last !== LF && last !== CR && words.size - start < width - lineBreak;
  return isCut ? lines - 1 : lines;
}

function readStep(path: string, step: Step, kind: Block["kind"]) {
  const words = wordsBetween(path, step.start, step.end);
  words.line = step.line;
  const next = () => (takesNaN(words) ? NaN : words.number());
  const nextLine = () => {
    if (!words.nextLine() || !words.hasWord()) throw words.refusal("the step ends early");
  };
  const flags = step.flags > 0 ? new Uint8Array(step.flags) : undefined;
  for (let i = 0; flags && i < flags.length; i++) {
    nextLine();
    flags[i] = words.number() === 0 ? 0 : 1;
  }
  const components = Array.from(
    { length: kind === "vector" ? 2 : 1 },
    () => new Float64Array(step.values),
  );
  for (let i = 0; i < step.values; i++) {
    nextLine();
    for (const values of components) values[i] = next();
  }
  return { components, flags };
}

/** Drops a last step that the end of the file cuts short. Any other step of odd length is damage. */
function keepWholeSteps(path: string, block: Block, size: number, feedback: Warnings): void {
  const { steps, statedValues } = block;
  const last = steps[steps.length - 1];
  const expected = steps.length > 1 ? steps[0].values : (statedValues ?? 1);
  if (last.end === size && last.values < expected) {
    steps.pop();
    warnIncomplete(path, steps.length, feedback);
  }
  const flags = steps.find((step) => step.flags > 0)?.flags;
  const odd = steps.find(
    (step) =>
      step.values !== steps[0].values ||
      step.values < 1 ||
      (step.flags > 0 && step.flags !== flags),
  );
  if (odd) throw damagedFile(path, `the step at line ${odd.line} has too few or too many values`);
}

/** @param faces the number of flags, where the file does not state it */
export function readAsciiDat(path: string, faces: number, feedback: Warnings): ResultArrays[] {
  const { size } = requireFile(path);
  const words = wordsBetween(path, 0, size);
  const arrays: ResultArrays[] = [];
  let block: Block = { kind: "scalar", steps: [] };
  let flagCount = faces;
  let seconds = HOUR;
  let julianDay: number | undefined;

  const endBlock = () => {
    const { name, kind, noValue, steps } = block;
    if (steps.length > 0) keepWholeSteps(path, block, size, feedback);
    block = { kind: "scalar", steps: [] };
    if (steps.length === 0) return;
    arrays.push({
      name: name || stem(path),
      kind,
      noValue,
      julianDay,
      length: steps[0].values,
      flagCount: steps.find((step) => step.flags > 0)?.flags ?? 0,
      times: steps.map(({ time }) => time * seconds),
      read: (step) => readStep(path, steps[step], kind),
    });
  };
  const addStep = () => {
    const { line, position: start } = words;
    const first = words.hasWordInLine() ? words.number() : NaN;
    const hasStatus = words.hasWordInLine();
    const time = hasStatus ? words.number() : first;
    const flags = hasStatus && first !== 0 ? flagCount : 0;
    const values = countLines(path, words) - flags;
    block.steps.push({ time, start, end: words.position, line, flags, values });
  };
  const setKind = (kind: Block["kind"]) => {
    if (kind !== block.kind && block.steps.length > 0) endBlock();
    block.kind = kind;
    const noValue = /NaN=\s*([^\s"]+)/.exec(words.restOfLine());
    if (noValue) block.noValue = plainNumber(noValue[1]);
  };
  const setName = () => {
    const start = words.position;
    words.restOfLine();
    const text = decodeText(readBytes(path, start, words.position - start), {
      name: baseName(path),
    });
    const name = text.replaceAll('"', "").trim();
    if (block.steps.length > 0 && name !== block.name) {
      const { kind } = block;
      endBlock();
      block.kind = kind;
    }
    block.name = name;
  };

  while (words.hasWord()) {
    const card = words.word().replace("\ufeff", "").toUpperCase();
    if (card === "TS") {
      addStep();
      continue;
    }
    if (card === "SCALAR" || card === "BEGSCL") setKind("scalar");
    else if (card === "VECTOR" || card === "BEGVEC") setKind("vector");
    else if (card === "ENDDS") endBlock();
    else if (card === "NAME") setName();
    else if (card === "ND") block.statedValues = words.number();
    else if (card === "NC") flagCount = Math.max(0, Math.trunc(words.number()));
    else if (card === "TIMEUNITS") seconds = secondsPerUnit(path, words.restOfLine());
    else if (card === "RT_JULIAN") julianDay = words.number();
    if (!words.nextLine()) break;
  }
  endBlock();
  return arrays;
}
