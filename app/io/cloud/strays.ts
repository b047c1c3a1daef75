// The stray points of a cloud, found from its survey. Only blocks that reach far are read again.
import type { Extent } from "../../contract/data.ts";
import { coreOf, isFarFrom, mostStrays, straysAround } from "../../math/geometry/strays.ts";
import { XYZ } from "./attributes.ts";
import { flatExtent, joinBounds, type Batch, type Bounds } from "./batch.ts";
import { editBlocks, type Cloud } from "./cloud.ts";
import { blockSpread, noteSurvey, surveyCloud, type Survey } from "./survey.ts";

export interface Stray {
  block: number;
  /** Its place in that block's batch. */
  row: number;
  /** Its place among all points that pass the filter, from 0. */
  index: number;
  x: number;
  y: number;
}

export interface Strays {
  list: Stray[];
  /** The survey of all other points. */
  rest: Survey;
}

const join = (a: Extent, b: Extent) =>
  a.map((side, i) => (i < 2 ? Math.min : Math.max)(side, b[i])) as Extent;

/** Widens a box by the points that are near it, and gives the places of the others. */
function absorb(box: Extent, x: ArrayLike<number>, y: ArrayLike<number>): number[] {
  const far = straysAround(box, x, y, Infinity);
  for (let i = 0, next = 0; i < x.length; i++) {
    if (far[next] === i) {
      next++;
      continue;
    }
    box[0] = Math.min(box[0], x[i]);
    box[1] = Math.min(box[1], y[i]);
    box[2] = Math.max(box[2], x[i]);
    box[3] = Math.max(box[3], y[i]);
  }
  return far;
}

const reachesFar = (box: Extent, [west, south, east, north]: Extent) =>
  [west, east].some((x) => isFarFrom(box, x, south) || isFarFrom(box, x, north));

function readBlock(cloud: Cloud, block: number): Batch {
  const [batch] = cloud.batches({ blocks: [block], attributes: XYZ });
  return batch;
}

function search(cloud: Cloud, { blocks, points }: Survey): Stray[] {
  const most = mostStrays(points);
  if (most === 0) return [];
  const [sampleX, sampleY] = [0, 1].map((axis) => blocks.flatMap(({ sample }) => sample[axis]));
  let box = coreOf(sampleX, sampleY);
  if (absorb(box, sampleX, sampleY).length > most) return [];

  let far: Stray[] = [];
  const stillFar = (all: Stray[]) => {
    const [x, y] = [all.map((each) => each.x), all.map((each) => each.y)];
    return absorb(box, x, y).map((i) => all[i]);
  };
  let first = 0;
  for (const [block, spread] of blocks.entries()) {
    const extent = flatExtent(spread.bounds);
    if (spread.points > 0 && reachesFar(box, extent)) {
      const batch = readBlock(cloud, block);
      const [x, y] = [batch.column("x"), batch.column("y")];
      const own = absorb(box, x, y).map((i) => ({
        block,
        row: i,
        index: first + i,
        x: x[i],
        y: y[i],
      }));
      far = stillFar([...far, ...own]);
      if (far.length > most) return [];
    } else box = join(box, extent);
    first += spread.points;
  }
  return stillFar(far);
}

/** The points of a batch that lie in an extent. */
function batchWithin(batch: Batch, [west, south, east, north]: Extent): Batch {
  const [x, y] = [batch.column("x"), batch.column("y")];
  return batch.where((i) => x[i] >= west && x[i] <= east && y[i] >= south && y[i] <= north);
}

function surveyWithout(cloud: Cloud, survey: Survey, list: Stray[]): Survey {
  const blocks = survey.blocks.map((spread, block) => {
    const own = list.filter((stray) => stray.block === block);
    if (own.length === 0) return spread;
    const rows = new Set(own.map(({ row }) => row));
    const kept = readBlock(cloud, block).where((i) => !rows.has(i));
    return blockSpread(kept, cloud);
  });
  const bounds: Bounds = joinBounds(blocks.map((block) => block.bounds));
  return { blocks, bounds, points: survey.points - list.length };
}

const known = new WeakMap<Survey, Strays>();

/** Surveys the cloud, unless that has been done. */
export function straysOf(cloud: Cloud): Strays {
  const survey = surveyCloud(cloud);
  if (!known.has(survey)) {
    const list = search(cloud, survey);
    known.set(survey, { list, rest: list.length ? surveyWithout(cloud, survey, list) : survey });
  }
  return known.get(survey)!;
}

/** The extent of the points, without the strays. */
export const mainExtent = (cloud: Cloud): Extent => flatExtent(straysOf(cloud).rest.bounds);

/** The same cloud with no strays, and already surveyed. */
export function withoutStrays<C extends Cloud>(cloud: C): C {
  const { list, rest } = straysOf(cloud);
  if (list.length === 0) return cloud;
  const extent = flatExtent(rest.bounds);
  const affected = new Set(list.map(({ block }) => block));
  const clean = editBlocks(cloud, XYZ, (batch, block) =>
    affected.has(block) ? batchWithin(batch, extent) : batch,
  );
  const survey = noteSurvey(clean, rest.blocks);
  known.set(survey, { list: [], rest: survey });
  return clean;
}
