// The rows of another layer or table that each row of a join matches, and what is left over.
import { Refusal } from "../../../common/errors.ts";
import type { Feedback } from "../../../common/feedback.ts";
import { counted } from "../../../common/numbers.ts";
import { Ruler } from "../../../io/crs/measure.ts";
import { listNames } from "../../../io/table/index.ts";
import { Shape } from "../../../io/vector/shape.ts";
import { keyText, matchKeys, nearMisses } from "../../../math/keys.ts";
import type { RowsInput } from "../../../sdk/inputs/rows.ts";
import { areaOf, lengthOf } from "../../../sdk/formulas.ts";
import { planeOf } from "./local-plane.ts";
import { PlaceIndex, type Predicate } from "./places.ts";

export interface Matches {
  /** For each row of the input. */
  lists: (readonly number[])[];
  /** The other's columns that say no more than the match itself. */
  spent: string[];
  /** What a row is known by: its key, or else its number. */
  keyOf(side: "input" | "other", row: number): string;
  noun: "key" | "row";
  /** To the nearest feature. */
  distances?: Float64Array;
}

export function matchByKey(
  input: RowsInput,
  other: RowsInput,
  key: string[],
  otherKey = key,
): Matches {
  if (otherKey.length !== key.length) {
    throw new Refusal(
      `${input.name} has ${counted(key.length, "key column")} and ${other.name} has ${otherKey.length}. Choose as many for each, in the same order.`,
      "otherKey",
    );
  }
  const spent = otherKey.map((name) => other.find(name, "otherKey"));
  const keys = {
    input: input.keys(key.map((name) => input.find(name, "key"))),
    other: other.keys(spent),
  };
  return {
    lists: matchKeys(keys.input, keys.other),
    spent,
    keyOf: (side, row) => keyText(keys[side], row),
    noun: "key",
  };
}

export function matchByPlace(
  input: RowsInput,
  other: RowsInput,
  { predicate, distance }: { predicate: Predicate | "nearest"; distance?: number },
  feedback: Feedback,
): Matches {
  const plane = planeOf(input, predicate === "nearest" || Boolean(distance));
  const { geometries } = plane;
  const index = new PlaceIndex(plane.onto(other.geometries()));
  const distances = predicate === "nearest" ? new Float64Array(geometries.length) : undefined;
  if (!distances) plane.requireWithin(distance ?? 0);
  const lists = geometries.map((geometry, row) => {
    feedback.progress(row / geometries.length);
    if (predicate !== "nearest") return index.matches(geometry, predicate, distance);
    const found = index.nearest(geometry, distance);
    plane.requireWithin(found?.distance ?? 0);
    distances![row] = found?.distance ?? NaN;
    return found ? [found.row] : [];
  });
  return {
    lists,
    spent: other.coordinates ?? [],
    keyOf: (_, row) => String(row + 1),
    noun: "row",
    distances,
  };
}

/** The match with which a row shares most area, or else most length. The first on a tie. */
export function largestOverlap(input: RowsInput, other: RowsInput) {
  const ruler = new Ruler(input.crs);
  return (row: number, matches: readonly number[]): number => {
    const own = new Shape(input.geometries()[row]!);
    const overlaps = matches.map((match) => {
      const shared = own.shared(new Shape(other.geometries()[match]!));
      const area = areaOf(shared, ruler);
      return { match, area, length: area > 0 ? 0 : lengthOf(shared, ruler) };
    });
    return overlaps.sort((a, b) => b.area - a.area || b.length - a.length)[0].match;
  };
}

/** By key, the rows of each side that matched nothing. */
export function leftOver({ lists, keyOf }: Matches, otherLength: number) {
  const isUsed = new Uint8Array(otherLength);
  const left = { input: new Map<string, number>(), other: new Map<string, number>() };
  const note = (side: "input" | "other", row: number) => {
    const key = keyOf(side, row);
    left[side].set(key, (left[side].get(key) ?? 0) + 1);
  };
  lists.forEach((list, row) => list.length === 0 && note("input", row));
  for (const list of new Set(lists)) for (const row of list) isUsed[row] = 1;
  isUsed.forEach((used, row) => used || note("other", row));
  return left;
}

const NAMED_KEYS = 5;

/** Names the first keys that found no match, and says what may be why. */
export function describeUnmatched(
  { noun, keyOf }: Matches,
  keys: string[],
  otherLength: number,
): string {
  const named = `${noun}${keys.length > 1 ? "s" : ""} ${listNames(keys, NAMED_KEYS)}`;
  if (noun === "row")
    return `${named.replaceAll('"', "")}. Check where they lie, and the CRS of both.`;
  const causes = nearMisses(
    keys,
    Array.from({ length: otherLength }, (_, row) => keyOf("other", row)),
  );
  const hint =
    causes.length > 0 ? ` Some would match if ${causes.join(" and ")} were ignored.` : "";
  return `${named}.${hint} Check that both spell their keys alike.`;
}
