import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import data from "../../../app/engine/services/data/index.ts";
import { writeVector } from "../../../app/io/vector/index.ts";
import { scratchFile, scratchFolder } from "../../support/files.ts";

function pointFile(name, count) {
  const fields = [{ name: "n", type: "integer" }];
  const features = Array.from({ length: count }, (_, n) => ({
    geometry: { type: "Point", coordinates: [n, 0] },
    attributes: { n },
  }));
  return writeVector(path.join(scratchFolder(), name), { fields, crs: "EPSG:32633" }, features);
}

describe("the search for a coordinate system", () => {
  const found = (query) => data.searchCrs({ query }).map(({ crs }) => crs);

  test("goes by code, name or place", () => {
    expect(found("5684")[0]).toBe("EPSG:5684");
    expect(found("epsg:4326")[0]).toBe("EPSG:4326");
    expect(found("wgs84")[0]).toBe("EPSG:4326");
    expect(found("wgs 84 utm 33n")[0]).toBe("EPSG:32633");
    expect(found("belgium lambert")).toContain("EPSG:31370");
    expect(found("no such thing")).toEqual([]);
  });

  test("takes a pasted definition, and refuses a broken one", () => {
    expect(found("+proj=utm +zone=33 +datum=WGS84")).toEqual(["EPSG:32633"]);
    expect(() => found('PROJCS["cut off"')).toThrow(/not a known CRS/);
  });
});

describe("a table's pages", () => {
  const text = "site,depth [m],note\nP10,2.5,gravel\nP2,,Sand\nP1,-1,\n007,10,=1+1\n7,2.5,sandy\n";
  const source = { kind: "table", path: scratchFile("sites.csv", text) };
  const page = (query) => data.tablePage({ source, offset: 0, limit: 10, ...query });
  const sites = async (query) => (await page(query)).rows.map(({ cells }) => cells[0]);

  test("sort numbers as numbers and ids as people count, with empty cells last", async () => {
    expect(await sites({ sort: { column: 0, descending: false } })).toEqual([
      "7",
      "007",
      "P1",
      "P2",
      "P10",
    ]);
    expect(await sites({ sort: { column: 1, descending: false } })).toEqual([
      "P1",
      "P10",
      "7",
      "007",
      "P2",
    ]);
    expect(await sites({ sort: { column: 1, descending: true } })).toEqual([
      "007",
      "P10",
      "7",
      "P1",
      "P2",
    ]);
  });

  test.each([
    ["SAND", ["P2", "7"]],
    ["depth > 2", ["P10", "007", "7"]],
    ["depth < 2,5", ["P1"]],
    ["depth = 2.5 and note != gravel", ["7"]],
    ["site = 7", ["7"]],
    ["note =", ["P1"]],
    ["=1+1", ["007"]],
  ])("filter by %j", async (filter, expected) => {
    expect(await sites({ filter })).toEqual(expected);
  });

  test("say so where a number is needed", async () => {
    await expect(page({ filter: "depth > deep" })).rejects.toThrow(/holds numbers/);
  });

  test.each(["dept > 2", "site = 7 and dept > 2"])("name the unknown column in %j", (filter) =>
    expect(page({ filter })).rejects.toThrow(
      'There is no column "dept". The columns are "site", "depth [m]", "note".',
    ),
  );

  test("still find a cell that reads like a condition", async () => {
    const notes = { kind: "table", path: scratchFile("notes.csv", "site,note\nA,pH<7\nB,dry\n") };
    expect(await sites({ source: notes, filter: "pH<7" })).toEqual(["A"]);
  });

  test("find the page of a row in a sorted layer", async () => {
    const layer = { kind: "vector", path: pointFile("many.gpkg", 6000) };
    const shown = await page({ source: layer, sort: { column: 0, descending: true }, reveal: 24 });
    expect(shown).toMatchObject({ offset: 5970, matching: 6000 });
    expect(shown.rows[5]).toEqual({ row: 24, cells: [24] });
    expect(await sites({ source: layer, only: [5999, 3] })).toEqual([3, 5999]);
  });

  test("reach every point of a cloud", async () => {
    const lines = Array.from({ length: 70_000 }, (_, i) => `${i} 0 ${i / 2}`);
    const cloud = { kind: "cloud", path: scratchFile("cloud.xyz", lines.join("\n")) };
    expect((await page({ source: cloud, offset: 69_995 })).rows.at(-1).cells).toEqual([
      69_999, 0, 34_999.5,
    ]);
    expect(await sites({ source: cloud, filter: "z >= 34999" })).toEqual([69_998, 69_999]);
  });

  test("follow a file that has changed", async () => {
    const changing = { kind: "table", path: scratchFile("a.csv", "name,n\nold,1\n") };
    await page({ source: changing });
    fs.writeFileSync(changing.path, "name,n\nnewer,1\n");
    expect(await sites({ source: changing })).toEqual(["newer"]);
  });

  test("are saved as filtered, with no formula, and never over their own file", async () => {
    const to = path.join(scratchFolder(), "deep.csv");
    await data.exportRows({ source, filter: "depth > 5", to });
    expect(fs.readFileSync(to, "utf8")).toBe("site,depth [m],note\n007,10,'=1+1\n");
    await expect(data.exportRows({ source, to: source.path })).rejects.toThrow(/own file/);
  });
});

describe("added files", () => {
  test("that belong together make one layer", async () => {
    const shp = pointFile("plots.shp", 2);
    const folder = path.dirname(shp);
    const paths = fs.readdirSync(folder).map((name) => path.join(folder, name));
    expect(await data.examine({ paths })).toEqual([
      {
        path: shp,
        type: "layers",
        offers: [{ name: "plots", source: { kind: "vector", path: shp } }],
      },
    ]);
  });

  test("that cannot be read are each refused by name, and do not stop the others", async () => {
    const names = ["cut.tif", "cut.gpkg", "cut.laz", "lone.dbf", "letter.docx"];
    const paths = [
      ...names.map((name) => scratchFile(name, "not data")),
      pointFile("good.gpkg", 1),
    ];
    const findings = await data.examine({ paths });
    names.forEach((name, i) => expect(findings[i].message).toContain(name));
    expect(findings.at(-1).type).toBe("layers");
  });

  test("from an instrument are told by their content", async () => {
    const file = scratchFile("mirror.asc", "Zygo ASCII Data File - Format 2\n");
    expect(await data.examine({ paths: [file] })).toEqual([{ path: file, type: "instrument" }]);
    expect(() => data.previewTable({ source: { kind: "table", path: file } })).toThrow(
      "mirror.asc is not a table",
    );
  });
});

test("a copy of a shapefile takes its companions along, under the new name", async () => {
  const to = path.join(scratchFolder(), "kept.shp");
  await data.saveCopy({ from: pointFile("plots.shp", 3), to });
  expect(fs.readdirSync(path.dirname(to)).filter((name) => !name.startsWith("kept."))).toEqual([]);
  const { rows } = await data.tablePage({
    source: { kind: "vector", path: to },
    offset: 0,
    limit: 9,
  });
  expect(rows.map(({ cells }) => cells)).toEqual([[0], [1], [2]]);
});

test("a copy takes only its own companions, and leaves none of the file that it replaces", async () => {
  const [source, target] = [scratchFolder(), scratchFolder()];
  const fill = (folder, names) =>
    names.forEach((name) => fs.writeFileSync(path.join(folder, name), folder));
  fill(source, ["a.shp", "a.shx", "a.dbf", "a.tif", "a.tfw"]);
  fill(target, ["b.shp", "b.shx", "b.dbf", "b.prj", "b.qix", "c.shp", "c.csv", "c.prj"]);
  for (const name of ["b.shp", "c.shp"])
    await data.saveCopy({ from: path.join(source, "a.shp"), to: path.join(target, name) });
  expect(fs.readdirSync(target).sort()).toEqual([
    ...["b.dbf", "b.shp", "b.shx"],
    ...["c.csv", "c.dbf", "c.prj", "c.shp", "c.shx"],
  ]);
});
