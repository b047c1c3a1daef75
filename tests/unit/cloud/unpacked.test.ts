import fs from "node:fs";
import { afterEach, expect, test, vi } from "vitest";
import { openCloud, UnpackedLaz, XYZ } from "../../../app/io/cloud/index.ts";
import { startDecodingChunk } from "../../../native/laz.ts";
import { lasBytes, randomRecords, rewritten, woodsFiles } from "../../support/clouds.ts";
import { scratchFile } from "../../support/files.ts";
import { runTool } from "../../support/run-tool.ts";

vi.mock("../../../native/laz.ts", { spy: true });
afterEach(() => vi.restoreAllMocks());

async function chunksDecodedBy(work) {
  const before = startDecodingChunk.mock.calls.length;
  await work();
  return startDecodingChunk.mock.calls.length - before;
}

/** A file of four chunks, and a check that some of them read as they were written. */
async function fourChunks(format, unpacked) {
  const points = randomRecords(format, 170_000);
  const file = await rewritten(scratchFile("cloud.las", lasBytes(points)), "cloud.laz");
  const cloud = await openCloud(file, { unpacked });
  const size = 50_000 * points.length;
  const read = (blocks, again = true) =>
    chunksDecodedBy(() =>
      [...cloud.batches({ blocks, again })].forEach(({ records }, i) => {
        const written = points.records.subarray(blocks[i] * size, (blocks[i] + 1) * size);
        expect(written.equals(records.bytes)).toBe(true);
      }),
    );
  return { cloud, read };
}

test("only the chunks that will be read again are kept, until the store is closed", async () => {
  const unpacked = new UnpackedLaz();
  const { read } = await fourChunks(1, unpacked);
  expect(await read([0, 1], false)).toBe(2);
  expect(await read([1, 3])).toBe(2);
  expect(await read([0, 1, 2, 3])).toBe(2);
  expect(await read([0, 1, 2, 3], false)).toBe(0);
  unpacked.close();
  expect([await read([1]), await read([1])]).toEqual([1, 1]);
});

test("a full store gives up its oldest chunks, even one that the pass has counted on", async () => {
  const { read } = await fourChunks(1, new UnpackedLaz(2.1 * 50_000 * 28));
  expect(await read([0, 1, 2])).toBe(3);
  expect(await read([1, 2])).toBe(0);
  expect(await read([0, 1])).toBe(2);
  for (const blocks of [[3], [0, 2, 3], [1, 3], [0, 1, 2, 3], [2, 3]]) await read(blocks);
});

test("a chunk that was kept without some layers is decoded again for them", async () => {
  const { cloud, read } = await fourChunks(7, new UnpackedLaz());
  const pass = (attributes) =>
    chunksDecodedBy(() => [...cloud.batches({ attributes, again: true })]);
  expect(await pass(XYZ)).toBe(4);
  expect(await pass([...XYZ, "classification", "withheld", "return_number"])).toBe(0);
  expect(await pass(["intensity"])).toBe(4);
  expect(await read([0, 1, 2, 3])).toBe(4);
  expect(await pass(["gps_time"])).toBe(0);
});

test("a full disk costs only time", async () => {
  const { read } = await fourChunks(1, new UnpackedLaz());
  await read([0, 1]);
  vi.spyOn(fs, "writeSync").mockImplementationOnce(() => {
    throw Object.assign(new Error("no space left on device"), { code: "ENOSPC" });
  });
  await read([2]);
  expect(await read([0, 1, 2])).toBe(3);
});

test("a tool that works in pieces and writes the cloud decodes each chunk once", async () => {
  const cloud = await rewritten(woodsFiles(200, 2).file, "woods.laz", { pointFormat: 1 });
  const { blocks } = await openCloud(cloud);
  const normalise = () => runTool("forest.normalize", { cloud, tileSize: 50, maxGap: 5 });
  expect(blocks.length).toBeGreaterThan(1);
  expect(await chunksDecodedBy(normalise)).toBe(blocks.length);
});
