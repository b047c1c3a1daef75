// Where a cloud's points really lie, block by block. Headers are not trusted with this.
import { silent, step, type Feedback } from "../../common/feedback.ts";
import { cachedFact } from "../cache.ts";
import { XYZ } from "./attributes.ts";
import { joinBounds, type Batch, type Bounds } from "./batch.ts";
import { blocksByFile, storedPoints, type Cloud } from "./cloud.ts";
import { recycling } from "./recycling.ts";
import { MAX_UNPACKED_POINTS } from "./unpacked.ts";

export interface Spread {
  /** Those that pass the filter. */
  points: number;
  bounds: Bounds;
}

export interface BlockSpread extends Spread {
  /** The x and y of a few points, by which strays are ruled out with no further reading. */
  sample: [number[], number[]];
}

export interface Survey extends Spread {
  /** One for each of `Cloud.blocks`. */
  blocks: BlockSpread[];
}

/** A smaller cloud is read again in a few hundredths of a second. */
const LEAST_CACHED_POINTS = 500_000;

/** By the reading function, which a cloud shares with those that only describe it differently. */
const surveys = new WeakMap<Cloud["batches"], Survey>();

const SAMPLE_POINTS = 1000;
const LEAST_BLOCK_SAMPLE = 8;

export function blockSpread(batch: Batch, cloud?: Pick<Cloud, "blocks">): BlockSpread {
  const share = Math.max(
    LEAST_BLOCK_SAMPLE,
    Math.ceil(SAMPLE_POINTS / (cloud?.blocks.length ?? 10)),
  );
  const length = Math.min(batch.count, share);
  const rows = Uint32Array.from({ length }, (_, i) => ((i + 0.5) * batch.count) / length);
  const picked = batch.select(rows);
  const [x, y] = ["x", "y"].map((name) => [...picked.copyTo(new Float64Array(length), name)]);
  return { points: batch.count, bounds: batch.bounds(), sample: [x, y] };
}

export const isSurveyed = (cloud: Cloud) => surveys.has(cloud.batches);

function surveyBlocks(cloud: Cloud, blocks: number[], { progress }: Feedback) {
  const warnings: string[] = [];
  const feedback = { progress, warn: (text: string) => void warnings.push(text) };
  const again = storedPoints(cloud) <= MAX_UNPACKED_POINTS;
  const spreads = Array.from(
    recycling(cloud.batches({ blocks, attributes: XYZ, again, feedback })),
    (batch) => blockSpread(batch, cloud),
  );
  return { spreads, warnings };
}

/** Reads all coordinates the first time. For a large LAS or LAZ cloud the result is kept on disk. */
export function surveyCloud(cloud: Cloud, feedback: Feedback = silent): Survey {
  const known = surveys.get(cloud.batches);
  if (known) return known;
  const worthCaching = cloud.selection !== undefined && storedPoints(cloud) >= LEAST_CACHED_POINTS;
  const parts = blocksByFile(cloud);
  const blocks = [...parts].flatMap(([file, own], i) => {
    const progress = step(feedback, i / parts.size, (i + 1) / parts.size);
    const workOut = () => surveyBlocks(cloud, own, progress);
    const { spreads, warnings } =
      worthCaching && cloud.files[file].las
        ? cachedFact(cloud.files[file].path, `survey 2 ${own.length} ${cloud.selection}`, workOut)
        : workOut();
    for (const warning of warnings) feedback.warn(warning);
    return spreads;
  });
  return noteSurvey(cloud, blocks);
}

/** For a pass that has seen every block anyway, and so spares `surveyCloud` one of its own. */
export function noteSurvey(cloud: Cloud, blocks: BlockSpread[]): Survey {
  const survey = {
    blocks,
    points: blocks.reduce((sum, block) => sum + block.points, 0),
    bounds: joinBounds(blocks.map((block) => block.bounds)),
  };
  surveys.set(cloud.batches, survey);
  return survey;
}
