import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { gdal } from "../../../app/io/gdal.ts";
import { readRaster } from "../../../app/io/raster/index.ts";
import { cellCentre } from "../../../app/math/grid/grid.ts";
import { Random } from "../../../app/math/statistics/random.ts";
import { gridInStrips, outliner, proposeCellSize } from "../../../app/modules/geo/index.ts";
import { openAll } from "../../../app/sdk/inputs/input.ts";
import { quietContext, withInputs } from "../../../app/sdk/run.ts";
import { outline } from "../../../app/modules/geo/tools/outline.ts";
import { rasterFile, runTool } from "../../support/run-tool.ts";
import { pointTable, UTM } from "./support.ts";

const GRID = { columns: 20, rows: 20, transform: [0, 1, 0, 20, 0, -1], crs: null };
const centreOf = (cell) => cellCentre(GRID.transform, cell % 20, Math.floor(cell / 20));
const gridded = (points, options) => [...gridInStrips(points, GRID, options)][0].values;

function pointSet(rows) {
  const [x, y, z] = [0, 1, 2].map((axis) => Float64Array.from(rows, (row) => row[axis] ?? 0));
  return { name: "points.csv", crs: null, x, y, z };
}
function scatter(seed, count, valueAt = (x, y) => Math.sin(x) + y) {
  const random = new Random(seed);
  const positions = Array.from({ length: count }, () => [
    20 * random.uniform(),
    20 * random.uniform(),
  ]);
  return positions.map(([x, y]) => [x, y, valueAt(x, y)]);
}
const lattice = (side, keep = () => true) =>
  Array.from({ length: side * side }, (_, i) => [i % side, Math.floor(i / side)]).filter(([x, y]) =>
    keep(x, y),
  );

describe("gridding", () => {
  test.each(["linear", "cubic"])("%s interpolation gives a plane back", (method) => {
    const plane = (x, y) => 3 + 0.5 * x - 2 * y;
    const corners = [
      [0, 0],
      [20, 0],
      [0, 20],
      [20, 20],
    ].map(([x, y]) => [x, y, plane(x, y)]);
    gridded(pointSet([...corners, ...scatter(1, 40, plane)]), { method }).forEach((value, cell) =>
      expect(value).toBeCloseTo(plane(...centreOf(cell)), 4),
    );
  });

  test("the cubic surface follows a curved one more closely than the linear", () => {
    const wave = (x, y) => Math.sin(x / 3) * Math.cos(y / 4);
    const medianError = (method) =>
      gridded(pointSet(scatter(2, 300, wave)), { method })
        .map((value, cell) => Math.abs(value - wave(...centreOf(cell))))
        .sort()[200];
    expect(medianError("cubic")).toBeLessThan(medianError("linear") / 4);
  });

  test("inverse distance agrees with trying every point", () => {
    const optional = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 3 });
    const length = optional(fc.integer({ min: 1, max: 8 }));
    const options = fc.record({
      power: fc.constantFrom(0, 1, 2, 3.5),
      smoothing: fc.nat(2),
      radius: length,
      radiusY: length,
      maxDistance: length,
      minPoints: fc.nat(6),
      maxPoints: fc.nat(8),
    });
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 90 }), options, (count, given) => {
        const {
          power,
          smoothing,
          radius = Infinity,
          radiusY = radius,
          maxDistance = Infinity,
        } = given;
        const rows = scatter(count, count);
        gridded(pointSet(rows), { method: "idw", ...given }).forEach((value, cell) => {
          const [cx, cy] = centreOf(cell);
          const all = rows.map(([x, y, z]) => ({
            dx: x - cx,
            dy: y - cy,
            z,
            distance: Math.hypot(x - cx, y - cy),
          }));
          all.sort((a, b) => a.distance - b.distance);
          const inside = all.filter(({ dx, dy }) => (dx / radius) ** 2 + (dy / radiusY) ** 2 <= 1);
          const used = inside.slice(0, given.maxPoints || undefined);
          const weights = used.map(({ distance }) => Math.hypot(distance, smoothing) ** -power);
          const mean =
            used.reduce((sum, { z }, i) => sum + z * weights[i], 0) /
            weights.reduce((a, b) => a + b, 0);
          const expected =
            inside.length < given.minPoints || all[0].distance > maxDistance ? NaN : mean;
          if (!Object.is(value, expected) && !(Math.abs(value - expected) < 1e-9))
            expect(value).toBe(expected);
        });
      }),
    );
  });

  test.each(["idw", "nearest"])("%s takes the mean of points on a centre", (method) => {
    expect(
      gridded(
        pointSet([
          [0.5, 19.5, 1],
          [0.5, 19.5, 3],
          [5, 5, 90],
        ]),
        { method },
      )[0],
    ).toBe(2);
  });

  test("averaging first puts each cell's mean at its centre, and drops points outside", () => {
    const points = pointSet([
      [0.1, 19.9, 1],
      [0.2, 19.1, 3],
      [-1, 0, 50],
    ]);
    expect(new Set(gridded(points, { method: "nearest", averageFirst: true }))).toEqual(
      new Set([2]),
    );
  });

  test("the proposed cell size is round and follows the spacing", () => {
    const points = pointSet(lattice(10).map(([x, y]) => [12 * x, 12 * y]));
    expect([proposeCellSize(points), proposeCellSize(points, "mean")]).toEqual([5, 20]);
  });

  test("the tool counts points on edges into the cell east or south", async () => {
    const points = pointTable(["0,20,1", "10,20,1", "10,10,1", "19.9,0.1,1"]);
    const { paths, values, warnings } = await runTool("geo.grid-points", {
      points,
      method: "count",
      cellSize: 10,
    });
    expect([...readRaster(paths.raster).values]).toEqual([1, 1, 0, 2]);
    expect(values).toMatchObject({ points: 4, skipped: 0, cells: 4 });
    expect(warnings).toEqual([expect.stringContaining("no CRS")]);
  });

  test("points are transformed to the grid of another raster", async () => {
    const like = rasterFile([[0, 0]], { transform: [499985, 10, 0, 5, 0, -10] });
    const params = { points: pointTable(["15,0,7"]), crs: "EPSG:4326", method: "max", like };
    expect(readRaster((await runTool("geo.grid-points", params)).paths.raster)).toMatchObject({
      crs: UTM,
      values: Float64Array.of(NaN, 7),
    });
  });

  test.each([
    [{}, /cellSize/],
    [{ cellSize: 1e-6 }, /Stray points/],
    [{ cellSize: 1, crs: "EPSG:4326", maxDistance: 5 }, /in degrees/],
    [{ cellSize: 1, field: "depth" }, /depth/],
  ])("refuses %j", async (params, message) => {
    const points = pointTable(["0,0,1", "9,0,1", "0,9,1"]);
    await expect(runTool("geo.grid-points", { points, ...params })).rejects.toThrow(message);
  });
});

describe("outlines", () => {
  const ring = lattice(9, (x, y) => Math.max(Math.abs(x - 4), Math.abs(y - 4)) > 1);

  test("a hole is filled unless it is to be kept", () => {
    const shape = outliner(pointSet(ring));
    expect(shape(1.2).values).toMatchObject({ area: 64, perimeter: 32, holes: 0 });
    // The hole is 4 by 4, less a half cell in each corner.
    expect(shape(1.2, true).values).toMatchObject({ area: 50, holes: 1, parts: 1 });
    expect(() => shape(2)).toThrow(/alpha of 2 keeps nothing/);
  });

  test("the automatic outline of a lattice of decimals has straight sides", () => {
    const rows = lattice(12, (x, y) => x < 4 || y < 4).map(([x, y]) => [
      4574400.1 + 0.3 * x,
      5302100.7 + 0.3 * y,
    ]);
    const { values } = outliner(pointSet(rows))();
    expect(values.area).toBeCloseTo(57.5 * 0.09, 6);
    expect(values.alpha).toBeCloseTo(Math.SQRT2 / 0.3, 5);
  });

  test("outlines are valid polygons, and the automatic one is a single part with every point", () => {
    fc.assert(
      fc.property(
        fc.nat(),
        fc.constantFrom(0, 0.5, 0.7, 0.9),
        fc.boolean(),
        (seed, alpha, keepHoles) => {
          const shape = outliner(pointSet(scatter(seed, 150)));
          const whole = gdal().Geometry.fromGeoJson({
            type: "MultiPolygon",
            coordinates: shape(alpha, keepHoles).parts,
          });
          expect(whole.isValid()).toBe(true);
          expect(shape(alpha, keepHoles).values.area).toBeCloseTo(whole.getArea(), 8);
          expect(shape().values).toMatchObject({ parts: 1, holes: 0, pointsOutside: 0 });
        },
      ),
    );
  });

  test("a point left outside is shown and warned of", async () => {
    const params = {
      points: pointTable([...ring, [12, 12]], "x,y"),
      crs: UTM,
      alpha: 1,
      keepHoles: false,
    };
    const { values, warnings, paths } = await runTool("geo.outline", params);
    expect(values).toMatchObject({ area: 64, pointsOutside: 1 });
    expect(warnings).toEqual([expect.stringContaining("outside")]);
    expect(Object.keys(paths)).toEqual(["outside", "outline"]);
    const preview = (given) =>
      withInputs(outline.params, given, quietContext(), async (open) =>
        outline.preview(await openAll(given, open)),
      );
    expect((await preview(params)).sketch.points).toEqual([[12, 12]]);
    expect((await preview({ ...params, alpha: 0 })).sketch.points).toEqual([]);
  });
});
