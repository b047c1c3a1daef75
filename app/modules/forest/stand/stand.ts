// A cloud as the forest tools work on it: piece by piece, each with the margin that its steps need.
import { formatNumber } from "../../../common/numbers.ts";
import { step } from "../../../common/feedback.ts";
import type { Parsed } from "../../../sdk/params.ts";
import type { ToolContext } from "../../../sdk/tool.ts";
import { unitsOf, type Cloud, type Units } from "../../../io/cloud/index.ts";
import { EPSILON, type Grid } from "../../../math/grid/grid.ts";
import { planTiles, runTiles, settleLengths, SURVEY_SHARE } from "../../../sdk/clouds/index.ts";
import { surveyPoints } from "../../../sdk/clouds/index.ts";
import type { TileJob, TilePiece, TilePlan, TilePoints } from "../../../sdk/clouds/index.ts";
import { markerOf, type Marker } from "./marks.ts";
import { standParams } from "../params.ts";

export type StandParams = Parsed<typeof standParams> & { groundClasses?: number[] };
export type MarkedPoints<Name extends string = never> = TilePoints<Name | "z"> & {
  marks: Uint8Array;
};

/** The share of a run's progress that is reached when all pieces are done. */
export const PIECES_DONE = 0.85;

export class Stand {
  readonly cloud: Cloud;
  readonly units: Units;
  readonly marker: Marker;

  /** It is meant for a job's own process, all of whose kernels then keep to `workers`. */
  constructor(
    private readonly params: StandParams,
    readonly context: ToolContext,
  ) {
    if (params.workers) process.env.THALWEG_THREADS = String(params.workers);
    this.cloud = params.cloud;
    this.units = unitsOf(this.cloud);
    this.marker = markerOf(this.cloud, params);
  }

  /** Pieces that read `reach` around themselves: whole cells of `grid`, or else covering the points. */
  plan(reach: number, grid?: Grid): TilePlan {
    const { tileSize, buffer: margin = reach } = settleLengths(
      standParams,
      this.params,
      this.units,
    );
    if (margin < reach - EPSILON) {
      const length = (value: number) => `${formatNumber(value)} ${this.units.horizontalSymbol}`;
      this.context.warn(
        `The buffer of ${length(margin)} is smaller than the ${length(reach)} that these methods reach, so seams may show between the pieces. Leave "Margin around a piece" empty to avoid them.`,
      );
    }
    surveyPoints(this.cloud, this.context);
    return planTiles(this.cloud, { grid, tileSize, margin });
  }

  run<Summary>(plan: TilePlan, work: (job: TileJob) => Summary): Promise<TilePiece<Summary>[]> {
    const { cloud, context } = this;
    return runTiles(cloud, plan, context, step(context, SURVEY_SHARE, PIECES_DONE), work);
  }

  /** The points of a piece and its margin, with the ignored ones. */
  load<Name extends string = never>(job: TileJob, more: readonly Name[] = []): MarkedPoints<Name> {
    return job.loadMarked(["z", ...more], this.marker.mark, this.marker.attributes);
  }
}

export function totalOf<Summary>(
  pieces: readonly TilePiece<Summary>[],
  count: (summary: Summary) => number,
): number {
  return pieces.reduce((sum, piece) => sum + count(piece.summary), 0);
}

/** How many points are marked with 1. */
export function countMarked(chosen: Uint8Array): number {
  let count = 0;
  for (let i = 0; i < chosen.length; i++) count += chosen[i];
  return count;
}
