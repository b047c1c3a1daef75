import fc from "fast-check";
import { expect, test } from "vitest";
import { blockMoments, countInBins, finiteRange, widenCells } from "../../../native/cell-passes.ts";

const ordinary = fc.integer({ min: -4000, max: 4000 }).map((eighths) => eighths / 8);
const cellsWith = (...odd) =>
  fc
    .tuple(
      fc.constantFrom(Float32Array, Float64Array),
      fc.array(fc.oneof(ordinary, ordinary, fc.constantFrom(...odd)), {
        maxLength: 200,
        size: "max",
      }),
    )
    .map(([Type, values]) => Type.from(values));
const sumOf = (values) => values.reduce((sum, value) => sum + value, 0);

test("the moments of a block are those of its valid values", () => {
  fc.assert(
    fc.property(cellsWith(NaN), (values) => {
      const valid = [...values].filter(Number.isFinite);
      const mean = sumOf(valid) / valid.length;
      const moments = new Float64Array(5);
      blockMoments({ values, moments });
      expect([...moments]).toEqual([
        valid.length,
        Math.min(...valid),
        Math.max(...valid),
        mean,
        expect.closeTo(sumOf(valid.map((value) => (value - mean) ** 2)), 5),
      ]);
    }),
  );
});

test("ranges, bins and widening leave out what is not finite", () => {
  fc.assert(
    fc.property(cellsWith(NaN, Infinity, -Infinity, -9999), (values) => {
      const finite = [...values].filter(Number.isFinite);
      const range = Float64Array.of(-1, 1);
      finiteRange({ values, range });
      expect([...range]).toEqual([Math.min(-1, ...finite), Math.max(1, ...finite)]);

      const counts = new Float64Array(6);
      countInBins({ values, binsPerUnit: 1 / 128, firstBin: -3, counts });
      const inBin = (_, bin) =>
        finite.filter((value) => Math.floor(value / 128) + 3 === bin).length;
      expect(counts).toEqual(counts.map(inBin));

      const cells = new Float64Array(values.length);
      widenCells({ values, noData: -9999, cells });
      expect([...cells]).toEqual(
        [...values].map((value) => (Math.abs(value) < 9999 ? value : NaN)),
      );
    }),
  );
});
