import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { loadTool } from "../../../app/engine/registry.ts";
import { openCloud } from "../../../app/io/cloud/index.ts";
import { RasterFile, readRaster } from "../../../app/io/raster/index.ts";
import { openVector } from "../../../app/io/vector/index.ts";
import { METRIC_NAMES, metricsOf } from "../../../app/modules/forest/methods/metrics.ts";
import { SOUTH, WEST } from "../../../resources/samples/forest/woods.ts";
import { cloudFile, columnsIn, woodsFiles } from "../../support/clouds.ts";
import { scratchFile } from "../../support/files.ts";
import { rasterFile, rowsOf, runTool } from "../../support/run-tool.ts";

const woods = woodsFiles(80, 3);
const FOOT = 0.3048;
const attributesIn = async (path) =>
  Array.from((await openVector(path)).features(), ({ attributes }) => attributes);
function recordsIn(path) {
  const [names, ...rows] = fs
    .readFileSync(path, "utf8")
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  return rows.map((row) => Object.fromEntries(names.map((name, i) => [name, row[i]])));
}

describe("in made-up woods, whose truth is known", () => {
  test.each([
    ["smrf", 0.5],
    ["pmf", 12],
    ["kraus", 8],
  ])("%s errs on less than %d %% of the points", async (method, limit) => {
    const { values, charts } = await runTool("forest.ground", { cloud: woods.file, method });
    expect(values.agreement.totalError).toBeLessThan(limit);
    expect(values.agreement.typeII).toBeLessThan(1);
    expect(charts[0].series.every(({ x }) => x.length > 100)).toBe(true);
  });

  test("the conifers are found, from raw points to crowns", async () => {
    const chm = await runTool("forest.canopy", {
      cloud: woods.file,
      ground: "smrf",
      method: "pitfree",
    });
    const tops = await runTool("forest.tree-tops", chm.next[0].params);
    const found = [...(await openVector(tops.paths.tops)).features()];
    const conifers = woods.trees.filter(({ isConifer }) => isConifer);
    const isFound = ({ x, y, height }) =>
      found.some(
        ({
          geometry: {
            coordinates: [east, north],
          },
          attributes,
        }) =>
          Math.hypot(east - WEST - x, north - SOUTH - y) < 1.2 &&
          Math.abs(attributes.height - height) < 2,
      );
    expect(conifers.filter(isFound).length / conifers.length).toBeGreaterThan(0.85);
    expect(found.length).toBeLessThan(1.2 * woods.trees.length);
    expect((await runTool("forest.crowns", tops.next[0].params)).values.crowns).toBe(found.length);
  });

  test.each(["smrf", "pmf", "kraus"])(
    "%s finds the same ground with heights in feet",
    async (method) => {
      const columns = { ...woods.columns, z: woods.columns.z.map((z) => z / FOOT) };
      const feet = cloudFile(columns, {
        vertical: { unit: "foot" },
        scale: [0.01, 0.01, 0.01 / FOOT],
      });
      const [a, b] = [
        await runTool("forest.ground", { cloud: woods.file, method }),
        await runTool("forest.ground", { cloud: feet, method }),
      ];
      expect(Math.abs(b.values.ground / a.values.ground - 1)).toBeLessThan(0.02);
    },
  );

  test("a dialog proposes where the ground comes from", async () => {
    const { suggest } = await loadTool("forest.canopy");
    const { classification: _, ...raw } = woods.columns;
    const level = (await runTool("forest.normalize", { cloud: woods.file })).paths.cloud;
    const proposals = [cloudFile(raw), woods.folder, level].map((file) =>
      suggest({ cloud: [file] }),
    );
    expect((await Promise.all(proposals)).map(({ ground }) => ground)).toEqual([
      "smrf",
      "classes",
      "none",
    ]);
  });
});

describe("heights", () => {
  // A tilted square of ground, a tree, noise under it, a withheld point, and a tree far off.
  const cloud = cloudFile({
    x: [0, 10, 0, 10, 5, 5, 2, 90],
    y: [0, 0, 10, 10, 5, 5, 2, 0],
    z: [100, 102, 100, 102, 121, 60, 150, 130],
    classification: [2, 2, 2, 9, 5, 7, 2, 5],
    withheld: [0, 0, 0, 0, 0, 0, 1, 0],
  });

  test("ignored points are written but take no part, and one with no ground is left out", async () => {
    const { paths, values, warnings } = await runTool("forest.normalize", { cloud });
    const { z, elevation } = await columnsIn(paths.cloud);
    expect([[...z], elevation[4]]).toEqual([[0, 0, 0, 0, 20, -41, 49.6], 121]);
    expect(values).toEqual({ points: 7, dropped: 1, minHeight: 0, maxHeight: 20, meanHeight: 4 });
    expect(warnings).toEqual([expect.stringMatching(/no ground within 50 m of 1 point/)]);
    expect((await openCloud(paths.cloud)).las.lattice.offset[2]).toBe(0);
    await expect(runTool("forest.normalize", { cloud: paths.cloud })).rejects.toThrow(
      /already normalised/,
    );
  });

  test("a filter leaves ignored points their class, and unclasses former ground", async () => {
    const classification = [0, 0, 0, 0, 2, 7, 2];
    const [x, y, z] = [
      [0, 1, 0, 1, 1, 1, 0],
      [0, 0, 1, 1, 1, 1, 0],
      [0, 0, 0, 0, 9, -9, 9],
    ];
    const given = cloudFile({ x, y, z, classification, withheld: [0, 0, 0, 0, 0, 0, 1] });
    const { paths, values } = await runTool("forest.ground", { cloud: given });
    expect([...(await columnsIn(paths.cloud)).classification]).toEqual([2, 2, 2, 2, 1, 7, 2]);
    expect(values.agreement).toMatchObject({ typeI: 100, typeII: 100, totalError: 100 });
  });

  test("elevations get a warning, and ignored points still count towards the grid", async () => {
    const { values, warnings } = await runTool("forest.canopy", {
      cloud,
      cellSize: 10,
      ignoreClasses: [5, 7],
    });
    expect(values).toMatchObject({ columns: 10, rows: 2, max: 102 });
    expect(warnings).toEqual([expect.stringMatching(/does not look normalised/)]);
  });

  test.each([
    ["terrain", { groundClasses: 3 }, /no ground points.*smrf, pmf or kraus/],
    ["canopy", { ground: "classes", groundClasses: 3 }, /no ground points/],
    ["terrain", { extent: [900, 900, 910, 910] }, /no points are left/],
    ["canopy", { extent: [900, 900, 910, 910] }, /no points are left/],
    ["grid-metrics", { ignoreClasses: [2, 5, 7, 9] }, /no points are left/],
    ["canopy", { terrain: rasterFile([[1]]) }, /does not cover/],
    ["canopy", { pitFilter: "median", kernel: 4 }, /even/],
    ["canopy", { method: "pitfree", thresholds: [0, 5, 2] }, /must rise/],
    ["ground", { method: "kraus", g: -3 }, /more than 0/],
    ["ground", { cellSize: 0.0008 }, /memory/],
    ["grid-metrics", { metrics: ["p_96"] }, /p_96/],
    ["tree-tops", { canopy: rasterFile([[1]]) }, /not both/],
    ["plot-metrics", { plots: scratchFile("a.csv", "x,y\n500,500\n"), radius: 3 }, /not overlap/],
  ])("forest.%s refuses %o", async (tool, params, message) => {
    await expect(runTool(`forest.${tool}`, { cloud, ...params })).rejects.toThrow(message);
  });
});

describe("metrics", () => {
  const named = (sample, settings) => {
    const values = metricsOf(sample, { heightBreak: 2, ...settings });
    return Object.fromEntries(METRIC_NAMES.map((name, i) => [name, values[i]]));
  };
  const returnsOf = (heights) => ({
    heights: Float64Array.from(heights),
    intensities: Float32Array.from(heights, (height) => 10 * height),
    firsts: Uint8Array.from(heights, (_, i) => 1 - (i % 2)),
  });

  test("follow their definitions", () => {
    expect(named([returnsOf([0, 1, 2, 3]), returnsOf([10, 1])], { minHeight: 1 })).toMatchObject({
      ...{ n_all: 6, n_first: 3, n_height: 3, max_z: 10, min_z: 2, mean_z: 5, var_z: 19 },
      ...{ canopy_relief_ratio: 3 / 8, p_25: 2.5, p_50: 3, iqr_z: 4, mean_intensity: 50 },
      ...{ pct_first_above: 100 / 3, pct_all_above: 100 / 3, pct_all_above_mean: 100 / 6 },
      skew_z: expect.closeTo(30 / (38 / 3) ** 1.5, 12),
      kurt_z: expect.closeTo(1.5, 12),
    });
  });

  test("have no value where they are undefined", () => {
    expect(named([returnsOf([1])], { minHeight: 1 })).toMatchObject({
      n_height: 0,
      max_z: NaN,
      p_50: NaN,
      pct_all_above: 0,
      pct_all_above_mean: NaN,
    });
    expect(named([returnsOf([4])])).toMatchObject({ p_99: 4, stddev_z: NaN });
    expect(named([returnsOf([0.1, 0.1, 0.1])])).toMatchObject({
      skew_z: NaN,
      kurt_z: NaN,
      canopy_relief_ratio: NaN,
      pct_all_above_mean: 0,
    });
  });

  test("are exact for more returns than are sorted at once", () => {
    const part = returnsOf(Array.from({ length: 1000 }, (_, i) => i));
    const sample = Array(4).fill(part);
    expect(named(sample)).toMatchObject({ p_50: 499.5, p_25: 249.75 });
  });

  test("are bands with names and units", async () => {
    const metrics = ["pct_first_above", "p_95", "n_all"];
    const { paths, outputs } = await runTool("forest.grid-metrics", {
      cloud: woods.file,
      ground: "classes",
      metrics,
    });
    using file = new RasterFile(paths.raster);
    expect(
      [1, 2, 3].map((band) => file.band(band)).map(({ description, unit }) => [description, unit]),
    ).toEqual([
      ["pct_first_above", "%"],
      ["p_95", "m"],
      ["n_all", undefined],
    ]);
    expect(outputs.raster.style.band).toBe(2);
  });

  test("are given for each file, whose profile a click shows", async () => {
    const cloud = [
      cloudFile({ x: [0, 1], y: [0, 0], z: [1, 3] }, { name: "north.las" }),
      cloudFile({ x: [0], y: [0], z: [8] }, { name: "south.laz" }),
    ];
    const { paths } = await runTool("forest.plot-metrics", { cloud, perFile: true });
    expect(recordsIn(paths.table)).toMatchObject([
      { plot: "north", area: "", mean_z: "2" },
      { plot: "south", mean_z: "8", stddev_z: "" },
    ]);
    const { inspect } = await loadTool("forest.plot-metrics");
    const { title, charts } = await inspect({ cloud }, { output: "table", outputs: paths, row: 1 });
    expect([title, charts[0].series[0].counts, charts[0].rules[0].value]).toEqual([
      "Plot south",
      [100],
      8,
    ]);
  });
});

describe("crowns", () => {
  const canopy = rasterFile([[1, 9, 5, 3, 3, 3, 6, 10, 2.5, 0, 4]]);
  const topsAt = (...tops) =>
    scratchFile(
      "tops.csv",
      `x,y,tree_id\n${tops.map(([column, id]) => `${500000.5 + column},5200000.5,${id}`).join("\n")}`,
    );
  const tops = topsAt([7, 4], [1, 20], [1, 30], [9, 40]);

  test("flood down from the tops, and skip those that have no cell of their own", async () => {
    const { paths, warnings } = await runTool("forest.crowns", { canopy, tops });
    expect([...readRaster(paths.segments).values]).toEqual([
      NaN,
      20,
      20,
      20,
      4,
      4,
      4,
      4,
      4,
      NaN,
      NaN,
    ]);
    expect(await attributesIn(paths.crowns)).toMatchObject([
      { tree_id: 4, height: 10, area: 5 },
      { tree_id: 20, height: 9, area: 3, diameter: expect.closeTo(1.9544, 4) },
    ]);
    expect(warnings).toContainEqual(expect.stringMatching(/2 tops skipped \(30, 40\)/));
  });

  test("keep the columns of their tops, with _2 where a name is taken", async () => {
    const named = scratchFile(
      "tops.csv",
      "x,y,tree_id,species,area\n500007.5,5200000.5,4,spruce,north\n500001.5,5200000.5,20,beech,south\n",
    );
    const { paths } = await runTool("forest.crowns", { canopy, tops: named });
    expect(await attributesIn(paths.crowns)).toMatchObject([
      { tree_id: 4, area: 5, species: "spruce", area_2: "north" },
      { tree_id: 20, area: 3, species: "beech", area_2: "south" },
    ]);
  });

  test("after Silva go to the nearest top, and to the lower id in a tie", async () => {
    const { paths } = await runTool("forest.crowns", { canopy, tops, method: "silva" });
    expect([...readRaster(paths.segments).values]).toEqual([
      NaN,
      20,
      20,
      20,
      4,
      4,
      4,
      4,
      NaN,
      NaN,
      4,
    ]);
    await expect(
      runTool("forest.crowns", { canopy, tops: topsAt([1, 2], [7, 2]) }),
    ).rejects.toThrow(/unique/);
  });

  test("a bare field has no tops and no crowns, which is no error", async () => {
    const bare = rasterFile([[0, 1, NaN]]);
    const { values, paths } = await runTool("forest.tree-tops", { canopy: bare });
    expect(values).toEqual({ trees: 0, meanHeight: null, maxHeight: null });
    expect((await runTool("forest.crowns", { canopy: bare, tops: paths.tops })).values).toEqual({
      crowns: 0,
      meanArea: null,
    });
  });

  test("no top is doubled or lost between the pieces of a wide raster", async () => {
    const ridge = rasterFile(
      rowsOf(2100, 2, (column, row) => (row ? NaN : 10 - Math.abs((column % 11) - 1) / 2)),
    );
    expect((await runTool("forest.tree-tops", { canopy: ridge })).values).toMatchObject({
      trees: 191,
      meanHeight: 10,
    });
  });
});

test("a no-data value that is not declared is not taken for a tree", async () => {
  const file = rasterFile([[3, 9, 3.4e38]]);
  for (const given of [{ canopy: file }, { cloud: file }]) {
    const { values, warnings } = await runTool("forest.tree-tops", given);
    expect(values.maxHeight).toBe(9);
    expect(warnings.join()).toMatch(/raster.tif .* 3.400e\+38/);
  }
  const canopy = rasterFile([[3, 9, 65535]]);
  await expect(runTool("forest.tree-tops", { canopy })).rejects.toThrow(/raster.tif .* 65535/);
});
