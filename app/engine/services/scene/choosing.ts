// Level of detail: so many points of a cloud, more densely where a view weighs them more. This is
// priority sampling (Duffield, Lund and Thorup 2007): the points whose rank over weight is least.
import type { Crs } from "../../../contract/data.ts";
import type { Box3 } from "../../../contract/services/scene.ts";
import { gather } from "../../../io/cloud/index.ts";
import { joined } from "../../../math/arrays.ts";
import type { CloudSource, Placed } from "./cloud-source.ts";
import { rankOf, type Block, type Part } from "./cloud-store.ts";

export interface Region {
  /** Of each point. One that is not wanted has 0. */
  weigh(points: Placed): Float64Array;
  /** No point in this box weighs more. */
  most(box: Box3): number;
}

const COLUMNS = ["keys", "indices", "x", "y", "z", "values"] as const;
export type Chosen = Record<(typeof COLUMNS)[number], Float64Array>;

/** A block is not read for less than so many times the points that its sample has given. */
const LEAST_GAIN = 1.5;
/** The blocks are read so many at a time, between which the limit is brought down. */
const ROUND = 16;

function below(limit: number, keys: Float64Array): Uint32Array {
  const rows = new Uint32Array(keys.length);
  let kept = 0;
  for (let i = 0; i < keys.length; i++) if (keys[i] < limit) rows[kept++] = i;
  return rows.subarray(0, kept);
}

function select(all: Chosen, rows: Uint32Array): Chosen {
  return Object.fromEntries(COLUMNS.map((name) => [name, gather(all[name], rows)])) as Chosen;
}

export interface Choice {
  crs: Crs | null;
  attribute: string;
  budget: number;
  region: Region;
  /** A limit that is known to give at least the budget, which spares sorting all the keys. */
  enough?: number;
}

/** A point is chosen with a chance of `limit` times its weight. It is infinite if all are. */
export async function choosePoints(
  source: CloudSource,
  { crs, attribute, budget, region, enough = Infinity }: Choice,
  signal?: AbortSignal,
): Promise<Chosen & { limit: number; isComplete: boolean }> {
  const { store } = source;
  source.checkAttribute(attribute);
  const chosen = new Map<Block, Chosen>();
  let [limit, count] = [enough, 0];

  function tighten(): void {
    if (count <= budget) return;
    limit = joined([...chosen.values()].map(({ keys }) => keys)).sort()[budget];
    count = 0;
    for (const [block, own] of chosen) {
      chosen.set(block, select(own, below(limit, own.keys)));
      count += chosen.get(block)!.keys.length;
    }
  }

  /** A whole block takes the place of its sample. */
  function take(part: Part): void {
    const placed = source.place(part, crs);
    const keys = region.weigh(placed);
    const indices = new Float64Array(keys.length);
    for (let i = 0; i < keys.length; i++) {
      indices[i] = part.block.start + part.rows[i];
      keys[i] = rankOf(indices[i]) / keys[i];
    }
    const rows = below(limit, keys);
    const values = rows.length > 0 ? store.valuesOf(placed.batch, attribute) : keys;
    count += rows.length - (chosen.get(part.block)?.keys.length ?? 0);
    chosen.set(part.block, select({ ...placed, keys, indices, values }, rows));
    if (count > 2 * budget) tighten();
  }

  const weighed = store.blocks
    .map((block) => {
      const [west, south, east, north] = source.placingOf(block, crs).extent;
      const [low, high] = [block.bounds[2], block.bounds[5]];
      return { block, most: region.most({ min: [west, south, low], max: [east, north, high] }) };
    })
    .filter(({ most }) => most > 0)
    .sort((a, b) => b.most - a.most || (a.block.level ?? 0) - (b.block.level ?? 0));
  for (const { block } of weighed) if (block.sample) take(block.sample);
  tighten();

  const lacksPoints = ({ block, most }: (typeof weighed)[number]) =>
    !block.sample || Math.min(1, limit * most) > Math.min(0.999, LEAST_GAIN * store.share);
  let waiting = weighed.filter(({ block }) => store.share < 1 || !block.sample);
  for (let read = 0; store.hasDetail && read < store.limits.viewPoints;) {
    const round = (waiting = waiting.filter(lacksPoints)).splice(0, ROUND);
    if (round.length === 0) break;
    for await (const part of store.whole(round.map(({ block }) => block))) {
      signal?.throwIfAborted();
      take(part);
      read += part.block.points;
    }
    if (count > 1.2 * budget) tighten();
  }
  tighten();
  const parts = [...chosen.values()];
  const columns = COLUMNS.map((name) => [name, joined(parts.map((part) => part[name]))]);
  const isComplete = !waiting.some(lacksPoints);
  return { ...(Object.fromEntries(columns) as Chosen), limit, isComplete };
}
