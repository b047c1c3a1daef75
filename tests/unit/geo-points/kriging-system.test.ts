import { CholeskyDecomposition, Matrix, solve } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { readRaster } from "../../../app/io/raster/index.ts";
import { Random } from "../../../app/math/statistics/random.ts";
import { semivariance } from "../../../app/modules/geo/methods/kriging/model.ts";
import { Kriging } from "../../../app/modules/geo/methods/kriging/system.ts";
import { scratchFile } from "../../support/files.ts";
import { anisotropicDistance } from "../../support/kriging.ts";
import { runTool } from "../../support/run-tool.ts";

const random = new Random(1);
const numbers = (count, scale) =>
  Float64Array.from({ length: count }, () => scale * random.uniform());
const points = { x: numbers(31, 100), y: numbers(31, 100), z: numbers(31, 5) };
const drift = numbers(31, 9);
const spherical = { model: "spherical", nugget: 0.1, sill: 2, range: 30 } as const;

/** The textbook's equations in semivariances, set up afresh for one place. */
function naive(model, rule, drifts, [x, y, ...own], without = -1) {
  const plain = (i) => Math.hypot(points.x[i] - x, points.y[i] - y);
  const inReach = [...points.x.keys()]
    .filter((i) => i !== without && plain(i) <= (rule.radius ?? Infinity))
    .sort((a, b) => plain(a) - plain(b));
  if (inReach.length < (rule.minPoints ?? 1)) return [NaN, NaN, NaN];
  const near = inReach.slice(0, rule.maxPoints);
  const distance = anisotropicDistance(model);
  const gammas = (atX, atY) =>
    near.map((i) => semivariance(model, distance(points.x[i] - atX, points.y[i] - atY)));
  const terms = [near.map(() => 1), ...drifts.map((each) => near.map((i) => each[i]))];
  const left = [
    ...near.map((i, k) => [...gammas(points.x[i], points.y[i]), ...terms.map((term) => term[k])]),
    ...terms.map((term) => [...term, ...terms.map(() => 0)]),
  ];
  const right = [...gammas(x, y), 1, ...own];
  const weights = solve(left, Matrix.columnVector(right)).to1DArray();
  const sum = (list, term) => list.reduce((total, item, k) => total + term(item, k), 0);
  return [
    sum(near, (i, k) => weights[k] * points.z[i]),
    sum(right, (entry, k) => weights[k] * entry),
    sum(near, (i) => points.z[i] / plain(i) ** 2) / sum(near, (i) => 1 / plain(i) ** 2),
  ];
}
const closeTo = (list) => list.map((each) => (Number.isNaN(each) ? NaN : expect.closeTo(each, 8)));

describe.each([
  ["all points", {}],
  ["the nearest", { maxPoints: 9 }],
  ["a radius", { radius: 30, minPoints: 5 }],
  ["the nearest in a radius", { maxPoints: 4, radius: 30, minPoints: 6 }],
])("kriging from %s", (_, rule) => {
  it.each([
    [spherical, []],
    [{ ...spherical, model: "matern", angle: 30, ratio: 0.4 }, [drift]],
  ])("agrees with a plain solution (%#)", (model, drifts) => {
    const kriging = new Kriging(points, drifts, model, rule);
    const x = Array.from({ length: 45 }, (_, i) => 7 * (i % 15));
    const y = x.map((_, i) => 2 * i);
    const own = drifts.map(() => numbers(x.length, 9));
    const { values, variances } = kriging.predict({ x, y }, own);
    const idw = kriging.inverseDistance({ x, y });
    x.forEach((_, i) => {
      const place = [x[i], y[i], ...own.map((each) => each[i])];
      expect([values[i], variances[i], idw[i]]).toEqual(closeTo(naive(model, rule, drifts, place)));
    });
    const cv = kriging.crossValidate();
    points.x.forEach((_, i) => {
      const place = [points.x[i], points.y[i], ...drifts.map((each) => each[i])];
      expect([cv.values[i], cv.variances[i], cv.idw[i]]).toEqual(
        closeTo(naive(model, rule, drifts, place, i)),
      );
    });
  });
});

it("gives a point its own value, with no error", () => {
  const { values, variances } = new Kriging(points, [], spherical).predict(points);
  expect([...values]).toEqual(closeTo([...points.z]));
  expect(Math.max(...variances)).toBe(0);
});

it("gives no number from a singular system", () => {
  const smooth = { model: "gaussian", nugget: 0, sill: 1, range: 5000 } as const;
  expect(new Kriging(points, [], smooth).singular).toBe(true);
  const step = points.x.map((x) => (x > 50 ? 1 : 0));
  const local = new Kriging(points, [step], spherical, { maxPoints: 4 });
  expect(local.predict({ x: [0], y: [50] }, [[0]]).values[0]).toBeNaN();
});

it("has 95 % limits that hold the truth of Gaussian fields 90 to 98 % of the time", async () => {
  const [samples, side, fields] = [120, 8, 12];
  const random = new Random(2);
  const centre = (i) => (1000 * (i + 0.5)) / side;
  let held = 0;
  for (let field = 0; field < fields; field++) {
    const places = [
      ...Array.from({ length: side ** 2 }, (_, i) => [
        centre(i % side),
        1000 - centre(Math.floor(i / side)),
      ]),
      ...Array.from({ length: samples }, () => [1000 * random.uniform(), 1000 * random.uniform()]),
    ];
    const model = {
      ...spherical,
      ...[{ range: 350 }, { model: "exponential", range: 120 }, { model: "matern", range: 70 }][
        field % 3
      ],
    };
    const covariances = places.map(([x, y]) =>
      places.map(
        ([u, v]) => model.nugget + model.sill - semivariance(model, Math.hypot(x - u, y - v)),
      ),
    );
    const truth = new CholeskyDecomposition(covariances).lowerTriangularMatrix
      .mmul(Matrix.columnVector(places.map(() => random.normal())))
      .to1DArray();
    const rows = places.map((place, i) => [...place, truth[i]]).slice(side ** 2);
    const { paths } = await runTool("geo.krige", {
      points: scratchFile("field.csv", ["x,y,z", ...rows].join("\n")),
      crs: "EPSG:32633",
      extent: [0, 0, 1000, 1000],
      cellSize: 1000 / side,
    });
    const [lower, upper] = [paths.lower, paths.upper].map((path) => readRaster(path).values);
    held += lower.filter((limit, i) => limit <= truth[i] && truth[i] <= upper[i]).length;
  }
  const coverage = (100 * held) / (fields * side ** 2);
  expect(coverage).toBeGreaterThan(90);
  expect(coverage).toBeLessThan(98);
}, 60_000);
