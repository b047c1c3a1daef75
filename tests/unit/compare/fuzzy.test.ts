import fc from "fast-check";
import { afterEach, describe, expect, test, vi } from "vitest";
import { readRaster } from "../../../app/io/raster/index.ts";
import { FUZZY_SUMS, fuzzyKernel } from "../../../native/fuzzy.ts";
import { rasterFile, rowsOf, runTool } from "../../support/run-tool.ts";

const likeness = (p, q) => (p === q ? 1 : 1 - Math.abs(p - q) / Math.max(Math.abs(p), Math.abs(q)));

function naive({ a, b, columns, rows, radius, halvingDistance, circle }) {
  const oneWay = (own, other, row, column) => {
    let [best, least] = [-Infinity, Infinity];
    for (let r = Math.max(0, row - radius); r <= Math.min(rows - 1, row + radius); r++) {
      for (let c = Math.max(0, column - radius); c <= Math.min(columns - 1, column + radius); c++) {
        const distance = Math.hypot(r - row, c - column);
        const near = other[r * columns + c];
        if (Number.isNaN(near) || (circle && distance > radius + 1e-9)) continue;
        const weight = 2 ** (-distance / halvingDistance);
        best = Math.max(best, weight * likeness(own, near));
        least = Math.min(least, (own - near) ** 2 / weight);
      }
    }
    return [best, least];
  };
  return [...a].map((_, i) => {
    if (Number.isNaN(a[i] - b[i])) return [NaN, NaN];
    const place = [Math.floor(i / columns), i % columns];
    const [ab, ba] = [oneWay(a[i], b, ...place), oneWay(b[i], a, ...place)];
    return [Math.min(ab[0], ba[0]), Math.max(ab[1], ba[1])];
  });
}

function byKernel(job) {
  const [similarity, error] = [0, 1].map(() => new Float64Array(job.a.length));
  const rowSums = new Float64Array(FUZZY_SUMS.length * job.rows);
  fuzzyKernel({ ...job, firstRow: 0, rowCount: job.rows, similarity, error, rowSums });
  return [...similarity].map((value, i) => [value, error[i] ** 2]);
}

const cell = fc.oneof(
  fc.constantFrom(NaN, 0),
  fc.integer({ min: -300, max: 300 }).map((n) => n / 64),
);
const jobs = fc
  .tuple(fc.integer({ min: 1, max: 70 }), fc.integer({ min: 1, max: 40 }))
  .chain(([columns, rows]) => {
    const map = fc
      .array(cell, { minLength: columns * rows, maxLength: columns * rows })
      .map((cells) => Float64Array.from(cells));
    return fc.record({
      a: map,
      b: map,
      columns: fc.constant(columns),
      rows: fc.constant(rows),
      radius: fc.integer({ min: 0, max: 5 }),
      halvingDistance: fc.constantFrom(0.5, 2, 7),
      circle: fc.boolean(),
    });
  });

describe("the fuzzy kernel", () => {
  afterEach(() => vi.unstubAllEnvs());

  test("agrees with a naive loop", () => {
    const isClose = (got, want) =>
      Number.isNaN(want) ? Number.isNaN(got) : Math.abs(got - want) < 1e-11;
    const agrees = (job) => {
      const wanted = naive(job).flat();
      return byKernel(job)
        .flat()
        .every((value, i) => isClose(value, wanted[i]));
    };
    fc.assert(fc.property(jobs, agrees), { numRuns: 25 });
  });

  test("gives the same bits on any number of threads", () => {
    const map = (phase) =>
      Float64Array.from(rowsOf(50, 150, (c, r) => Math.sin(c * r + phase)).flat());
    const job = { a: map(0), b: map(1), columns: 50, rows: 150, radius: 3, halvingDistance: 2 };
    const [one, five] = ["1", "5"].map(
      (threads) => (vi.stubEnv("THALWEG_THREADS", threads), byKernel(job)),
    );
    expect(five).toEqual(one);
  });

  test("refuses arrays of the wrong length", () => {
    const job = {
      a: new Float64Array(3),
      b: new Float64Array(4),
      columns: 2,
      rows: 2,
      radius: 1,
      halvingDistance: 1,
    };
    expect(() => byKernel(job)).toThrow(/a has the wrong length/);
  });
});

describe("compare.fuzzy", () => {
  test("gives partial credit to a feature that is one cell off", async () => {
    const [a, b] = [rasterFile([[1, 4, 1, 1]]), rasterFile([[1, 1, 4, 1]])];
    const { values, paths, charts } = await runTool("compare.fuzzy", {
      a,
      b,
      radius: 1,
      halvingDistance: 1,
    });
    expect([...readRaster(paths.map).values]).toEqual([1, 0.5, 0.5, 1]);
    expect(values).toMatchObject({
      cells: 4,
      similarity: 0.75,
      cellSimilarity: 0.625,
      fuzzyRmse: 0,
      bias: 0,
    });
    expect(values.correlation).toBeCloseTo(-1 / 3, 12);
    expect(charts[0].rules[0].label).toBe("mean 0.7500");
  });

  test("has no seam between strips", async () => {
    const [columns, rows] = [4100, 262];
    const [a, b] = [0, 1].map((phase) =>
      rowsOf(columns, rows, (c, r) => (c < 6 ? Math.sin(c * r + phase) : NaN)),
    );
    const { paths } = await runTool("compare.fuzzy", {
      a: rasterFile(a),
      b: rasterFile(b),
      radius: 3,
    });
    const narrow = (map) => Float64Array.from(map.flatMap((row) => row.slice(0, 6)));
    const wanted = naive({
      a: narrow(a),
      b: narrow(b),
      columns: 6,
      rows,
      radius: 3,
      halvingDistance: 2,
    });
    const got = readRaster(paths.map).values.filter((value) => !Number.isNaN(value));
    expect(Math.max(...wanted.map(([s], i) => Math.abs(s - got[i])))).toBeLessThan(1e-6);
  });

  test("leaves out masked cells, and refuses maps with nothing in common", async () => {
    const [a, b] = [rasterFile([[1, 2, 3]]), rasterFile([[1, 9, 3]])];
    const { values } = await runTool("compare.fuzzy", { a, b, mask: rasterFile([[1, 0, 1]]) });
    expect(values).toMatchObject({ cells: 2, similarity: 1 });
    await expect(
      runTool("compare.fuzzy", { a, b, mask: rasterFile([[0, NaN, 0]]) }),
    ).rejects.toThrow(/in common/);
  });

  test("pairs cells by position, and refuses another grid unless told to resample", async () => {
    const a = rasterFile([[1, 2, 3, 4]]);
    const shifted = rasterFile([[3, 4, 5]], { transform: [500002, 1, 0, 5200001, 0, -1] });
    expect((await runTool("compare.fuzzy", { a, b: shifted })).values).toMatchObject({
      cells: 2,
      rmse: 0,
    });
    const coarse = rasterFile([[1, 3]], { transform: [500000, 2, 0, 5200001, 0, -2] });
    await expect(runTool("compare.fuzzy", { a, b: coarse })).rejects.toThrow(/another grid/);
    const { values, warnings } = await runTool("compare.fuzzy", {
      a,
      b: coarse,
      resample: "nearest",
    });
    expect(values.bias).toBe(0.5);
    expect(warnings.join()).toMatch(/resampled/);
  });
});
