// The native steps against the formulas as the papers give them.
import { describe, expect, test } from "vitest";
import { readIni, simulate } from "../../../app/modules/erosion/index.ts";
import { CELL_SIZE as D, modelFile } from "../../support/erosion-model.ts";
import { rowsOf } from "../../support/run-tool.ts";

const { abs, atan, atan2, cos, exp, fround, hypot, sin, tan, PI } = Math;

// Enough cells for several threads. Heights in decimetres leave many slopes along an axis.
const SIDE = 200;
const dtm = rowsOf(SIDE, SIDE, (c, r) =>
  fround(Math.round(90 * sin(c / 9) * cos(r / 31) + r) / 10),
);
const cover = rowsOf(SIDE, SIDE, () => 1);
const model = modelFile(dtm, cover);
const run = (settings) => simulate(readIni(model, settings));

function naiveTerrain(cell) {
  const [c, r] = [cell % SIDE, Math.floor(cell / SIDE)];
  const z = (column, row) => dtm[row]?.[column] ?? dtm[r][c];
  const [east, north] = [
    (z(c - 1, r) - z(c + 1, r)) / (2 * D),
    (z(c, r + 1) - z(c, r - 1)) / (2 * D),
  ];
  const angle = atan2(east, north);
  const aspect = fround(angle < 0 ? angle + 2 * PI : angle);
  return { slope: atan(hypot(east, north)), aspect, x: abs(sin(aspect)) + abs(cos(aspect)) };
}

/** The largest gap over all cells, relative to the expected value or to `floor`. */
function worstGap(actual, expectedAt, floor = 1e-3) {
  return actual.reduce((worst, value, cell) => {
    const expected = expectedAt(cell, naiveTerrain(cell));
    return Math.max(worst, abs(value - expected) / Math.max(abs(expected), floor));
  }, 0);
}

describe("the terrain", () => {
  const { drainage } = run();

  test("has the slope and aspect of its four side neighbours", () => {
    expect(worstGap(drainage.gradient, (_, { slope }) => tan(slope))).toBeLessThan(1e-12);
    expect(worstGap(drainage.aspect, (_, { aspect }) => aspect)).toBe(0);
  });

  test("splits the flow by the sine and cosine of the aspect", () => {
    const { links } = drainage;
    const splits = [...drainage.order].filter(
      (cell) => links.share(cell, 0) * links.share(cell, 1) > 0,
    );
    const gaps = splits.map((cell) => {
      const { aspect, x } = naiveTerrain(cell);
      const along = (step) =>
        [0, 1].reduce(
          (sum, slot) =>
            sum + (links.target(cell, slot) === cell + step ? links.share(cell, slot) : 0),
          0,
        );
      return hypot(
        along(-SIDE) - along(SIDE) - cos(aspect) / x,
        along(1) - along(-1) - sin(aspect) / x,
      );
    });
    expect(splits.length).toBeGreaterThan(0.7 * SIDE ** 2);
    expect(gaps.reduce((a, b) => Math.max(a, b))).toBeLessThan(1e-12);
  });
});

test.each([
  ["Desmet1996_Vanoost2003", "Nearing1997"],
  ["Desmet1996_McCool", "McCool1987"],
])("LS follows %s and %s", (lModel, sModel) => {
  const { drainage } = run({ "l model": lModel, "s model": sModel, "ls correction": 1.4 });
  const gap = worstGap(drainage.ls, (cell, { slope, x }) => {
    const A = drainage.area[cell];
    const beta = sin(slope) / 0.0896 / (3 * sin(slope) ** 0.8 + 0.56);
    const m = lModel.endsWith("McCool")
      ? beta / (1 + beta)
      : Math.min(0.3 + (A / 1e4) ** 0.8, 0.72);
    const L = ((A + D * D) ** (m + 1) - A ** (m + 1)) / (D ** (m + 2) * x ** m * 22.13 ** m);
    const mcCool =
      drainage.gradient[cell] < 0.09 ? 10.8 * sin(slope) + 0.03 : 16.8 * sin(slope) - 0.5;
    return (
      (L * (sModel === "McCool1987" ? mcCool : -1.5 + 17 / (1 + exp(2.3 - 6.1 * sin(slope))))) / 1.4
    );
  });
  expect(gap).toBeLessThan(1e-6);
});

test.each(["VanOost2000", "Verstraeten2007"])("the transport capacity follows %s", (name) => {
  const { drainage, sediment } = run({ "tc model": name });
  const capacities = Array.from(drainage.area, (_, cell) => sediment.capacityKg(cell));
  const gap = worstGap(capacities, (cell, { slope, x }) => {
    const [ls, A] = [drainage.ls[cell], drainage.area[cell]];
    const T =
      0.1 *
      40 *
      (name === "VanOost2000" ? ls - 4.116 * tan(slope) ** 0.8 : A ** 1.4 * slope ** 1.4);
    return 12 * (T < 0 ? 0.1 * 40 * ls * 0.4 : T) * D * x;
  });
  expect(gap).toBeLessThan(1e-6);
});
