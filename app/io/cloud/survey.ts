// Where a cloud's points really lie, block by block. Headers are not trusted with this.
import { silent, step, type Feedback } from "../../common/feedback.ts";
import { cachedFact } from "../cache.ts";
import { XYZ } from "./attributes.ts";
import { joinBounds, type Bounds } from "./batch.ts";
import { blocksByFile, storedPoints, type Cloud } from "./cloud.ts";
import { recycling } from "./recycling.ts";

export interface Spread {
  /** Those that pass the filter. */
  points: number;
  bounds: Bounds;
}

export interface Survey extends Spread {
  /** One for each of `Cloud.blocks`. */
  blocks: Spread[];
}

/** A smaller cloud is read again in a few hundredths of a second. */
const LEAST_CACHED_POINTS = 500_000;

/** By the reading function, which a cloud shares with those that only describe it differently. */
const surveys = new WeakMap<Cloud["batches"], Survey>();

function surveyBlocks(cloud: Cloud, blocks: number[], { progress }: Feedback) {
  const warnings: string[] = [];
  const feedback = { progress, warn: (text: string) => void warnings.push(text) };
  const spreads = Array.from(
    recycling(cloud.batches({ blocks, attributes: XYZ, feedback })),
    (batch): Spread => ({ points: batch.count, bounds: batch.bounds() }),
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
        ? cachedFact(cloud.files[file].path, `survey 1 ${own.length} ${cloud.selection}`, workOut)
        : workOut();
    for (const warning of warnings) feedback.warn(warning);
    return spreads;
  });
  return noteSurvey(cloud, blocks);
}

/** For a pass that has seen every block anyway, and so spares `surveyCloud` one of its own. */
export function noteSurvey(cloud: Cloud, blocks: Spread[]): Survey {
  const survey = {
    blocks,
    points: blocks.reduce((sum, block) => sum + block.points, 0),
    bounds: joinBounds(blocks.map((block) => block.bounds)),
  };
  surveys.set(cloud.batches, survey);
  return survey;
}
