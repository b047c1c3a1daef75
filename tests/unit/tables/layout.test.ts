import { describe, expect, test } from "vitest";
import { openTable } from "../../../app/io/table/index.ts";
import { scratchFile } from "../../support/files.ts";
import { read } from "./support.ts";

const USE = { texts: ["id"], numbers: ["v"] };
const open = (content, request) => openTable(scratchFile("samples.csv", content), request);
const headers = (content, request) => open(content, request).columns.map(({ header }) => header);

describe("header and rows", () => {
  test("titles, blanks, repeated headers, summaries and notes are passed over", () => {
    const found = read(
      "# logger\nRiver,Inn,spring\n,,\nid,v,w\n-,-,-\na,1\nid,v,w\n#2,2,\nMean:,1.5\n\nWet day\nCold",
      USE,
    );
    expect(found).toMatchObject({ id: ["a", "#2"], v: [1, 2], rows: [6, 8] });
    expect(found.warnings).toEqual([
      expect.stringContaining('summary: "Mean:"'),
      expect.stringContaining('notes: "Wet day", "Cold"'),
    ]);
  });

  test("what looks like a summary or a note is data if data follows", () => {
    expect(read("id,v\nMax,1\n\nlone\nb,2\n", USE).id).toEqual(["Max", "lone", "b"]);
  });

  test("with no names to go by, the header is the first row that is full enough", () => {
    expect(headers("Survey,2021\n#,a,b,c,d\n1,2,3,4,5\n")).toEqual(["#", "a", "b", "c", "d"]);
    expect(() => open("1,2\n3,4\n")).toThrow(/no header row/);
    expect(headers("1,2\n3,4\n", { options: { headerRow: 1 } })).toEqual(["1", "2"]);
    expect(headers("1,2\n3,4\n", { headerOptional: true })).toEqual(["column_1", "column_2"]);
  });

  test("a row of units gives the units", () => {
    const { table, v, warnings } = read("id,v,w\n,[mg/L],-\na,1,2\n", USE);
    expect(table.columns.map(({ unit }) => unit)).toEqual([undefined, "mg/L", undefined]);
    expect([v, warnings]).toEqual([[1], [expect.stringMatching(/row 2.*units/)]]);
    expect(read("id,v\na,NA\nb,1\n", USE).id).toEqual(["a", "b"]);
  });

  test("a row that is too long is refused", () => {
    expect(() => read("id,v\na,1,\nb,2,5\nc,3\nd,4\n", USE)).toThrow(/row 3 has more cells/);
  });

  test("an unnamed column is kept only if it has a cell, however late", () => {
    expect(headers(`id,,v,\n${"a,,1,\n".repeat(300)}b,x,2,\n`)).toEqual(["id", "column_2", "v"]);
  });
});

describe("finding a column", () => {
  const find = (header, query) => open(`${header}\n1,2\n`).column(query);

  test.each(["KF ", "k_f", "k-f [m/s]", "K.F (m/s)"])("%j is kf", (header) => {
    expect(find(`a,${header}`, "kf").index).toBe(1);
  });

  test("an equal header wins, and names are tried in order", () => {
    expect(find("KF,kf", "kf").index).toBe(1);
    expect(find("porosity,n", ["n", "porosity"]).index).toBe(1);
    expect(find("kf (Wu (2006)) [m/s],a", "kf (Wu (2006))").unit).toBe("m/s");
  });

  test("two matches or none are refused with the headers", () => {
    expect(() => find("kf [m/s],kf [cm/s]", "kf")).toThrow(/ambiguous.*"kf \[m\/s\]", "kf \[cm/);
    expect(() => find("a,b", "kf")).toThrow(/no column "kf". Its columns are "a", "b"/);
  });

  test("an optional column that the user chose has to exist", () => {
    const table = open("a,b\n1,2\n");
    expect(table.find("c")).toBeUndefined();
    expect(() => table.find({ names: ["a"], chosen: "c", parameter: "cColumn" })).toThrow(
      expect.objectContaining({ parameter: "cColumn" }),
    );
  });

  test("a tool refuses a cell in the standard form", () => {
    const { data, table } = read("Title\nid;v [m]\na;-1,50\n", USE);
    expect(data.refusal(0, table.column("v"), "is negative.").message).toBe(
      'samples.csv, row 3, column "v [m]": "-1,50" is negative.',
    );
  });
});

test("a units row may have dashes for pure numbers", () => {
  const found = read("id,a,b,c\n,-,-,cm\nA,1,2,3\n", { numbers: ["c"] });
  expect([found.c, found.table.column("c").unit]).toEqual([[3], "cm"]);
});

test("a first row with a mistyped number is not taken for units", () => {
  expect(() => read("bar,size\nA,1O4\nA,98\nA,77\n", { numbers: ["size"] })).toThrow(
    /row 2.*"1O4"/,
  );
});

test("a short row between spaces is warned of, as its cells may have slipped", () => {
  const { warnings } = read("id  v  w\na   1  2\nb      3\nc   4  5\n", USE);
  expect(warnings).toEqual([expect.stringContaining("row 3 has fewer cells")]);
  expect(read("id,v,w\na,1,2\nb,3\n", USE).warnings).toEqual([]);
});

test("a summary row that is read as data is warned of", () => {
  const { id, warnings } = read("id,v\na,1\nb,2\nMean,1.5\nStDev,0.7\n", USE);
  expect(id).toHaveLength(4);
  expect(warnings).toEqual([expect.stringMatching(/row 4 starts with "Mean".*read as data/)]);
});
