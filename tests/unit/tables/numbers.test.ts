import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { openTable, typedColumns } from "../../../app/io/table/index.ts";
import { scratchFile } from "../../support/files.ts";
import { read } from "./support.ts";

const column = (cells, options, separator = "\t") =>
  read(
    ["id", ...cells].map((cell, i) => (i ? "a" : cell) + separator + (i ? cell : "v")).join("\n"),
    {
      numbers: ["v"],
      options,
    },
  );

describe("numbers", () => {
  test.each([
    ["+1.5", 1.5],
    ["−2.3E-04", -2.3e-4],
    [".5", 0.5],
    ["5.", 5],
    ["007", 7],
    ["17.7 %", 17.7],
    ["0,125", 0.125],
    ["1234,567", 1234.567],
    ["1,234e2", 123.4],
    ["1.234,5", 1234.5],
    ["1,234,567", 1234567],
    ["1'599.63", 1599.63],
    ["1\u202F599,63", 1599.63],
    ["1.234", 1.234],
  ])("%s is %d", (cell, value) => expect(column([cell]).v).toEqual([value]));

  test.each([
    "0.2 ?",
    "12-14",
    "1O.5",
    "inf",
    ">100",
    "1e",
    "1e999",
    "0x10",
    "1 23",
    "1.2.3",
    "1,23.4",
  ])("%s is refused", (cell) => {
    expect(() => column(["1", cell])).toThrow(`row 3, column "v": "${cell}" is not a number`);
  });

  test("every double is read back exactly, with either mark", () => {
    const doubles = fc.oneof(
      fc.double({ noNaN: true, noDefaultInfinity: true }).map(String),
      fc.tuple(fc.integer(), fc.integer({ min: 0, max: 12 })).map(([n, k]) => (n / 977).toFixed(k)),
    );
    fc.assert(
      fc.property(fc.array(doubles, { minLength: 50 }), (cells) => {
        const commas = cells.map((cell) => cell.replace(".", ","));
        expect(column(cells, { decimal: "point" }).v).toEqual(cells.map(Number));
        expect(column(commas, { decimal: "comma" }).v).toEqual(cells.map(Number));
      }),
    );
  });

  test("no value is never 0", () => {
    const { v } = column(["1", "", "n/a", "#DIV/0!", "—", "Bad", "lost", "-9999.0", "99"], {
      missing: ["LOST", -9999, "99"],
    });
    expect(v).toEqual([1, ...Array(8).fill(NaN)]);
    expect(column(["-9999"]).warnings).toEqual([expect.stringContaining("no-data code")]);
  });

  test("cells below a detection limit follow the rule", () => {
    const first = (belowDetection) => column(["< 0,01", "n.d."], { belowDetection }).v[0];
    expect([undefined, "limit", "zero", "missing"].map(first)).toEqual([0.005, 0.01, 0, NaN]);
    expect(() => first("refuse")).toThrow(/detection limit/);
    expect(column(["<1", "<2", "<LOD"]).warnings).toEqual([
      expect.stringMatching(/2 cells below the detection limit became half/),
      expect.stringMatching(/1 cell below a detection limit/),
    ]);
  });

  test("the unit is percent only if every value says so", () => {
    const unit = ({ data, table }) => data.unit(table.column("v"));
    expect(unit(column(["20%", "", "5%"]))).toBe("%");
    const mixed = column(["20%", "0.05"]);
    expect([unit(mixed), mixed.warnings.length]).toEqual([undefined, 1]);
  });
});

describe("the decimal mark", () => {
  test("a proof settles the cells before it, however far down it is", () => {
    const unsure = Array(5000).fill("1.234");
    expect(column([...unsure, "0,5"]).v[0]).toBe(1234);
    expect(column([...unsure, "0.5"], {}, ";").v[0]).toBe(1.234);
    expect(column([...unsure, '"1.234,5"'], {}, ",").v[0]).toBe(1234);
  });

  test("the other columns settle it if they agree", () => {
    const v = (row) => read(`a;b;v\n${row}\n`, { numbers: ["v"] }).v[0];
    expect(["0,5;1;1,234", "0,5;1;1.234", "0.5;1;1,234"].map(v)).toEqual([1.234, 1234, 1234]);
    expect(() => v("0,5;0.5;1.234")).toThrow(/ambiguous/);
  });

  test("what could mean two things is refused", () => {
    expect(() => column(["1.234", "1,234"])).toThrow(/row 3.*ambiguous.*decimal/);
    expect(() => column(["1.234"], {}, ";")).toThrow(/ambiguous/);
    expect(() => column(["1,5", "2", "2.5"])).toThrow(/row 4.*row 2.*mixed decimal marks/);
    expect(() => column(["2.5"], { decimal: "comma" })).toThrow(/“Decimal mark” \("decimal"\)/);
  });
});

describe("copied columns", () => {
  const CASES = [
    [["1", "NA", "2.0"], "integer", [1, null, 2]],
    [["1,5", "", "1.000"], "real", [1.5, null, 1000]],
    [["007", "8", "9"], "text", ["007", "8", "9"]],
    [["<0.1", "1", ""], "text", ["<0.1", "1", null]],
    [["1.5", "1,5", "1"], "text", ["1.5", "1,5", "1"]],
    [["1,234", "1", "2"], "text", ["1,234", "1", "2"]],
    [["Bad", "none", ""], "text", ["Bad", "none", null]],
    [["12345678901234567891", "1", "2"], "text", ["12345678901234567891", "1", "2"]],
  ];

  test.each(CASES)("%j is %s, in a file and alone", (cells, type, values) => {
    const file = scratchFile("t.tsv", `id\tv\n${cells.map((cell) => `a\t${cell}\n`).join("")}`);
    const table = openTable(file);
    expect(table.read({ copied: table.columns }).copied(table.column("v"))).toEqual({
      type,
      values,
    });
    expect(typedColumns([cells])).toEqual([{ type, values }]);
  });
});
