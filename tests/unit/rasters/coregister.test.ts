import { describe, expect, test } from "vitest";
import { Random } from "../../../app/math/statistics/random.ts";
import { scratchFile } from "../../support/files.ts";
import { rasterFile, rowsOf, runTool } from "../../support/run-tool.ts";

const SIZE = 160;
const hills = (x, y) => 4 * Math.sin(x / 11) * Math.cos(y / 15) + x / 100;
const plain = (x) => -x / 500;
const meander = (x, y, moved) =>
  -2 * Math.exp(-(((y - 80 - 40 * Math.sin((x - moved) / 16)) / 8) ** 2));

/** Heights by metres east and north of the south-west corner. */
function dem(heightAt, { noise = 0, seed = 1, cell = 1, ...options } = {}) {
  const random = new Random(seed);
  const at = (column, row) =>
    heightAt((column + 0.5) * cell, SIZE - (row + 0.5) * cell) + noise * random.normal();
  const transform = [500000, cell, 0, 5200000 + SIZE, 0, -cell];
  return rasterFile(rowsOf(SIZE / cell, SIZE / cell, at), { transform, ...options });
}

function box(west, south, east, north) {
  const corners = [
    [west, south],
    [east, south],
    [east, north],
    [west, north],
    [west, south],
  ];
  const geometry = {
    type: "Polygon",
    coordinates: [corners.map(([x, y]) => [500000 + x, 5200000 + y])],
  };
  const crs = { type: "name", properties: { name: "EPSG:32633" } };
  const features = [{ type: "Feature", properties: {}, geometry }];
  return scratchFile(
    "ground.geojson",
    JSON.stringify({ type: "FeatureCollection", crs, features }),
  );
}

describe("geo.coregister", () => {
  test("finds a shift and a tilt from another grid, and leaves out the ground that changed", async () => {
    const tilted = (x, y) => hills(x, y) - 0.5 - 0.002 * (x - 80) + 0.001 * (y - 80);
    const later = (x, y) => tilted(x + 1.3, y - 0.7) + (y > 35 && y < 125 ? 0.3 : 0);
    const { values, warnings, next, paths } = await runTool("geo.coregister", {
      reference: dem(hills),
      dem: dem(later, { cell: 0.5 }),
      unstable: box(0, 30, SIZE, 130),
      tilt: true,
    });
    expect(warnings).toEqual([]);
    expect(values).toMatchObject({
      shiftX: expect.closeTo(1.3, 2),
      shiftY: expect.closeTo(-0.7, 2),
      shiftZ: expect.closeTo(0.5, 2),
      tiltX: expect.closeTo(0.002, 4),
      tiltY: expect.closeTo(-0.001, 4),
      before: { count: 60 * SIZE },
      after: { median: expect.closeTo(0, 9), nmad: expect.closeTo(0, 2) },
    });
    expect(next[0].params.after).toBe(paths.raster);
    expect(next[0].params.minChange / values.after.nmad).toBeCloseTo(1.96, 0);
  });

  test("refuses ground that cannot show a shift, but aligns its heights", async () => {
    const params = { reference: dem(plain), dem: dem((x) => plain(x) + 0.25) };
    await expect(runTool("geo.coregister", params)).rejects.toThrow(/relief/);
    const { values, warnings } = await runTool("geo.coregister", { ...params, horizontal: false });
    expect(values).toMatchObject({ shiftX: 0, shiftZ: expect.closeTo(-0.25, 9) });
    expect(warnings).toEqual([expect.stringMatching(/stable/)]);
  });

  test("refuses a bowl, in which a shift cannot be told from a tilt", async () => {
    const bowl = dem((x, y) => ((x - 80) ** 2 + (y - 80) ** 2) / 500);
    await expect(
      runTool("geo.coregister", { reference: bowl, dem: bowl, tilt: true }),
    ).rejects.toThrow(/relief/);
  });

  test("refuses another CRS and too little stable ground, and warns if it stops early", async () => {
    const run = (more) =>
      runTool("geo.coregister", {
        reference: dem(hills),
        dem: dem((x, y) => hills(x + 3, y)),
        ...more,
      });
    await expect(run({ dem: dem(hills, { crs: "EPSG:25833" }) })).rejects.toThrow(/another CRS/);
    await expect(run({ stable: box(20, 20, 29, 29) })).rejects.toThrow(/81 cells of stable/);
    expect((await run({ iterations: 1 })).warnings.join()).toMatch(/converge/);
  });
});

describe("the warning of a shift in a DEM of difference", () => {
  const subtract = (earlier, later, noise) =>
    runTool("geo.dem-difference", {
      before: dem(earlier, { noise }),
      after: dem(later, { noise, seed: 2 }),
    });

  test("gives the shift despite a channel that moved, and offers to remove it", async () => {
    const earlier = (x, y) => hills(x, y) + meander(x, y, 0);
    const later = (x, y) => hills(x - 0.3, y + 0.4) + meander(x, y, 5) + 0.1;
    const { warnings, next } = await subtract(earlier, later, 0.02);
    expect(warnings).toEqual([
      expect.stringMatching(/about 0\.(4[6-9]|5[0-4]?) m to the south-east/),
    ]);
    const { values } = await runTool(next[0].tool, next[0].params);
    expect([values.shiftX, values.shiftY]).toEqual([
      expect.closeTo(-0.3, 1),
      expect.closeTo(0.4, 1),
    ]);
  });

  const migrating = (ground, moved) =>
    [0, moved].map((by) => (x, y) => ground(x, y) + meander(x, y, by));
  test.each([
    ["the same hills", [hills, hills], 0],
    ["noise on hills", [hills, hills], 0.1],
    ["noise on a plain", [plain, plain], 0.1],
    ["hills that wore down", [hills, (x, y) => 0.9 * hills(x, y)], 0],
    ["a tilt", [hills, (x, y) => hills(x, y) + y / 200], 0.01],
    ["a meander that moved among hills", migrating(hills, 4), 0.02],
    ["a meander that moved down a plain", migrating(plain, 2), 0.02],
    ["a meander that moved down a perfect plain", migrating(plain, 2), 0],
  ])("is not given for %s", async (_, [earlier, later], noise) => {
    expect((await subtract(earlier, later, noise)).warnings).toEqual([]);
  });
});
