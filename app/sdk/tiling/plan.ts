// Divides a cloud into square tiles, and lists the blocks of points that each has to read.
import type { Extent } from "../../contract/data.ts";
import { flatExtent, mainExtent, octreeOf, straysOf, surveyCloud } from "../../io/cloud/index.ts";
import type { Cloud, Spread } from "../../io/cloud/index.ts";
import { extentsMeet } from "../../math/geometry/geometry.ts";
import { EPSILON, extentOf, gridOfWindow, MAX_CELLS, newGrid } from "../../math/grid/grid.ts";
import { overlapOf, wholeOf, withMargin } from "../../math/grid/grid.ts";
import type { Grid, Window } from "../../math/grid/grid.ts";
import { leavesBoxEmpty, patchesOf } from "./patches.ts";

export interface TilingRequest {
  /** Tiles are whole cells of this grid, and cover only it. Without one they cover the points. */
  grid?: Grid;
  /** The side of a tile. By default, and where points are dense, it is chosen to suit memory. */
  tileSize?: number;
  /** How far around itself a tile needs the points. */
  margin?: number;
  /** The work takes one batch at a time, so a tile may have any number of points. */
  streams?: boolean;
  /** For work that holds so little of each point that a tile may have more than is usual. */
  maxPoints?: number;
}

export interface Tile {
  /** Its own cells. A point belongs to the tile of its cell. */
  window: Window;
  /** Those and the cells of its margin, as far as the grid goes. */
  surround: Window;
  /** What is read, the margin included. */
  extent: Extent;
  blocks: number[];
  /** An estimate. */
  points: number;
}

export interface TilePlan {
  grid: Grid;
  /** From north to south, and then from west to east. Those that no point comes near are left out. */
  tiles: Tile[];
}

/** These keep a tile to several hundred megabytes. The result is the same in tiles of any size. */
const MAX_TILE_POINTS = 8_000_000;
const MAX_TILE_SIDE_CELLS = 2048;
/** A block whose bounds meet more tiles is read to see where it really lies. */
const MAX_TILES_OF_BLOCK = { amidEmptyGround: 4, otherwise: 4096 };
/** To start a tile and keep its results takes about as long as the work on so many cells. */
const CELLS_PER_START = 20_000;

export const widened = ([west, south, east, north]: Extent, by: number): Extent => [
  west - by,
  south - by,
  east + by,
  north + by,
];

export const holds = (outer: Extent, inner: Extent) =>
  outer[0] <= inner[0] && outer[1] <= inner[1] && outer[2] >= inner[2] && outer[3] >= inner[3];

/** The blocks whose points may lie in any of the extents. An octree tells that without a survey. */
export function blocksMeeting(cloud: Cloud, extents: Extent[]): number[] {
  const places =
    octreeOf(cloud)?.map(({ cube }) => cube) ??
    surveyCloud(cloud).blocks.map(({ bounds }) => bounds);
  return [...places.keys()].filter((block) => {
    const own = flatExtent(places[block]);
    return extents.some((extent) => extentsMeet(own, extent));
  });
}

/** The points of a block that lie in an extent, if they are spread evenly. */
function pointsWithin({ points, bounds }: Spread, extent: Extent): number {
  const share = (axis: number) => {
    const [low, high] = [bounds[axis], bounds[axis + 3]];
    const common = Math.min(high, extent[axis + 2]) - Math.max(low, extent[axis]);
    return high > low ? Math.max(0, common) / (high - low) : 1;
  };
  return points * share(0) * share(1);
}

/** A tile with the same cells, which reads another extent. */
export function tileReading(cloud: Cloud, tile: Tile, extent: Extent): Tile {
  const [blocks, spreads] = [blocksMeeting(cloud, [extent]), surveyCloud(cloud).blocks];
  const points = blocks.reduce((sum, block) => sum + pointsWithin(spreads[block], extent), 0);
  return { ...tile, extent, blocks, points };
}

/** Tiles of `side` cells that read `reach` beyond themselves. */
export function layTiles(cloud: Cloud, grid: Grid, side: number, reach: number): Tile[] {
  const [left, cellSize, , top] = grid.transform;
  const [across, down] = [Math.ceil(grid.columns / side), Math.ceil(grid.rows / side)];
  const [size, slack] = [side * cellSize, reach + 2 * EPSILON];
  const tiles = new Map<number, Tile>();

  function newTile(column: number, row: number): Tile {
    const square = { column: column * side, row: row * side, columns: side, rows: side };
    const window = overlapOf(square, wholeOf(grid))!;
    // One cell at least, so that a point on the tile's edge is not taken for one on the grid's.
    const surround = overlapOf(
      withMargin(window, Math.ceil(reach / cellSize) || 1),
      wholeOf(grid),
    )!;
    const extent = widened(extentOf(gridOfWindow(grid, window)), slack);
    return { window, surround, extent, blocks: [], points: 0 };
  }

  function spanOf([west, south, east, north]: Extent) {
    const place = (distance: number) => Math.floor(distance / size);
    return [
      Math.max(0, place(west - slack - left)),
      Math.max(0, place(top - north - slack)),
      Math.min(across - 1, place(east + slack - left)),
      Math.min(down - 1, place(top - south + slack)),
    ];
  }

  function enter(block: number, spread: Spread): void {
    const [firstColumn, firstRow, lastColumn, lastRow] = spanOf(flatExtent(spread.bounds));
    for (let row = firstRow; row <= lastRow; row++) {
      for (let column = firstColumn; column <= lastColumn; column++) {
        const tile = tiles.get(row * across + column) ?? newTile(column, row);
        tiles.set(row * across + column, tile);
        if (tile.blocks.at(-1) !== block) tile.blocks.push(block);
        tile.points += pointsWithin(spread, tile.extent);
      }
    }
  }

  // A block is entered by the bounds of its other points, and each of its strays by itself.
  const { list: strays, rest } = straysOf(cloud);
  const mostTiles = MAX_TILES_OF_BLOCK[leavesBoxEmpty(cloud) ? "amidEmptyGround" : "otherwise"];
  rest.blocks.forEach((spread, block) => {
    for (const { x, y } of strays.filter((stray) => stray.block === block)) {
      enter(block, { points: 1, bounds: [x, y, 0, x, y, 0] });
    }
    if (spread.points === 0) return;
    const span = spanOf(flatExtent(spread.bounds));
    const [columns, rows] = [span[2] - span[0] + 1, span[3] - span[1] + 1];
    const isWide = columns > 0 && columns * rows > mostTiles;
    for (const patch of isWide ? patchesOf(cloud, block) : [spread]) enter(block, patch);
  });
  return [...tiles].sort(([a], [b]) => a - b).map(([, tile]) => tile);
}

const longerSide = ([west, south, east, north]: Extent) => Math.max(east - west, north - south);

/** The cells that a plan works on, and the points that it reads. */
function costOf(cloud: Cloud, { tiles }: TilePlan) {
  const cost = { cells: 0, points: 0 };
  for (const { surround, blocks } of tiles) {
    cost.cells += surround.columns * surround.rows + CELLS_PER_START;
    for (const block of blocks) cost.points += cloud.blocks[block].points;
  }
  return cost;
}

/** The same cloud and request always give the same plan. */
export function planTiles(cloud: Cloud, request: TilingRequest): TilePlan {
  const { margin = 0, streams, maxPoints = MAX_TILE_POINTS } = request;
  const bounds = flatExtent(surveyCloud(cloud).bounds);
  const cellSize = request.grid?.transform[1];

  function planWith(size: number): TilePlan {
    if (request.grid && cellSize) {
      const side = Math.max(1, Math.ceil(size / cellSize - 1e-9));
      const reach = margin > 0 ? margin + cellSize : 0;
      return { grid: request.grid, tiles: layTiles(cloud, request.grid, side, reach) };
    }
    const extent: Extent = [bounds[0], bounds[1], bounds[2] + EPSILON, bounds[3]];
    const grid = newGrid({ cellSize: size, bounds, extent, crs: cloud.crs, over: "points" });
    // The extent's last millionth of a cell may have been rounded away.
    const roomy = { ...grid, columns: grid.columns + 1, rows: grid.rows + 1 };
    return { grid: roomy, tiles: layTiles(cloud, roomy, 1, margin) };
  }

  /** Smaller tiles follow a corridor or a few sites more closely, but read more blocks twice. */
  function withoutEmptyGround(first: TilePlan, size: number): TilePlan {
    if (!leavesBoxEmpty(cloud)) return first;
    let best = { plan: first, ...costOf(cloud, first) };
    for (size /= 2; size >= smallest && best.cells > best.points; size /= 2) {
      const plan = planWith(size);
      const cost = costOf(cloud, plan);
      if (cost.cells + cost.points > best.cells + best.points) break;
      best = { plan, ...cost };
    }
    return best.plan;
  }

  const longest = longerSide(mainExtent(cloud));
  const largest = cellSize ? MAX_TILE_SIDE_CELLS * cellSize : 1.01 * longest + 2 * margin + 1;
  // Smaller tiles would be more than a grid may have.
  const least = cellSize ?? (4 * longerSide(bounds)) / Math.sqrt(MAX_CELLS);
  const smallest = Math.max(margin, least, EPSILON);
  // A cloud that is no wider than one tile with its margins takes no more memory as a whole.
  const { tileSize = Infinity } = request;
  const first = longest <= tileSize + 2 * margin ? largest : Math.min(tileSize, largest);
  for (let size = Math.max(first, least); ; size /= 2) {
    const plan = planWith(size);
    const fits = streams || plan.tiles.every((tile) => tile.points <= maxPoints);
    if (fits || size / 2 < smallest) return cellSize ? withoutEmptyGround(plan, size) : plan;
    size = Math.min(size, 2 * tileSize);
  }
}
