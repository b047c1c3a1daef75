// Whether cells are too small for a cloud's points, and which size suits.
import { formatNumber } from "../../common/numbers.ts";
import { mainExtent, readColumns, storedPoints, surveyCloud } from "../../io/cloud/index.ts";
import type { Cloud } from "../../io/cloud/index.ts";
import { occupiedGround } from "../../math/geometry/occupied-ground.ts";
import { findStrays } from "../../math/geometry/strays.ts";
import { boundsOf } from "../../math/grid/grid.ts";
import { leavesBoxEmpty } from "../tiling/patches.ts";

/** Points that fall at random leave one cell in twenty empty at this mean. */
const POINTS_PER_CELL = 3;
const ROUND_SIZES = [1, 1.5, 2, 2.5, 3, 4, 5, 8, 10];

/** A round cell size for a density in points per square map unit. */
export function cellSizeFor(density: number): number {
  const least = Math.sqrt(POINTS_PER_CELL / density);
  const power = 10 ** Math.floor(Math.log10(least));
  return Number((power * (ROUND_SIZES.find((size) => size * power >= least) ?? 10)).toPrecision(2));
}

const SAMPLED_BLOCKS = 6;
/** A few blocks of an ordinary cloud may be up to so many times as dense as the whole. */
const USUAL_UNEVENNESS = 3;

/** The points of a few blocks, without their strays. */
function sampleBlocks(cloud: Cloud) {
  const last = cloud.blocks.length - 1;
  const places = Array.from({ length: SAMPLED_BLOCKS }, (_, i) => i / (SAMPLED_BLOCKS - 1));
  const blocks = [...new Set(places.map((place) => Math.round(place * last)))];
  const sampled: Cloud = {
    ...cloud,
    blocks: blocks.map((block) => cloud.blocks[block]),
    batches: (options) => cloud.batches({ ...options, blocks }),
  };
  const { x, y } = readColumns(sampled, ["x", "y"]);
  const strays = new Set(findStrays(x, y));
  const isKept = (_: number, i: number) => !strays.has(i);
  return { blocks, x: x.filter(isKept), y: y.filter(isKept) };
}

/**
 * Points per square map unit, from a few blocks and with no survey. It is that of the rectangle
 * which they span, unless the ground that they occupy is far denser.
 */
export function roughDensity(cloud: Cloud): number {
  const { x, y } = sampleBlocks(cloud);
  const [west, south, east, north] = boundsOf(x, y);
  const inBox = storedPoints(cloud) / ((east - west) * (north - south));
  const onGround = x.length / (occupiedGround(x, y)?.area ?? Infinity);
  return onGround > USUAL_UNEVENNESS * inBox ? onGround : inBox;
}

/** Points per square map unit of the ground that a cloud occupies. It surveys the cloud. */
export function surveyedDensity(cloud: Cloud): number {
  const survey = surveyCloud(cloud);
  const [west, south, east, north] = mainExtent(cloud);
  const inBox = survey.points / ((east - west) * (north - south));
  if (!leavesBoxEmpty(cloud)) return inBox;
  const { blocks, x, y } = sampleBlocks(cloud);
  const ground = occupiedGround(x, y);
  if (!ground) return inBox;
  // Other blocks may lie on the same ground, as those of another flight line do.
  let points = x.length;
  survey.blocks.forEach(({ points: own, sample: [xs, ys] }, block) => {
    if (own === 0 || blocks.includes(block)) return;
    points += (own * xs.filter((_, i) => ground.holds(xs[i], ys[i])).length) / xs.length;
  });
  return Math.max(inBox, points / ground.area);
}

/** For a dialog: the usual cell size, or a larger one where most such cells would be empty. */
export function proposeCellSize(cloud: Cloud, usual: number): number {
  if (storedPoints(cloud) === 0) return usual;
  const density = roughDensity(cloud);
  return Math.exp(-density * usual ** 2) > 0.5 ? cellSizeFor(density) : usual;
}

/** The neighbours of a raster's filled cells. Land beyond the data, however much, hardly counts. */
export interface Holes {
  neighbours: number;
  empty: number;
}

/** @param gap the value of an empty cell */
export function countHoles(values: ArrayLike<number>, columns: number, gap = NaN): Holes {
  const isEmpty = (cell: number) => Number.isNaN(values[cell]) || values[cell] === gap;
  let neighbours = 0;
  let empty = 0;
  for (let start = 0; start + columns < values.length; start += columns) {
    for (let cell = start; cell < start + columns - 1; cell++) {
      if (isEmpty(cell)) continue;
      neighbours += 2;
      empty += Number(isEmpty(cell + 1)) + Number(isEmpty(cell + columns));
    }
  }
  return { neighbours, empty };
}

/** Fewer tell nothing of the density. */
const LEAST_NEIGHBOURS = 200;

/** If most cells among the data are empty: a sentence that says so, and a cell size that suits. */
export function describeHoles(
  parts: readonly Holes[],
  { name, cellSize, unit }: { name: string; cellSize: number; unit: string },
): { finding: string; suits: string } | undefined {
  const neighbours = parts.reduce((sum, part) => sum + part.neighbours, 0);
  const empty = parts.reduce((sum, part) => sum + part.empty, 0);
  if (neighbours < LEAST_NEIGHBOURS || empty <= neighbours / 2) return undefined;
  const share = empty / (neighbours + 1);
  const length = (value: number) => `${formatNumber(value)} ${unit}`;
  return {
    finding: `Most cells of ${name} are empty (about ${Math.round(100 * share)} % of those among the points), since cells of ${length(cellSize)} are too small for the density of the points.`,
    suits: length(cellSizeFor(-Math.log(share) / cellSize ** 2)),
  };
}
