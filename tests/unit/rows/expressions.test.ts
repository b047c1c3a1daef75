import { expect, test } from "vitest";
import { OFFERED_FUNCTIONS } from "../../../app/common/expression-words.ts";
import { readRowRanges, writeRowRanges } from "../../../app/common/row-ranges.ts";
import { cellAt } from "../../../app/math/cells.ts";
import { FUNCTIONS } from "../../../app/math/expression/operations.ts";
import { parseRowExpression } from "../../../app/math/expression/rows.ts";
import { TEXT_FUNCTIONS } from "../../../app/math/expression/text-functions.ts";
import { matchKeys, nearMisses } from "../../../app/math/keys.ts";

const columns = { site: ["O'Neill 1", null, "b"], x: Float64Array.of(1.5, 4, NaN) };
const data = {
  length: 3,
  column: (name) => columns[name],
  property: () => Float64Array.of(7, 8, 9),
};

function valuesOf(text, groups?) {
  const options = { parameter: "where", grouped: Boolean(groups) };
  const cells = parseRowExpression(text, Object.keys(columns), options).evaluate(data, groups);
  return Array.from(cells, (_, row) => cellAt(cells, row));
}

test.each([
  ["site == 'O''Neill 1'", [1, null, 0]],
  ["site in ('B', 'b')", [0, null, 1]],
  ["'P' < site <= 'b'", [0, null, 1]],
  ["'\u{1F600}' > '\uFF5E'", [1, 1, 1]],
  ["concat(site, '-', x)", ["O'Neill 1-1.5", null, null]],
  ["replace(upper(site), ' ', '')", ["O'NEILL1", null, "B"]],
  ["substr(site, 3, 2)", ["Ne", null, null]],
  ["number(substr(site, len(site), 1))", [1, null, null]],
  ["fill(site, 'none')", ["O'Neill 1", "none", "b"]],
  ["if(x > 2, 'far', nodata)", [null, "far", null]],
  ["isnodata(site) + isnodata('')", [1, 2, 1]],
  ["x + x() + area", [15.5, 20, null]],
])("%s", (text, expected) => expect(valuesOf(text)).toEqual(expected));

test.each([
  ["site * 2", /expression.*"site".*number\(\)/],
  ["site == 1", /expression.*"site".*number\(\)/],
  ["lower(x)", /"x".*text\(\)/],
  ["site == 'a", /position 9.*closing quote/],
  ['site == "b"', /write 'b'/],
])("refuses %s", (text, message) => expect(() => valuesOf(text)).toThrow(message));

test("statistics skip no-data, and hold every column", () => {
  const groups = [Uint32Array.of(0, 1), Uint32Array.of(2)];
  expect(valuesOf("sum(x) / count(x)", groups)).toEqual([2.75, null]);
  expect(valuesOf("count(x)", groups)).toEqual([2, 0]);
  expect(valuesOf("sd(x)", groups)).toEqual([expect.closeTo(2.5 / Math.SQRT2, 12), null]);
  expect(valuesOf("max(min(x), 2)", groups)).toEqual([2, null]);
  expect(valuesOf("max(site)", groups)).toEqual(["O'Neill 1", "b"]);
  expect(() => valuesOf("sum(x) / x", groups)).toThrow(/expression.*"x"/);
  expect(() => valuesOf("sum(mean(x))", groups)).toThrow(/inside another/);
});

test("the editor offers every function, and only those that can be called", () => {
  const offered = Object.keys(OFFERED_FUNCTIONS.groups);
  const names = offered.map((call) => call.split("(")[0]);
  expect(names).toEqual(expect.arrayContaining(Object.keys({ ...FUNCTIONS, ...TEXT_FUNCTIONS })));
  for (const call of offered) {
    parseRowExpression(call, "c t first count old new".split(" "), {
      parameter: "",
      grouped: true,
    });
  }
});

test("keys compare as typed, unless one is a numeric field", () => {
  const typed = [{ values: ["0701", " 701", "", null] }];
  expect(matchKeys(typed, [{ values: ["701", "", "701"] }])).toEqual([[], [0, 2], [], []]);
  expect(matchKeys(typed, [{ values: [0, 701], numeric: true }])).toEqual([[1], [1], [], []]);
  expect(nearMisses(["0701", ""], ["701", ""])).toEqual(["leading zeros"]);
  expect(nearMisses(["a", ""], ["A", ""])).toEqual(["letter case"]);
});

test("lists of rows", () => {
  expect(writeRowRanges([10, 0, 2, 1, 4])).toBe("1-3, 5, 11");
  expect([...readRowRanges("1-2, 4", 5, "rows")]).toEqual([1, 1, 0, 1, 0]);
  expect(() => readRowRanges("4-6", 5, "rows")).toThrow(/from 1 to 5/);
});
