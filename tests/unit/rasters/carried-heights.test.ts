import fs from "node:fs";
import path from "node:path";
import { describe, expect, it } from "vitest";
import { keepingVertical, verticalSystem } from "../../../app/io/crs/vertical.ts";
import { openVector, writeVector } from "../../../app/io/vector/index.ts";
import { scratchFolder } from "../../support/files.ts";
import { rasterFile, rowsOf, runTool } from "../../support/run-tool.ts";

const [FEET, UTM] = ["EPSG:2232", "EPSG:26913"];
const inFeet = { crs: FEET, transform: [3140000, 10, 0, 1700000, 0, -10] };
const plane = rowsOf(20, 20, (column) => 5000 + column);
const level = (height, options) =>
  rasterFile(
    rowsOf(4, 4, () => height),
    options,
  );

function table(rows, header = "x,y,z") {
  const file = path.join(scratchFolder(), "points.csv");
  fs.writeFileSync(file, [header, ...rows].join("\n"));
  return file;
}
const lattice = (west, south, valueAt) =>
  rowsOf(8, 8, (i, j) => [west + 10 * i, south + 10 * j, valueAt(i, j)]).flat();

describe("heights on another map", () => {
  it("keep the unit that a raster's old map implied", async () => {
    const { paths } = await runTool("geo.reproject", {
      input: rasterFile(plane, inFeet),
      toCrs: UTM,
    });
    const { values } = await runTool("geo.terrain", { dem: paths.output });
    expect(values.maxSlope).toBeCloseTo(5.71, 1);
  });

  it("keep a raster's vertical datum", async () => {
    const crs = keepingVertical("EPSG:2232+6360", FEET);
    const input = rasterFile(plane, { ...inFeet, crs });
    const { values } = await runTool("geo.reproject", { input, toCrs: UTM });
    expect(verticalSystem(values.crs)).toMatchObject({
      datum: expect.stringContaining("1988"),
      unit: { symbol: "ft" },
    });
  });

  it.each(["gpkg", "shapefile"])("keep the unit of a layer's points in a %s", async (format) => {
    const point = { type: "Point", coordinates: [3140000, 1700000, 5000] };
    const input = writeVector(path.join(scratchFolder(), "a.gpkg"), { crs: FEET, fields: [] }, [
      { geometry: point, attributes: {} },
    ]);
    const { paths } = await runTool("geo.reproject", { input, toCrs: UTM, format });
    expect(verticalSystem((await openVector(paths.output)).crs)?.unit?.symbol).toBe("ft");
    const { warnings } = await runTool("geo.convert", { input, format: "geojson" });
    expect(warnings).toEqual([expect.stringContaining("are in ft")]);
  });

  it("keep their unit when points are gridded there", async () => {
    const input = rasterFile(plane, inFeet);
    const like = (await runTool("geo.reproject", { input, toCrs: UTM })).paths.output;
    const points = table(lattice(3140050, 1699850, (i) => 5000 + i));
    const { paths } = await runTool("geo.grid-points", { points, crs: FEET, like });
    const { values } = await runTool("geo.terrain", { dem: paths.raster });
    expect(values.meanSlope).toBeCloseTo(5.71, 1);
  });

  it("change their unit with the factor of a rounding", async () => {
    const raster = rasterFile(plane, { unit: "m" });
    const { paths } = await runTool("geo.to-integer", { raster, factor: 100 });
    expect((await runTool("geo.terrain", { dem: paths.raster })).values.meanSlope).toBeCloseTo(45);
  });
});

describe("an undeclared gap code", () => {
  const gappy = () => rasterFile(rowsOf(8, 8, (column) => (column === 3 ? -9999 : 100)));

  it("is not blended with its neighbours", async () => {
    const given = { input: gappy(), toCrs: "EPSG:32632" };
    const { values, warnings } = await runTool("geo.reproject", given);
    expect(values.min).toBeCloseTo(100);
    expect(warnings).toEqual([expect.stringContaining("8 cells with the value -9999")]);
  });

  it("gives no warning in the formula that empties it", async () => {
    const given = { rasters: { a: gappy() }, expression: "if(a == -9999, nodata, a)" };
    const { values, warnings } = await runTool("geo.calculate", given);
    expect([values.cells, warnings]).toEqual([56, []]);
  });
});

describe("a DEM of difference", () => {
  it("takes its threshold in the unit of height, and gives volumes in the map's", async () => {
    const [before, after] = [100, 150].map((height) => level(height, { unit: "cm" }));
    const given = { before, after, minChange: 20 };
    const { values } = await runTool("geo.dem-difference", given);
    expect(values.netVolume).toBeCloseTo(8);
    expect(values.netError).toBeCloseTo(3.2);
  });

  it("says when a change cannot be true", async () => {
    const given = { before: level(400), after: level(-999) };
    const { warnings } = await runTool("geo.dem-difference", given);
    expect(warnings).toEqual([expect.stringMatching(/16 cells.*cannot be true/)]);
  });
});

describe("a mistyped northing", () => {
  const rows = lattice(500000, 5200000, (i, j) => Math.sin(i) + j);
  const mistyped = [...rows, [500010, 5300010, 1]];

  it("does not move the scores of a validation", async () => {
    const given = {
      model: table(lattice(500000, 5200000, (i, j) => Math.cos(i) + j)),
      crs: "EPSG:32633",
    };
    const clean = await runTool("compare.validate", { ...given, survey: table(rows) });
    const stray = await runTool("compare.validate", { ...given, survey: table(mistyped) });
    expect(stray.values).toEqual(clean.values);
    expect(stray.warnings).toEqual([expect.stringContaining("stray")]);
  });

  it("does not widen the grid of burnt points", async () => {
    const given = { vector: table(mistyped), crs: "EPSG:32633", cellSize: 10 };
    const { values } = await runTool("geo.rasterize", given);
    expect(values.cells).toBe(64);
    expect(values.rows).toBeLessThan(10);
  });
});
