// Each kernel, through its thinnest caller, against a version that looks at every point.
import fc from "fast-check";
import { expect, test } from "vitest";
import { gridWindowsKernel } from "../../../native/roughness.ts";
import { percentile, sortedValid } from "../../../app/math/statistics/statistics.ts";
import { detrendWindows } from "../../../app/modules/roughness/methods/windows.ts";
import { runTool } from "../../support/run-tool.ts";
import { columnsIn, expectNear, sum } from "../surface/support.ts";
import { scattered, survey } from "./support.ts";

const dot = (a, b) => sum(a.map((value, i) => value * b[i]));
const bed = (x, y, random) =>
  400 + 0.6 * x - 0.3 * y + Math.sin(x * y) / 9 + random.normal() ** 3 / 50;

/** One window of `side` nodes each way, a unit apart. */
function windowOf(points, side) {
  const [x, y, z] = [0, 1, 2].map((k) =>
    Float64Array.from(points, (p) => p[k] - (k < 2 ? side / 2 : 0)),
  );
  const nodes = { columns: Uint32Array.of(side), rows: Uint32Array.of(side), resolution: 1 };
  return {
    x,
    y,
    z,
    ranks: Uint32Array.from(points.keys()),
    starts: Uint32Array.of(0, x.length),
    ...nodes,
  };
}

function detrended(points, side, detrend, sgWindow = 3, sgOrder = 1) {
  const { residuals, statistics } = detrendWindows(windowOf(points, side), {
    detrend,
    sgWindow,
    sgOrder,
  });
  return { residuals, ...statistics[0] };
}

/** Least squares by Gram and Schmidt: what is left of the heights beside the terms. */
function residualsOf(heights, terms, weights = heights.map(() => 1)) {
  const inner = (a, b) =>
    dot(
      a.map((value, i) => value * weights[i]),
      b,
    );
  const basis = [];
  const beside = (vector) =>
    basis.reduce((rest, axis) => {
      const share = inner(rest, axis) / inner(axis, axis);
      return rest.map((value, i) => value - share * axis[i]);
    }, vector);
  for (const term of terms) if (inner(beside(term), beside(term)) > 1e-16) basis.push(beside(term));
  return beside(beside(heights));
}

function termsOf(points, order, [x0, y0] = [0, 0]) {
  const powers = [...Array(order + 1).keys()];
  return powers.flatMap((a) =>
    powers
      .slice(0, order + 1 - a)
      .map((b) => points.map(([x, y]) => (x - x0) ** a * (y - y0) ** b)),
  );
}

/** The signed distance from the plane of least variance, whose normal comes by power iteration. */
function distanceFromPlaneOf(points) {
  const axes = [0, 1, 2];
  const centre = axes.map((k) => sum(points.map((p) => p[k])) / points.length);
  const offset = (p) => axes.map((k) => p[k] - centre[k]);
  const c = axes.map((i) => axes.map((k) => sum(points.map((p) => offset(p)[i] * offset(p)[k]))));
  let power = c.map((row, i) =>
    row.map((value, k) => (i === k ? c[0][0] + c[1][1] + c[2][2] : 0) - value),
  );
  for (let round = 0; round < 30; round++) {
    const size = Math.hypot(...power.flat()) ** 2;
    power = power.map((row) => power.map((column) => dot(row, column) / size));
  }
  return (p) => dot(offset(p), power[2]) / Math.hypot(...power[2]);
}

const points = scattered(400, 8, bed);
const heights = points.map(([, , z]) => z);

test("the mean and the two least-squares planes", () => {
  expectNear(detrended(points, 8, "mean").residuals, residualsOf(heights, termsOf(points, 0)));
  expectNear(detrended(points, 8, "ols").residuals, residualsOf(heights, termsOf(points, 1)));
  expectNear(detrended(points, 8, "orthogonal").residuals, points.map(distanceFromPlaneOf(points)));
});

test("Huber's plane, and the moments of its residuals", () => {
  let r = residualsOf(heights, termsOf(points, 1));
  for (let round = 0; round < 50; round++) {
    const scale = percentile(sortedValid(r.map(Math.abs)), 50) / 0.67449;
    r = residualsOf(
      heights,
      termsOf(points, 1),
      r.map((each) => Math.min(1, (1.345 * scale) / Math.abs(each))),
    );
  }
  const { residuals, sigma, skewness, kurtosis, zRange } = detrended(points, 8, "robust");
  expectNear(residuals, r, 1e-8);
  const moment = (k) => sum(r.map((each) => (each - sum(r) / r.length) ** k)) / r.length;
  const wanted = [moment(2) ** 0.5, moment(3) / moment(2) ** 1.5, moment(4) / moment(2) ** 2 - 3];
  expectNear(
    [sigma, skewness, kurtosis, zRange],
    [...wanted, Math.max(...r) - Math.min(...r)],
    1e-6,
  );
});

test.each([
  [3, 0],
  [3, 2],
  [5, 1],
  [5, 3],
  [7, 4],
])("the local polynomial in blocks of %i, of degree %i", (block, order) => {
  const some = points.slice(0, 150);
  const wanted = some.map((own) => {
    const near = some.filter((p) =>
      [0, 1].every((k) => Math.abs(Math.floor(p[k]) - Math.floor(own[k])) < block / 2),
    );
    return residualsOf(
      near.map(([, , z]) => z),
      termsOf(near, order, own),
    )[near.indexOf(own)];
  });
  expectNear(detrended(some, 8, "savitzky-golay", block, order).residuals, wanted, 1e-6);
});

test("points on one line fix no plane, and a plane has no skewness", () => {
  const line = scattered(20, 8, bed).map(([x, , z]) => [x, x / 2, z]);
  expect(detrended(line, 8, "ols").sigma).toBeNaN();
  expect(detrended(line, 8, "mean").sigma).toBeGreaterThan(0);
  expect(
    detrended(
      scattered(20, 8, (x, y) => 9 + x - y),
      8,
      "orthogonal",
    ).skewness,
  ).toBeNaN();
});

test("each node takes its nearest point, and the first in the file on a tie", () => {
  // Coordinates on quarters give many ties.
  const coordinate = fc.nat(48).map((quarters) => quarters / 4);
  const places = fc.array(fc.tuple(coordinate, coordinate), {
    minLength: 1,
    maxLength: 200,
    size: "max",
  });
  fc.assert(
    fc.property(places, fc.constantFrom(0.5, 3, 100), (all, maxGap) => {
      const windows = windowOf(
        all.map((place, i) => [...place, i]),
        12,
      );
      const grids = new Float64Array(144);
      gridWindowsKernel({
        ...windows,
        residuals: windows.z,
        chosen: Uint32Array.of(0),
        nodes: 144,
        maxGap,
        grids,
      });
      const wanted = grids.map((_, node) => {
        const gaps = all.map(
          ([x, y]) => (x - (node % 12) - 0.5) ** 2 + (y - Math.floor(node / 12) - 0.5) ** 2,
        );
        return Math.min(...gaps) <= maxGap ** 2 ? gaps.indexOf(Math.min(...gaps)) : NaN;
      });
      expect(grids).toEqual(wanted);
    }),
  );
});

test("each point's distance from the plane of its neighbours", async () => {
  const { paths, warnings } = await runTool("roughness.point-roughness", {
    ...survey(points),
    radius: 0.7,
  });
  const found = columnsIn(paths.table);
  const around = points.map((own) =>
    points.filter((p) => p !== own && Math.hypot(...p.map((v, k) => v - own[k])) <= 0.7),
  );
  expect(found.neighbours).toEqual(around.map(({ length }) => length));
  expectNear(
    found.distance,
    around.map((near, i) => (near.length < 3 ? NaN : distanceFromPlaneOf(near)(points[i]))),
    1e-6,
  );
  expect(warnings.join()).toMatch(/too few neighbours/);
});

test.each([undefined, 60, 170])("the variogram counts every pair, towards %s", async (azimuth) => {
  const { paths } = await runTool("roughness.variogram", {
    ...survey(points),
    detrend: "mean",
    lag: 0.3,
    lags: 6,
    azimuth,
  });
  const classes = Array.from({ length: 6 }, () => []);
  points.forEach(([x, y, z], i) => {
    for (const p of points.slice(0, i)) {
      const turn = Math.atan2(p[0] - x, p[1] - y) - (azimuth * Math.PI) / 180;
      if (Math.abs(Math.sin(turn)) > Math.sin(Math.PI / 8)) continue;
      classes[Math.round(Math.hypot(p[0] - x, p[1] - y) / 0.3) - 1]?.push((p[2] - z) ** 2 / 2);
    }
  });
  const { pairs, semivariance } = columnsIn(paths.table);
  expect(pairs).toEqual(classes.map(({ length }) => length));
  expectNear(
    semivariance,
    classes.map((halves) => sum(halves) / halves.length),
  );
});
