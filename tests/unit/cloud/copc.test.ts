import fs from "node:fs";
import path from "node:path";
import { beforeAll, expect, test } from "vitest";
import { pictureOf } from "../../../app/engine/services/scene/cloud-picture.ts";
import { octreeOf, openCloud, surveyCloud, writeCloud } from "../../../app/io/cloud/index.ts";
import { newRecord } from "../../../app/io/cloud/las/details.ts";
import { Random } from "../../../app/math/statistics/random.ts";
import { cloudFile } from "../../support/clouds.ts";
import { hasShared, needsShared, scratchFile, scratchFolder, SHARED } from "../../support/files.ts";
import { runTool } from "../../support/run-tool.ts";
import { readWith } from "../scene/support.ts";

const CHUNK = 50_000;
/** Level, x and y in a cube of 100 m, in the order of the chunks. The root need not be the first. */
const NODES = [
  [1, 0, 0],
  [1, 1, 0],
  [0, 0, 0],
  [1, 0, 1],
  [1, 1, 1],
];

function entry([level, x, y], position, bytes, points) {
  const words = [level, x, y, 0, position, 0, bytes, points];
  return Buffer.from(Int32Array.from(words).buffer);
}

/** Its root page has three nodes, and leads to a page with the other two. */
async function copcBytes() {
  const random = new Random(1);
  const along = (axis) =>
    NODES.flatMap((node) =>
      Array.from({ length: CHUNK }, () => ((node[axis] + random.uniform()) * 100) / 2 ** node[0]),
    );
  const [x, y] = [along(1), along(2)];
  const cloud = await openCloud(cloudFile({ x, y, z: x.map((at) => at / 10) }, { pointFormat: 6 }));
  const info = Buffer.from(Float64Array.of(50, 50, 50, 50, 1, ...Array(15).fill(0)).buffer);
  const file = path.join(scratchFolder(), "plain.laz");
  const las = { ...cloud.las, otherRecords: [newRecord("copc", 1, "", info)] };
  writeCloud(file, { ...cloud, las }, { format: "laz" });

  const bytes = fs.readFileSync(file);
  const entries = NODES.map((node, i) => entry(node, 1000 + i, 1, CHUNK));
  entries.splice(3, 0, entry(NODES[3], bytes.length + 4 * 32, 2 * 32, -1));
  const at = bytes.indexOf(info);
  bytes.writeUInt32LE(bytes.length, at + 40);
  bytes.writeUInt32LE(4 * 32, at + 48);
  return Buffer.concat([bytes, ...entries]);
}

let bytes, file;
beforeAll(async () => {
  bytes = await copcBytes();
  file = scratchFile("site.copc.laz", bytes);
});

async function expectNodesToHoldTheirPoints(path) {
  const cloud = await openCloud(path);
  const { blocks } = surveyCloud(cloud);
  const isInside = ({ bounds }, block) =>
    blocks[block].bounds.every((side, i) => (i < 3 ? side >= bounds[i] : side <= bounds[i]));
  expect(octreeOf(cloud).every(isInside)).toBe(true);
  return octreeOf(cloud);
}

test("each chunk has its node, also from a further page", async () => {
  const nodes = await expectNodesToHoldTheirPoints(file);
  expect(nodes.map(({ level }) => level)).toEqual([1, 1, 0, 1, 1]);
  expect(nodes[4].bounds.map(Math.round).slice(0, 2)).toEqual([50, 50]);
});

test.skipIf(!hasShared)(`so has each chunk of a real file ${needsShared}`, async () => {
  const nodes = await expectNodesToHoldTheirPoints(path.join(SHARED, "data/cloud/simple.copc.laz"));
  expect(nodes.length).toBeGreaterThan(10);
});

test.each([
  ["has another number of points", 4, 7],
  ["leads round in a circle", 2 * 32 + 16, "root"],
])("an octree that %s is passed over", async (_, fromEnd, value) => {
  const damaged = Buffer.from(bytes);
  const number = value === "root" ? bytes.length - 6 * 32 : value;
  damaged.writeInt32LE(number, bytes.length - fromEnd);
  if (value === "root") damaged.writeInt32LE(4 * 32, bytes.length - fromEnd + 8);
  expect(octreeOf(await openCloud(scratchFile("site.copc.laz", damaged)))).toBeUndefined();
});

test("a clip reads only the nodes that it meets", async () => {
  // The last chunk is garbled, so reading it would be refused.
  const garbled = Buffer.from(bytes).fill(255, bytes.length - 100_000, bytes.length - 90_000);
  const cloud = scratchFile("site.copc.laz", garbled);
  const { values } = await runTool("cloud.clip", { cloud, extent: [0, 0, 40, 40] });
  expect(values.points / CHUNK).toBeCloseTo(0.16 + 0.64, 1);
  await expect(runTool("cloud.clip", { cloud, extent: [60, 60, 90, 90] })).rejects.toThrow(
    /garbled/,
  );
});

test("the map reads the levels that its cells can show", async () => {
  const source = await readWith({ path: file }, { samplePoints: 100, readPoints: 1000 });
  const blocksRead = async (extent, side) => {
    const [whole, read] = [source.store.whole.bind(source.store), []];
    source.store.whole = (blocks) => (
      read.push(...blocks.map(({ number }) => number)),
      whole(blocks)
    );
    const request = {
      extent,
      columns: side,
      rows: side,
      largest: 1,
      attribute: "z",
      crs: source.cloud.crs,
    };
    expect((await pictureOf(source, request)).crowded).toBe(false);
    delete source.store.whole;
    return read;
  };
  expect(await blocksRead([0, 0, 100, 100], 120)).toEqual([2]);
  expect(await blocksRead([60, 10, 70, 20], 300)).toEqual([1, 2]);
});

test("the octree is read once, however many shapes or tiles ask for it", async () => {
  const cloud = await openCloud(file);
  expect(octreeOf(cloud)).toBe(octreeOf(cloud));
});

test("a clip finds the points that lie beyond the header's bounds", async () => {
  const [narrowed, MAX_X] = [Buffer.from(bytes), 179];
  narrowed.writeDoubleLE(60, MAX_X);
  const pointsIn = async (cloud) =>
    (await runTool("cloud.clip", { cloud, extent: [70, 0, 90, 40] })).values.points;
  expect(await pointsIn(scratchFile("site.copc.laz", narrowed))).toBe(await pointsIn(file));
});
