import fs from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { cloudFile, columnsIn, damageTo, readOrRefused } from "../../support/clouds.ts";
import { scratchFile } from "../../support/files.ts";
import { rasterFile } from "../../support/run-tool.ts";

const listsIn = async (file) =>
  Object.fromEntries(Object.entries(await columnsIn(file)).map(([name, all]) => [name, [...all]]));

const header = (encoding) =>
  `ply\nformat ${encoding} 1.0\nelement face 1\nproperty list uchar int vertex_indices\n` +
  "element vertex 2\nproperty short x\nproperty short y\nproperty short z\n" +
  "property uchar diffuse_red\nproperty uchar scalar_Class\nend_header\n";
const PLY = {
  ascii: Buffer.from(`${header("ascii")}1 0\n1 2 3 255 2\n-1 5 6 1 5\n`),
  binary_big_endian: Buffer.concat([
    Buffer.from(header("binary_big_endian")),
    Buffer.from("0100000000" + "000100020003ff02" + "ffff000500060105", "hex"),
  ]),
};

test.each(Object.keys(PLY))(
  "%s PLY is read past its faces, with 16-bit colours",
  async (encoding) => {
    expect(await listsIn(scratchFile("mesh.ply", PLY[encoding]))).toEqual({
      ...{ x: [1, -1], y: [2, 5], z: [3, 6] },
      ...{ classification: [2, 5], red: [65535, 257] },
    });
    const cut = scratchFile("cut.ply", PLY[encoding].subarray(0, -8));
    await expect(columnsIn(cut)).rejects.toThrow(/cut.ply/);
  },
);

test("text keeps its columns of numbers, and drops the others", async () => {
  const file = scratchFile(
    "points.csv",
    "x;y;z;Class;site;Echo width\n1,5;2;3;2;a;7\n4;5;6;5;b;\n",
  );
  expect(await listsIn(file)).toEqual({
    ...{ x: [1.5, 4], y: [2, 5], z: [3, 6] },
    ...{ classification: [2, 5], echo_width: [7, NaN] },
  });
  await expect(columnsIn(scratchFile("flat.txt", "1 2\n3 4\n"))).rejects.toThrow(/flat.txt/);
});

test("a raster's valid cells are points at their centres", async () => {
  expect(await listsIn(rasterFile([[7, NaN, 9]]))).toEqual({
    x: [500000.5, 500002.5],
    y: [5200000.5, 5200000.5],
    z: [7, 9],
  });
});

test("a damaged PLY file is read, or refused by name", async () => {
  const own = fs.readFileSync(cloudFile({ x: [1, 2], y: [3, 4], z: [5, 6] }, { name: "a.ply" }));
  const file = scratchFile("damaged.ply", "");
  const damage = fc.oneof(...[...Object.values(PLY), own].map((bytes) => damageTo(bytes, 200)));
  await fc.assert(
    fc.asyncProperty(damage, async (bytes) => {
      fs.writeFileSync(file, bytes);
      await readOrRefused(file);
    }),
    { numRuns: 500, unbiased: true },
  );
});

test.each([{ name: "a.ply" }, { name: "a.ply", plyEncoding: "ascii" }, { name: "a.csv" }])(
  "coordinates are rounded to the chosen step in %o",
  async (options) => {
    const points = { x: [1.23456], y: [0.0712], z: [3.45678] };
    const file = cloudFile(points, { ...options, scale: [0.1, 0.01, 0.001] });
    expect(await listsIn(file)).toEqual({ x: [1.2], y: [0.07], z: [3.457] });
  },
);

test("an E57 scan is refused with the formats to export it to", () =>
  expect(columnsIn(scratchFile("scan.E57", Buffer.from("ASTM-E57\x01\0\0\0")))).rejects.toThrow(
    /scan.E57 is an E57.*LAS, LAZ or PLY/,
  ));
