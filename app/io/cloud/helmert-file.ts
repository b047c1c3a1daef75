// The seven parameters of a Helmert transform in a file: our CSV, or Ecosynth's bare numbers.
import { plainNumber } from "../../common/numbers.ts";
import type { Crs } from "../../contract/data.ts";
import { baseName } from "../../common/paths.ts";
import { Refusal } from "../../common/errors.ts";
import type { Feedback } from "../../common/feedback.ts";
import type { HelmertParameters } from "../../math/geometry/helmert.ts";
import { crsOfText } from "../crs/crs.ts";
import { openTable, readText, writeCsv } from "../table/index.ts";

const NAMES = ["omega", "phi", "kappa", "scale", "tx", "ty", "tz"] as const;
const HEADERS = NAMES.map((name, i) => (i < 3 ? `${name}_deg` : name));

const named = (values: number[]) =>
  Object.fromEntries(NAMES.map((name, i) => [name, values[i]])) as HelmertParameters;

export function writeHelmertFile(path: string, parameters: HelmertParameters, crs: Crs | null) {
  return writeCsv(path, [...HEADERS, "crs"], [[...NAMES.map((name) => parameters[name]), crs]]);
}

function readHelmertTable(path: string, feedback: Feedback) {
  const table = openTable(path, { required: HEADERS, feedback });
  const [columns, crsColumn] = [HEADERS.map((header) => table.column(header)), table.find("crs")];
  const data = table.read({ numbers: columns, texts: [crsColumn] });
  if (data.length !== 1) {
    throw new Refusal(
      `${table.label} has ${data.length} rows of parameters. Keep only one.`,
      "helmert",
    );
  }
  const empty = columns.find((column) => Number.isNaN(data.numbers(column)[0]));
  if (empty) throw data.refusal(0, empty, "has no value. Fill it in.");
  const stated = crsColumn && data.texts(crsColumn)[0];
  const crs = stated ? crsOfText(stated) : null;
  if (stated && !crs)
    throw data.refusal(0, crsColumn, "is not a known CRS. Correct it, or leave it empty.");
  return { parameters: named(columns.map((column) => data.numbers(column)[0])), crs };
}

/** `crs` is undefined for Ecosynth's file, which cannot name one. */
export function readHelmertFile(
  path: string,
  feedback: Feedback,
): { parameters: HelmertParameters; crs?: Crs | null } {
  const text = readText(path).replace(/^#.*/gm, "").trim();
  const values = text.split(/[\s,]+/).map((word) => plainNumber(word));
  if (values.some(Number.isNaN)) return readHelmertTable(path, feedback);
  if (values.length !== NAMES.length) {
    throw new Refusal(
      `${baseName(path)} has ${values.length} numbers. It needs seven: omega, phi and kappa in radians, scale, tx, ty and tz.`,
      "helmert",
    );
  }
  return { parameters: named(values.map((value, i) => (i < 3 ? (value * 180) / Math.PI : value))) };
}
