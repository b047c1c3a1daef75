// The ground points of a piece, and the surface through them.
import type { Extent } from "../../../contract/data.ts";
import { Refusal } from "../../../common/errors.ts";
import { gather, hasAttribute, withoutStrays } from "../../../io/cloud/index.ts";
import { triangulatedAt, type Places, type Points } from "../../../math/geometry/delaunay.ts";
import { newGrid, type Grid, type Raster } from "../../../math/grid/grid.ts";
import { surveyPoints, type TileJob } from "../../../sdk/clouds/index.ts";
import { cellsOfPlaces, fillFromNearest, lowestInCells } from "../methods/cells.ts";
import { groundFilter, type FilterName, type FilterOptions } from "../methods/filters/index.ts";
import { boundsInUse, CLASSED_GROUND, IGNORED, withMark } from "./marks.ts";
import { countMarked, type MarkedPoints, type Stand } from "./stand.ts";

export interface GroundFinder {
  /** How far off a point can change the result. */
  reach: number;
  /** Marks the ground with 1. */
  find(job: TileJob, points: MarkedPoints): Uint8Array;
  /** For when none was found. */
  noGround(): Refusal;
}

/** The part of the grid over some bounds that an extent meets, if any. Its cells lie on multiples of their size, as the whole's do. */
export function gridPart(bounds: Extent, cellSize: number, extent: Extent): Grid | undefined {
  const [west, south] = [0, 1].map((i) => Math.max(bounds[i], extent[i]));
  const [east, north] = [2, 3].map((i) => Math.min(bounds[i], extent[i]));
  if (west > east || south > north) return undefined;
  return newGrid({ cellSize, bounds: [west, south, east, north], crs: null, over: "points" });
}

function byClass({ cloud }: Stand): GroundFinder {
  const noGround = () =>
    new Refusal(
      `${cloud.name} has no ground points in the ground classes. Let a filter find them: set "Ground from" ("ground") to smrf, pmf or kraus.`,
      "ground",
    );
  if (!hasAttribute(cloud, "classification")) throw noGround();
  return { reach: 0, find: (_, { marks }) => withMark(marks, CLASSED_GROUND), noGround };
}

export function groundFinder(
  stand: Stand,
  source: FilterName | "classes",
  options?: FilterOptions,
): GroundFinder {
  if (source === "classes") return byClass(stand);
  const { cloud, marker, units, context } = stand;
  const filter = groundFilter(source, options, units);
  surveyPoints(cloud, context);
  const bounds = boundsInUse(withoutStrays(cloud), marker);
  return {
    reach: filter.reach,
    find({ tile }, { columns, marks }) {
      const wanted = withMark(marks, IGNORED, false);
      const grid = gridPart(bounds, filter.cellSize, tile.extent);
      if (!grid || !wanted.includes(1)) return new Uint8Array(marks.length);
      return filter.find({ ...columns, grid, cells: cellsOfPlaces(grid, { ...columns, wanted }) });
    },
    noGround: () =>
      new Refusal(
        `The filter found no ground points in ${cloud.name}. Check the classes that are ignored, or try another of smrf, pmf and kraus.`,
        "ground",
      ),
  };
}

function rowsMarked(chosen: Uint8Array): Uint32Array {
  const count = countMarked(chosen);
  // One to spare, since every place is stored and only a chosen one is kept.
  const rows = new Uint32Array(count + 1);
  for (let i = 0, place = 0; i < chosen.length; place += chosen[i++]) rows[place] = i;
  return rows.subarray(0, count);
}

/** The points that are marked with 1. */
export function pointsMarked(points: Points, chosen: Uint8Array): Points {
  const rows = rowsMarked(chosen);
  const pick = (all: Float64Array) => gather(all, rows, new Float64Array(rows.length));
  return { x: pick(points.x), y: pick(points.y), z: pick(points.z) };
}

/** The limit on circumcircles removes the slivers along the rim, and makes the surface local. */
export function triangulatedGround(
  { x, y, z }: Points,
  ground: Uint8Array,
  maxGap: number,
  places: Places,
): Float64Array {
  const limits = { maxRadius: maxGap, maxDistance: 2 * maxGap };
  return triangulatedAt({ x, y, z, chosen: ground }, places, limits);
}

/** The lowest ground point of each cell, or else of the nearest cell that has one. */
export function lowestGround(
  points: Points,
  ground: Uint8Array,
  maxGap: number,
  grid: Grid,
  cells = cellsOfPlaces(grid, points),
): Raster {
  return fillFromNearest(lowestInCells(grid, cells, points.z, ground), 2 * maxGap);
}
