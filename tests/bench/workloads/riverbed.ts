import assert from "node:assert";
import path from "node:path";
import { writeCsv } from "../../../app/io/table/index.ts";
import { Random } from "../../../app/math/statistics/random.ts";

function writeRows(folder, headers, count, rowOf) {
  const random = new Random(1);
  const between = (low, high) => Number((low + (high - low) * random.uniform()).toPrecision(5));
  function* rows() {
    for (let i = 0; i < count; i++) yield rowOf(i, between);
  }
  return writeCsv(path.join(folder, "samples.csv"), headers, rows());
}

export default [
  {
    name: "100,000 rows",
    tool: "riverbed.clogging",
    prepare: (folder, scale) => ({
      samples: writeRows(
        folder,
        ["id", "fss", "kf", "n", "idoc", "ratio"],
        100_000 * scale,
        (i, between) => [
          `S${i}`,
          between(0, 40),
          Number((10 ** between(-6, -1)).toPrecision(5)),
          between(0.05, 0.35),
          between(0, 14),
          between(2, 60),
        ],
      ),
    }),
    grows: true,
    target: { seconds: 2.4 },
    check({ assessed, minDegree, maxDegree }) {
      assert.equal(assessed, 100_000);
      assert(minDegree < 0.01 && maxDegree > 0.99);
    },
  },
  {
    name: "10,000 profiles of 10 measurements, to 8 depths",
    tool: "riverbed.profiles-to-points",
    prepare: (folder, scale) => ({
      table: writeRows(folder, ["id", "x", "y", "depth", "v"], 100_000 * scale, (i, between) => {
        const profile = Math.floor(i / 10);
        const place = [500_000 + (profile % 300), 5_200_000 + Math.floor(profile / 300)];
        return [`P${profile}`, ...place, 5 * (i % 10) + between(0, 4), between(0, 14)];
      }),
      valueColumn: "v",
      depths: [5, 10, 15, 20, 25, 30, 35, 40],
      crs: "EPSG:32633",
    }),
    grows: true,
    target: { seconds: 9.3 },
    check: ({ points, filled }) => assert.deepEqual([points, filled], [10_000, 80_000]),
  },
];
