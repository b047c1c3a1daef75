// The made-up stands of the wooded valley, and the plots on which a field crew measured its timber.
import { Random } from "../../../app/math/statistics/random.ts";
import { noise } from "../river/valley.ts";
import { streamAt, trackAt, type Tree } from "./woods.ts";

type Place = [x: number, y: number];

export const SIDE = 240;
/** A plot has 400 m², as a cell of 20 m has. */
export const PLOT_RADIUS = 11.28;

/** A crew walks to each point of a grid, and measures three plots around it. */
const CLUSTERS_ACROSS = 4;
const CLUSTER: Record<string, Place> = { a: [-15, -18], b: [15, -18], c: [0, 10] };

export const PLOTS = Array.from({ length: CLUSTERS_ACROSS ** 2 }, (_, i) => {
  const [x, y] = [i % CLUSTERS_ACROSS, Math.floor(i / CLUSTERS_ACROSS)].map(
    (index) => ((index + 0.5) * SIDE) / CLUSTERS_ACROSS,
  );
  return Object.entries(CLUSTER).map(([letter, [east, north]]) => ({
    name: `${i + 1}${letter}`,
    cluster: i + 1,
    x: x + east,
    y: y + north,
  }));
}).flat();

/** In m³. A wide crown has a stout stem, and more so on some sites, which the laser does not see. */
function stemVolume({ x, y, height, radius }: Tree): number {
  const own = new Random(Math.round(100 * x), Math.round(100 * y)).normal();
  const diameter = 0.1 * radius * (1 + 0.05 * noise(x, y, 70) + 0.07 * own);
  const formFactor = 0.48;
  return (formFactor * height * Math.PI * diameter ** 2) / 4;
}

export function volumePerHectare(plot: { x: number; y: number }, trees: Tree[]): number {
  const inside = trees.filter(({ x, y }) => Math.hypot(x - plot.x, y - plot.y) <= PLOT_RADIUS);
  const volume = inside.reduce((sum, tree) => sum + stemVolume(tree), 0);
  return (10_000 * volume) / (Math.PI * PLOT_RADIUS ** 2);
}

/** The broadleaves reach about so far from the stream. */
const BANK = 22;
const STEPS = 12;
const between = (from: number, to: number) =>
  Array.from({ length: STEPS + 1 }, (_, i) => from + ((to - from) * i) / STEPS);

/** One side of the valley, which the track cuts in two, and its edge towards the stream. */
function valleySide(offset: number, outerX: number) {
  const onEdge = (y: number): Place => [streamAt(y) + offset, y];
  let crossingY = SIDE / 2;
  for (let i = 0; i < 30; i++) crossingY = trackAt(onEdge(crossingY)[0]);
  const lower = between(0, crossingY).map(onEdge).slice(0, -1);
  const upper = between(crossingY, SIDE).map(onEdge).slice(1);
  const crossing = onEdge(crossingY);
  const track = between(crossing[0], outerX)
    .slice(1)
    .map((x): Place => [x, trackAt(x)]);
  return {
    edge: [...lower, crossing, ...upper],
    south: [...lower, crossing, ...track, [outerX, 0] as Place],
    north: [...upper.toReversed(), crossing, ...track, [outerX, SIDE] as Place],
  };
}

const [west, east] = [valleySide(-BANK, 0), valleySide(BANK, SIDE)];

/** The outline of each, not closed. */
export const STANDS: Record<string, Place[]> = {
  "Old spruce": west.north,
  "West slope": west.south,
  Streamside: [...west.edge, ...east.edge.toReversed()],
  Plantation: east.north,
  "East slope": east.south,
};
