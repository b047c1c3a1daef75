import { expect, test } from "vitest";
import { CellStatistics } from "../../../app/math/statistics/cell-statistics.ts";
import { Random } from "../../../app/math/statistics/random.ts";
import { percentile, sortedValid, summarise } from "../../../app/math/statistics/statistics.ts";
import { near } from "../../support/csv.ts";

test.each([1, 7, 700])(
  "sorted statistics of %d cells are right, also after more is added",
  (cells) => {
    const random = new Random(1);
    const gathered = new CellStatistics(cells, ["percentile", "range", "stddev"]);
    const lists = Array.from({ length: cells }, () => []);
    for (let round = 0; round < 2; round++) {
      for (let i = 0; i < 9000; i++) {
        const [cell, value] = [Math.floor(cells * random.uniform() ** 3), 1e4 + random.normal()];
        gathered.add(cell, value);
        lists[cell].push(value);
      }
      const summaries = lists.map(summarise);
      const valid = (values) => [...values].filter(Number.isFinite);
      const expected = {
        percentile: lists.map((list) => percentile(sortedValid(list), 95)),
        range: summaries.map(({ min, max }) => max - min),
        stddev: summaries.map(({ sampleStdDev }) => sampleStdDev),
      };
      for (const [name, values] of Object.entries(expected)) {
        expect(valid(gathered.result(name))).toEqual(near(valid(values)));
      }
    }
  },
);
