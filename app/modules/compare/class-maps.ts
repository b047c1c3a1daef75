// Reads two class maps, and the table of how alike their classes are.
import { Refusal } from "../../common/errors.ts";
import type { TableInput } from "../../sdk/inputs/table.ts";
import { countBelow } from "../../math/search.ts";
import type { ClassMaps, FuzzyKappaSettings } from "./methods/kappa.ts";
import { readPair, requireCommonCells, type OpenPair } from "./pair.ts";

const MAX_CLASSES = 256;
const CURE = "Put the values into classes first, with Classify (compare.classify).";

/** `classes` are the values that occur on the common cells, in rising order. */
export function readClassMaps(pair: OpenPair): ClassMaps & { classes: number[] } {
  const { a, b } = readPair(pair, 10);
  const common = new Int32Array(a.length);
  let count = 0;
  for (let i = 0; i < a.length; i++) if (!Number.isNaN(a[i] - b[i])) common[count++] = i;
  requireCommonCells(count, pair);
  const cells = common.subarray(0, count);

  const found = new Set<number>();
  [a, b].forEach((values, side) => {
    const [name, parameter] = [pair.names[side], side === 0 ? "a" : "b"];
    for (const cell of cells) {
      if (!Number.isInteger(values[cell])) {
        throw new Refusal(
          `${name} holds ${Number(values[cell].toPrecision(8))}, and classes must be whole numbers. ${CURE}`,
          parameter,
        );
      }
      if (found.add(values[cell]).size > MAX_CLASSES) {
        throw new Refusal(
          `${name} brings the number of classes above ${MAX_CLASSES}. ${CURE}`,
          parameter,
        );
      }
    }
  });
  const classes = [...found].sort((x, y) => x - y);
  const placesOf = (values: Float64Array) => {
    const places = new Uint8Array(count);
    for (let i = 0; i < count; i++) places[i] = countBelow(classes, values[cells[i]]);
    return places;
  };
  return {
    ...pair.grid,
    classes,
    classCount: classes.length,
    cells,
    a: placesOf(a),
    b: placesOf(b),
  };
}

/** A class is like itself and no other, except where a row of the table says so. */
export function readLikeness(
  classSimilarity: TableInput | undefined,
  classes: number[],
): FuzzyKappaSettings["likeness"] {
  const given = new Map<string, number>();
  if (classSimilarity !== undefined) {
    const required = ["class_a", "class_b", "similarity"].map((name) => ({ names: [name] }));
    const table = classSimilarity.open({ required });
    const columns = required.map((query) => table.column(query));
    const data = table.read({ numbers: columns });
    const perWhole = data.unit(columns[2]) === "%" ? 100 : 1;
    for (let row = 0; row < data.length; row++) {
      const [a, b, stated] = columns.map((column) => data.numbers(column)[row]);
      const [key, similarity] = [`${a} ${b}`, stated / perWhole];
      const notWhole = [a, b].findIndex((value) => !Number.isInteger(value));
      if (notWhole >= 0) {
        throw data.refusal(row, columns[notWhole], "is not a class. Give a whole number.");
      }
      if (!(similarity >= 0 && similarity <= 1)) {
        throw data.refusal(row, columns[2], "is not a similarity. Give a number from 0 to 1.");
      }
      if ((given.get(key) ?? similarity) !== similarity) {
        throw data.refusal(
          row,
          columns[2],
          "differs from an earlier row for the same pair. Keep one.",
        );
      }
      given.set(key, similarity);
    }
  }
  return (i, j) => given.get(`${classes[i]} ${classes[j]}`) ?? +(i === j);
}
