import { describe, expect, test } from "vitest";
import { measureCylinders } from "../../../native/cloud-distances.ts";
import { applyHelmert, helmertOf, inverseOf } from "../../../app/math/geometry/helmert.ts";
import { cross, dot, minus, norm, scaled } from "../../../app/math/geometry/space.ts";
import { Random } from "../../../app/math/statistics/random.ts";
import { measureByTiles } from "../../../app/modules/cloud/methods/m3c2.ts";
import { change } from "../../../app/modules/cloud/tools/change.ts";
import { openCloud } from "../../../app/io/cloud/index.ts";
import { silent } from "../../../app/common/feedback.ts";
import { cloudFile, columnsIn } from "../../support/clouds.ts";
import { columnsOf, near } from "../../support/csv.ts";
import { scratchFolder } from "../../support/files.ts";
import { runTool } from "../../support/run-tool.ts";

const [EAST, NORTH] = [500000, 5200000];
const FOOT = 0.3048;
const hills = (x, y) => 100 + Math.sin(x / 3) * Math.cos(y / 4);

/** Made-up points over 30 × 30 m. */
function survey(height, { seed = 1, count = 6000, noise = 0 } = {}) {
  const random = new Random(seed);
  const uniform = () => random.below(1e6) / 1e6;
  return Array.from({ length: count }, () => {
    const [x, y] = [30 * uniform(), 30 * uniform()];
    return [EAST + x, NORTH + y, height(x, y) + noise * (uniform() - 0.5)];
  });
}

const columns = (points, zUnit = 1) => ({
  x: Float64Array.from(points, ([x]) => x),
  y: Float64Array.from(points, ([, y]) => y),
  z: Float64Array.from(points, ([, , z]) => z / zUnit),
});

const fileOf = (points, { feet = false, crs = "EPSG:32633" } = {}) =>
  cloudFile(columns(points, feet ? FOOT : 1), {
    crs,
    scale: 1e-4,
    vertical: feet ? { unit: "foot" } : undefined,
  });

const furthest = (a, b) => Math.max(...a.map((value, i) => Math.abs(value - b[i])));

describe("aligning", () => {
  const reference = fileOf(survey(hills));
  const truth = survey(hills, { seed: 2 });
  const motion = helmertOf({
    omega: 0.3,
    phi: -0.2,
    kappa: 0.6,
    scale: 1,
    tx: 0.2,
    ty: -0.1,
    tz: 0.15,
  });
  const pivot = [EAST + 15, NORTH + 15, 100];
  const displaced = truth.map((point) =>
    applyHelmert(inverseOf(motion), minus(point, pivot)).map((value, axis) => value + pivot[axis]),
  );

  test.each([false, true])(
    "undoes a known motion, and so does its file (feet: %s)",
    async (feet) => {
      const cloud = fileOf(displaced, { feet });
      const { values, paths, warnings, next } = await runTool("cloud.align", { reference, cloud });
      expect([values.omega, values.phi, values.kappa]).toEqual(near([0.3, -0.2, 0.6], 1));
      expect(warnings.filter((text) => !/taken to be stable|converted/.test(text))).toEqual([]);
      const aligned = await columnsIn(paths.cloud);
      const wanted = columns(truth, feet ? FOOT : 1);
      for (const axis of "xyz") expect(furthest(aligned[axis], wanted[axis])).toBeLessThan(0.01);
      expect((await openCloud(paths.cloud)).vertical?.unit ?? "metre").toBe(
        feet ? "foot" : "metre",
      );

      const again = await runTool("sfm.transform", { cloud, ...next[1].params });
      const moved = await columnsIn(again.paths.cloud);
      expect(furthest(moved.x, aligned.x)).toBeLessThan(0.002);
      expect(furthest(moved.z, columns(truth).z)).toBeLessThan(0.01);

      const proposed = await change.suggest(next[0].params);
      const measured = await runTool("cloud.change", { ...next[0].params, ...proposed });
      expect(measured.values.medianDistance).toBeCloseTo(0, 2);
      expect(measured.warnings.filter((text) => !/converted/.test(text))).toEqual([]);
    },
  );

  test("fits on the chosen points alone, and moves them all", async () => {
    const raised = truth.map(([x, y, z]) => [x, y, z + (x > EAST + 12 ? 0.3 : 0.1)]);
    const params = {
      reference,
      cloud: fileOf(raised),
      fitFilter: `x < ${EAST + 12}`,
      motion: "shift",
    };
    const { values, paths } = await runTool("cloud.align", params);
    expect([values.shiftZ, values.kappa]).toEqual(near([-0.1, 0], 2));
    expect((await columnsIn(paths.cloud)).x).toHaveLength(truth.length);
  });

  test.each([
    ["a rough plane", () => 100],
    ["a rough, straight channel", (x) => 100 + Math.cos(x / 3)],
  ])("warns that %s cannot hold the fit", async (_, height) => {
    const [first, second] = [1, 2].map((seed) => fileOf(survey(height, { seed, noise: 0.1 })));
    const { warnings } = await runTool("cloud.align", { reference: first, cloud: second });
    expect(warnings.join()).toMatch(/little relief/);
  });

  test("warns of a fit that has not settled", async () => {
    const { warnings } = await runTool("cloud.align", {
      reference,
      cloud: fileOf(displaced),
      iterations: 1,
    });
    expect(warnings.join()).toMatch(/converge/);
  });

  test("refuses a plane, a cloud out of reach, and another CRS", async () => {
    const run = (cloud, fixed = reference) => runTool("cloud.align", { reference: fixed, cloud });
    const plane = fileOf(survey((x) => x / 10));
    await expect(run(plane, plane)).rejects.toThrow(/relief/);
    await expect(run(fileOf(survey(() => 120)))).rejects.toThrow(/overlap/);
    await expect(run(fileOf(truth, { crs: "EPSG:25833" }))).rejects.toThrow(/another CRS/);
  });
});

describe("change", () => {
  const sizes = { normalRadii: [1.5], radius: 1, maxDistance: 2 };
  const slope = (rise) => (x) => 100 + 0.75 * x + rise;

  test.each([false, true])("is square to a slope (feet: %s)", async (feet) => {
    const points = survey(slope(0));
    const before = fileOf(points, { feet });
    const after = fileOf(survey((x, y) => slope(y > 15 ? -0.5 : 0.01)(x), { seed: 2 }));
    const { paths } = await runTool("cloud.change", {
      before,
      after,
      ...sizes,
      registrationError: 0.02,
    });
    const [table, cloud] = [columnsOf(paths.table), await columnsIn(paths.cloud)];
    expect(furthest(table.z, columns(points, feet ? FOOT : 1).z)).toBeLessThan(1e-4);
    const [lost, same] = [22, 8].map((north) =>
      points.findIndex(([x, y]) => Math.hypot(x - EAST - 15, y - NORTH - north) < 2),
    );
    const row = (i) => ["nx", "nz", "distance", "lod", "significant"].map((name) => table[name][i]);
    expect(row(lost)).toEqual(near([-0.6, 0.8, -0.4, 0.0392, 1], 3));
    expect(row(same)).toEqual(near([-0.6, 0.8, 0.008, 0.0392, 0], 3));
    expect(cloud.significant_change[lost]).toBeCloseTo(-0.4, 3);
    expect(cloud.significant_change[same]).toBeNaN();
  });

  test("the kernel agrees with trying every point", () => {
    const [before, after] = [1, 2].map((seed) => survey(hills, { seed, noise: 0.6, count: 3000 }));
    const core = before.slice(0, 40);
    const found = measureCylinders(
      { core: columns(core), before: columns(before), after: columns(after) },
      { normalRadii: [2], radius: 0.9, maxDistance: 0.25, orientation: [0, 0, -1], tolerance: 0 },
    );
    core.forEach((centre, i) => {
      const ball = before.map((point) => minus(point, centre)).filter((d) => norm(d) <= 2);
      const mean = [0, 1, 2].map((axis) => ball.reduce((sum, d) => sum + d[axis], 0) / ball.length);
      const scatter = (a, b) =>
        ball.reduce((sum, d) => sum + (d[a] - mean[a]) * (d[b] - mean[b]), 0);
      const [a, b, c] = [0, 1, 2].map((row) => [0, 1, 2].map((column) => scatter(row, column)));
      // Inverse iteration, by the adjugate.
      let normal = [0, 0, -1];
      for (let round = 0; round < 60; round++) {
        const next = [cross(b, c), cross(c, a), cross(a, b)].map((row) => dot(row, normal));
        normal = scaled(next, 1 / norm(next));
      }
      expect([found.nx[i], found.ny[i], found.nz[i]]).toEqual(near(normal, 7));
      const along = after
        .map((point) => minus(point, centre))
        .filter((d) => norm(cross(d, normal)) <= 0.9 && Math.abs(dot(d, normal)) <= 0.25)
        .map((d) => dot(d, normal));
      expect(found.n_after[i]).toBe(along.length);
      if (along.length < 2) return;
      const middle = along.reduce((sum, h) => sum + h) / along.length;
      const variance = along.reduce((sum, h) => sum + (h - middle) ** 2, 0) / (along.length - 1);
      expect([found.mean_after[i], found.sd_after[i]]).toEqual(
        near([middle, Math.sqrt(variance)], 7),
      );
    });
  });

  test("is the same in tiles", async () => {
    const [before, after] = await Promise.all(
      [1, 2].map((seed) => openCloud(fileOf(survey(hills, { seed, noise: 0.2 })))),
    );
    const counts = [];
    const pieces = async (length, work) => {
      counts.push(length);
      const folders = Array.from({ length }, () => scratchFolder());
      return folders.map((folder, i) => ({ folder, summary: work(i, folder, silent) }));
    };
    const settings = { ...sizes, orientation: [0, 0, 1], tolerance: 0 };
    const measure = async (most) =>
      (await measureByTiles({ core: before, before, after }, settings, { pieces }, silent, most))(
        0,
        6000,
      );
    const [whole, tiled] = [await measure(), await measure(1500)];
    expect(counts[1]).toBeGreaterThan(counts[0] + 3);
    for (const name of ["n_before", "n_after", "nx"])
      expect(furthest(whole[name], tiled[name])).toBeLessThan(1e-9);
  });

  test("warns of a cliff's sign, of thin cylinders, and of change beyond reach", async () => {
    const warned = async (before, after, more = {}) => {
      const params = { before: fileOf(before), after: fileOf(after), ...sizes, ...more };
      return (await runTool("cloud.change", params)).warnings.join();
    };
    const cliff = survey(() => 0, { noise: 0.02 }).map(([x, y, z]) => [x, NORTH + z, y - NORTH]);
    expect(await warned(cliff, cliff)).toMatch(/swapped/);
    expect(await warned(cliff, cliff, { orientation: [0, -2, 0] })).toBe("");
    const level = survey(() => 100);
    expect(await warned(level, level, { radius: 0.2 })).toMatch(/Cylinder radius/);
    const scoured = survey((x) => (x > 20 ? 95 : 100));
    expect(await warned(level, scoured)).toMatch(/largest changes may be missing/);
    await expect(
      warned(
        level,
        survey(() => 90),
      ),
    ).rejects.toThrow(/overlap/);
  });
});
