import assert from "node:assert";
import fs from "node:fs";
import path from "node:path";
import { writePlainGrid } from "../../../app/io/raster/plain-grid.ts";
import { formatIni, OUTPUT_KEYS, STARTING_VALUES } from "../../../app/modules/erosion/index.ts";
import { scaledSide } from "../inputs.ts";
import { timeTool } from "../measure.ts";

const { abs, cos, floor, sin, PI } = Math;
const ALL_RASTERS = Object.keys(OUTPUT_KEYS).filter((key) => /^write (?!routing)/.test(key));

/** Ridges with fields, woods and a river in every valley. Rows and columns count from 1. */
function writeModel(folder, side, settings = {}) {
  const grid = { columns: side, rows: side, transform: [0, 10, 0, 10 * side, 0, -10], crs: null };
  const write = (name, valueAt, dataType) => {
    const values = new Float32Array(side * side);
    for (let r = 1, i = 0; r <= side; r++)
      for (let c = 1; c <= side; c++) values[i++] = valueAt(r, c);
    return writePlainGrid(path.join(folder, `${name}.rst`), grid, values, { dataType });
  };
  const coverAt = (r, c) => {
    const block = floor(r / 15) * 101 + floor(c / 20) + 1;
    if (Math.min(r, c) <= 2 || Math.max(r, c) > side - 2) return 0;
    return r % 200 === 100 ? -1 : block % 7 === 0 ? -3 : block;
  };
  const ini = path.join(folder, "model.ini");
  const text = formatIni({
    ...STARTING_VALUES,
    "dtm filename": write(
      "dtm",
      (r, c) => 100 - 0.01 * c + 15 * abs(cos((PI * r) / 200)) + 2 * sin(c / 17) * sin(r / 13),
    ),
    "parcel filename": write("cover", coverAt, "int16"),
    "c factor map filename": write("c", (r, c) => (coverAt(r, c) > 0 ? 0.37 : 0.001)),
    "k factor filename": write("k", () => 42, "int16"),
    "p factor map filename": write("p", () => 1),
    "r factor": 1250,
    "ktc high": 9,
    ...Object.fromEntries(ALL_RASTERS.map((key) => [key, true])),
    ...settings,
    // The original takes no number in place of a map.
    ...(settings["curve number"] && { "cn map filename": write("cn", () => 80) }),
  });
  fs.writeFileSync(ini, text);
  return { ini };
}

function writeStorm(folder) {
  const rain = Array.from({ length: 13 }, (_, i) => `${10 * i}\t${i && 7 - abs(6 - i)}\n`);
  fs.writeFileSync(path.join(folder, "rain.txt"), rain.join(""));
  return {
    "curve number": true,
    "rainfall filename": "rain.txt",
    alpha: 0.4,
    beta: 0.05,
    "5-day antecedent rainfall": 10,
    "stream velocity": 0.3,
    "desired timestep for model": 15,
    "endtime model": 240,
  };
}

function writeRun(folder, side) {
  timeTool("erosion.run", writeModel(folder, side, { "write routing table": true }), folder);
  fs.renameSync(path.join(folder, "result"), path.join(folder, "run"));
  return { results: path.join(folder, "run") };
}

/** The original itself, where `WATEM_SEDEM` gives the path of its program. */
const peers = [
  {
    name: "WaTEM/SEDEM",
    command: ({ ini }) => process.env.WATEM_SEDEM && [process.env.WATEM_SEDEM, ini],
  },
];
const balances = ({ imbalance, erosion }) => assert(erosion < 0 && abs(imbalance / erosion) < 1e-9);

export default [
  {
    name: "2,000 × 2,000 cells, all rasters written",
    tool: "erosion.run",
    prepare: (folder) => writeModel(folder, 2000),
    peers,
    headline: true,
    target: { ratio: 60, megabytes: 500 },
    check({ erosion, toRiver }) {
      assert(abs(erosion / -148_941_585 - 1) < 1e-5 && abs(toRiver / 43_673_407 - 1) < 1e-5);
    },
  },
  {
    name: "800 × 800 cells, all rasters written",
    tool: "erosion.run",
    prepare: (folder, scale) => writeModel(folder, scaledSide(800, scale)),
    grows: true,
    check: balances,
  },
  {
    name: "calibration of 137 pairs on 20,700 cells",
    tool: "erosion.run",
    prepare: (folder) => writeModel(folder, 148, { calibrate: true }),
    peers,
    headline: true,
    target: { ratio: 30 },
    check: ({ runs }) => assert.equal(runs, 137),
  },
  {
    name: "storm of 960 steps on 20,700 cells",
    tool: "erosion.run",
    prepare: (folder) => writeModel(folder, 148, writeStorm(folder)),
    peers,
    target: { ratio: 10 },
    check: balances,
  },
  {
    name: "arrows with their loads on 10,000 cells",
    tool: "catchment.routing",
    prepare: (folder) => writeRun(folder, 104),
    target: { seconds: 3.3 },
  },
  ...[
    ["catchment.parcel-budget", {}],
    ["catchment.sinks", {}],
    ["catchment.priority-areas", { count: 100 }],
  ].map(([tool, params]) => ({
    name: "a run of 400 × 400 cells",
    tool,
    prepare: (folder, scale) => ({ ...writeRun(folder, scaledSide(400, scale)), ...params }),
    grows: true,
  })),
];
