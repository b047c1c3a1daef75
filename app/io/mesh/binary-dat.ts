// Results of a 2dm as little-endian cards, each a number with what follows it.
import { baseName, stem } from "../../common/paths.ts";
import { requireFile } from "../system/files.ts";
import { decodeText } from "../text/decode.ts";
import {
  asReals,
  column,
  damagedFile,
  readExactly,
  warnIncomplete,
  type Warnings,
} from "./reading.ts";
import { HOUR, secondsPerUnit, type ResultArrays } from "./results.ts";

const CARD = {
  objectType: 100,
  realBytes: 110,
  flagBytes: 120,
  scalar: 130,
  vector: 140,
  vectorType: 150,
  objectId: 160,
  values: 170,
  flags: 180,
  name: 190,
  step: 200,
  end: 210,
  julianDay: 240,
  timeUnit: 250,
};
const NAME_BYTES = 40;

interface Layout {
  kind: ResultArrays["kind"];
  realBytes: number;
  flagBytes: number;
  values: number;
  flags: number;
}

interface Step {
  time: number;
  /** Where its flags start, or else its values. */
  start: number;
  hasFlags: boolean;
}

const flagsLength = (layout: Layout, step: Step) =>
  step.hasFlags ? layout.flags * layout.flagBytes : 0;
const valuesLength = ({ kind, values, realBytes }: Layout) =>
  values * realBytes * (kind === "vector" ? 2 : 1);

function readStep(path: string, layout: Layout, step: Step) {
  const what = `the step at byte ${step.start}`;
  const start = step.start + flagsLength(layout, step);
  const values = asReals(
    readExactly(path, start, valuesLength(layout), what),
    layout.realBytes,
    false,
  );
  const components =
    layout.kind === "vector" ? [column(values, 2, 0), column(values, 2, 1)] : [values];
  if (flagsLength(layout, step) === 0) return { components };
  const bytes = readExactly(path, step.start, flagsLength(layout, step), what);
  const flags = new Uint8Array(layout.flags);
  for (let i = 0; i < bytes.length; i++) flags[Math.floor(i / layout.flagBytes)] |= bytes[i];
  return { components, flags };
}

export function readBinaryDat(path: string, feedback: Warnings): ResultArrays[] {
  const { size } = requireFile(path);
  const arrays: ResultArrays[] = [];
  const layout: Layout = { kind: "scalar", realBytes: 4, flagBytes: 1, values: 0, flags: 0 };
  let steps: Step[] = [];
  let name = "";
  let seconds = HOUR;
  let julianDay: number | undefined;
  let at = 4;

  const take = (length: number) => readExactly(path, (at += length) - length, length, "its header");
  const integer = () => take(4).readInt32LE();
  /** A number of the layout, which all steps of a dataset share. */
  const setting = (isValid: (value: number) => boolean) => {
    const value = integer();
    if (isValid(value) && steps.length === 0) return value;
    throw damagedFile(path, `the size ${value}, at byte ${at - 4}, is impossible there`);
  };
  const endDataset = () => {
    if (steps.length === 0) return;
    const own = { layout: { ...layout }, steps };
    arrays.push({
      name: name || stem(path),
      kind: layout.kind,
      julianDay,
      length: layout.values,
      flagCount: steps.some(({ hasFlags }) => hasFlags) ? layout.flags : 0,
      times: steps.map(({ time }) => time * seconds),
      read: (step) => readStep(path, own.layout, own.steps[step]),
    });
    steps = [];
    name = "";
  };
  /** False if the file ends within the step. */
  const addStep = (): boolean => {
    if (at + layout.flagBytes + layout.realBytes > size) return false;
    const hasFlags = take(layout.flagBytes).some((byte) => byte !== 0);
    const [time] = asReals(take(layout.realBytes), layout.realBytes, false);
    const step = { time, start: at, hasFlags };
    at += flagsLength(layout, step) + valuesLength(layout);
    if (at <= size) steps.push(step);
    return at <= size;
  };

  while (size - at > 8) {
    const card = integer();
    if (card === CARD.step) {
      if (addStep()) continue;
      warnIncomplete(path, steps.length, feedback);
      break;
    } else if (card === CARD.scalar || card === CARD.vector) {
      endDataset();
      layout.kind = card === CARD.vector ? "vector" : "scalar";
    } else if (card === CARD.end) endDataset();
    else if (card === CARD.realBytes) layout.realBytes = setting((bytes) => [4, 8].includes(bytes));
    else if (card === CARD.flagBytes)
      layout.flagBytes = setting((bytes) => [1, 2, 4].includes(bytes));
    else if (card === CARD.values) layout.values = setting((count) => count > 0);
    else if (card === CARD.flags) layout.flags = setting((count) => count >= 0);
    else if (card === CARD.timeUnit) seconds = secondsPerUnit(path, String(integer()));
    else if (card === CARD.julianDay)
      julianDay = take(layout.flagBytes + 8).readDoubleLE(layout.flagBytes);
    else if (card === CARD.name) {
      const bytes = take(NAME_BYTES);
      const end = bytes.includes(0) ? bytes.indexOf(0) : NAME_BYTES;
      name = decodeText(bytes.subarray(0, end), { name: baseName(path) }).trim();
    } else if ([CARD.objectType, CARD.vectorType, CARD.objectId].includes(card)) integer();
    else throw damagedFile(path, `it has the unknown card ${card} at byte ${at - 4}`);
  }
  endDataset();
  return arrays;
}
