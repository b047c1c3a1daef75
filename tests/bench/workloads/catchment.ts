// These run on the Langegracht (8.3 km², 2258 parcels), and on the sample's made-up hills where the
// reference data is absent.
import assert from "node:assert";
import fs from "node:fs";
import path from "node:path";
import {
  writeParcels,
  writeRoads,
  writeTerrain,
} from "../../../resources/samples/catchment/data.ts";
import { hasShared, SHARED } from "../../support/files.ts";
import { timeTool } from "../measure.ts";
import { sagaPeer, whiteboxCommand } from "../programs.ts";

const site = hasShared ? "the Langegracht" : "made-up hills";
const real = (name) => path.join(SHARED, "data/catchment/langegracht", name);
const terrainIn = (folder) =>
  hasShared ? real("dtm_5m.tif") : writeTerrain(path.join(folder, "dem.tif"));

/** Runs a tool, and keeps its results in a folder of the tool's name. */
function runInto(folder, tool, params) {
  const { work } = timeTool(tool, params, folder);
  const results = path.join(folder, tool);
  fs.rmSync(results, { recursive: true, force: true });
  fs.renameSync(path.join(folder, "result"), results);
  return { work, results, file: (name) => path.join(results, name) };
}

function layersIn(folder) {
  const dtm = terrainIn(folder);
  if (!hasShared) {
    const { file } = runInto(folder, "catchment.delineate", { dem: dtm });
    const [parcels, roads] = [writeParcels, writeRoads].map((write) =>
      write(path.join(folder, `${write.name}.gpkg`)),
    );
    return {
      dtm,
      outline: file("outline.gpkg"),
      rivers: file("rivers.gpkg"),
      parcels,
      roads,
      k: 0.04,
    };
  }
  const vectors = ["rivers", "water", "buildings", "roads", "parcels"];
  return {
    ...Object.fromEntries(vectors.map((name) => [name, real(`${name}.gpkg`)])),
    dtm,
    outline: real("outline.geojson"),
    landUse: real("land_use_5m.tif"),
    k: real("k_5m.tif"),
    kUnit: "kg",
    fields: { parcels: { c: "fake_c" } },
  };
}

/** The seconds of work from the layers to the priority areas. */
function timeChain(folder, layers, cellSize) {
  const model = runInto(folder, "catchment.prepare", { ...layers, cellSize });
  const run = runInto(folder, "erosion.run", { ini: model.file("inifile.ini") });
  const readings = Object.entries({
    "parcel-budget": {},
    sinks: {},
    "priority-areas": { count: 100 },
  }).map(([name, more]) => runInto(folder, `catchment.${name}`, { results: run.results, ...more }));
  return [model, run, ...readings].reduce((sum, { work }) => sum + work, 0);
}

const preparing = (cellSize, seconds) => ({
  name: `${site} at ${cellSize} m`,
  tool: "catchment.prepare",
  prepare: (folder, scale) => ({ ...layersIn(folder), cellSize: cellSize / Math.sqrt(scale) }),
  target: { seconds },
  check: ({ areaHa, outlineHa }) => assert(areaHa >= outlineHa && areaHa < 1.05 * outlineHa),
});

export default [
  preparing(20, 1.8),
  { ...preparing(5, 3.3), grows: true, headline: true },
  {
    name: `${site} at 5 m`,
    tool: "catchment.delineate",
    prepare: (folder, scale) => ({ dem: terrainIn(folder), cellSize: 5 / Math.sqrt(scale) }),
    grows: true,
    peers: [
      {
        name: "GRASS r.watershed",
        packages: ["grass-core"],
        command({ dem }) {
          const script = path.join(import.meta.dirname, "../peers/watershed.sh");
          return hasShared
            ? ["grass", "--tmp-location", dem, "--exec", "sh", script, dem]
            : undefined;
        },
        timesItself: true,
      },
      sagaPeer("Fill Sinks and Flow Accumulation", ({ dem }) => [
        ["ta_preprocessor", 5, "-ELEV", dem, "-FILLED", "filled.sdat"],
        ["ta_hydrology", 0, "-ELEVATION", "filled.sdat", "-FLOW", "flow.sdat", "-METHOD", 0],
      ]),
    ],
    target: hasShared ? { ratio: 1 } : undefined,
    check: ({ areaHa }) => assert(!hasShared || Math.abs(areaHa - 1177) < 12),
  },
  {
    name: `${site} at 5 m, breached`,
    tool: "geo.hydrology",
    prepare: (folder, scale) => ({
      dem: terrainIn(folder),
      cellSize: 5 / Math.sqrt(scale),
      depressions: "breach",
    }),
    grows: true,
    peers: [
      {
        name: "WhiteboxTools, which only breaches",
        command: ({ dem }, folder) =>
          whiteboxCommand("BreachDepressions", { dem, output: path.join(folder, "peer.tif") }),
      },
    ],
    target: { ratio: 1 },
    headline: true,
    check: ({ fillVolumeM3, cutVolumeM3 }) =>
      assert(fillVolumeM3 === 0 && (cutVolumeM3 > 0 || !hasShared)),
  },
  {
    name: `From the layers of ${site} to its priority areas`,
    async measure(folder) {
      const layers = layersIn(folder);
      const [coarse, fine] = [2 * Math.sqrt(10), 2].map((cellSize) =>
        timeChain(folder, layers, cellSize),
      );
      return [
        { label: "five tools at 2 m", value: fine, unit: "s" },
        { label: "growth with ten times the cells", value: fine / coarse, unit: "×", limit: 12 },
      ];
    },
  },
];
