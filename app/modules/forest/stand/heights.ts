// Heights above the ground, worked out piece by piece with no cloud written in between.
import type { Extent } from "../../../contract/data.ts";
import { counted, formatNumber } from "../../../common/numbers.ts";
import { Refusal } from "../../../common/errors.ts";
import type { Feedback } from "../../../common/feedback.ts";
import type { Parsed } from "../../../sdk/params.ts";
import { flatExtent, surveyCloud, type Units } from "../../../io/cloud/index.ts";
import { freeMemory } from "../../../io/system/free-memory.ts";
import type { Places } from "../../../math/geometry/delaunay.ts";
import { EPSILON, extentOf, gridOfWindow } from "../../../math/grid/grid.ts";
import { settleLengths, SurfaceUnder, widened } from "../../../sdk/clouds/index.ts";
import type { Settled, Shapes, TileJob, TilePiece } from "../../../sdk/clouds/index.ts";
import { cellsOfPlaces, valuesInCells } from "../methods/cells.ts";
import { gridPart, groundFinder, lowestGround, triangulatedGround } from "./ground.ts";
import type { GroundFinder } from "./ground.ts";
import { IGNORED } from "./marks.ts";
import { heightParams } from "../params.ts";
import { totalOf, type MarkedPoints, type Stand } from "./stand.ts";

/** Of a piece's own points. */
export interface HeightTally {
  withHeight: number;
  withoutGround: number;
  lowest: number;
  /** Whether any ground was seen, in the margin too. */
  sawGround: boolean;
}

export type HeightPoints<Name extends string = never> = MarkedPoints<Name> & {
  /** NaN for a point that is ignored, has no ground under it, or lies further out than was asked. */
  heights: Float64Array;
  /** Marks the piece's own points with 1. */
  own: Uint8Array;
  tally: HeightTally;
};

export interface HeightRequest<Name extends string> {
  /** How far around the piece heights are needed. */
  reach?: number;
  attributes?: readonly Name[];
  /** Heights are needed only in these. */
  shapes?: Shapes;
  /** For a tool that writes the ignored points too. */
  withIgnored?: boolean;
}

/** In a larger piece, what reading and the ground filter left is freed before the triangles, which take the most. */
const POINTS_WORTH_FREEING = 1_000_000;

/** A cloud whose lowest point lies higher than this probably holds elevations. */
const NORMALISED_METRES = 5;

export function warnIfElevations(name: string, lowest: number, units: Units, feedback: Feedback) {
  if (lowest * units.verticalMetres <= NORMALISED_METRES + EPSILON || lowest === Infinity) return;
  feedback.warn(
    `${name} does not look normalised: its lowest height is ${formatNumber(lowest)} ${units.verticalSymbol}. If these are elevations, the ground has to be taken off first: see "Ground from" ("ground") and Normalise heights (forest.normalize).`,
  );
}

/** What a piece owns, as far as the grid goes. */
export const ownExtent = ({ grid, tile }: Pick<TileJob, "grid" | "tile">): Extent =>
  extentOf(gridOfWindow(grid, tile.window));

function placesWithin(points: MarkedPoints, extent: Extent, skippedMark: number): Required<Places> {
  const [west, south, east, north] = extent;
  const [{ x, y }, { marks }] = [points.columns, points];
  const wanted = new Uint8Array(x.length);
  for (let i = 0; i < x.length; i++) {
    const inside = x[i] >= west && x[i] <= east && y[i] >= south && y[i] <= north;
    if (inside && marks[i] !== skippedMark) wanted[i] = 1;
  }
  return { x, y, wanted };
}

function keepWithin(shapes: Shapes, { x, y, wanted }: Required<Places>): void {
  const inside = new Uint8Array(wanted.length);
  const rows = shapes.select(
    x,
    y,
    shapes.list.map(() => 0),
    false,
  );
  for (let i = 0; i < rows.length; i++) inside[rows[i]] = wanted[rows[i]];
  wanted.set(inside);
}

/** Turns the ground's elevations into heights, in place. */
function subtract(z: Float64Array, under: Float64Array, wanted: Uint8Array, own: Uint8Array) {
  let withHeight = 0;
  let withoutGround = 0;
  let lowest = Infinity;
  for (let i = 0; i < z.length; i++) {
    const height = (under[i] = wanted[i] ? z[i] - under[i] : NaN);
    if (!(wanted[i] & own[i])) continue;
    if (Number.isNaN(height)) withoutGround++;
    else withHeight++;
    if (height < lowest) lowest = height;
  }
  return { withHeight, withoutGround, lowest };
}

export class Heights {
  /** How far off a point can change a height. */
  readonly reach: number = 0;
  private readonly params: Settled<typeof heightParams>;
  private readonly terrain?: SurfaceUnder;
  private readonly finder?: GroundFinder;

  constructor(
    private readonly stand: Stand,
    given: Parsed<typeof heightParams>,
  ) {
    this.params = settleLengths(heightParams, given, stand.units);
    const { terrain, sampling, ground, groundOptions, surface, maxGap } = this.params;
    if (terrain) this.terrain = new SurfaceUnder(terrain, stand.cloud, sampling, stand.context);
    else if (ground !== "none") {
      this.finder = groundFinder(stand, ground, groundOptions);
      // Distances between cells are taken from their centres.
      const slack = surface === "lowest" ? this.params.terrainCellSize : 0;
      this.reach = this.finder.reach + 2 * maxGap + slack;
    }
  }

  /** The elevation of the ground at each place. */
  private groundAt(job: TileJob, points: MarkedPoints, places: Places) {
    const { terrain, finder } = this;
    const { surface, maxGap, terrainCellSize } = this.params;
    if (!finder) {
      const under = terrain?.valuesAt(places.x, places.y) ?? new Float64Array(points.count);
      return { under, sawGround: true };
    }
    const ground = finder.find(job, points);
    job.feedback.progress(0.6);
    if (!ground.includes(1)) {
      return { under: new Float64Array(points.count).fill(NaN), sawGround: false };
    }
    if (surface === "tin") {
      if (points.count > POINTS_WORTH_FREEING) freeMemory();
      const under = triangulatedGround(points.columns, ground, maxGap, places);
      return { under, sawGround: true };
    }
    const grid = gridPart(
      flatExtent(surveyCloud(job.cloud).bounds),
      terrainCellSize,
      job.tile.extent,
    )!;
    const cells = cellsOfPlaces(grid, points.columns);
    const { values } = lowestGround(points.columns, ground, maxGap, grid, cells);
    return { under: valuesInCells(values, cells), sawGround: true };
  }

  of<Name extends string = never>(
    job: TileJob,
    { reach = 0, attributes, shapes, withIgnored }: HeightRequest<Name> = {},
  ): HeightPoints<Name> {
    const points = this.stand.load(job, attributes);
    const extent = widened(ownExtent(job), reach + 2 * EPSILON);
    const places = placesWithin(points, extent, withIgnored ? -1 : IGNORED);
    if (shapes) keepWithin(shapes, places);
    const { under, sawGround } = this.groundAt(job, points, places);
    const own = job.owns(places.x, places.y);
    const tally = { ...subtract(points.columns.z, under, places.wanted, own), sawGround };
    job.feedback.progress(0.8);
    return { ...points, heights: under, own, tally };
  }

  /** Refuses a run in which no point had a height, and warns of those that had none. Gives their number. */
  report(pieces: readonly TilePiece<{ tally: HeightTally }>[]): number {
    const { cloud, units, context } = this.stand;
    const withHeight = totalOf(pieces, ({ tally }) => tally.withHeight);
    const withoutGround = totalOf(pieces, ({ tally }) => tally.withoutGround);
    this.terrain?.report(withoutGround, withHeight, "terrain");
    if (withHeight + withoutGround === 0) {
      throw new Refusal(
        `In ${cloud.name}, no points are left to measure. Check the extent, the filter and the classes that are ignored.`,
      );
    }
    if (this.finder && !pieces.some(({ summary }) => summary.tally.sawGround)) {
      throw this.finder.noGround();
    }
    if (this.finder && withoutGround > 0) {
      const gap = `${formatNumber(2 * this.params.maxGap)} ${units.horizontalSymbol}`;
      const message = `There is no ground within ${gap} of ${counted(withoutGround, "point")}`;
      if (withHeight === 0)
        throw new Refusal(`${message}. Raise the widest gap ("maxGap").`, "maxGap");
      context.warn(
        `${message}, which were left out. Raise the widest gap ("maxGap") to keep them.`,
      );
    }
    const lowest = pieces.reduce((low, each) => Math.min(low, each.summary.tally.lowest), Infinity);
    warnIfElevations(cloud.name, lowest, units, context);
    return withoutGround;
  }
}
