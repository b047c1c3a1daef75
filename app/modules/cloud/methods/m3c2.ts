// M3C2: Lague, Brodu and Leroux (2013), ISPRS Journal of Photogrammetry and Remote Sensing 82, 10-26.
import { CYLINDER_COLUMNS, measureCylinders } from "../../../../native/cloud-distances.ts";
import type { Cylinders, CylinderSettings } from "../../../../native/cloud-distances.ts";
import { step, type Feedback } from "../../../common/feedback.ts";
import { gather, type Cloud } from "../../../io/cloud/index.ts";
import { EPSILON } from "../../../math/grid/grid.ts";
import { normalQuantile } from "../../../math/statistics/statistics.ts";
import { keepPointValues, planTiles, pointValuesOf, runTiles } from "../../../sdk/clouds/index.ts";
import { TileJob, tileReading } from "../../../sdk/clouds/index.ts";
import type { ToolContext } from "../../../sdk/tool.ts";

type Clouds = Record<"core" | "before" | "after", Cloud>;

/** A tile holds the points of three clouds, and the results of one. */
const MOST_TILE_POINTS = 2_000_000;

function measureTile(job: TileJob, { before, after }: Clouds, settings: CylinderSettings) {
  const { grid, tile, folder, feedback } = job;
  const around = (cloud: Cloud, share: number) => {
    const reading = tileReading(cloud, tile, tile.extent);
    return new TileJob(cloud, grid, reading, folder, step(feedback, share, share + 0.25)).load([
      "z",
    ]).columns;
  };
  const cores = new TileJob(job.cloud, grid, tile, folder, step(feedback, 0, 0.25)).load(["z"]);
  const own = job.owns(cores.columns.x, cores.columns.y);
  const rows = own.includes(0) ? Uint32Array.from(own.keys()).filter((i) => own[i]) : undefined;
  const [x, y, z] = [cores.columns.x, cores.columns.y, cores.columns.z].map((column) =>
    rows ? gather(column, rows, new Float64Array(rows.length)) : column,
  );
  const cylinders = measureCylinders(
    { core: { x, y, z }, before: around(before, 0.1), after: around(after, 0.2) },
    { ...settings, progress: step(feedback, 0.3, 1).progress },
  );
  const spread = new Float64Array(rows ? cores.count : 0);
  return CYLINDER_COLUMNS.map((name) => {
    rows?.forEach((row, i) => (spread[row] = cylinders[name][i]));
    return keepPointValues(job, cores, rows ? spread : cylinders[name], own, name);
  });
}

/** Works tile by tile, and gives the cylinders of the `count` core points in a block. */
export async function measureByTiles(
  clouds: Clouds,
  settings: CylinderSettings,
  context: ToolContext,
  feedback: Feedback,
  maxPoints = MOST_TILE_POINTS,
): Promise<(block: number, count: number) => Cylinders> {
  const { radius, maxDistance, normalRadii } = settings;
  const margin = Math.max(Math.hypot(radius, maxDistance), ...normalRadii) + 2 * EPSILON;
  const request = { margin, maxPoints };
  const sizes = [clouds.before, clouds.after].map((cloud) => {
    const { grid, tiles } = planTiles(cloud, request);
    const fitsWhole = tiles.reduce((sum, tile) => sum + tile.points, 0) <= maxPoints;
    return fitsWhole ? Infinity : grid.transform[1];
  });
  const plan = planTiles(clouds.core, { ...request, tileSize: Math.min(...sizes) });
  const pieces = await runTiles(clouds.core, plan, context, feedback, (job) =>
    measureTile(job, clouds, settings),
  );
  const readers = CYLINDER_COLUMNS.map((name, i) =>
    pointValuesOf(
      pieces.map((piece) => ({ ...piece, summary: { runs: piece.summary[i] } })),
      name,
    ),
  );
  return (block, count) =>
    Object.fromEntries(
      CYLINDER_COLUMNS.map((name, i) => [name, readers[i](block, count)]),
    ) as Cylinders;
}

export interface Detection {
  registrationError: number;
  minPoints: number;
  /** In per cent. */
  confidence: number;
}

/** The distances, their levels of detection (the paper's equation 1), and which exceed them. */
export function detectChange(
  cylinders: Cylinders,
  { registrationError, minPoints, confidence }: Detection,
) {
  const { n_before, n_after, mean_before, mean_after, sd_before, sd_after } = cylinders;
  const quantile = normalQuantile((1 + confidence / 100) / 2);
  const distance = mean_after.map((mean, i) => mean - mean_before[i]);
  const lod = distance.map((_, i) => {
    const variance = sd_before[i] ** 2 / n_before[i] + sd_after[i] ** 2 / n_after[i];
    return quantile * (Math.sqrt(variance) + registrationError);
  });
  const significant = distance.map((value, i) => {
    if (Number.isNaN(value)) return NaN;
    return Number(
      Math.abs(value) > lod[i] + EPSILON && Math.min(n_before[i], n_after[i]) >= minPoints,
    );
  });
  return { distance, lod, significant };
}

export type Changes = Cylinders & ReturnType<typeof detectChange>;
