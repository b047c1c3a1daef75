// The functions of text. Each is called only where none of its operands is no-data.
import { numberIn } from "../cells.ts";
import type { Arity } from "./parse.ts";

export interface TextFunction extends Arity {
  /** What each operand must be. The last stands for any further ones. */
  operands: ("text" | "number" | "any")[];
  gives: "text" | "number";
  run(...values: never[]): string | number | boolean;
}

const define = (
  operands: TextFunction["operands"],
  gives: TextFunction["gives"],
  run: TextFunction["run"],
): TextFunction => ({ takes: operands.length, operands, gives, run });

const ofText = (run: (text: string) => string) => define(["text"], "text", run);
const testOfText = (run: (text: string, part: string) => boolean) =>
  define(["text", "text"], "number", run);

export const TEXT_FUNCTIONS: Record<string, TextFunction> = {
  concat: { ...define(["any"], "text", (...parts: unknown[]) => parts.join("")), orMore: true },
  lower: ofText((text) => text.toLowerCase()),
  upper: ofText((text) => text.toUpperCase()),
  trim: ofText((text) => text.trim()),
  len: define(["text"], "number", (text: string) => [...text].length),
  substr: define(
    ["text", "number", "number"],
    "text",
    (text: string, first: number, count: number) =>
      [...text].slice(Math.max(0, first - 1), Math.max(0, first - 1 + count)).join(""),
  ),
  replace: define(["text", "text", "text"], "text", (text: string, old: string, by: string) =>
    old === "" ? text : text.split(old).join(by),
  ),
  contains: testOfText((text, part) => text.includes(part)),
  starts_with: testOfText((text, part) => text.startsWith(part)),
  ends_with: testOfText((text, part) => text.endsWith(part)),
  text: define(["any"], "text", (value: unknown) => String(value)),
  number: define(["any"], "number", (value: unknown) => numberIn(String(value))),
};

/** Below, at or above 0. JavaScript's own order is by UTF-16 unit, which differs beyond U+FFFF. */
export function compareCodePoints(a: string, b: string): number {
  if (a === b) return 0;
  let i = 0;
  while (a.charCodeAt(i) === b.charCodeAt(i)) i++;
  return (a.codePointAt(i) ?? -1) - (b.codePointAt(i) ?? -1);
}
