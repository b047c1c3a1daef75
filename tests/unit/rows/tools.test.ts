import path from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { rowRanges } from "../../../app/engine/services/data/table-pages.ts";
import { Ruler } from "../../../app/io/crs/measure.ts";
import { openVector, writeVector } from "../../../app/io/vector/index.ts";
import { bufferOf, overlapWith } from "../../../app/io/vector/overlay.ts";
import { Shape } from "../../../app/io/vector/shape.ts";
import { convexRing } from "../../../app/math/geometry/convex.ts";
import { rectangleOf } from "../../../app/math/geometry/geometry.ts";
import { areaOf } from "../../../app/sdk/formulas.ts";
import { columnsOf, near } from "../../support/csv.ts";
import { scratchFile, scratchFolder } from "../../support/files.ts";
import { runTool } from "../../support/run-tool.ts";

const crs = "EPSG:32633";
const point = (...coordinates) => ({ type: "Point", coordinates });
const polygon = (...ring) => ({ type: "Polygon", coordinates: [[...ring, ring[0]]] });

function layer(shapes, inCrs = crs) {
  const features = Object.entries(shapes).map(([id, geometry]) => ({
    geometry,
    attributes: { id },
  }));
  const schema = { crs: inCrs, fields: [{ name: "id", type: "text" }] };
  return writeVector(path.join(scratchFolder(), "layer.gpkg"), schema, features);
}

/** Each feature's values, and then its area. */
async function rowsOf({ paths }) {
  return Array.from((await openVector(paths.output)).features(), ({ attributes, geometry }) => [
    ...Object.values(attributes),
    Number(areaOf(geometry, new Ruler(crs)).toFixed(6)),
  ]);
}

const squares = layer({
  a: rectangleOf([0, 0, 10, 10]),
  b: rectangleOf([10, 0, 20, 10]),
  none: null,
});
const strip = layer({ s: rectangleOf([7, 0, 30, 2]) });
const probes = scratchFile("probes.csv", "name,x,y\nin,5,5\nlost,,\nedge,10,5\nout,23,14\n");

test.each([
  [{ predicate: "intersects" }, ["in", "edge"]],
  [{ predicate: "within" }, ["in"]],
  [{ distance: 5 }, ["in", "edge", "out"]],
  [{ invert: true }, ["lost", "out"]],
  [{ rows: "2-4", where: "x < 20" }, ["edge"]],
])("selects points by %o", async (params, names) => {
  const { paths } = await runTool("geo.select", { input: probes, crs, other: squares, ...params });
  expect(columnsOf(paths.output).name).toEqual(names);
});

test("the rows of a layer of points are numbered as in its table", async () => {
  expect(await rowRanges({ source: { kind: "vector", path: probes }, filter: "x > 5" })).toBe(
    "3-4",
  );
});

test("an empty selection is written, and one by nothing or by absent places is refused", async () => {
  const empty = await runTool("geo.select", { input: squares, where: "id == 'A'" });
  expect([await rowsOf(empty), empty.warnings.join()]).toEqual([
    [],
    expect.stringMatching(/nothing/),
  ]);
  await expect(runTool("geo.select", { input: squares })).rejects.toThrow(/nothing to select by/);
  const input = scratchFile("plain.csv", "a,b\n1,2\n");
  await expect(runTool("geo.select", { input, other: squares })).rejects.toThrow(/coordinates/);
});

test("fields see earlier ones, and replace in place", async () => {
  const fields = { ID: "upper(id)", ha: "area / 100", label: "concat(id, ha, row())" };
  const result = await runTool("geo.field", { input: squares, fields });
  expect(await rowsOf(result)).toEqual([
    ["A", 1, "A11", 100],
    ["B", 1, "B12", 100],
    ["NONE", null, null, 0],
  ]);
  expect(result.warnings.join()).toMatch(/"ha" has no value in 1 row/);
});

test("a join by key reports what is left over on both sides", async () => {
  const input = scratchFile("a.csv", "code,v\n701,1\n7,2\n,3\n");
  const other = scratchFile("b.csv", "Code;v\n0701;0,5\n7;1,5\n7;2,5\n");
  await expect(runTool("geo.join", { input, other, key: "code" })).rejects.toThrow(
    /"7".*several.*multiple/,
  );
  const { values, paths, warnings } = await runTool("geo.join", {
    input,
    other,
    key: "code",
    multiple: "all",
  });
  expect(columnsOf(paths.output)).toEqual({
    code: [701, 7, 7, null],
    v: [1, 2, 2, 3],
    v_2: [null, 1.5, 2.5, null],
  });
  expect(values).toMatchObject({ matched: 1, unmatched: 2, unused: 1 });
  expect(columnsOf(paths.unmatched).key).toEqual(["701", null, "0701"]);
  expect(warnings.join()).toMatch(/no match.*leading zeros/);
});

test("a join by place takes the nearest, or the largest overlap", async () => {
  const { paths } = await runTool("geo.join", {
    input: probes,
    crs,
    other: squares,
    predicate: "nearest",
  });
  expect(columnsOf(paths.output)).toMatchObject({
    id: ["a", null, "a", "b"],
    distance: near([0, null, 0, 5]),
  });
  const largest = { input: strip, other: squares, predicate: "intersects", multiple: "largest" };
  expect(await rowsOf(await runTool("geo.join", largest))).toEqual([["s", "b", 46]]);
});

test("a summary dissolves shared borders", async () => {
  const result = await runTool("geo.summarise", {
    input: squares,
    statistics: { m2: "sum(area())" },
  });
  expect(await rowsOf(result)).toEqual([[3, 200, 200]]);
  const border = await runTool("geo.field", {
    input: result.paths.output,
    fields: { m2: "length()" },
  });
  expect(await rowsOf(border)).toEqual([[3, 60, 200]]);
});

test("buffers shrink and vanish, and are in metres around degrees", async () => {
  const shrunk = await runTool("geo.buffer", { input: squares, distance: "if(id == 'a', -1, -6)" });
  expect(await rowsOf(shrunk)).toEqual([["a", 64]]);
  expect(shrunk.warnings.join()).toMatch(/2 rows dropped/);
  const { values } = await runTool("geo.buffer", {
    input: layer({ p: point(25, 65) }, "EPSG:4326"),
    distance: 100,
  });
  expect(values.area).toBeCloseTo(32 * 100 ** 2 * Math.sin(Math.PI / 32), 1);
  const wide = layer({ p: point(0, 50), q: point(20, 50) }, "EPSG:4326");
  await expect(runTool("geo.buffer", { input: wide, distance: 1 })).rejects.toThrow(/degrees/);
});

test.each([
  [
    "clip",
    [
      ["a", 6],
      ["b", 20],
    ],
  ],
  [
    "difference",
    [
      ["a", 94],
      ["b", 80],
    ],
  ],
  [
    "union",
    [
      ["a", "s", 6],
      ["b", "s", 20],
      ["a", null, 94],
      ["b", null, 80],
      [null, "s", 20],
    ],
  ],
])("overlay: %s", async (operation, rows) => {
  expect(
    await rowsOf(await runTool("geo.overlay", { input: squares, other: strip, operation })),
  ).toEqual(rows);
});

test("a line along a shared border is clipped once, and keeps its heights", async () => {
  const input = layer({
    l: {
      type: "LineString",
      coordinates: [
        [10, -10, 0],
        [10, 20, 30],
      ],
    },
  });
  const { values, paths } = await runTool("geo.overlay", {
    input,
    other: squares,
    operation: "clip",
  });
  const [{ geometry }] = (await openVector(paths.output)).features();
  expect([values.length, geometry.coordinates.map(([, , z]) => z)]).toEqual([10, near([10, 20])]);
});

test("convex polygons overlap as they do in GEOS, and a star is not convex", () => {
  const ruler = new Ruler(crs);
  const square = rectangleOf([500000, 5000000, 500005, 5000005]);
  for (let i = 0; i < 60; i++) {
    const disc = bufferOf(point(499994 + i / 4, 5000000 + (i % 8)), 5);
    const own = new Shape(disc).inside(new Shape(square));
    expect(areaOf(own, ruler)).toBeCloseTo(areaOf(overlapWith(square)(disc), ruler), 6);
  }
  const star = [0, 2, 4, 1, 3].map((i) => [
    Math.cos(0.4 * Math.PI * i),
    Math.sin(0.4 * Math.PI * i),
  ]);
  expect(convexRing(polygon(...star))).toBeUndefined();
  expect(convexRing(polygon([0, 0], [1, 1], [1, 0], [0, 1]))).toBeUndefined();
});

test("merged columns pair by name, and kinds are not mixed", async () => {
  const inputs = [
    scratchFile("a.csv", "Site,v\n1,2.5\n"),
    scratchFile("b.csv", "site,source\n1b,well\n"),
  ];
  expect(columnsOf((await runTool("geo.merge", { inputs })).paths.output)).toEqual({
    Site: ["1", "1b"],
    v: [2.5, null],
    source_2: [null, "well"],
    source: ["a", "b"],
  });
  await expect(runTool("geo.merge", { inputs: [probes, squares] })).rejects.toThrow(/kind/);
});

test("rows that would not fit into memory are refused before they are read or made", async () => {
  const table = (name, rows) => scratchFile(name, `x,y,key\n${"1,2,a\n".repeat(rows)}`);
  const [short, long] = [table("short.csv", 1000), table("long.csv", 30_000)];
  const many = layer({ ...Array.from({ length: 4000 }, (_, i) => point(i, 0)) });
  const ring = Array.from({ length: 70_000 }, (_, i) => [i, i ** 2]);
  const detailed = layer({ a: { type: "LineString", coordinates: ring } });
  vi.stubEnv("THALWEG_MEMORY_MB", "1");
  onTestFinished(() => vi.unstubAllEnvs());
  const where = "row() > 1";
  for (const [id, params, what] of [
    ["geo.select", { input: long, where }, "Reading long.csv"],
    ["geo.select", { input: many, where }, "Reading layer.gpkg"],
    ["geo.select", { input: detailed, where }, "Reading layer.gpkg"],
    ["geo.buffer", { input: short, crs, distance: 1 }, "Buffering short.csv"],
    ["geo.join", { input: short, other: short, key: ["key"], multiple: "all" }, "1,000,000 rows"],
  ]) {
    await expect(runTool(id, params)).rejects.toThrow(`${what} needs about`);
  }
  expect((await runTool("geo.select", { input: short, where })).values.features).toBe(999);
});
