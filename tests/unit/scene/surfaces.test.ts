import { describe, expect, test } from "vitest";
import { pack, unpack } from "../../../app/common/packed.ts";
import scene from "../../../app/engine/services/scene/index.ts";
import { fittingExaggeration, Frame } from "../../../renderer/scene/frame.ts";
import { fittedPose, Sight } from "../../../renderer/scene/sight.ts";
import { trianglesOf } from "../../../renderer/scene/triangles.ts";
import { runTool } from "../../support/run-tool.ts";
import { scratchFile } from "../../support/files.ts";
import { at, line, point, positionsIn, siteCloud, siteRaster, siteVector } from "./support.ts";
import { square, unpacked, UTM } from "./support.ts";

const plane = (east, north) => 300 + east / 10 + north / 20;
const terrain = (options) => ({ source: siteRaster(plane, options), crs: UTM });
const near = (position) => position.map((value) => expect.closeTo(value, 3));

test("typed arrays of any length travel beside JSON", () => {
  const value = { odd: Float32Array.of(1, 2, 3), exact: Float64Array.of(0.1), name: "Écart" };
  expect(unpack(pack(value).buffer)).toEqual(value);
});

describe("a raster as a surface", () => {
  test("has a vertex at the centre of each cell, even if it is turned", async () => {
    const grid = { columns: 3, rows: 2, transform: [500000, 8, 6, 5201000, 6, -8] };
    const mesh = await unpacked(scene.surface({ ...terrain({ grid }), vertices: 100 }));
    expect(mesh).toMatchObject({ columns: 3, rows: 2, step: 1 });
    expect(positionsIn(mesh)[4]).toEqual(near([...at(21, 997), plane(21, 997)]));
  });

  test("is thinned to its budget, and whole again in a part of it", async () => {
    const request = { ...terrain(), vertices: 700 };
    expect(await unpacked(scene.surface(request))).toMatchObject({ columns: 25, step: 4 });
    const part = await unpacked(
      scene.surface({ ...request, extent: [...at(0, 0), ...at(200, 200)] }),
    );
    expect(part.step).toBe(1);
    expect(positionsIn(part).at(-1)).toEqual(near([...at(215, 5), plane(215, 5)]));
  });

  test("has no triangle that touches an empty cell", () => {
    const positions = new Float32Array(27);
    positions[3 * 4 + 2] = NaN;
    const triangles = trianglesOf({ columns: 3, rows: 3, positions }, 1);
    expect([triangles.length / 3, triangles.includes(4)]).toEqual([4, false]);
  });

  test("is to scale in metres where the map is in degrees, or its heights in feet", async () => {
    const { lengths, isTrue } = await scene.body({ ...terrain(), crs: "EPSG:4326", unit: "ft" });
    // At 47° N, a degree is 76 km along the parallel and 111 km along the meridian.
    expect(lengths).toEqual([expect.closeTo(76_100, -3), expect.closeTo(111_170, -2), 0.3048]);
    expect(isTrue).toBe(true);
    expect((await scene.body({ ...terrain(), unit: "t/ha" })).isTrue).toBe(false);
  });

  test("keeps the units of a measured surface, and is drawn out if it is nearly flat", async () => {
    const file = scratchFile("heights.txt", "0 10 20 25\n".repeat(4));
    const { outputs } = await runTool("surface.import", {
      file,
      cellSize: [0.5, 0.5],
      units: ["mm", "mm", "nm"],
    });
    const body = await scene.body({
      source: { kind: "surface", path: outputs.surface.path },
      crs: null,
    });
    expect(body).toMatchObject({ unit: "mm", heightUnit: "nm", isTrue: true });
    expect([body.box.min[2], body.box.max[2]]).toEqual([0, 25]);
    expect(body.lengths[2] / body.lengths[0]).toBeCloseTo(1e-6, 12);
    expect(fittingExaggeration(body)).toBe(10_000);
  });

  test("is refused if it has no value", async () => {
    const source = siteRaster(() => NaN);
    await expect(scene.body({ source, crs: UTM })).rejects.toThrow(
      "raster.tif has no cell with a value",
    );
  });
});

describe("features", () => {
  const placed = async (features, more) => {
    const request = { source: siteVector(features), crs: UTM, fields: [], ground: terrain() };
    return positionsIn(await unpacked(scene.features({ ...request, ...more })));
  };
  const tree = (z) => [[point([...at(200, 400), ...z]), { top: 425 }]];

  test("keep their own heights, or take a field's, or lie on the surface", async () => {
    const heightOf = async (...args) => (await placed(...args))[0][2];
    expect(await heightOf(tree([500]))).toBe(500);
    expect(await heightOf(tree([500]), { heights: "top" })).toBe(425);
    expect(await heightOf(tree([500]), { heights: true })).toBeCloseTo(plane(200, 400));
    expect(await heightOf(tree([]))).toBeCloseTo(plane(200, 400));
    expect(await heightOf(tree([0]))).toBeCloseTo(plane(200, 400));
  });

  test("follow the ground as lines and outlines, and stop where it does", async () => {
    const vertices = await placed([[line(at(-500, 300), at(900, 300))], [square(100, 100, 50)]]);
    expect(vertices.length).toBeGreaterThan(100);
    for (const [x, y, z] of vertices) {
      expect(x).toBeGreaterThanOrEqual(500000);
      expect(Math.abs(z - plane(x - 500000, y - 5200000))).toBeLessThan(0.51);
    }
  });

  test("can be seen by themselves, at the heights of a field", async () => {
    const source = siteVector([
      [point(at(0, 0)), { sigma: 0.02 }],
      [point(at(40, 30)), { sigma: 0.05 }],
    ]);
    const body = await scene.body({ source, crs: UTM, heights: "sigma", unit: "m" });
    expect(body.box).toEqual({ min: [...at(0, 0), 0.02], max: [...at(40, 30), 0.05] });
    expect(fittingExaggeration(body)).toBe(200);
  });

  test("lie on top of a cloud", async () => {
    const source = siteCloud((east) => ({ z: east > 50 ? 30 : 10 }), { side: 100 });
    const points = [[point(at(20, 20))], [point(at(80, 20))]];
    expect((await placed(points, { ground: { source, crs: UTM } })).map(([, , z]) => z)).toEqual([
      10, 30,
    ]);
  });
});

test("the camera takes in all of a body, and tells millimetres apart in UTM", async () => {
  const frame = new Frame(await scene.body(terrain()), 2);
  const size = [600, 300];
  const sight = new Sight(frame, fittedPose(frame, size), size);
  const pixels = frame.corners.map((corner) => sight.pixelOf(corner));
  expect(pixels.every(([x, y]) => x > 0 && x < 600 && y > 0 && y < 300)).toBe(true);
  expect(Math.max(...pixels.map(([, y]) => y))).toBeGreaterThan(260);

  const position = [...at(123.456, 789.012), 345.678];
  expect(frame.toMap(frame.toScene(position))).toEqual(
    position.map((value) => expect.closeTo(value, 6)),
  );
});
