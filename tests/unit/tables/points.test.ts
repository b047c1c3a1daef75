import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { esriWkt } from "../../../app/io/crs/crs.ts";
import { openPoints, previewTable, readMatrix } from "../../../app/io/table/index.ts";
import { scratchFile } from "../../support/files.ts";
import { listener } from "./support.ts";

const open = (content, options, request) =>
  openPoints(scratchFile("points.txt", content), options, request);
const chosen = (...args) => {
  const { x, y, z } = open(...args);
  return [x.header, y.header, z?.header];
};

describe("points", () => {
  test("a file needs no header, and may have comments and a separator at each line's end", () => {
    const { warnings, feedback } = listener();
    const points = open('# a; "b\n1,5;2;3;\n# c\n4;NaN;6;\n7;8;;\n', {}, { feedback });
    expect(points.table.columns).toHaveLength(3);
    expect([...points.read({ z: "optional" }).z]).toEqual([3, NaN]);
    expect([...points.read({ z: "needed" }).x]).toEqual([1.5]);
    expect(warnings.at(-1)).toMatch(/2 rows skipped/);
  });

  test("coordinates are found by name, and else by position", () => {
    expect(chosen("lat,lon,id,depth\n1,2,a,3")).toEqual(["lon", "lat", "depth"]);
    expect(chosen("//X Y Z\n1 2 3")).toEqual(["//X", "Y", "Z"]);
    expect(chosen("a,b\n1,2")).toEqual(["a", "b", undefined]);
    const both = "x,y,lon,lat,alt\n1,2,3,4,5";
    expect(chosen(both)).toEqual(["x", "y", "alt"]);
    expect(chosen(both, {}, { geographicFirst: true })).toEqual(["lon", "lat", "alt"]);
    expect(chosen(both, { xColumn: "lon" })).toEqual(["lon", "y", "alt"]);
    const tableOptions = { columns: ["skip", "y", "x", "z"] };
    expect([...open("9 1 2 3", { tableOptions }).read().x]).toEqual([2]);
  });

  test("doubtful files are refused", () => {
    expect(() => open("id,x,n\n1,2,3")).toThrow(
      /“Easting column” \("xColumn"\) and “Northing column”/,
    );
    expect(() => open("1 2 3\n4 5\n")).toThrow(/points.txt: row 2 has 2 cells/);
    expect(() => open("1 2\n4 5\n").read({ z: "needed" })).toThrow(/no third column/);
  });

  test("batches hold every row once", () => {
    const lines = Array.from(
      { length: 2500 },
      (_, i) => `${i} ${i % 10 ? 1 : "NaN"} 101.${100 + (i % 900)}`,
    );
    const points = open(lines.join("\n"));
    const batches = [...points.batches({ z: "needed" }, 1000)];
    const whole = points.read({ z: "needed" });
    expect(batches.map(({ data }) => data.length)).toEqual([1000, 1000, 250]);
    expect(batches.flatMap(({ x }) => [...x])).toEqual([...whole.x]);
    expect(batches.reduce((sum, { data }) => sum + data.skipped, 0)).toBe(250);
    expect(whole.z[0]).toBe(101.101);
  });

  test("a .prj file gives the CRS", () => {
    const points = open("1 2\n");
    expect(points.crs).toBeNull();
    fs.writeFileSync(points.path.replace(/txt$/, "prj"), esriWkt("EPSG:32633"));
    expect(points.crs).toBe("EPSG:32633");
  });
});

describe("matrices", () => {
  const matrix = (content, request) => {
    const found = readMatrix(scratchFile("heights.txt", content), request);
    return { ...found, values: [...found.values] };
  };

  test("the lines above the numbers are text, and a row of empty cells is data", () => {
    expect(matrix("# Width: 2 µm\nxpix: 3\n;;\n\n1,234;#N/A;\n#N/A;0,5;\n")).toMatchObject({
      linesAbove: ["# Width: 2 µm", "xpix: 3"],
      columns: 2,
      rows: 3,
      values: [NaN, NaN, 1.234, NaN, NaN, 0.5],
    });
  });

  test("headerRow and the tool's no-data code are followed", () => {
    const { values } = matrix("2 2\n1 -9999\n", { options: { headerRow: 1 }, noData: -9999 });
    expect(values).toEqual([1, NaN]);
  });

  test("a slip is refused, or in the first row warned of", () => {
    expect(() => matrix("1 2\n3\n")).toThrow(/row 2 has 1 cell/);
    expect(() => matrix("1 2\n3 x\n")).toThrow(/row 2, column "column_2": "x"/);
    const { warnings, feedback } = listener();
    matrix("1 2 1O\n3 4 5\n", { feedback });
    expect(warnings).toEqual([expect.stringContaining("row 1 holds text")]);
  });
});

describe("the preview", () => {
  const preview = (content) => previewTable(scratchFile("table.csv", content));

  test("shows what was detected", () => {
    expect(preview("Survey\nsite;East;North;z [m]\na;1,5;2;3\n")).toMatchObject({
      detected: { encoding: "utf-8", delimiter: "semicolon", decimal: "comma", headerRow: 2 },
      columns: [{ numeric: false }, { numeric: true }, {}, { header: "z [m]", unit: "m" }],
      rows: [{ row: 3, cells: ["a", "1,5", "2", "3"] }],
      coordinates: { x: "East", y: "North", z: "z [m]", named: true, geographic: false },
    });
    const plain = preview("id,v\n#1,2\nb,3\n");
    expect([plain.coordinates, plain.rows.length]).toEqual([undefined, 2]);
  });

  test("shows the raw rows of a table that it cannot read", () => {
    const { problem, rows } = preview("a,b\n1,2\n1,2,3\n");
    expect([problem, rows.length]).toEqual([expect.stringContaining("more cells"), 3]);
  });
});

test("commas inside numbers that spaces part are decimal marks", () => {
  const { x, y, z } = open("1,250 201,250 12,5\n2,250 202,250 13,5\n").read({ z: "needed" });
  expect([x[1], y[1], z[1]]).toEqual([2.25, 202.25, 13.5]);
  const matrix = (text) => readMatrix(scratchFile("matrix.txt", text));
  expect(() => matrix("101,500 102,500\n103,500 104,500\n")).toThrow("ambiguous");
  expect([...matrix("1, 200, 300\n2, 200, 300\n").values]).toEqual([1, 200, 300, 2, 200, 300]);
});

test("a first row with numbers for x and y is a point, whatever text it also holds", () => {
  const xs = (...args) => [...open(...args).read().x];
  expect(xs("1 2 3 ground\n4 5 6 bush\n")).toEqual([1, 4]);
  const survey = "P1,1,2,3\nP2,4,5,6\n";
  expect(xs(survey, { tableOptions: { columns: ["id", "y", "x", "z"] } })).toEqual([2, 5]);
  expect(xs(survey, { xColumn: "column_2", yColumn: "column_3" })).toEqual([1, 4]);
  expect(chosen("e,n,2019,2020\n1,2,3,4\n")).toEqual(["e", "n", "2019"]);
});

test.each(["//X Y Z Intensity", "// X Y Z I"])(
  "the header %s stands over its columns",
  (header) => {
    const { x, y, z } = open(`${header}\n1 2 3 40\n5 6 7 80\n`).read({ z: "needed" });
    expect([x[1], y[1], z[1]]).toEqual([5, 6, 7]);
  },
);
