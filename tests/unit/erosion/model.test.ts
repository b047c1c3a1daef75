import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { basinOutflow } from "../../../app/modules/erosion/event/basin.ts";
import { NO_CELL, Rain, readIni, simulate } from "../../../app/modules/erosion/index.ts";
import { imbalanceOf } from "../../../app/modules/erosion/methods/sediment.ts";
import { traceSources } from "../../../app/modules/erosion/methods/sources.ts";
import { hillside, modelFile, STORM, valleyFile } from "../../support/erosion-model.ts";

const run = (ini, settings) => simulate(readIni(ini, settings));
const onHillside = (cover, settings) => run(modelFile(...hillside(cover), settings));
const sum = (values) => values.reduce((total, value) => total + (value || 0), 0);
const near = (value) => expect.closeTo(value, 6 - Math.ceil(Math.log10(Math.abs(value) + 1)));

describe("on any terrain and cover", () => {
  const [COLUMNS, ROWS] = [7, 6];
  const map = (cell) =>
    fc.array(fc.array(cell, { minLength: COLUMNS, maxLength: COLUMNS }), {
      minLength: ROWS,
      maxLength: ROWS,
    });
  const rarely = (cell) =>
    fc.oneof({ arbitrary: fc.constant(0), weight: 6 }, { arbitrary: cell, weight: 1 });
  const models = fc
    .record({
      dtm: map(fc.integer({ min: 0, max: 6 })),
      cover: map(fc.constantFrom(1, 1, 1, 1, 2, 2, 0, -1, -2, -3, -4, -5, -6)),
      ditches: map(rarely(fc.integer({ min: 1, max: 8 }))),
      dams: map(rarely(fc.integer({ min: 1, max: 8 }))),
      sewers: map(rarely(fc.constantFrom(0.25, 1))),
      maxKernel: fc.integer({ min: 1, max: 4 }),
      adjusted: fc.boolean(),
    })
    .map(({ dtm, cover, ditches, dams, sewers, maxKernel, adjusted }) =>
      modelFile(dtm, cover.with(2, [1, 1, 1, ...cover[2].slice(3)]), {
        crs: null,
        "max kernel": maxKernel,
        "adjusted slope": adjusted,
        "include ditches": true,
        "ditch map filename": ditches,
        "include dams": true,
        "dam map filename": dams,
        "include sewers": true,
        "sewer map filename": sewers,
        "include buffers": true,
        "number of buffers": 1,
        "buffer 1/trapping efficiency": 60,
        "buffer map filename": dtm.map((row, r) =>
          row.map((_, c) => (r === 2 && c < 2 ? [16385, 1][c] : 0)),
        ),
        "force routing": true,
        "number of forced routing": 1,
        ...Object.fromEntries(
          Object.entries({ "from col": 3, "from row": 3, "target col": 7, "target row": 6 }).map(
            ([key, value]) => [`forced routing 1/${key}`, value],
          ),
        ),
      }),
    );

  test("sediment is conserved, every cell is worked before its targets, and the sources add up", () => {
    const seen = { loops: 0, sinks: 0 };
    fc.assert(
      fc.property(models, (ini) => {
        const { sediment, drainage, cells } = run(ini);
        const { budget } = sediment;
        const tolerance = 1e-10 * (1 - budget.erosion);
        expect(Math.abs(imbalanceOf(budget))).toBeLessThan(tolerance);
        expect(Math.abs(sum(traceSources(sediment).deliveredKg) - budget.toRiver)).toBeLessThan(
          tolerance,
        );

        const order = [...drainage.order];
        expect(new Set(order.filter((cell) => drainage.landscape.cover[cell] !== 0)).size).toBe(
          cells,
        );
        for (const [place, cell] of order.entries()) {
          const targets = [0, 1].map((slot) => drainage.links.target(cell, slot));
          expect(
            targets.every((target) => target === NO_CELL || order.indexOf(target) > place),
          ).toBe(true);
        }
        seen.loops += drainage.loops;
        seen.sinks += drainage.sinks.length;
      }),
      { numRuns: 120 },
    );
    expect(Math.min(seen.loops, seen.sinks)).toBeGreaterThan(10);
  });
});

describe("on a straight hillside", () => {
  test("the upstream area grows by a cell, less what borders and cover hold back", () => {
    const { area } = onHillside([1, 1, 2, -3, -2, -1]).drainage;
    const forest = 0.3 * 280 + 25;
    expect([...area]).toEqual([100, 200, 280, forest, forest + 100, forest + 200].map(near));
  });

  test("all that erodes reaches the river while the capacity suffices", () => {
    const { sediment, drainage } = onHillside([1, 1, 1, 1, -1], { "ktc high": 1e6 });
    const grossKg = 0.1 * 40 * 0.4 * 100 * sum(drainage.ls);
    expect(sediment.budget).toMatchObject({
      erosion: near(-grossKg),
      deposition: 0,
      toRiver: near(grossKg),
    });
  });

  test("a cell with no capacity keeps all that comes", () => {
    const settings = { "create ktc map": false, "ktc map filename": [[1e6, 1e6, 0, 0]] };
    const { budget } = onHillside([1, 1, 1, -1], settings).sediment;
    expect(budget).toMatchObject({ deposition: near(-budget.erosion), toRiver: 0 });
  });

  test("a sewer takes its fraction, and WaTEM/SEDEM 5 loses the rest", () => {
    const settings = { "include sewers": true, "sewer map filename": [[0, 0, 0.25, 0]] };
    const { budget } = onHillside([1, 1, 1, -1], settings).sediment;
    expect(budget.toRiver).toEqual(near(3 * budget.inSewers));
    const original = onHillside([1, 1, 1, -1], { ...settings, compatibility: "watem-sedem-5" });
    expect(original.sediment.budget).toMatchObject({ toRiver: 0, inSewers: budget.inSewers });
  });

  test("tillage takes soil from the top of a field alone", () => {
    const settings = { "calculate tillage erosion": true, "ktil map filename": 600 };
    const { inKg, outKg, erosionKg } = onHillside([0, 1, 1, 1, -1], settings).tillage;
    const movedKg = 600 * 0.1 * 10;
    expect([1, 2, 3].map((cell) => inKg[cell] - outKg[cell])).toEqual([-movedKg, 0, 0].map(near));
    expect(erosionKg).toEqual(near(-movedKg));
  });
});

test("runoff follows a rough furrow downhill, whichever way the furrow is given", () => {
  const dtm = [0, 1, 2].map((r) => [0, 1, 2].map((c) => 10 - 0.2 * c - 0.3 * r));
  const ini = modelFile(
    dtm,
    dtm.map(() => [1, 1, 1]),
    { "include tillage direction": true },
  );
  const eastwardShare = (degrees, roughnessCm) => {
    const settings = {
      "tillage direction filename": degrees,
      "oriented roughness filename": roughnessCm,
    };
    const { links } = run(ini, settings).drainage;
    return links.target(4, 0) === 5 ? links.share(4, 0) : NaN;
  };
  expect([eastwardShare(90, 8), eastwardShare(270, 8)]).toEqual([near(1), near(1)]);
  expect([eastwardShare(90, 0), eastwardShare(-1, 8)]).toEqual([
    expect.closeTo(0.4, 4),
    expect.closeTo(0.4, 4),
  ]);
});

describe("in a valley", () => {
  const ini = valleyFile();

  test("the segments add up to the river's load, which the outlet has", () => {
    const { loads, sediment } = run(ini);
    const { toRiver } = sediment.budget;
    expect(Math.min(...loads.segmentsKg)).toBeGreaterThan(0);
    expect([sum(loads.segmentsKg), loads.cumulativeSegmentsKg[1], loads.outletsKg[0]]).toEqual(
      Array(3).fill(near(toRiver)),
    );
  });

  test("a row of a calibration is the run with that pair", () => {
    const ranges = {
      ktclow_lower: 3,
      ktclow_upper: 9,
      ktchigh_lower: 6,
      ktchigh_upper: 12,
      steps: 2,
    };
    const { runs } = run(ini, { calibrate: true, ...ranges }).calibration;
    expect(runs.map(({ low, high }) => `${low}/${high}`).join(" ")).toBe(
      "3/6 3/9 3/12 6/6 6/9 6/12 9/9 9/12",
    );
    expect(runs[4].budget).toEqual(run(ini, { "ktc low": 6, "ktc high": 9 }).sediment.budget);
  });

  test("a run of the routing alone has the areas and LS of a full one", () => {
    const [alone, full] = [run(ini, { "only routing": true, "k factor filename": "" }), run(ini)];
    expect(alone.sediment).toBeUndefined();
    expect([alone.drainage.area, alone.drainage.ls]).toEqual([
      full.drainage.area,
      full.drainage.ls,
    ]);
  });
});

describe("a storm", () => {
  test("has the depth, duration and intensity of its record, even if that starts wet", () => {
    const rain = new Rain([5, 10, 15, 20, 25], [2, 0, 6, 3, 0]);
    expect([
      rain.totalMm,
      rain.durationMinutes,
      rain.maxIntensity10(),
      rain.fallenBy(12.5),
    ]).toEqual([11, 20, 54, 5]);
  });

  test("yields the curve number's excess, and all of it comes to the outlet with the load", () => {
    const { event, loads } = onHillside([1, 1, 1, -1], { ...STORM, alpha: 0, beta: 0 });
    const retention = 25400 / 85 - 254;
    const excessMm = (40 - 0.2 * retention) ** 2 / (40 + 0.8 * retention);
    const volumeM3 = (3 * excessMm + 40) / 10;
    expect([event.generatedM3, event.outlets[0].volumeM3]).toEqual([
      near(volumeM3),
      near(volumeM3),
    ]);
    expect(sum(event.outlets[0].sedimentKg)).toEqual(near(loads.outletsKg[0]));
  });

  test("loses only what sewers take and what stays below a basin's opening", () => {
    const { event } = run(valleyFile({ ...STORM, "endtime model": 600 }));
    const [deadM3, arrivedM3] = [10 * 0.2, sum(event.segments.map(({ volumeM3 }) => volumeM3))];
    expect(event.sewerWaterM3).toBeGreaterThan(0);
    expect(arrivedM3 + event.sewerWaterM3 + deadM3).toEqual(near(event.generatedM3));
    expect(event.outlets[0].volumeM3).toEqual(near(arrivedM3));
  });

  test("empties a basin through its opening, and over its dam when it is full", () => {
    const basin = {
      volumeM3: 1000,
      damHeightM: 2,
      damWidthM: 4,
      openingHeightM: 0.5,
      openingAreaM2: 0.1,
      dischargeCoefficient: 0.6,
    };
    const maxFlow = 0.06 * Math.sqrt(2 * 9.81 * 1.5);
    const spillM3 = 0.6 * 4 * Math.sqrt(9.81) * 0.2 ** 1.5 * 10;
    expect([250, 750, 1100].map((storedM3) => basinOutflow(basin, storedM3, 10))).toEqual([
      { outflowM3: 0, spillM3: 0 },
      { outflowM3: near(10 * maxFlow), spillM3: 0 },
      { outflowM3: near(10 * maxFlow + spillM3), spillM3: near(spillM3) },
    ]);
  });
});
