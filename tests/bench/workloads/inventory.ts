import assert from "node:assert";
import path from "node:path";
import { writeCsv } from "../../../app/io/table/index.ts";
import { Random } from "../../../app/math/statistics/random.ts";
import { rCommand } from "../programs.ts";

const CANDIDATES = Array.from({ length: 39 }, (_, i) => `m${i + 1}`);
const PLOTS_IN_CLUSTER = 4;

/** Made-up metrics that follow a stand's height, cover or layering, as real ones do. */
function writePlots(folder, clusters) {
  const random = new Random(1);
  const rows = Array.from({ length: clusters }, (_, cluster) => {
    const site = 0.08 * random.normal();
    return Array.from({ length: PLOTS_IN_CLUSTER }, (_, i) => {
      const traits = [0, 1, 2].map(() => 0.3 * random.normal());
      const logs = CANDIDATES.map((_, j) => 2 + traits[j % 3] + 0.15 * random.normal());
      const volume = 1 + logs[3] + 0.7 * logs[16] + 0.6 * logs[29] + site + 0.15 * random.normal();
      return [PLOTS_IN_CLUSTER * cluster + i + 1, cluster + 1, ...[volume, ...logs].map(Math.exp)];
    });
  });
  const columns = ["plot", "cluster", "volume", ...CANDIDATES];
  return writeCsv(path.join(folder, "plots.csv"), columns, rows.flat());
}

export default [
  {
    name: "3 of 39 metrics on 96 plots, chosen again without each of 24 clusters",
    tool: "forest.inventory",
    headline: true,
    prepare: (folder, scale) => ({
      plots: writePlots(folder, 24 * scale),
      field: "volume",
      candidates: CANDIDATES,
      transform: "log-log",
      groupField: "cluster",
    }),
    grows: true,
    peers: [
      {
        name: "R's leaps and lm",
        command: ({ plots }) => rCommand("inventory", plots, "validation.csv"),
      },
    ],
    target: { ratio: 4 },
    check: ({ predictors }) => assert.deepEqual(predictors, ["m4", "m17", "m30"]),
  },
];
