// Statistical outliers (Rusu et al. 2008): points that lie unusually far from their neighbours.
import { mergeNearest, sumNearest } from "../../../../native/neighbours.ts";
import { Refusal } from "../../../common/errors.ts";
import { step, type Feedback } from "../../../common/feedback.ts";
import type { ToolContext } from "../../../sdk/tool.ts";
import { gather, straysOf, surveyCloud, unitsOf, XYZ } from "../../../io/cloud/index.ts";
import type { Bounds, Cloud } from "../../../io/cloud/index.ts";
import { EPSILON } from "../../../math/grid/grid.ts";
import { Moments } from "../../../math/statistics/statistics.ts";
import { keepPointValues, planTiles, pointValuesOf, runTiles } from "../../../sdk/clouds/index.ts";
import type { Exclude, PointValues, TileJob } from "../../../sdk/clouds/index.ts";

export interface NoiseSettings {
  neighbours: number;
  sigmas: number;
  iterations: number;
}

export interface NoiseRound {
  /** Each point's mean distance in metres. It is NaN for one that an earlier round removed. */
  distances: PointValues;
  threshold: number;
}

export const isNoise = (distance: number, { threshold }: NoiseRound) =>
  distance > threshold + EPSILON;

interface Search {
  /** The neighbours and the point itself. */
  count: number;
  zFactor: number;
  exclude?: Exclude;
}

/** From a position to the nearest place in a box. */
function squaredGap([x, y, z]: ArrayLike<number> & Iterable<number>, box: Bounds, zFactor: number) {
  const gap = (value: number, axis: number) =>
    Math.max(0, box[axis] - value, value - box[axis + 3]);
  return gap(x, 0) ** 2 + gap(y, 1) ** 2 + (gap(z, 2) * zFactor) ** 2;
}

/**
 * The sums of distances for places whose neighbours may lie in other tiles, however far off. Blocks
 * are searched from the nearest outwards, and only while they could hold a closer point.
 */
function searchWholeCloud(
  job: TileJob,
  places: Float64Array[],
  reaches: Float64Array,
  search: Search,
) {
  const { count, zFactor, exclude } = search;
  const nearest = places.map(() => new Float64Array(count).fill(Infinity));
  const squaredReach = (i: number) => Math.min((reaches[i] + EPSILON) ** 2, nearest[i][count - 1]);
  const [west, south, east, north] = job.tile.extent;
  const blocks = surveyCloud(job.cloud).blocks.map(({ bounds }, block) => {
    const gap = Math.max(
      0,
      bounds[0] - east,
      west - bounds[3],
      bounds[1] - north,
      south - bounds[4],
    );
    return { bounds, block, gap };
  });
  let open = [...places.keys()];
  for (const { bounds, block, gap } of blocks.sort((a, b) => a.gap - b.gap)) {
    open = open.filter((i) => gap ** 2 < squaredReach(i));
    if (open.length === 0) break;
    const asking = open.filter((i) => squaredGap(places[i], bounds, zFactor) < squaredReach(i));
    if (asking.length === 0) continue;
    const [all] = job.cloud.batches({ blocks: [block], attributes: XYZ });
    const gone = exclude?.(all, block);
    const [x, y, z] = XYZ.map((name) => (gone ? all.where((i) => !gone[i]) : all).column(name));
    const merged = Float64Array.from(asking.flatMap((i) => [...nearest[i]]));
    const asked = Float64Array.from(asking.flatMap((i) => [...places[i]]));
    mergeNearest({ x, y, z, zFactor, count, places: asked, nearest: merged });
    asking.forEach((i, place) =>
      nearest[i].set(merged.subarray(place * count, (place + 1) * count)),
    );
  }
  return nearest.map((squares) => squares.reduce((sum, squared) => sum + Math.sqrt(squared), 0));
}

function measureTile(job: TileJob, search: Search) {
  const points = job.load(["z"], search.exclude);
  const { x, y, z } = points.columns;
  const [sums, reaches] = [new Float64Array(points.count), new Float64Array(points.count)];
  const { progress } = step(job.feedback, 0.4, 0.9);
  sumNearest({ x, y, z, zFactor: search.zFactor, count: search.count, sums, reaches, progress });

  // The tile's edges matter only where the cloud goes on beyond them.
  const { bounds } = surveyCloud(job.cloud);
  const [west, south, east, north] = job.tile.extent.map((edge, i) =>
    i < 2 ? (edge > bounds[i] ? edge : -Infinity) : edge < bounds[i + 1] ? edge : Infinity,
  );
  const unsure = new Uint32Array(points.count)
    .map((_, i) => i)
    .filter((i) => reaches[i] > Math.min(x[i] - west, east - x[i], y[i] - south, north - y[i]));
  const places = Array.from(unsure, (i) => Float64Array.of(x[i], y[i], z[i]));
  searchWholeCloud(job, places, gather(reaches, unsure), search).forEach(
    (sum, i) => (sums[unsure[i]] = sum),
  );

  const toMeanMetres = unitsOf(job.cloud).horizontalMetres / (search.count - 1);
  return {
    runs: keepPointValues(
      job,
      points,
      sums.map((sum) => sum * toMeanMetres),
    ),
  };
}

/** One round for each iteration. A point is noise in the round in which `isNoise` holds for it. */
export async function findNoise(
  cloud: Cloud,
  { neighbours, sigmas, iterations }: NoiseSettings,
  context: ToolContext,
  feedback: Feedback,
): Promise<NoiseRound[]> {
  const { blocks, points } = surveyCloud(cloud);
  const { horizontalMetres, verticalMetres } = unitsOf(cloud);
  const plan = planTiles(cloud, {});
  const strays = straysOf(cloud).list;
  const rounds: NoiseRound[] = [];
  for (let remaining = points; rounds.length < iterations;) {
    if (remaining <= neighbours) {
      throw new Refusal(
        `${cloud.name} has ${remaining} points to compare, which is too few for ${neighbours} neighbours each. Choose fewer neighbours.`,
        "neighbours",
      );
    }
    const last = rounds.at(-1);
    const exclude: Exclude | undefined =
      last &&
      ((batch, block) =>
        Uint8Array.from(last.distances(block, batch.count), (d) =>
          Number(Number.isNaN(d) || isNoise(d, last)),
        ));
    const search = { count: neighbours + 1, zFactor: verticalMetres / horizontalMetres, exclude };
    const progress = step(feedback, rounds.length / iterations, (rounds.length + 1) / iterations);
    const distances = pointValuesOf(
      await runTiles(cloud, plan, context, progress, (job) => measureTile(job, search)),
    );
    const moments = new Moments();
    // One stray's distance would raise the limit above all other noise.
    blocks.forEach((spread, block) => {
      const own = distances(block, spread.points);
      for (const stray of strays) if (stray.block === block) own[stray.row] = NaN;
      moments.add(own);
    });
    const { mean, sampleStdDev } = moments.summary();
    const round = { distances, threshold: mean + sigmas * sampleStdDev };
    rounds.push(round);
    blocks.forEach((spread, block) => {
      remaining -= distances(block, spread.points).filter((d) => isNoise(d, round)).length;
    });
  }
  return rounds;
}
