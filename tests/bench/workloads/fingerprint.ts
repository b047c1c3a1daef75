import assert from "node:assert";
import path from "node:path";
import { writeCsv } from "../../../app/io/table/index.ts";
import { hasShared, SHARED } from "../../support/files.ts";
import { madeUpProblem } from "../../unit/fingerprint/naive.ts";
import { jagsCommand } from "../jags.ts";
import { pythonPeer } from "../measure.ts";

function writeSamples(folder, shape) {
  const { sources, targets } = madeUpProblem(shape);
  const rows = [...sources, targets].flatMap((samples, j) =>
    samples.map((values) => [samples === targets ? "Target" : `Source ${j + 1}`, ...values]),
  );
  const tracers = targets[0].map((_, i) => `t${i + 1}`);
  return writeCsv(path.join(folder, "samples.csv"), ["group", ...tracers], rows);
}

/** The real data where the reference folder is at hand, and else made-up groups of the same sizes. */
const dataOf = (name, folder, shape) =>
  hasShared ? path.join(SHARED, "data/fingerprint", name) : writeSamples(folder, shape);
const named = (place) => (hasShared ? place : `made up like ${place}`);

const GUAPORE = { counts: [46, 58, 159], targets: 26, tracers: 8 };
const ARVOREZINHA = { counts: [9, 9, 20], targets: 24, tracers: 7 };
const MANO_DAM = { counts: [24, 24, 10], targets: 38, tracers: 6 };

export default [
  {
    name: `11 million combinations, ${named("Guaporé")}`,
    tool: "fingerprint.unmix-all",
    prepare: (folder) => ({ samples: dataOf("guapore.xlsx", folder, GUAPORE), write: "none" }),
    target: { seconds: 1.65 },
    headline: true,
    check({ combinations, feasible, inRegion, regionArea }) {
      assert.equal(combinations, 11_029_512);
      if (!hasShared) return;
      assert.deepEqual([feasible, inRegion], [4_954_144, 4_706_436]);
      assert(Math.abs(regionArea - 0.451661) < 1e-6);
    },
  },
  {
    name: "3.2 million combinations of 5 sources, 10 tracers",
    tool: "fingerprint.unmix-all",
    prepare: (folder, scale) => ({
      samples: writeSamples(folder, {
        counts: [2 * scale, 20, 20, 20, 20],
        targets: 10,
        tracers: 10,
      }),
      write: "none",
    }),
    grows: true,
    peers: [
      {
        name: "NumPy",
        packages: ["python3-numpy", "python3-scipy"],
        command: ({ samples }) => pythonPeer("unmix", samples),
        timesItself: true,
      },
    ],
    target: { ratio: 1 },
    check({ feasible, regionArea }) {
      assert.equal(feasible, 3_138_477);
      assert(Math.abs(regionArea - 0.125025) < 1e-6);
    },
  },
  {
    name: `50 draws of 7 sizes of the targets, ${named("Arvorezinha")}`,
    tool: "fingerprint.sampling-effort",
    prepare: (folder) => ({
      samples: dataOf("arvorezinha.xlsx", folder, ARVOREZINHA),
      group: "Target",
      sizes: [2, 4, 8, 12, 16, 20, 24],
    }),
    target: { seconds: 6.3 },
    check: ({ combinations }) => assert.equal(combinations, 38_880),
  },
  {
    name: "38 made-up targets, 3 sources and 6 tracers, to 1000 effective draws",
    tool: "fingerprint.unmix-bayes",
    headline: true,
    prepare: (folder) => ({ samples: writeSamples(folder, MANO_DAM) }),
    peers: [
      {
        name: "JAGS",
        packages: ["jags"],
        command: (_, folder) => jagsCommand(madeUpProblem(MANO_DAM), folder),
      },
    ],
    target: { ratio: 30 },
    check({ means, minEss, maxRhat }) {
      assert(minEss >= 1000 && maxRhat <= 1.01);
      [0.414, 0.327, 0.258].forEach((share, s) => assert(Math.abs(means[s] - share) < 0.01));
    },
  },
];
