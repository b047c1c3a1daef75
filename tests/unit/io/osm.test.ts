import fs from "node:fs";
import zlib from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { openVector } from "../../../app/io/vector/index.ts";
import { damaged } from "../../support/damage.ts";
import { scratchFile } from "../../support/files.ts";

const varint = (n) => (n < 128 ? [n] : [128 + (n % 128), ...varint(Math.floor(n / 128))]);
const signed = (n) => varint(n < 0 ? -2 * n - 1 : 2 * n);
const number = (field, n) => [field << 3, ...varint(n)];
const bytes = (field, data) => [(field << 3) | 2, ...varint(data.length), ...Buffer.from(data)];

function block(type, data) {
  const blob = [...number(2, data.length), ...bytes(3, zlib.deflateSync(Buffer.from(data)))];
  const header = [...bytes(1, type), ...number(3, blob.length)];
  return [0, 0, 0, header.length, ...header, ...blob];
}

/** Three made-up nodes, a stream along two and a meadow between all. Ids and places are differences. */
const WORDS = ["", "waterway", "stream", "landuse", "meadow"];
const way = (id, tag, nodes) =>
  bytes(3, [
    ...number(1, id),
    ...bytes(2, [tag]),
    ...bytes(3, [tag + 1]),
    ...bytes(8, nodes.flatMap(signed)),
  ]);
const NODES = [
  ...bytes(1, [1, 1, 1].flatMap(signed)),
  ...bytes(8, [50e7, 0, 1e7].flatMap(signed)),
  ...bytes(9, [4e7, 1e7, 0].flatMap(signed)),
];
const EXTRACT = Buffer.from([
  ...block("OSMHeader", [...bytes(4, "OsmSchema-V0.6"), ...bytes(4, "DenseNodes")]),
  ...block("OSMData", [
    ...bytes(
      1,
      WORDS.flatMap((word) => bytes(1, word)),
    ),
    ...bytes(2, bytes(2, NODES)),
    ...bytes(2, [...way(1, 1, [1, 1]), ...way(2, 3, [1, 1, 1, -2])]),
  ]),
]);

const read = async (file, layer) => [...(await openVector(file, { layer })).features()];

test("ways are lines or areas by their tags", async () => {
  const file = scratchFile("valley.osm.pbf", EXTRACT);
  const [stream, ...others] = await read(file, "lines");
  expect(others).toEqual([]);
  expect(stream.attributes.waterway).toBe("stream");
  expect(stream.geometry.coordinates.flat().map((n) => Number(n.toFixed(7)))).toEqual([
    4, 50, 5, 50,
  ]);
  expect((await read(file, "multipolygons"))[0].attributes.landuse).toBe("meadow");
});

test("an extract that is cut short, or over the limit, is refused", async () => {
  const file = scratchFile("valley.osm.pbf", EXTRACT.subarray(0, -1));
  await expect(read(file)).rejects.toThrow(/valley\.osm\.pbf.*cut short/);
  fs.truncateSync(file, 501 * 2 ** 20);
  await expect(read(file)).rejects.toThrow(/limit of 500 MB/);
});

test("a block that cannot be unpacked is refused, and not left out", async () => {
  const file = scratchFile("valley.osm.pbf", Buffer.from(EXTRACT).fill(0, EXTRACT.length - 30));
  await expect(read(file, "lines")).rejects.toThrow(/valley\.osm\.pbf cannot be read/);
});

test("a damaged extract is read, or refused by name", async () => {
  const check = (content) =>
    read(scratchFile("valley.osm.pbf", content), "lines").then(
      (features) => void expect(features.length).toBeLessThan(2),
      (error) => void expect(`${error.name} ${error.message}`).toMatch(/^Refusal valley\.osm\.pbf/),
    );
  await fc.assert(fc.asyncProperty(damaged(EXTRACT), check), { numRuns: 15 });
});
