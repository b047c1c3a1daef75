// The text of an ini: its lines, the spellings of older versions, and its values.
import type { ParamSpec } from "../../../contract/param-spec.ts";
import { placeOf } from "./keys.ts";

export type IniValue = string | number | boolean;

const RENAMED = new Map([
  ["output per vha river segment", "output per river segment"],
  ["adjacent segments", "adjectant segments"],
]);

/** These once switched the event model off. */
const OPPOSITES_OF_CURVE_NUMBER = ["only ws", "simplified model version"];

/** Case and surplus blanks mean nothing. */
function plain(text: string): string {
  return text
    .trim()
    .toLowerCase()
    .replace(/\s+/g, " ")
    .replace(/ ?\/ ?/g, "/")
    .replace(/^(buffer|forced? routing) ?0*(\d+)/, "$1 $2")
    .replace(/^force routing (?=\d)/, "forced routing ");
}

/** NaN for anything but a number, whose decimal mark may be a comma. */
export function parseNumber(text: string): number {
  return /^[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?$/i.test(text)
    ? Number(text.replace(",", "."))
    : NaN;
}

function parseBoolean(text: string): boolean | undefined {
  if (/^(1|true|yes)$/i.test(text)) return true;
  return /^(0|false|no)$/i.test(text) ? false : undefined;
}

/** A value in the type of its key. Text that is not of that type stays text, for a check to refuse. */
export function parseValue(spec: ParamSpec, text: string): IniValue {
  if (spec.kind === "boolean") return parseBoolean(text) ?? text;
  if (spec.kind === "number") return Number.isFinite(parseNumber(text)) ? parseNumber(text) : text;
  if (spec.kind !== "choice") return text;
  const word = plain(text) === "desmet1996" ? "mccool1987" : plain(text);
  return Object.keys(spec.options).find((option) => option.toLowerCase() === word) ?? text;
}

export function formatValue(value: IniValue): string {
  return String(typeof value === "boolean" ? Number(value) : value).replace(/[\r\n]+/g, " ");
}

/** A key by its present name, and its value without quotes. */
export function currentEntry(name: string, value: string): [key: string, value: string] {
  const key = plain(name);
  const text = value
    .trim()
    .replace(/^"(.*)"$/, "$1")
    .trim();
  if (!OPPOSITES_OF_CURVE_NUMBER.includes(key)) return [RENAMED.get(key) ?? key, text];
  const isOn = parseBoolean(text);
  return ["curve number", isOn === undefined ? text : formatValue(!isOn)];
}

interface IniLine {
  text: string;
  /** In small letters. */
  section: string;
  entry?: [key: string, value: string];
}

function parseLines(text: string): IniLine[] {
  let section = "";
  return text.split(/\r\n?|\n/).map((line) => {
    const trimmed = line.trim();
    const equals = trimmed.indexOf("=");
    if (trimmed.startsWith("[")) section = plain(trimmed.slice(1).split("]")[0]);
    if (/^[[;#]/.test(trimmed) || equals < 0) return { text: line, section };
    const [key, value] = currentEntry(trimmed.slice(0, equals), trimmed.slice(equals + 1));
    const numbered = `${section}/${key}`;
    return { text: line, section, entry: [placeOf(numbered) ? numbered : key, value] };
  });
}

/** The values by key, whatever their sections. The first occurrence wins. */
export function parseIni(text: string): Map<string, string> {
  const lines = parseLines(text);
  const values = new Map<string, string>();
  const offer = (key: string, value: string) => value && !values.has(key) && values.set(key, value);
  for (const { entry } of lines) if (entry) offer(...entry);
  // Versions 3 and 4 had these sections, and other defaults.
  if (lines.some(({ section }) => section === "user choices" || section === "variables")) {
    offer("curve number", "1");
    offer("create ktc map", "1");
  }
  return values;
}

function addEntry(lines: IniLine[], key: string, value: string): void {
  const { section: title, name } = placeOf(key)!;
  const section = plain(title);
  const line = { text: `${name} = ${value}`, section };
  const last = lines.findLastIndex((each) => each.section === section && each.text.trim() !== "");
  if (last >= 0) lines.splice(last + 1, 0, line);
  else lines.push({ text: "", section }, { text: `[${title}]`, section }, line);
}

/** Changes these keys in an ini's text. Comments, unknown keys and the order all stay. */
export function editIni(text: string, changes: Map<string, string>): string {
  const found = new Set<string>();
  const lines = parseLines(text.trimEnd()).flatMap((line) => {
    const key = line.entry?.[0];
    if (key === undefined || !changes.has(key)) return line;
    found.add(key);
    const written = line.text.split("=")[0].trimEnd();
    const name = plain(written) === placeOf(key)!.name ? written : placeOf(key)!.name;
    return changes.get(key) ? { ...line, text: `${name} = ${changes.get(key)}` } : [];
  });
  for (const [key, value] of changes) if (value && !found.has(key)) addEntry(lines, key, value);
  const edited = lines.map((line) => line.text).join("\n");
  return `${edited.trim()}\n`;
}
