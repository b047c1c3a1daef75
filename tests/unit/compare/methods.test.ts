import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { confusionOf, fuzzyKappaOf, kappaOf } from "../../../app/modules/compare/methods/kappa.ts";
import { naturalBreaks, tallyOf } from "../../../app/modules/compare/methods/natural-breaks.ts";
import {
  neighbourCorrelation,
  randomMapMaker,
} from "../../../app/modules/compare/methods/random-maps.ts";
import { Random } from "../../../app/math/statistics/random.ts";
import { sortedValid, summarise, sumOf } from "../../../app/math/statistics/statistics.ts";
import { rowsOf } from "../../support/run-tool.ts";

describe("natural breaks", () => {
  const costOf = (values, breaks) =>
    sumOf(
      [...breaks, Infinity].map((upper, i) => {
        const lower = breaks[i - 1] ?? -Infinity;
        const { count, stdDev } = summarise(
          values.filter((value) => value > lower && value <= upper),
        );
        return count * stdDev ** 2;
      }),
    );
  /** Every choice of breaks, those with the lowest last break first. */
  const choices = (limits, count) =>
    count === 0
      ? [[]]
      : limits.flatMap((last, i) =>
          choices(limits.slice(0, i), count - 1).map((rest) => [...rest, last]),
        );

  test("are the first of the best splits that a full search finds", () => {
    const lists = fc.array(fc.integer({ min: 400, max: 412 }), { minLength: 4, maxLength: 14 });
    const check = (values, classes) => {
      const tally = tallyOf(sortedValid(values));
      fc.pre(tally.values.length >= classes);
      const all = choices([...tally.values.slice(0, -1)], classes - 1);
      const least = Math.min(...all.map((breaks) => costOf(values, breaks)));
      const first = all.find((breaks) => costOf(values, breaks) < least + 1e-9);
      expect(naturalBreaks(tally, classes)).toEqual(first);
    };
    fc.assert(fc.property(lists, fc.integer({ min: 2, max: 5 }), check), { numRuns: 200 });
  });
});

describe("kappa", () => {
  test("of a two-by-two table", () => {
    expect(
      kappaOf([
        [20, 5],
        [10, 15],
      ]),
    ).toEqual({
      cells: 50,
      agreement: 0.7,
      kappa: expect.closeTo(0.4, 12),
      kappaHistogram: expect.closeTo(0.8, 12),
      kappaLocation: expect.closeTo(0.5, 12),
      quantityDisagreement: expect.closeTo(0.1, 12),
      allocationDisagreement: expect.closeTo(0.2, 12),
    });
  });

  const classes = fc.uint8Array({ minLength: 20, maxLength: 20, max: 2 });
  const cells = Int32Array.from({ length: 20 }, (_, i) => i + Math.floor(i / 3));
  const mapsOf = (a, b) => ({ columns: 7, rows: 4, classCount: 3, cells, a, b });

  test("fuzzy kappa equals its definition over all pairs of cells", () => {
    const likeness = (i, j) => (i === j ? 1 : i === 0 && j === 2 ? 0.6 : 0);
    const places = [...cells.keys()];
    const nearness = (c, d) => {
      const [p, q] = [cells[c], cells[d]];
      const distance = Math.hypot((p % 7) - (q % 7), Math.floor(p / 7) - Math.floor(q / 7));
      return distance > 3 ? 0 : 2 ** (-distance / 1.5);
    };
    const check = (a, b) => {
      const best = (c, alike) => Math.max(...places.map((d) => alike(d) * nearness(c, d)));
      const score = (c, d) =>
        Math.min(
          best(c, (e) => likeness(a[e], b[d])),
          best(d, (e) => likeness(a[c], b[e])),
        );
      const found = fuzzyKappaOf(mapsOf(a, b), { halvingDistance: 1.5, radius: 3, likeness });
      expect(found.fuzzyAgreement).toBeCloseTo(sumOf(places.map((c) => score(c, c))) / 20, 12);
      const pairs = places.flatMap((c) => places.map((d) => score(c, d)));
      expect(found.fuzzyExpected).toBeCloseTo(sumOf(pairs) / 400, 12);
    };
    fc.assert(fc.property(classes, classes, check), { numRuns: 15 });
  });

  test("with no reach, fuzzy kappa is plain kappa", () => {
    const [a, b] = fc.sample(classes, 2);
    const settings = { halvingDistance: 2, radius: 0, likeness: (i, j) => +(i === j) };
    const { kappa } = kappaOf(confusionOf(mapsOf(a, b)));
    expect(fuzzyKappaOf(mapsOf(a, b), settings).fuzzyKappa).toBeCloseTo(kappa, 12);
  });
});

describe("random maps", () => {
  const waves = (column, row) =>
    Math.abs(column - row) > 50 ? NaN : Math.sin(column / 3) + Math.cos(row / 3);
  const like = {
    columns: 150,
    rows: 140,
    values: Float64Array.from(rowsOf(150, 140, waves).flat()),
  };
  const make = (method, seed = 1) => randomMapMaker(like, method, [2, 3])(new Random(seed));

  test.each([
    ["shuffle", 0],
    ["pattern", neighbourCorrelation(like)],
  ])("%s keeps the values and the gaps, and has the smoothness that it should", (method, r) => {
    const values = make(method);
    expect(sortedValid(values)).toEqual(sortedValid(like.values));
    expect(values.map((value) => 0 * value + 1)).toEqual(like.values.map((value) => 0 * value + 1));
    expect(Math.abs(neighbourCorrelation({ ...like, values }) - r)).toBeLessThan(0.015);
  });

  test("uniform noise fills its range, and follows its seed", () => {
    const { min, max, mean } = summarise(make("uniform"));
    expect([min, mean, max]).toEqual([2, 2.5, 3].map((value) => expect.closeTo(value, 1.7)));
    expect(make("uniform")).toEqual(make("uniform"));
    expect(make("uniform", 2)).not.toEqual(make("uniform"));
  });
});
