import assert from "node:assert";
import fs from "node:fs";
import path from "node:path";
import { Batch, cloudOfColumns, writeCloud } from "../../../app/io/cloud/index.ts";
import { writeCsv } from "../../../app/io/table/index.ts";
import { CELL_STATISTICS } from "../../../app/math/statistics/cell-statistics.ts";
import { Random } from "../../../app/math/statistics/random.ts";
import {
  CORNER,
  CRS,
  fly,
  inModel,
  onMap,
  TRUTH,
} from "../../../resources/samples/drone/flight.ts";
import { writeBundler, writeLog } from "../../../resources/samples/drone/flight.ts";
import { pythonPeer } from "../measure.ts";

const POINTS = 10_000_000;
const BLOCK_POINTS = 50_000;
const SIDE = 500;
const PLAN = {
  lines: 12,
  lineMetres: 300,
  spacingMetres: 30,
  launchAltitude: 100,
  heightMetres: 80,
};
const GROUND = [{ position: [150, 150, 100], colour: [90, 140, 60] }];

/** Rolling ground in which one point of a thousand is 50 m too high. It is made block by block. */
function writeField(file, points, { place, crs }) {
  function batchOf(block) {
    const random = new Random(1, block);
    const [x, y, z, red] = Array.from({ length: 4 }, () => new Float64Array(BLOCK_POINTS));
    for (let i = 0; i < BLOCK_POINTS; i++) {
      const [east, north] = [SIDE * random.uniform(), SIDE * random.uniform()];
      const height = 100 + 10 * Math.sin((CORNER[0] + east) / 20) + random.normal();
      [x[i], y[i], z[i]] = place([east, north, height + (i % 1000 === 0 ? 50 : 0)]);
      red[i] = 257 * random.below(256);
    }
    return { x, y, z, red, green: red, blue: red };
  }
  const blocks = Array.from({ length: points / BLOCK_POINTS }, () => ({
    file: 0,
    points: BLOCK_POINTS,
  }));
  const cloud = cloudOfColumns(batchOf(0), { name: "field", crs });
  function* batches() {
    for (const block of blocks.keys()) yield Batch.ofColumns(batchOf(block));
  }
  writeCloud(file, { ...cloud, blocks, batches });
  return file;
}

const onTheMap = { place: onMap, crs: CRS };

const PEER_NAMES = { filter: "NumPy", scipy: "NumPy and SciPy", numpy: "NumPy with one sort" };

const numpy = (work, cloudOf) => ({
  name: PEER_NAMES[work],
  packages: ["python3-numpy", "python3-scipy"],
  command: (params, folder) => pythonPeer("sfm-grid", cloudOf(params, folder), work),
  timesItself: true,
});

function writeSurvey(folder, photos) {
  const flight = fly({ ...PLAN, photos });
  const cameras = flight.photos.map(({ position }) => position);
  return {
    model: writeBundler(path.join(folder, "bundle.out"), cameras, GROUND),
    track: writeLog(path.join(folder, "flight.log"), flight, 0.4, new Random(1)),
    launchAltitude: PLAN.launchAltitude,
  };
}

/** Paired by name, which takes no time: the peers have no fit to make. */
function writeNamedSurvey(folder) {
  const cameras = fly({ ...PLAN, photos: 100 }).photos.map(({ position }) => position);
  const imageList = path.join(folder, "list.txt");
  fs.writeFileSync(imageList, cameras.map((_, i) => `${i}.jpg`).join("\n"));
  const rows = cameras.map((position, i) => [`${i}.jpg`, ...onMap(position)]);
  return {
    model: writeBundler(path.join(folder, "bundle.out"), cameras, GROUND),
    track: writeCsv(path.join(folder, "positions.csv"), ["name", "x", "y", "z"], rows),
    ...{ imageList, pairing: "name", crs: CRS },
  };
}

/** All the raised points, and few of the others. */
const checkRemoved = (removed) => assert(removed >= POINTS / 1000 && removed < POINTS / 200);
const checkScale = ({ helmert }) => assert(Math.abs(helmert.scale / TRUTH.scale - 1) < 0.005);

const wholeJob = (peer, ratio) => ({
  name: `10 million points filtered and made into all 12 rasters, against ${PEER_NAMES[peer]}`,
  tool: "sfm.pipeline",
  grows: "from a tenth",
  prepare: (folder, scale) => ({
    ...writeNamedSurvey(folder),
    dense: writeField(path.join(folder, "dense.las"), POINTS * scale, {
      place: inModel,
      crs: null,
    }),
    statistics: [...Object.keys(CELL_STATISTICS), "colour"],
  }),
  // The peer starts from points that are on the map already.
  peers: [numpy(peer, (_, folder) => writeField(path.join(folder, "map.las"), POINTS, onTheMap))],
  target: { ratio, megabytes: 1000 },
  headline: peer === "numpy",
  check(values) {
    checkScale(values);
    checkRemoved(values.dense.removed);
    assert.equal(values.grid.points, values.dense.points);
  },
});

export default [
  wholeJob("scipy", 3),
  wholeJob("numpy", 1),
  {
    name: "10 million points",
    tool: "sfm.filter-noise",
    prepare: (folder, scale) => ({
      cloud: writeField(path.join(folder, "map.las"), POINTS * scale, onTheMap),
    }),
    grows: "from a tenth",
    peers: [numpy("filter", ({ cloud }) => cloud)],
    target: { ratio: 1, megabytes: 1000 },
    check: (values) => checkRemoved(values.removedGlobal + values.removedLocal),
  },
  {
    name: "2,000 cameras paired by order with 12 lines of 300 m",
    tool: "sfm.georeference-track",
    prepare: (folder, scale) => writeSurvey(folder, 2000 * scale),
    grows: true,
    check: checkScale,
  },
];
