import fc from "fast-check";
import { expect, test } from "vitest";
import { silent } from "../../../app/common/feedback.ts";
import { cellsOf, warp } from "../../../app/io/raster/index.ts";
import { fillGaps } from "../../../app/math/grid/fill-gaps.ts";
import { toGrid } from "../../../app/io/raster/to-grid.ts";
import { forEachNeighbour } from "../../../app/math/grid/neighbours.ts";
import { drain, OUT } from "../../../app/math/grid/drainage.ts";
import { rasterFile, rowsOf, runTool } from "../../support/run-tool.ts";
import { at, attributesOf, CRS, sampler, siteRaster } from "./site.ts";

const size = { columns: 9, rows: 8 };
/** Few levels, so that there are flats and ties, and some gaps. */
const terrains = fc
  .array(fc.integer({ min: 0, max: 20 }), { minLength: 72, maxLength: 72 })
  .map((draws) => Float64Array.from(draws, (draw) => (draw === 20 ? NaN : draw % 6)));

function around(cell, values) {
  const found = [];
  forEachNeighbour(size, cell, (neighbour) => found.push(values[neighbour]));
  return found;
}

test("depressions are filled as by draining a flood, and all water finds an edge", () => {
  fc.assert(
    fc.property(terrains, (heights) => {
      const { filled, edges, receivers, upstreamCells } = drain(size, heights);
      let flood = heights.map((height, cell) => (edges[cell] ? height : height + Infinity));
      for (let pass = 0; pass < 40; pass++) {
        flood = flood.map((level, cell) =>
          edges[cell] ? level : Math.max(heights[cell], Math.min(...around(cell, flood))),
        );
      }
      expect(filled).toEqual(flood);
      const valid = [...heights.keys()].filter((cell) => !Number.isNaN(heights[cell]));
      const exits = valid.filter((cell) => receivers[cell] === OUT);
      expect(exits.every((cell) => edges[cell])).toBe(true);
      expect(exits.reduce((sum, cell) => sum + upstreamCells[cell], 0)).toBe(valid.length);
      expect(valid.some((cell) => filled[receivers[cell]] > filled[cell])).toBe(false);
    }),
    { numRuns: 60 },
  );
});

test("gaps are filled as by whole passes over the grid", () => {
  fc.assert(
    fc.property(terrains, (heights) => {
      const values = heights.map((height, cell) => (cell === 40 ? 1 : height > 0 ? NaN : cell));
      let expected = values.slice();
      while (expected.some(Number.isNaN)) {
        expected = expected.map((value, cell) => {
          const valid = around(cell, expected).filter(Number.isFinite);
          return Number.isNaN(value) ? valid.reduce((a, b) => a + b, 0) / valid.length : value;
        });
      }
      fillGaps(size, values);
      expect(values).toEqual(expected);
    }),
    { numRuns: 30 },
  );
});

const gridOf = (columns, rows, cell, [x, y] = at(0, 0)) => ({
  columns,
  rows,
  transform: [x, cell, 0, y, 0, -cell],
  crs: CRS,
});

test.each([
  ["elevation", 25, "average"],
  ["elevation", 4, "bilinear"],
  ["quantity", 4, "nearest"],
])("%s on cells of %d m is what GDAL's %s gives", (content, cell, method) => {
  const values = Float64Array.from({ length: 400 }, (_, i) =>
    i % 37 === 5 ? NaN : Math.sin(i) * 9,
  );
  const source = cellsOf({ ...gridOf(20, 20, 10), values }, "source");
  const grid = gridOf(6, 6, cell, at(13.3, -7.7));
  const expected = Array.from(warp(source, grid, method).read(), (value) =>
    Number.isNaN(value) ? NaN : expect.closeTo(value, 6),
  );
  expect([...toGrid(source, grid, content, silent)]).toEqual(expected);
});

test("the class with the largest area wins, and in a tie the lowest", () => {
  const classOf = (codes, east) => {
    const source = cellsOf(
      { ...gridOf(3, 2, 10), values: Float64Array.from([...codes, ...codes]) },
      "classes",
    );
    return toGrid(source, gridOf(1, 1, 15, at(east, 0)), "classes", silent)[0];
  };
  expect([classOf([1, 7, 1], 8), classOf([7, 3, 7], 2.5), classOf([NaN, 3, 7], 0)]).toEqual([
    7, 3, 3,
  ]);
});

/** A valley along y = 55 that falls to the east, with a pit of 2 m in its floor. */
const valley = (x, y) => 50 - 0.01 * x + 0.2 * Math.abs(y - 55) - (x === 105 && y === 55 ? 2 : 0);

test("a catchment is all that drains to the nearest river cell, and feeds a model", async () => {
  const { values, paths, warnings } = await runTool("catchment.delineate", {
    dem: siteRaster(valley),
    outlet: at(155, 75),
    riverThresholdHa: 1,
  });
  // Twenty columns of twenty cells, with a river from the fifth on. The pit spills 0.1 m lower.
  expect(values).toMatchObject({
    areaHa: 4,
    outlet: at(155, 55),
    snappedM: 20,
    segments: 1,
    maxStrahler: 1,
  });
  expect(values.fillVolumeM3).toBeCloseTo(190, 6);
  expect(await attributesOf(paths.rivers)).toEqual([{ strahler: 1, length_m: 150 }]);
  expect([
    sampler(paths.mask)(155, 5),
    sampler(paths.mask)(165, 5),
    sampler(paths.upstreamArea)(155, 55),
  ]).toEqual([1, 0, 4]);
  expect(warnings.join()).toMatch(/edge/);
  const model = await runTool("catchment.prepare", {
    ...{ dtm: paths.dem, outline: paths.outline, rivers: paths.rivers },
    ...{ cellSize: 10, k: 0.04 },
  });
  expect(model.values).toMatchObject({ areaHa: 4, riverLengthM: 150 });
});

test("where two streams of one order meet, the order rises", async () => {
  const fork = (x, y) =>
    50 - 0.05 * x + 0.3 * Math.abs(Math.abs(y - 55) - Math.max(0, 0.6 * (105 - x)));
  const { values } = await runTool("catchment.delineate", {
    dem: siteRaster(fork),
    riverThresholdHa: 0.6,
  });
  expect(values).toMatchObject({ segments: 3, maxStrahler: 2 });
});

test("an outlet far from any river is refused, and degrees need a projected CRS", async () => {
  await expect(
    runTool("catchment.delineate", {
      dem: siteRaster(valley),
      outlet: at(155, 135),
      riverThresholdHa: 1,
    }),
  ).rejects.toThrow(/snapDistance.*80 m away/);
  const dem = rasterFile(
    rowsOf(30, 30, (c, r) => 90 - c + 3 * Math.abs(r - 15)),
    { crs: "EPSG:4326", transform: [15, 5e-4, 0, 47, 0, -5e-4] },
  );
  await expect(runTool("catchment.delineate", { dem })).rejects.toThrow(
    /geographic CRS.*EPSG:32633/,
  );
  const { values } = await runTool("catchment.delineate", { dem, crs: CRS });
  expect(values.outlet.map((coordinate) => coordinate % 30)).toEqual([15, 15]);
  expect(values.areaHa).toBeGreaterThan(170);
});
