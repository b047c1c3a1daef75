import assert from "node:assert";
import fs from "node:fs";
import path from "node:path";
import { openCloud, writeCloud } from "../../../app/io/cloud/index.ts";
import { writeVector } from "../../../app/io/vector/index.ts";
import { toWkt } from "../../../app/io/vector/wkb.ts";
import { readWithLazPerf } from "../../support/laz-perf.ts";
import { writeBlock } from "../lidar.ts";
import { cloudComparePeer, pdalCommand } from "../programs.ts";

async function fastest(read) {
  const tries = [];
  for (let i = 0; i < 3; i++) {
    const started = performance.now();
    tries.push({ records: await read(), seconds: (performance.now() - started) / 1000 });
  }
  return tries.sort((a, b) => a.seconds - b.seconds)[0];
}

async function circleIn(cloud, folder) {
  const { crs, las } = await openCloud(cloud);
  const [west, south, , east, north] = las.stored.bounds;
  const ring = Array.from({ length: 65 }, (_, i) => [
    (west + east) / 2 + 200 * Math.cos(((i % 64) * Math.PI) / 32),
    (south + north) / 2 + 200 * Math.sin(((i % 64) * Math.PI) / 32),
  ]);
  const circle = { geometry: { type: "Polygon", coordinates: [ring] }, attributes: {} };
  fs.writeFileSync(path.join(folder, "circle.wkt"), toWkt(circle.geometry, false));
  return writeVector(path.join(folder, "circle.gpkg"), { crs, fields: [] }, [circle]);
}

async function writePly(folder, scale) {
  const file = path.join(folder, "block.ply");
  const cloud = await openCloud(await writeBlock(folder, scale));
  writeCloud(file, { ...cloud, attributes: cloud.attributes.slice(0, 3) }, { format: "ply" });
  return file;
}

const inPly = (tool, name, params, peer, check) => ({
  tool,
  name: `2 million points in PLY, ${name}`,
  prepare: async (folder, scale) => ({ cloud: await writePly(folder, scale), ...params }),
  grows: true,
  peers: [peer],
  target: { ratio: 1 },
  check,
});

/** It keeps the format and the coordinate steps of the points, as Thalweg does. */
const pdalTranslate = (output, filter = () => []) => ({
  name: "PDAL",
  command: ({ cloud }, folder) =>
    pdalCommand("translate", cloud, output, ...filter(folder), "--writers.las.forward=all"),
});

const wroteAll = ({ points }) => assert(points > 1_800_000);

export default [
  {
    name: "Unpacking a LAZ file of 2 million points",
    async measure(folder) {
      const file = await writeBlock(folder, 1, "block.laz");
      const own = await fastest(async () =>
        Array.from((await openCloud(file)).batches(), (batch) => batch.records.bytes),
      );
      const peer = await fastest(() => readWithLazPerf(file));
      assert(Buffer.concat(own.records).equals(peer.records));
      return [
        { label: "Thalweg", value: own.seconds, unit: "s" },
        { label: "laz-perf", value: peer.seconds, unit: "s" },
        { label: "times faster", value: peer.seconds / own.seconds, unit: "×", least: 2 },
      ];
    },
  },
  {
    name: "2 million points, LAS to LAS",
    tool: "cloud.convert",
    prepare: async (folder, scale) => ({ cloud: await writeBlock(folder, scale) }),
    peers: [pdalTranslate("copy.las")],
    target: { ratio: 1 },
    check: wroteAll,
  },
  {
    name: "2 million points, LAS to LAZ",
    tool: "cloud.convert",
    prepare: async (folder, scale) => ({ cloud: await writeBlock(folder, scale), format: "laz" }),
    grows: true,
    peers: [pdalTranslate("copy.laz")],
    target: { ratio: 1 },
    check: wroteAll,
  },
  {
    name: "2 million points, by a polygon of 64 sides",
    tool: "cloud.clip",
    async prepare(folder, scale) {
      const cloud = await writeBlock(folder, scale);
      return { cloud, shapes: await circleIn(cloud, folder) };
    },
    peers: [
      pdalTranslate("clipped.las", (folder) => [
        "crop",
        `--filters.crop.polygon=${fs.readFileSync(path.join(folder, "circle.wkt"), "utf8")}`,
      ]),
    ],
    target: { ratio: 1 },
    check: ({ points, removed }) => assert(Math.abs(points / (points + removed) - 0.35) < 0.03),
  },
  inPly(
    "cloud.noise",
    "10 neighbours",
    { remove: true, format: "ply" },
    cloudComparePeer("-SOR", ["-SOR", "10", "3"]),
    ({ removed }) => assert(removed > 0 && removed < 100_000),
  ),
  inPly(
    "cloud.rasterize",
    "the highest in cells of 1 m",
    { cellSize: 1 },
    cloudComparePeer("-RASTERIZE", [
      "-RASTERIZE",
      "-GRID_STEP",
      "1",
      "-PROJ",
      "MAX",
      "-OUTPUT_RASTER_Z",
    ]),
    wroteAll,
  ),
  inPly(
    "cloud.thin",
    "to one in a cubic metre",
    { method: "voxel", cellSize: 1, format: "ply" },
    cloudComparePeer("-SS OCTREE", ["-SS", "OCTREE", "9"]),
    ({ points, removed }) => assert(points > 300_000 && removed > 300_000),
  ),
];
