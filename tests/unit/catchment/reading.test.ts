import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { unzipSync, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { loadTool } from "../../../app/engine/registry.ts";
import { readRaster } from "../../../app/io/raster/index.ts";
import { openVector, writeVector } from "../../../app/io/vector/index.ts";
import { openZip } from "../../../app/io/zip.ts";
import { sourceAreas } from "../../../app/modules/catchment/reading/flow.ts";
import { groupsOf, priorityAreas } from "../../../app/modules/catchment/reading/priority.ts";
import { ranked } from "../../../app/modules/catchment/reading/ranking.ts";
import { damaged, readsOrRefuses } from "../../support/damage.ts";
import {
  ALL_OUTPUTS,
  hillside,
  modelFile,
  STORM,
  valleyFile,
} from "../../support/erosion-model.ts";
import { scratchFile, scratchFolder } from "../../support/files.ts";
import { rasterFile, runTool } from "../../support/run-tool.ts";

const ini = valleyFile(STORM);
const run = await runTool("erosion.run", { ini });
const read = (tool, params) =>
  runTool(`catchment.${tool}`, { results: run.paths.results, ...params });
const resultsOf = async (file, set) =>
  (await runTool("erosion.run", { ini: file, set })).paths.results;

const featuresOf = async (file) =>
  Array.from((await openVector(file)).features(), ({ attributes }) => attributes);
const total = (rows, column) => rows.reduce((sum, row) => sum + row[column], 0);
const tonnes = (kg) => expect.closeTo(Math.abs(kg) / 1000, 4);

function shapesFile(features, type = "Polygon") {
  const fields = Object.entries(features[0][0]).map(([name, value]) => ({
    name,
    type: typeof value === "number" ? "integer" : "text",
  }));
  const shapes = features.map(([attributes, [west, south, east, north]]) => {
    const ring = [
      [west, south],
      [east, south],
      [east, north],
      [west, north],
      [west, south],
    ].map(([x, y]) => [500000 + x, 5200000 + y]);
    return {
      attributes,
      geometry: { type, coordinates: type === "Polygon" ? [ring] : ring.slice(0, 2) },
    };
  });
  return writeVector(
    path.join(scratchFolder(), "shapes.gpkg"),
    { crs: "EPSG:32633", fields },
    shapes,
  );
}

describe("following receivers", () => {
  const CELLS = 24;
  const cells = (value) => fc.array(value, { minLength: CELLS, maxLength: CELLS });
  // Any cell may drain to any other, so there are loops too.
  const receivers = cells(fc.integer({ min: -1, max: CELLS - 1 })).map((all) =>
    Int32Array.from(all),
  );
  const wayFrom = (cell, next) =>
    Array.from({ length: CELLS }, (_, i) => (cell = i === 0 || cell < 0 ? cell : next[cell]));

  test("gives each cell the first start on its way", () => {
    fc.assert(
      fc.property(receivers, cells(fc.constantFrom(0, 0, 0, 0, 1, 2)), (next, starts) => {
        const naive = starts.map(
          (_, cell) => starts[wayFrom(cell, next).find((each) => starts[each])] ?? 0,
        );
        expect([...sourceAreas(next, Int32Array.from(starts))]).toEqual(naive);
      }),
    );
  });

  test("gives the priority areas of a plain search", () => {
    fc.assert(
      fc.property(receivers, cells(fc.nat(5)), (next, loads) => {
        const [labels, areas] = [loads.map(() => 0), []];
        for (let priority = 1; priority <= 6; priority++) {
          const free = loads.map((load, cell) => (labels[cell] ? 0 : load));
          if (Math.max(...free) === 0) break;
          const cell = free.indexOf(Math.max(...free));
          const upstream = [...loads.keys()].filter((each) => wayFrom(each, next).includes(cell));
          const own = upstream.filter((each) => !labels[each]);
          for (const each of own) labels[each] = priority;
          areas.push({ cell, cells: own.length, upstreamCells: upstream.length });
        }
        expect(priorityAreas(Float64Array.from(loads), next, 6, 6)).toEqual({
          areas,
          labels: Int32Array.from(labels),
        });
      }),
    );
  });

  test("groups areas that touch by a corner, but not across the grid's edge", () => {
    const labels = Int32Array.from(
      [
        [3, 0, 0, 2],
        [0, 1, 0, 2],
        [4, 0, 0, 0],
        [0, 0, 0, 5],
      ].flat(),
    );
    expect(groupsOf(labels, 4, 5)).toEqual([1, 2, 1, 1, 3]);
  });
});

test("a ranking keeps ties in order, and gives no rank to what is not above 0", () => {
  const rows = ranked(
    [1, -2, 2, 1, 0].map((value, id) => ({ value, id })),
    ({ value }) => value,
  );
  expect(rows.map(({ id, rank, cum_pct }) => [id, rank, cum_pct])).toEqual([
    [2, 1, 50],
    [0, 2, 75],
    [3, 3, 100],
    [4, NaN, NaN],
    [1, NaN, NaN],
  ]);
});

describe("a run is read with the model's own totals", () => {
  const { erosion, deposition, toRiver, inBuffers, inSewers } = run.values;

  test("in its summary", async () => {
    const { values, paths, warnings } = await read("summary", { unit: "t-ha" });
    expect(values).toMatchObject({
      erosionT: tonnes(erosion),
      riverT: tonnes(toRiver),
      sewersT: tonnes(inSewers),
      unaccountedT: tonnes(0),
      areaHa: expect.closeTo(4.84),
      grassStrips: 1,
      noTillParcels: null,
    });
    const map = readRaster(paths.deposition);
    expect(map.values.reduce((sum, rate) => sum + (rate || 0) * 0.01, 0)).toEqual(
      tonnes(deposition),
    );
    expect([map.crs, warnings]).toEqual(["EPSG:32633", []]);
  });

  test("by parcel, where what erodes is what leaves less what enters", async () => {
    const rows = await featuresOf((await read("parcel-budget")).paths.parcels);
    const gaps = rows.map((row) => ({
      gap: row.erosion_t - row.deposition_t - row.leaving_t + row.entering_t,
    }));
    expect(gaps.filter(({ gap }) => Math.abs(gap) > 1e-5)).toHaveLength(2);
    expect(total(gaps, "gap")).toEqual(tonnes(inBuffers + inSewers));
  });

  test("by other parcels, which keep their numbers", async () => {
    const parcels = shapesFile([
      [{ NR: 70000 }, [12, 202, 38, 228]],
      [{ NR: 5 }, [900, 0, 990, 90]],
    ]);
    const rows = await featuresOf((await read("parcel-budget", { parcels })).paths.parcels);
    expect(rows).toMatchObject([{ nr: 70000, cells: 9 }]);
  });

  test("as arrows", async () => {
    const { values, paths } = await read("routing", { select: "land" });
    const arrows = await featuresOf(paths.arrows);
    expect(
      total(
        arrows.filter((arrow) => arrow.target_land_use === -1),
        "load_kg",
      ) / 1000,
    ).toEqual(tonnes(toRiver));
    expect(arrows[0]).toMatchObject({
      rank: 1,
      load_kg: Math.max(...arrows.map((arrow) => arrow.load_kg)),
    });
    expect(values).toMatchObject({ arrows: arrows.length, deadEnds: 0 });
  });

  test("at its sinks, all of which are selected at 100 %", async () => {
    const { values, paths } = await read("sinks", { percent: 100 });
    expect(values).toMatchObject({
      totalT: tonnes(toRiver + inSewers),
      selected: values.sinks,
      selectedPct: 100,
    });
    expect((await featuresOf(paths.sinks)).at(-1).class).toBe(100);
    expect((await read("sinks", { kind: "endpoints", percent: 1 })).values).toMatchObject({
      sinks: 1,
      selected: 1,
    });
  });

  test("at its priority areas, basins and strips", async () => {
    const [first] = await featuresOf((await read("priority-areas", { count: 3 })).paths.areas);
    expect(first.load_t).toEqual(
      tonnes(Math.max(...readRaster(run.paths.sedimentOut).values.filter(Number.isFinite))),
    );
    const basins = await featuresOf((await read("buffers")).paths.buffers);
    expect(basins).toMatchObject([
      { buffer: 1, trapped_t: tonnes(inBuffers), trapped_pct: expect.closeTo(75, 3) },
    ]);
    const net = readRaster(run.paths.netErosionKg).values.slice(10 * 24 + 13, 10 * 24 + 23);
    expect((await read("strip-efficiency")).values.trappedT).toEqual(
      tonnes(net.reduce((a, b) => a + b)),
    );
  });

  test("by segment", async () => {
    const rivers = shapesFile([[{ segment: 2 }, [120, 115, 230, 115]]], "LineString");
    const { values, paths } = await read("segments", { rivers });
    const rows = await featuresOf(paths.subcatchments);
    expect([values.loadT, rows[1].cumulative_t, total(rows, "area_ha")]).toEqual([
      tonnes(toRiver),
      tonnes(toRiver),
      expect.closeTo(4.84),
    ]);
    expect(rows.map((row) => row.length_m)).toEqual([null, 110]);
  });

  test("by zones, which may overlap or miss the model", async () => {
    const all = [0, 0, 240, 240];
    const zones = shapesFile([
      [{ name: "a" }, all],
      [{ name: "b" }, all],
      [{ name: "c" }, [900, 0, 990, 90]],
    ]);
    const rows = await featuresOf((await read("zonal", { zones })).paths.zones);
    const whole = {
      erosion_t: tonnes(erosion),
      river_t: tonnes(toRiver),
      sewers_t: tonnes(inSewers),
      cells: 484,
    };
    expect(rows).toMatchObject([
      { nr: 1, name: "a", ...whole },
      whole,
      { cells: 0, erosion_t: 0, erosion_t_ha: null },
    ]);
  });

  test("as time series, whose rows answer a click with their charts", async () => {
    const { values, paths } = await read("time-series");
    const [, peak, , volume] = fs
      .readFileSync(paths.sites, "utf8")
      .split("\n")[1]
      .split(",")
      .map(Number);
    expect([peak, volume]).toEqual([
      expect.closeTo(run.values.peakDischarge[0], 9),
      expect.closeTo(run.values.outletDischarge[0], 6),
    ]);
    expect(values).toMatchObject({ sites: 1, steps: 361 });
    const { charts } = (await loadTool("catchment.time-series")).inspect(
      { sites: "outlets" },
      { row: 0, outputs: paths },
    );
    expect(charts[0].series.map(({ name }) => name)).toEqual(["Outlet 1", "Rain"]);
  });
});

describe("a run that lacks something", () => {
  test("is told that the series of its segments need a storm", async () => {
    const { paths } = await runTool("erosion.run", { ini: valleyFile() });
    await expect(
      runTool("catchment.time-series", { results: paths.results, sites: "segments" }),
    ).rejects.toThrow(/"curve number" on/);
  });

  test("has the terrain model's CRS where its land cover names none", async () => {
    const [dtm, cover] = hillside([1, 1, 1, -1]);
    const transform = [500000, 10, 0, 5200010, 0, -10];
    const { paths } = await runTool("erosion.run", {
      ini: modelFile(dtm, rasterFile(cover, { crs: null, transform }), ALL_OUTPUTS),
    });
    const summary = await runTool("catchment.summary", { results: paths.results });
    expect(readRaster(summary.paths.erosion).crs).toBe("EPSG:32633");
  });

  test("is told which key writes it, or has those columns left empty", async () => {
    const results = await resultsOf(ini, { "write routing table": false });
    await expect(read("sinks", { results })).rejects.toThrow(
      /no routing\.txt.*"write routing table"/,
    );
    const { values, warnings } = await read("parcel-budget", { results });
    expect([values.leavingT, warnings.length]).toEqual([null, 1]);
  });

  test("is refused by the tools for what it lacks", async () => {
    const results = await resultsOf(modelFile(...hillside([1, 1, -1]), ALL_OUTPUTS));
    const refusals = {
      buffers: /no buffers/,
      "strip-efficiency": /no grass strips/,
      segments: /segment/,
      "time-series": /curve number/,
    };
    for (const [tool, message] of Object.entries(refusals))
      await expect(read(tool, { results })).rejects.toThrow(message);
    await expect(read("summary", { results: scratchFolder() })).rejects.toThrow(/no ini/);
    await expect(read("summary", { results, ini })).rejects.toThrow(/another grid/);
  });
});

describe("an archive", async () => {
  // A second map of the same name, in another folder.
  const other = path.join(path.dirname(valleyFile()), "c factor.rst");
  const results = await resultsOf(ini, { "p factor map filename": other });
  const { zip } = (await read("archive", { results })).paths;

  test("is read as it is, and runs again when another program unpacks it", async () => {
    expect((await read("summary", { results: zip })).values).toEqual(
      (await read("summary", { results })).values,
    );
    const folder = scratchFolder();
    for (const [name, bytes] of Object.entries(unzipSync(fs.readFileSync(zip)))) {
      fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
      fs.writeFileSync(path.join(folder, name), bytes);
    }
    expect(fs.readdirSync(path.join(folder, "input"))).toEqual(
      expect.arrayContaining(["c factor.rdc", "c factor-2.rdc"]),
    );
    const again = await resultsOf(path.join(folder, "results/inifile.ini"));
    const totals = (each) => fs.readFileSync(path.join(each, "Total sediment.txt"), "utf8");
    expect(totals(again)).toBe(totals(results));
  });

  test("of something else is refused", async () => {
    const foreign = scratchFile("notes.zip", zipSync({ "notes/a.txt": Buffer.from("a") }));
    await expect(read("summary", { results: foreign })).rejects.toThrow(
      /notes\.zip has no folder "results"/,
    );
  });

  test("that is damaged is refused, and never misread", () => {
    const content = Buffer.from("0123456789 ".repeat(20));
    fc.assert(
      fc.property(damaged(zipSync({ a: content, b: [content, { level: 0 }] })), (bytes) => {
        const file = scratchFile("run.zip", bytes);
        readsOrRefuses("run.zip", () =>
          openZip(file).forEach((entry) => expect(entry.read()).toEqual(content)),
        );
      }),
      { numRuns: 200 },
    );
  });
});
