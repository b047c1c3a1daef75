import path from "node:path";
import { describe, expect, test } from "vitest";
import toolService from "../../../app/engine/services/tool/index.ts";
import { writeVector } from "../../../app/io/vector/index.ts";
import {
  sectionChange,
  wetSection,
} from "../../../app/modules/river/methods/section-hydraulics.ts";
import {
  deepestPath,
  findPools,
  residualDepths,
} from "../../../app/modules/river/methods/thalweg.ts";
import { Random } from "../../../app/math/statistics/random.ts";
import { columnsOf, near } from "../../support/csv.ts";
import { scratchFolder } from "../../support/files.ts";
import { rasterFile, rowsOf, runTool } from "../../support/run-tool.ts";

/** 101 × 41 cells. x runs east from 0 to 100, and n south from -20 to 20, which is to the right of a river that flows east. */
const demOf = (heightAt, options) =>
  rasterFile(
    rowsOf(101, 41, (x, row) => heightAt(x, row - 20)),
    options,
  );
const linesOf = (...lines) =>
  writeVector(
    path.join(scratchFolder(), "lines.gpkg"),
    { crs: "EPSG:32633", fields: [] },
    lines.map((line) => ({
      geometry: {
        type: "LineString",
        coordinates: line.map(([x, n]) => [500000.5 + x, 5200020.5 - n]),
      },
      attributes: {},
    })),
  );
// prettier-ignore
const river = () => linesOf([[0, 0], [100, 0]]);
/** A V with its bottom 2 to the right of the line, and banks 4 high. */
const vee = (_x, n) => 100 + Math.min(4, Math.abs(n - 2) / 2);

/** As lidar leaves it, with no values under the water. */
const banksOnly = () => demOf((x, n) => (Math.abs(n - 2) < 3 ? NaN : vee(x, n)));

describe("a section", () => {
  test("has its water's edges between samples, and leaves out a side channel on request", () => {
    const [offsets, z] = [
      [0, 1, 2, 3, 4],
      [2, 0, 2, 0.5, 2],
    ];
    const main = { area: 0.5, topWidth: 1, wettedPerimeter: 2 * Math.hypot(0.5, 1), maxDepth: 1 };
    expect(wetSection(offsets, z, 1, "deepest")).toEqual({ ...main, isOpen: false });
    expect(wetSection(offsets, z, 1, "all").area).toBeCloseTo(0.5 + 1 / 6, 12);
    expect(wetSection(offsets, z, -1, "deepest")).toMatchObject({ area: 0, isOpen: false });
    expect(wetSection(offsets, z.with(2, NaN), 1, "deepest")).toMatchObject({
      area: 0.25,
      isOpen: true,
    });
  });

  test("splits its change where the beds cross", () => {
    const change = sectionChange([0, 4, 5], [0, 0, 0], [3, -1, NaN]);
    expect(change).toEqual({ deposition: 4.5, erosion: 0.5, common: 4, surveyed: 5 });
  });
});

describe("river.sections", () => {
  const cut = (more) =>
    runTool("river.sections", {
      dems: [demOf(vee)],
      line: river(),
      width: 30,
      spacing: 50,
      ...more,
    });

  test("gives a triangle's figures, and the volume of a rise in a later DEM in centimetres", async () => {
    const later = demOf((x, n) => 100 * (vee(x, n) + 0.5), { unit: "cm" });
    const { values, paths } = await cut({
      dems: [demOf(vee), later],
      level: 101.25,
      manning: 0.03,
      slope: 0.001,
    });
    expect(values).toEqual({
      sections: 3,
      erosionVolumes: [0],
      depositionVolumes: near([1500], 6),
    });
    const table = columnsOf(paths.table);
    expect(table.area.slice(0, 2)).toEqual(near([3.125, 1.125]));
    const radius = 3.125 / (2 * Math.hypot(2.5, 1.25));
    expect(table.discharge[0]).toBeCloseTo((3.125 * radius ** (2 / 3) * 0.001 ** 0.5) / 0.03, 8);
  });

  test("warns that end areas miss the longer outside of a bend, and gives the true volumes", async () => {
    // Half a circle of radius 25, with as much scour outside it as fill inside in every section.
    const arc = Array.from({ length: 181 }, (_, i) => (i * Math.PI) / 180).map((angle) => [
      50 + 25 * Math.cos(angle),
      25 * Math.sin(angle) - 17,
    ]);
    const ramp = (x, n) => (25 - Math.hypot(x - 50, n + 17)) / 5;
    const dems = [demOf(() => 0), demOf(ramp)];
    const { values, warnings } = await cut({ dems, line: linesOf(arc), width: 20, spacing: 1.57 });
    expect(values.depositionVolumes[0] / values.erosionVolumes[0]).toBeCloseTo(1, 1);
    expect(warnings).toHaveLength(1);
    const [net, erosion, deposition] = /about (\S+) m³ \(erosion (\S+), deposition (\S+)\)/
      .exec(warnings[0])
      .slice(1);
    // By Pappus: triangles of 10 m², whose centroids lie 20 / 3 from the line. Each end
    // section is square to a chord of 5 m, so the sections turn by 0.2 less than half a circle.
    const [plain, bend] = [10 * 25 * Math.PI, 10 * (20 / 3) * (Math.PI - 0.2)];
    const exact = [-2 * bend, plain + bend, plain - bend];
    expect([net, erosion, deposition].map((volume, i) => volume / exact[i])).toEqual(
      near([1, 1, 1], 2),
    );
  });

  test("warns of change between the sections, but not where they have caught it", async () => {
    const dems = [demOf(vee), demOf((x, n) => vee(x, n) + Math.max(0, 1 - Math.abs(x - 25) / 10))];
    expect((await cut({ dems })).warnings).toEqual([
      expect.stringMatching(/net volume of 0 m³, but .* about 300 m³/),
    ]);
    expect((await cut({ dems, spacing: 5 })).warnings).toEqual([]);
  });

  test("shows no change for one survey", async () => {
    expect((await cut()).figures.map(({ label }) => label)).toEqual(["Sections"]);
  });

  test.each([
    [{ level: 105 }, /open in sections 1, 2 and 3/],
    [{ dems: [banksOnly()] }, /lowest point lies at the edge of the data/],
    [{ level: 1.5 }, /every section is dry.*not a depth/],
    [{ level: 101, manning: 30, slope: 0.001 }, /Strickler/],
    [{ level: 101, manning: 0.03, slope: 0.5 }, /meant 0.5 %/],
    [{ dems: [demOf(vee), demOf((x, n) => (x > 70 ? NaN : vee(x, n)))] }, /only 66 %/],
    [
      {
        line: linesOf([
          [20, -10],
          [50, -10],
          [50, 15],
        ]),
        spacing: 5,
      },
      /sections cross/,
    ],
  ])("warns of what makes its figures doubtful, %#", async (more, warning) => {
    expect((await cut(more)).warnings.join(" ")).toMatch(warning);
  });

  test.each([
    [{ stations: [10] }, /either/],
    [{ spacing: undefined, stations: [20, 10] }, /rising/],
    [{ spacing: undefined, stations: [101] }, /not on the line/],
    [{ manning: 0.03 }, /both/],
    [{ width: 1 }, /one sample/],
    [
      {
        line: linesOf([
          [0, 500],
          [100, 500],
        ]),
      },
      /does not cover/,
    ],
  ])("refuses, %#", (more, message) => expect(cut(more)).rejects.toThrow(message));

  // prettier-ignore
  const drawn = () => linesOf([[70, 10], [70, -10.5]], [[20, -8], [20, 6], [28, 12]], [[40, 5], [40, 15]]);

  test("orders and turns drawn sections by the river, and samples round their bends", async () => {
    const { paths, warnings } = await cut({
      sectionLines: drawn(),
      width: undefined,
      spacing: undefined,
    });
    expect(columnsOf(paths.table).station).toEqual(near([20, 70]));
    const { section, offset, z, x } = columnsOf(paths.profiles);
    const second = section.indexOf(2);
    expect([offset[0], offset[second - 1], x[second - 1]]).toEqual(near([-8, 16, 500028.5]));
    expect([offset[second], offset[z.indexOf(100, second)]]).toEqual(near([-10.5, 2]));
    expect(warnings).toEqual([
      expect.stringMatching(/feature 3: left out/),
      expect.stringMatching(/feature 2: oblique/),
    ]);
  });

  test("leaves stations and volumes empty without a river line, and says so", async () => {
    const dems = [demOf(vee), demOf((x, n) => vee(x, n) - 1)];
    const { values, paths, notes } = await runTool("river.sections", {
      dems,
      sectionLines: drawn(),
    });
    expect(values.erosionVolumes).toEqual([null]);
    expect(columnsOf(paths.table)).toMatchObject({
      erosion_area: near([null, 20.5, null, 24, null, 10]),
    });
    expect(notes.join(" ")).toMatch(/left empty/);
  });

  test("shows the section of a line, a row of the table or a place on a chart", async () => {
    const params = {
      dems: [demOf(vee), demOf(vee)],
      line: river(),
      width: 30,
      spacing: 50,
      level: 101.25,
    };
    const { paths: outputs } = await runTool("river.sections", params);
    for (const place of [{ row: 1 }, { output: "table", row: 3 }, { chartPoint: [60, 0] }]) {
      const probe = { output: "lines", outputs, ...place };
      const { lead, step } = await toolService.inspect({ tool: "river.sections", params, probe });
      expect([lead.title, step]).toEqual(["Section 2 at 50 m", { row: 1, count: 3 }]);
      const water = lead.series.find(({ name }) => name === "Water");
      const wet = water.x.filter((_, i) => water.y[i] !== null);
      expect([wet[0], wet.at(-1)]).toEqual(near([-0.5, 4.5]));
    }
  });

  test.each([
    ["the first section that is whole", (x, n) => x < 30 && n > 0, 2],
    ["the fullest if none is whole", (x, n) => n > (x === 75 ? 12 : 5), 3],
  ])("opens on %s", async (_, isGap, row) => {
    const dems = [demOf((x, n) => (isGap(Math.round(x / 5) * 5, n) ? NaN : vee(x, n)))];
    const params = { dems, line: river(), width: 30, spacing: 25 };
    const { paths: outputs } = await runTool("river.sections", params);
    const probe = { output: "lines", outputs };
    const { step } = await toolService.inspect({ tool: "river.sections", params, probe });
    expect(step).toEqual({ row, count: 5 });
  });

  test("proposes a width that reaches over the banks", async () => {
    const params = {
      dems: [demOf((_x, n) => Math.max(0, Math.min(3, Math.abs(n) - 5)))],
      line: river(),
    };
    expect(await toolService.suggest({ tool: "river.sections", params })).toEqual({
      width: 24,
      spacing: 10,
    });
  });
});

describe("river.thalweg", () => {
  test("finds the same path as a search of all paths", () => {
    const random = new Random(1);
    const offsets = [-2, -1, 0, 1, 2];
    for (let round = 0; round < 20; round++) {
      const beds = Array.from({ length: 5 }, () =>
        Float64Array.from(offsets, () => (random.below(3) ? random.below(100) : NaN)),
      );
      const cost = (i, j) =>
        (Number.isNaN(beds[i][j]) ? 1000 : beds[i][j]) + 1e-6 * Math.abs(offsets[j]);
      const least = (i, j) =>
        i === 5
          ? 0
          : j < 0 || j > 4
            ? Infinity
            : cost(i, j) + Math.min(...[j - 1, j, j + 1].map((k) => least(i + 1, k)));
      const found = [...deepestPath(beds, offsets, 1)].reduce((sum, j, i) => sum + cost(i, j), 0);
      expect(found).toBeCloseTo(Math.min(...offsets.map((_, j) => least(0, j))), 8);
    }
  });

  test("fills pools to their crests", () => {
    const depths = residualDepths([9, 5, 4, 7, 5, 6, 2]);
    expect(depths).toEqual([0, 2, 3, 0, 1, 0, 0]);
    expect(findPools(depths, 2)).toEqual([{ first: 1, deepest: 2, crest: 3 }]);
  });

  const bed = (x, n) => vee(x, n) - x / 100 - Math.max(0, 1 - Math.abs(x - 50) / 10);
  const trace = (more) =>
    runTool("river.thalweg", { dem: demOf(bed), line: river(), width: 20, ...more });

  test("follows the bottom of a channel through its pool", async () => {
    const { values, paths, warnings } = await trace();
    expect(values).toMatchObject({
      stations: 101,
      pools: 1,
      poolSpacing: null,
      slope: expect.closeTo(0.01, 9),
    });
    const profile = columnsOf(paths.profile);
    expect(new Set(profile.offset)).toEqual(new Set([2]));
    expect(profile.residual_depth[50]).toBeCloseTo(0.9, 9);
    expect(warnings).toEqual([]);
  });

  test("does not climb the bank where the data ends askew", async () => {
    const dem = demOf((x, n) => (x < 10 + n / 2 || x > 90 + n / 2 ? NaN : bed(x, n)));
    const { values, paths, warnings } = await trace({ dem });
    const profile = columnsOf(paths.profile);
    expect(new Set(profile.offset)).toEqual(new Set([2]));
    expect(Math.max(...profile.residual_depth)).toBeCloseTo(0.9, 4);
    expect(values.pools).toBe(1);
    expect(warnings.join(" ")).toMatch(/ends askew/);
  });

  test("takes no crest from a bed that curls up along a ragged end", async () => {
    const curled = (x, n) => bed(x, n) + Math.max(0, x - 88 - n / 2);
    const dem = demOf((x, n) => (x > 90 + n / 2 ? NaN : curled(x, n)));
    const profile = columnsOf((await trace({ dem })).paths.profile);
    expect(Math.max(...profile.residual_depth)).toBeCloseTo(0.9, 4);
  });

  test.each([
    [{ reverse: true }, /uphill.* m from start/],
    [{ dem: banksOnly() }, /101 of 101 stations.*edge of the data/],
    [{ width: 2 }, /edge of the strip/],
    [{ dem: demOf((x, n) => (x === 30 ? NaN : bed(x, n))) }, /1 of 101 stations.*gap/],
  ])("warns, %#", async (more, warning) => {
    expect((await trace(more)).warnings.join(" ")).toMatch(warning);
  });
});
