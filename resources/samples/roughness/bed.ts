// A made-up river bed: rippled sand in the south, dunes in the channel, and a gravel bar with
// boulders in the north. Positions are in metres from its south-west corner, and the flow is east.
import type { Extent } from "../../../app/contract/data.ts";
import { cloudOfColumns, writeCloud } from "../../../app/io/cloud/index.ts";
import { Random } from "../../../app/math/statistics/random.ts";
import { bump, noise, smoothStep } from "../river/valley.ts";

export const CRS = "EPSG:32633";
const [WEST, SOUTH] = [352_000, 5_310_000];
const [LENGTH, WIDTH] = [36, 18];
const SOUNDINGS = 160_000;
const TAU = 2 * Math.PI;

export const RIPPLE_PATCH: Extent = [WEST + 6, SOUTH + 1, WEST + 12, SOUTH + 5];

/** Each has its position and radius. */
const BOULDERS = [
  [7, 15.5, 0.5],
  [19, 14.5, 0.7],
  [21, 16, 0.4],
  [30, 13, 0.6],
];

function bedAt(x: number, y: number): number {
  const across = y - 9 - 2.2 * Math.sin(x / 6.5) + 0.7 * noise(x, y, 3);
  const [sand, gravel] = [1 - smoothStep(-3.5, -1.5, across), smoothStep(1.5, 3.5, across)];
  const ripples = 0.02 * Math.sin((TAU * (x + 0.4 * y)) / 0.45 + 2.5 * noise(x, y, 1.6));
  const phase = (TAU * x) / 1.5 + 2 * noise(x, y, 4);
  const dunes = 0.075 * (Math.sin(phase) - 0.25 * Math.sin(2 * phase));
  const stones = 0.05 * noise(x, y, 0.4) + 0.03 * noise(x, y, 0.2) + 0.018 * noise(x, y, 0.1);
  const boulders = BOULDERS.reduce(
    (sum, [east, north, radius]) =>
      sum + 0.6 * radius * bump(Math.hypot(x - east, y - north), radius),
    0,
  );
  const channel = 412 - 0.004 * x - 1.4 * bump(across, 5.5) + 0.15 * noise(x, y, 5);
  return channel + sand * ripples + (1 - sand - gravel) * dunes + gravel * stones + boulders;
}

export function writeBed(path: string): string {
  const random = new Random(3);
  const [x, y, z] = [0, 1, 2].map(() => new Float64Array(SOUNDINGS));
  for (let i = 0; i < SOUNDINGS; i++) {
    // The boat moves east, and each ping sweeps across the river.
    const east = 0.002 + (LENGTH - 0.004) * (i / SOUNDINGS);
    const north = 0.002 + (WIDTH - 0.004) * ((i * 0.618034 + 0.002 * random.uniform()) % 1);
    [x[i], y[i]] = [WEST + east, SOUTH + north];
    z[i] = bedAt(east, north) + 0.003 * random.normal();
  }
  writeCloud(path, cloudOfColumns({ x, y, z }, { name: "bed", crs: CRS }), { scale: [0.001] });
  return path;
}
