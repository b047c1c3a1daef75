import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { loadTool } from "../../../app/engine/registry.ts";
import { readRaster } from "../../../app/io/raster/index.ts";
import {
  ModelMaps,
  readCalibration,
  readIni,
  ResultFolder,
  simulate,
} from "../../../app/modules/erosion/index.ts";
import { damaged, readsOrRefuses } from "../../support/damage.ts";
import {
  ALL_OUTPUTS,
  hillside,
  modelFile,
  STORM,
  valleyFile,
} from "../../support/erosion-model.ts";
import { hasShared, needsShared, scratchFolder, SHARED } from "../../support/files.ts";
import { rasterFile, runTool } from "../../support/run-tool.ts";

const ini = valleyFile({
  ...STORM,
  "convert output": true,
  "final timestep output": 5,
  "estimate clay content": true,
  "clay content parent material": 14,
});
const storm = await runTool("erosion.run", { ini });
const calibration = await runTool("erosion.run", { ini, set: { calibrate: true, steps: 2 } });

const folderOf = (name) => (name === "calibration.txt" ? calibration : storm).paths.results;
const linesOf = (name, folder = folderOf(name)) =>
  fs.readFileSync(path.join(folder, name), "utf8").split("\n");
const masked = (line) => line.replace(/-?\d[\d.]*(E-?\d+)?/g, "#");

describe("the text files", () => {
  test("of totals have WaTEM/SEDEM's lines, with two decimals", () => {
    const lines = linesOf("Total sediment.txt");
    expect(lines.map(masked)).toEqual([
      "Total erosion: # (kg)",
      "Total deposition: # (kg)",
      "Sediment leaving the catchment, via the river: # (kg)",
      "Sediment leaving the catchment, not via the river: # (kg)",
      "Sediment trapped in buffers: # (kg)",
      "Sediment entering sewer system: # (kg)",
      `${"_ ".repeat(27)}_`,
      "",
      "Total sediment passing at each outlet [kg]",
      "Outlet ID\tSediment",
      "#\t#",
      "",
    ]);
    expect(lines[0]).toContain(` ${Number(storm.values.erosion.toFixed(2))} `);
  });

  test("of series end each line with a tab, and those of a calibration have an empty column", () => {
    expect(linesOf("Sediment_segments.txt").slice(0, 3)).toEqual([
      "Sediment flowing in each river segment [kg] with 5 minutes timestep",
      "Time (min)\tsegment 1\tsegment 2\t",
      "0\t0\t0\t",
    ]);
    expect(linesOf("calibration.txt")[1]).toMatch(/^1\.00;5\.00;(-?\d+\.\d\d;){6};[\d.]+$/);
  });

  test.skipIf(!hasShared)(needsShared("all have the layout of the original's"), () => {
    const samples = path.join(SHARED, "cases/erosion/formats");
    // The samples have more sites and rows.
    const layout = (lines) => [
      ...new Set(
        lines.filter(Boolean).map((line) => masked(line).replace(/([\t;][a-zO_ ]*#)\1+/g, "$1")),
      ),
    ];
    for (const name of fs.readdirSync(samples)) {
      const ours = layout(linesOf(name));
      const theirs = layout(linesOf(name, samples));
      expect(ours, name).toEqual(name === "routing_missing.txt" ? theirs.slice(0, 1) : theirs);
    }
  });
});

describe("the results", () => {
  const maps = new ModelMaps(readIni(ini));
  const READERS = {
    "Total sediment.txt": (folder) => folder.totals(),
    "Total sediment segments.txt": (folder) => folder.segmentLoads("segments"),
    "Discharge.txt": (folder) => folder.series("outletDischarge"),
    "routing.txt": (folder) => folder.routing(maps),
    "calibration.txt": (folder) =>
      readCalibration(folder.textPath("calibration"), ["ktc_low", "outlet_1"]),
  };

  test("are read back as they were computed", () => {
    const folder = new ResultFolder(storm.paths.results);
    const { toRiver, erosion, deposition, peakDischarge } = storm.values;
    const total = (values) => values.reduce((sum, value) => sum + value, 0);
    expect(folder.totals().toRiver).toBeCloseTo(toRiver, 1);
    expect(total(folder.raster("sedimentExport", maps))).toBeCloseTo(toRiver, 1);
    expect(total(folder.raster("netErosionKg", maps))).toBeCloseTo(erosion + deposition, 1);
    expect(Math.max(...folder.series("outletDischarge").sites[0])).toBeCloseTo(
      peakDischarge[0],
      10,
    );
  });

  test("have every link with its share, in both forms of the table", () => {
    const { links } = simulate(readIni(ini, { "only routing": true })).drainage;
    const { targets, parts } = new ResultFolder(storm.paths.results).routing(maps);
    expect(targets).toEqual(links.targets);
    expect(
      parts.every((part, link) => Math.abs(part - links.share(link >> 1, link & 1)) < 1e-15),
    ).toBe(true);
    expect(linesOf("routing.csv")).toEqual(
      linesOf("routing.txt").map((line) => line.replaceAll("\t", ",")),
    );
  });

  test("have their range in the header, and -9999 outside", () => {
    const cells = new Float32Array(
      new Uint8Array(fs.readFileSync(storm.paths.netErosionKg)).buffer,
    );
    const valid = cells.filter((value) => value !== -9999);
    const header = linesOf("WATEREROS (kg per gridcel).rdc").filter((line) =>
      /^m\w+\. value/.test(line),
    );
    expect(valid).toHaveLength(storm.values.cells);
    expect(header.map((line) => Number(line.split(":")[1]))).toEqual(
      [Math.min(...valid), Math.max(...valid)].map((end) => Number(end.toPrecision(8))),
    );
  });

  test.each(Object.keys(READERS))("in a damaged %s are read or refused", (name) => {
    const folder = new ResultFolder(scratchFolder());
    fc.assert(
      fc.property(damaged(linesOf(name).slice(0, 40).join("\n")), (bytes) => {
        fs.writeFileSync(path.join(folder.path, name), bytes);
        readsOrRefuses(name, () => READERS[name](folder));
      }),
    );
  });

  test("hold an ini that repeats the run, also as SAGA grids with their CRS", async () => {
    const again = await runTool("erosion.run", {
      ini: storm.paths.ini,
      set: { "export .sgrd grids": true },
    });
    expect(again.values).toEqual(storm.values);
    expect(path.basename(again.paths.ls)).toBe("LS.sdat");
    expect(readRaster(again.paths.ls)).toEqual({
      ...readRaster(storm.paths.ls),
      crs: "EPSG:32633",
    });
  });

  test("have the charts of a storm and of a calibration", () => {
    const titles = [...storm.charts, ...calibration.charts].map(({ title }) => title);
    expect(titles.join()).toMatch(/Hydrograph,Sedigram.*budget.*segment.*pair of ktc/);
  });

  test("show masses in positive tonnes, and return them in kilograms", () => {
    const { values, figures } = storm;
    const shown = (wanted) => figures.find(({ label }) => label === wanted);
    expect(values.erosion).toBeLessThan(0);
    expect(shown("Erosion")).toMatchObject({
      unit: "t",
      value: expect.closeTo(-values.erosion / 1000, 6),
    });
    expect(shown("Load at each outlet").value[0]).toBeCloseTo(values.outletSediment[0] / 1000, 6);
    expect(figures.filter(({ unit, value }) => unit === "t" && value < 0)).toEqual([]);
  });

  test("answer a click with the cell's links and loads", async () => {
    const { inspect } = await loadTool("erosion.run");
    const glance = inspect({}, { outputs: storm.paths, point: [500095, 5200205] });
    const figures = Object.fromEntries(glance.figures.map(({ label, value }) => [label, value]));
    expect(glance.title).toBe("Field 2 at column 10, row 4");
    expect(figures["Sediment out"]).toBeCloseTo(
      readRaster(storm.paths.sedimentOut).values[3 * 24 + 9],
      3,
    );
    expect(figures.Caution).toBeUndefined();
  });
});

describe("an ini that names no version", () => {
  const foreign = valleyFile({ version: false });

  test("is told which corrections touched it, and how to reproduce the original", async () => {
    const { warnings, values, next } = await runTool("erosion.run", { ini: foreign });
    expect(values.corrections).toContain("sewerBypass");
    expect(warnings).toEqual([
      expect.stringMatching(/1 sewer cell.*compatibility = watem-sedem-5/),
    ]);
    expect(next[0].params.compatibility).toBe("watem-sedem-5");
  });

  test("is not warned once a version is chosen, and the original's balance does not close", async () => {
    const [corrected, original] = await Promise.all(
      ["none", "watem-sedem-5"].map((compatibility) =>
        runTool("erosion.run", { ini: foreign, compatibility }),
      ),
    );
    expect([...corrected.warnings, ...original.warnings]).toEqual([]);
    expect(Math.abs(corrected.values.imbalance)).toBeLessThan(1e-6);
    expect(Math.abs(original.values.imbalance)).toBeGreaterThan(1);
  });
});

test("a terrain model that has its heights in feet is converted", async () => {
  const [heights, cover] = hillside([1, 1, -1]);
  const dtm = rasterFile(
    heights.map((row) => row.map((metres) => metres / 0.3048)),
    { unit: "ft", transform: [500000, 10, 0, 5200010, 0, -10] },
  );
  const set = { "dtm filename": dtm };
  const ini = modelFile(heights, cover);
  const { values, warnings } = await runTool("erosion.run", { ini, set });
  const inMetres = await runTool("erosion.run", { ini });
  expect(values.erosion / inMetres.values.erosion).toBeCloseTo(1, 3);
  expect(warnings.join()).toMatch(/in ft.*converted/);
});

test("a loop is cut at its lowest cell, which becomes a sink on the map", async () => {
  const ditches = [
    [3, 5],
    [1, 7],
  ];
  const ini = modelFile(
    [
      [4, 3],
      [1, 2],
    ],
    [
      [1, 1],
      [1, 1],
    ],
    { ...ALL_OUTPUTS, "include ditches": true, "ditch map filename": ditches },
  );
  const { values, warnings, paths } = await runTool("erosion.run", { ini });
  expect(values).toMatchObject({ loops: 1, sinks: 1 });
  expect(warnings.join()).toMatch(/1 sink.*column 1, row 2.*1 loop/);
  expect(linesOf("routing_missing.txt", paths.results)[1]).toBe("1\t2\t1\t1");
  expect(paths.deadEnds).toBeDefined();
});

test("the sources deliver the river's load, and a cell above a half-open sewer half of its soil", async () => {
  const settings = {
    "ktc high": 1e6,
    "include sewers": true,
    "sewer map filename": [[0, 0.5, 0, 0]],
  };
  const ini = modelFile(...hillside([1, 1, 2, -1]), settings);
  const [{ values, paths }, run] = [
    await runTool("erosion.sources", { ini }),
    await runTool("erosion.run", { ini }),
  ];
  expect(values.delivered).toBeCloseTo(run.values.toRiver, 8);
  expect([...readRaster(paths.deliveryRatio).values]).toEqual([0.5, 0.5, 1, NaN]);
});

test("the index of connectivity has Borselli's closed form on a straight slope", async () => {
  const ini = modelFile(...hillside([0, 1, 1, 1, -1]));
  const { paths, values } = await runTool("erosion.connectivity", { ini });
  const ease = 0.4 * 0.1;
  const expected = [1, 2, 3].map((n) =>
    Math.log10((ease * Math.sqrt(n * 100)) / (((4 - n) * 10) / ease)),
  );
  expect([...readRaster(paths.index).values.slice(1, 4)]).toEqual(
    expected.map((each) => expect.closeTo(each, 5)),
  );
  expect(values).toMatchObject({ connectedCells: 3, unconnectedCells: 0 });
});
