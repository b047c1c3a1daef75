import assert from "node:assert";
import fs from "node:fs";
import path from "node:path";
import { cloudOfColumns, writeCloud } from "../../../app/io/cloud/index.ts";
import { scaledSide, scattered } from "../inputs.ts";
import { cloudComparePeer, pdalCommand } from "../programs.ts";

const POINTS = 1_000_000;
const OFFSET = [0.3, -0.2, 0.1];

/** Two samples of one surface that share no point, the second offset, and a tenth of the first. */
function writeSurveys(folder, scale, format) {
  const count = POINTS * scale;
  const [x, y, z] = OFFSET.map(() => new Float64Array(2 * count));
  let i = 0;
  for (const [east, north, wave] of scattered(2 * count, scaledSide(1000, scale))) {
    const moved = i < count ? [0, 0, 0] : OFFSET;
    [x[i], y[i], z[i]] = [east + moved[0], north + moved[1], 10 * wave + east / 100 + moved[2]];
    i++;
  }
  const write = (name, from, to) => {
    const file = path.join(folder, `${name}-${count}.${format}`);
    const columns = { x: x.subarray(from, to), y: y.subarray(from, to), z: z.subarray(from, to) };
    writeCloud(file, cloudOfColumns(columns, { name, crs: "EPSG:32633" }), { format });
    return file;
  };
  return [
    write("first", 0, count),
    write("second", count, 2 * count),
    write("core", 0, count / 10),
  ];
}

const pdalPeer = (type, stages) => ({
  name: `PDAL ${type}`,
  command(params, folder) {
    const { files, writer, ...options } = stages(params);
    const file = path.join(folder, "pipeline.json");
    fs.writeFileSync(file, JSON.stringify([...files, { type, ...options }, writer]));
    return pdalCommand("pipeline", file);
  },
});

const cloudCompareIcp = cloudComparePeer("ICP", []);

export default [
  {
    name: "a million points onto another million, in PLY",
    tool: "cloud.align",
    headline: true,
    prepare(folder, scale) {
      const [reference, cloud] = writeSurveys(folder, scale, "ply");
      return { reference, cloud, format: "ply" };
    },
    peers: [
      pdalPeer("filters.icp", ({ reference, cloud }) => ({
        files: [reference, cloud],
        writer: { type: "writers.ply", filename: "pdal.ply", storage_mode: "little endian" },
      })),
      {
        ...cloudCompareIcp,
        command: (params) => [...cloudCompareIcp.command(params), "-O", params.reference, "-ICP"],
      },
    ],
    target: { ratio: 2 },
    check: ({ shiftX, shiftY, shiftZ }) =>
      [shiftX, shiftY, shiftZ].forEach((shift, axis) =>
        assert(Math.abs(shift + OFFSET[axis]) < 0.005),
      ),
  },
  {
    name: "100,000 core points in two clouds of a million",
    tool: "cloud.change",
    headline: true,
    prepare(folder, scale) {
      const [before, after, core] = writeSurveys(folder, scale, "las");
      return { before, after, core, normalRadii: [4], radius: 2, maxDistance: 5 };
    },
    grows: true,
    peers: [
      pdalPeer("filters.m3c2", ({ before, after, core }) => ({
        files: [before, after, core],
        normal_radius: 4,
        cyl_radius: 2,
        cyl_halflen: 5,
        writer: { type: "writers.las", filename: "pdal.las", extra_dims: "all", minor_version: 4 },
      })),
    ],
    target: { ratio: 2 },
    check({ corePoints, measured, medianDistance }) {
      assert(measured > 0.99 * corePoints);
      assert(Math.abs(medianDistance - OFFSET[2]) < 0.02);
    },
  },
];
