import fc from "fast-check";
import { expect, test } from "vitest";
import { silent } from "../../../app/common/feedback.ts";
import { Random } from "../../../app/math/statistics/random.ts";
import { determinant, distance, meanOf, plus } from "../../../app/math/geometry/space.ts";
import {
  adjust,
  errorsOf,
  fitsMirrored,
  leaveOneOutError,
} from "../../../app/modules/sfm/methods/adjustment.ts";
import {
  applyHelmert,
  fitHelmert,
  helmertOf,
  inverseOf,
} from "../../../app/math/geometry/helmert.ts";
import { PairSums, parametersOf, spreadOf } from "../../../app/math/geometry/helmert.ts";
import { near } from "../../support/csv.ts";
import { randomPoints, warningsOf } from "./support.ts";

const NONE = { omega: 0, phi: 0, kappa: 0, scale: 1, tx: 0, ty: 0, tz: 0 };
const SOME = { omega: 170, phi: -20, kappa: 65, scale: 12, tx: 500000, ty: 5000000, tz: 300 };
const moved = (parameters, point) => applyHelmert(helmertOf({ ...NONE, ...parameters }), point);
const pairsOf = (models, maps) =>
  models.map((model, i) => ({ name: `P${i}`, model, map: maps[i] }));
const SQUARE = [
  [1, 1, 0],
  [-1, 1, 0],
  [-1, -1, 0],
  [1, -1, 0],
];

test("each angle turns anticlockwise about its axis, kappa first", () => {
  expect(moved({ omega: 90 }, [0, 1, 0])).toEqual(near([0, 0, 1]));
  expect(moved({ phi: 90 }, [0, 0, 1])).toEqual(near([1, 0, 0]));
  expect(moved({ kappa: 90 }, [1, 0, 0])).toEqual(near([0, 1, 0]));
  expect(moved({ omega: 90, kappa: 90, scale: 2, tx: 5 }, [1, 0, 0])).toEqual(near([5, 0, 2]));
  expect(moved({ scale: -2, tx: 10 }, [1, 2, 3])).toEqual(near([8, -4, 6]));
  expect(applyHelmert(inverseOf(helmertOf(SOME)), moved(SOME, [1, 2, 3]))).toEqual(near([1, 2, 3]));
});

test("a fit gives back any transform, also from points in one plane and at map coordinates", () => {
  const angle = (most) => fc.integer({ min: -most, max: most });
  fc.assert(
    fc.property(
      angle(179),
      angle(89),
      angle(179),
      fc.nat(),
      fc.boolean(),
      (omega, phi, kappa, seed, flat) => {
        const truth = { ...SOME, omega, phi, kappa };
        const models = randomPoints(6, new Random(seed)).map(([x, y, z]) => [x, y, flat ? 1 : z]);
        const fit = fitHelmert(
          models,
          models.map((point) => moved(truth, point)),
        );
        expect(Object.values(parametersOf(fit))).toEqual(near(Object.values(truth), 5));
        expect(fit.misfit).toBeLessThan(1e-12);
      },
    ),
  );
});

test.each([90, -90])("at phi = %d°, kappa is 0 and the rotation is the same", (phi) => {
  const helmert = helmertOf({ ...NONE, omega: 30, phi, kappa: 20 });
  const found = parametersOf(helmert);
  expect([found.phi, found.kappa]).toEqual(near([phi, 0]));
  expect(helmertOf(found).rotation.flat()).toEqual(near(helmert.rotation.flat()));
});

test("a saddle cannot be fitted away: its residuals and misfit have a closed form", () => {
  const maps = SQUARE.map(([x, y]) => [10 * x, 10 * y, 0.5 * x * y]);
  const fit = fitHelmert(SQUARE, maps);
  expect(Object.values(parametersOf(fit))).toEqual(near([0, 0, 0, 10, 0, 0, 0]));
  expect(Object.values(errorsOf(fit, pairsOf(SQUARE, maps)))).toEqual(near([0, 0.5, 0.5]));
  expect(fit.misfit).toBeCloseTo(0.25 / 200.25, 12);
});

test("a mirror image is fitted by a rotation, with the scale of Umeyama's formula, and is noticed", () => {
  const models = [
    [3, 0, 0],
    [0, 2, 0],
    [0, 0, 1],
  ].flatMap((point) => [point, point.map((at) => -at)]);
  const adjustment = adjust(
    pairsOf(
      models,
      models.map(([x, y, z]) => [y, x, z]),
    ),
    {},
    silent,
  );
  expect(determinant(adjustment.fit.rotation)).toBeCloseTo(1, 12);
  expect(adjustment.fit.scale).toBeCloseTo((9 + 4 - 1) / (9 + 4 + 1), 12);
  expect(fitsMirrored(adjustment)).toBe(true);
  expect(fitsMirrored(adjust(pairsOf(models, models), {}, silent))).toBe(false);
});

test("the quick misfit is that of the full fit", () => {
  const random = new Random(2);
  for (let trial = 0; trial < 200; trial++) {
    const models = randomPoints(3 + (trial % 8), random);
    const noise = randomPoints(models.length, random, trial % 2 ? 1 : 1000);
    const maps = models.map((point, i) => plus(moved(SOME, point), noise[i]));
    const sums = new PairSums(meanOf(models), maps[0]);
    models.forEach((point, i) => sums.add(point, maps[i]));
    expect(sums.misfit()).toBeCloseTo(fitHelmert(models, maps).misfit, 8);
  }
});

test("too few points, and points on a line, are refused; nearly on one, they get a warning", () => {
  const strip = (width) => SQUARE.map(([x, y]) => [x, width * y, 0]);
  expect(spreadOf(strip(0.25))).toBeCloseTo(0.25, 12);
  expect(
    spreadOf([
      [5, 5, 5],
      [5, 5, 5],
      [5, 5, 5],
    ]),
  ).toBe(0);
  expect(() => adjust(pairsOf(SQUARE.slice(2), SQUARE), {}, silent)).toThrow(/at least 3.* has 2/);
  expect(() => adjust(pairsOf(SQUARE, strip(0.009)), {}, silent)).toThrow(/lie on a line/);
  const feedback = warningsOf();
  adjust(pairsOf(strip(0.04), strip(0.04)), {}, feedback);
  expect(feedback.warnings).toEqual([expect.stringContaining("nearly on a line")]);
});

test("blunders are dropped one at a time, so that the good points that they pull stay", () => {
  const models = randomPoints(12, new Random(3));
  const maps = models.map((point) => moved(SOME, point));
  maps[2] = plus(maps[2], [4, 0, 0]);
  maps[7] = plus(maps[7], [0, 60, 0]);
  const [pairs, feedback] = [pairsOf(models, maps), warningsOf()];
  const { fit, rejected } = adjust(pairs, { maxResidual: 1 }, feedback);
  expect(rejected.map(({ name }) => name)).toEqual(["P7", "P2"]);
  expect(fit.scale).toBeCloseTo(SOME.scale, 8);
  expect(feedback.warnings[0]).toMatch(/rejected 2 points.*"P7", "P2"/);
  expect(() => adjust(pairs.slice(0, 3), { maxResidual: 0.01 }, silent)).toThrow(
    /at least 3.*maxResidual/,
  );

  const withOne = pairs.toSpliced(7, 1);
  expect(leaveOneOutError(withOne, pairs[2])).toBeCloseTo(4, 6);
  expect(distance(applyHelmert(adjust(withOne, {}, silent).fit, models[2]), maps[2])).toBeLessThan(
    3.9,
  );
  expect(leaveOneOutError(pairs.slice(0, 3), pairs[0])).toBeNaN();
});
