import assert from "node:assert";
import fs from "node:fs";
import path from "node:path";
import { writeSurface } from "../../../app/io/surface/index.ts";
import { Random } from "../../../app/math/statistics/random.ts";
import { scaledSide } from "../inputs.ts";
import { pythonPeer } from "../measure.ts";

const [SIDE, PITCH] = [4096, 0.01];

/** A curved and tilted mirror with a ripple of 0.8 mm. The peers get the same samples, bare. */
function writeMirror(folder, missingShare, side) {
  const random = new Random(1);
  const values = new Float64Array(side * side).map((_, i) => {
    const [x, y] = [PITCH * (i % side), PITCH * Math.floor(i / side)];
    const height = 0.5 * x + 0.01 * y * y + Math.sin((2 * Math.PI * x) / 0.8);
    return random.uniform() < missingShare ? NaN : height + 0.05 * random.normal();
  });
  const file = path.join(folder, "mirror.tif");
  const lattice = { columns: side, rows: side, x0: 0, y0: 0, dx: PITCH, dy: PITCH };
  writeSurface(file, { name: "mirror", ...lattice, xyUnit: "mm", zUnit: "um", values });
  fs.writeFileSync(path.join(folder, "mirror.raw"), values);
  return file;
}

const near = (found, wanted, share = 0.01) =>
  assert(Math.abs(found / wanted - 1) < share, `${found}`);

function row(tool, task, params, check, { missingShare = 0.01, ratio } = {}) {
  const peer = {
    name: "Gwyddion",
    packages: ["libgwyddion2-0", "python3-numpy"],
    command: () => pythonPeer("gwyddion", tool),
    timesItself: true,
  };
  return {
    name: `4,096 × 4,096 samples, ${task}`,
    tool: `surface.${tool}`,
    prepare: (folder, scale) => ({
      surface: writeMirror(folder, missingShare, scaledSide(SIDE, scale)),
      ...params,
    }),
    grows: "from a tenth",
    peers: [peer],
    target: { ratio },
    headline: tool === "level",
    check,
  };
}

const withinTwice = { ratio: 0.5 };
const whole = { ...withinTwice, missingShare: 0 };

export default [
  row(
    "transform",
    "turned by 10°",
    { operation: "rotate", angle: 10 },
    ({ cells }) => near(cells, 0.96 * SIDE ** 2),
    withinTwice,
  ),
  row(
    "psd",
    "spectrum of each row",
    { along: "x", degree: 1 },
    ({ peakFrequency }) => near(peakFrequency, 1.25),
    whole,
  ),
  row("radial-psd", "spectrum by rings", { degree: 2 }, ({ rms }) => near(rms, 0.709), whole),
  row("level", "degree 4", { degree: 4 }, ({ stdDev }) => near(stdDev, 0.709)),
  row("fill", "1% of them missing", { border: true }, ({ cells }) => assert(cells === SIDE ** 2)),
  row("filter", "cutoff of 80 samples", { cutoff: 0.8 }, ({ roughnessStdDev }) =>
    near(roughnessStdDev, 0.357, 0.03),
  ),
];
