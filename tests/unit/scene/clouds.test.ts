import fs from "node:fs";
import path from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { Cancelled } from "../../../app/common/errors.ts";
import { pictureOf } from "../../../app/engine/services/scene/cloud-picture.ts";
import { pointsOf } from "../../../app/engine/services/scene/cloud-points.ts";
import scene from "../../../app/engine/services/scene/index.ts";
import { sectionOf } from "../../../app/engine/services/scene/section.ts";
import map from "../../../app/engine/services/map/index.ts";
import { Transformer } from "../../../app/io/crs/transform.ts";
import { hasShared, needsShared, scratchFile, scratchFolder, SHARED } from "../../support/files.ts";
import { at, eyeAbove, positionsIn, readWith, siteCloud, unpacked, UTM } from "./support.ts";

const slope = (east, north) => 800 + east / 10 + north / 100;
const extentOf = (west, south, side) => [...at(west, south), ...at(west + side, south + side)];
const frame = (west, south, side) => ({
  extent: extentOf(west, south, side),
  columns: side,
  rows: side,
  largest: 5,
});

let small, large;
beforeAll(() => {
  const attributes = (east, north) => ({
    z: slope(east, north),
    classification: east < 1 && north < 1 ? 7 : 2,
    gps_time: 1e9 + east / 1000,
    ...{ red: 257 * Math.floor(east), green: 0, blue: 65535 },
  });
  small = { source: siteCloud(attributes, { side: 100 }), crs: UTM };
  large = {
    source: siteCloud(
      (...place) => ({ z: slope(...place), classification: place[0] + place[1] < 2 ? 7 : 2 }),
      { side: 600 },
    ),
    crs: UTM,
  };
});

describe("a cloud on the map", () => {
  test("is described, and its statistics are those of its points", async () => {
    expect(await map.describe(small)).toMatchObject({
      count: 10_000,
      heightUnit: "m",
      extent: extentOf(0.5, 0.5, 99),
    });
    const { mean, count, sampled } = await scene.statistics({ ...small, of: "z" });
    expect([count, sampled]).toEqual([10_000, false]);
    expect(mean).toBeCloseTo(slope(50, 50), 6);
  });

  test("gives each pixel the exact value of its point, and none beyond the cloud", async () => {
    const ask = (attribute) =>
      unpacked(scene.picture({ ...small, ...frame(95, 0, 10), attribute, size: 1 }));
    const { values } = await ask("gps_time");
    expect([...values.slice(3, 6)]).toEqual([1e9 + 0.0985, 1e9 + 0.0995, NaN]);
    expect((await ask("rgb")).values[0]).toBe((95 << 16) + 255);
  });

  test("shows the highest of the points in a pixel, and widens them to close gaps", async () => {
    const ask = (more) =>
      unpacked(scene.picture({ ...small, ...frame(0, 0, 10), attribute: "z", ...more }));
    expect((await ask({ columns: 1, rows: 1 })).values[0]).toBeCloseTo(slope(9.5, 9.5), 6);
    const filled = async (size) =>
      (await ask({ columns: 30, rows: 30, size })).values.filter(Number.isFinite).length;
    expect([await filled(1), await filled(2), await filled(undefined)]).toEqual([100, 400, 900]);
  });

  test("lies within a millimetre of where PROJ puts it on a map in another CRS", async () => {
    const crs = "EPSG:3857";
    const points = await unpacked(scene.points({ ...large, crs, attribute: "z", budget: 50 }));
    const transformer = new Transformer(UTM, crs);
    for (const [i, [x, y]] of positionsIn(points).entries()) {
      const { point } = await scene.point({ ...large, index: points.indices[i] });
      const [trueX, trueY] = transformer.point(...point);
      expect(Math.hypot(x - trueX, y - trueY)).toBeLessThan(1e-3);
    }
  });

  test("is identified by the point under the mouse", async () => {
    const [hit] = await scene.identify({ ...small, point: at(10.6, 20.4), tolerance: 0.5 });
    expect(hit.point).toEqual(at(10.5, 20.5));
    expect(Object.fromEntries(hit.values)).toMatchObject({ classification: 2, red: 2570 });
    expect(await scene.identify({ ...small, point: at(-3, 0), tolerance: 1 })).toEqual([]);
  });

  test("refuses an attribute that it lacks, and a file that is cut short", async () => {
    const question = { attribute: "girth", budget: 10 };
    await expect(scene.points({ ...small, ...question })).rejects.toThrow(
      /cloud.las has no attribute "girth"/,
    );
    const cut = scratchFile("cut.las", fs.readFileSync(small.source.path).subarray(0, 9000));
    const source = { kind: "cloud", path: cut };
    await expect(scene.points({ ...small, ...question, source })).rejects.toThrow(
      /cut.las is truncated/,
    );
  });
});

describe("a cloud that is larger than its sample", () => {
  const limits = { samplePoints: 18_000, keptBytes: 2 ** 21 };
  const question = { crs: UTM, attribute: "z" };
  let source;
  beforeAll(async () => void (source = await readWith(large.source, limits)));

  test("knows a class that one point has, and counts every point on request", async () => {
    expect((await source.statistics(UTM, "classification", false)).distinct).toEqual([2, 7]);
    const { count, max } = await source.statistics(UTM, "z", true);
    expect(count).toBe(360_000);
    expect(max).toBeCloseTo(slope(599.5, 599.5), 6);
  });

  test("gives its budget of points, of which even the first few lie all over", async () => {
    const points = await pointsOf(source, { ...question, budget: 8000 });
    expect(new Set(points.indices).size).toBe(8000);
    expect(points.share).toBeCloseTo(8000 / 360_000, 2);
    const quarters = [0, 0, 0, 0];
    for (const [x, y] of positionsIn(points).slice(0, 1000)) {
      quarters[Number(x > at(300, 0)[0]) + 2 * Number(y > at(0, 300)[1])]++;
    }
    for (const count of quarters) expect(Math.abs(count - 250)).toBeLessThan(50);
  });

  test("gives a close camera every point that it sees, exactly, in bounded memory", async () => {
    const eye = eyeAbove([...at(500, 330), slope(500, 330)], 20);
    const points = await pointsOf(source, { ...question, budget: 8000, eye });
    const seen = positionsIn(points).map(([x, y, z]) => [x - 500000, y - 5200000, z]);
    const isInner = ([x, y]) => Math.abs(x - 500) < 9 && Math.abs(y - 330) < 9;
    expect(seen.filter(isInner)).toHaveLength(18 * 18);
    expect(seen.length).toBeLessThan(23 * 23);
    for (const [x, y, z] of seen) {
      expect([x % 1, y % 1]).toEqual([0.5, 0.5]);
      expect(z).toBeCloseTo(slope(x, y), 5);
    }
    await pointsOf(source, { ...question, budget: 100_000 });
    expect(source.bytes).toBeLessThan(2 ** 21 + 40 * limits.samplePoints);
  });

  test("chooses the same points as if all of it were in memory", async () => {
    const whole = await readWith(large.source, {});
    const asked = { ...question, budget: 5000, eye: eyeAbove([...at(300, 300), 840], 120) };
    const indices = async (from) => [...(await pointsOf(from, asked)).indices].sort();
    expect(await indices(source)).toEqual(await indices(whole));
  });

  test("shows every point once the map is zoomed in", async () => {
    const { values } = await pictureOf(source, { ...question, ...frame(70, 70, 30), size: 1 });
    expect(values.filter(Number.isFinite)).toHaveLength(900);
  });

  test("has a section of the points in a strip, around a bend", async () => {
    const line = [at(100, 80), at(200, 80), at(200, 130)];
    const section = await sectionOf(source, { ...question, line, width: 2, budget: 1000 });
    // At the bend, one point is in both legs, and one is in the rounded corner outside them.
    expect([section.total, section.distances.length, section.unit]).toEqual([300, 300, "m"]);
    section.distances.forEach((distance, i) => {
      const [east, north] = distance < 100 ? [100 + distance, 80] : [200, distance - 20];
      expect(Math.abs(section.heights[i] - slope(east, north))).toBeLessThan(0.06);
    });
    const thinned = await sectionOf(source, { ...question, line, width: 40, budget: 1000 });
    expect(thinned.distances).toHaveLength(1000);
    expect(thinned.total / 5914).toBeCloseTo(1, 0.8);
  });

  test("gives up a question when its asker has another", async () => {
    const controller = new AbortController();
    const answer = pointsOf(source, { ...question, budget: 100_000 }, controller.signal);
    controller.abort(new Cancelled());
    await expect(answer).rejects.toThrow(Cancelled);
  });
});

test("a section on a map in degrees is measured in metres", async () => {
  const toDegrees = new Transformer(UTM, "EPSG:4326");
  const line = [at(10, 50), at(90, 50)].map((point) => toDegrees.point(...point));
  const asked = { ...small, crs: "EPSG:4326", attribute: "z", line, width: 4, budget: 1000 };
  const { distances, total, unit } = await scene.section(asked);
  expect([total, unit]).toEqual([320, "m"]);
  expect(Math.max(...distances)).toBeCloseTo(79.5, 1);
});

test("a collection too large to read has footprints, and points where the user looks", async () => {
  const folder = scratchFolder();
  for (let tile = 0; tile < 40; tile++) {
    const file = path.join(folder, `${String(tile).padStart(2, "0")}.laz`);
    siteCloud(() => ({ z: tile }), { side: 10, corner: [10 * tile, 0], file });
  }
  const source = await readWith(
    { path: folder },
    { samplePoints: 400, readPoints: 1000, viewPoints: 500 },
  );
  const ask = (...square) =>
    pictureOf(source, { crs: UTM, attribute: "z", size: 1, ...frame(...square) });
  const all = await ask(0, 0, 400);
  expect([all.footprints.length, all.values.some(Number.isFinite)]).toEqual([40, false]);
  expect(source.store.samples.length).toBeLessThan(40);

  const near = await ask(390, 0, 10);
  expect(near.footprints).toMatchObject([{ name: "39.laz" }]);
  expect([...near.values]).toEqual(Array(100).fill(39));
});

test("stray points do not widen the box that the camera frames", async () => {
  const source = siteCloud((east, north) => ({ z: east + north < 2 ? 5000 : east / 10 }), {
    side: 100,
  });
  const { box, lengths } = await scene.body({ source, crs: UTM });
  expect(box.min).toEqual([...at(0.5, 0.5), expect.closeTo(0.05)]);
  expect(box.max[2]).toBeLessThan(15);
  expect(lengths).toEqual([1, 1, 1]);
});

test.skipIf(!hasShared)(needsShared("every reference cloud can be drawn and picked"), async () => {
  const folder = path.join(SHARED, "data/cloud");
  for (const name of fs.readdirSync(folder).filter((each) => /\.(la[sz]|ply|txt)$/.test(each))) {
    const source = { kind: "cloud", path: path.join(folder, name) };
    const { crs, count, extent } = await map.describe({ source });
    if (count === 0) {
      await expect(scene.body({ source, crs })).rejects.toThrow(`${name} has no points`);
      continue;
    }
    const { lengths } = await scene.body({ source, crs });
    expect(
      lengths.every((length) => length > 0),
      name,
    ).toBe(true);
    const points = await unpacked(scene.points({ source, crs, attribute: "z", budget: 100 }));
    const { point, z } = await scene.point({ source, crs, index: points.indices[0] });
    expect(z, name).toBe(points.values[0]);
    expect(point[0] >= extent[0] && point[0] <= extent[2], name).toBe(true);
  }
});
