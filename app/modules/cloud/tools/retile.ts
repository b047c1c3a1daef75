import { step } from "../../../common/feedback.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { flatExtent, hasAttribute, unitsOf, withAttributes } from "../../../io/cloud/index.ts";
import type { Batch } from "../../../io/cloud/index.ts";
import { cellIndexer, EPSILON, extentOf, gridOfWindow, newGrid } from "../../../math/grid/grid.ts";
import type { Grid } from "../../../math/grid/grid.ts";
import { writeFootprints } from "../display/footprints.ts";
import { BY_HEIGHT, cloudOutputParams, cloudParams } from "../../../sdk/clouds/index.ts";
import { distanceParam, folderOutput, footprintStyle } from "../../../sdk/clouds/index.ts";
import { layTiles, saveParts, settleLengths, suggestLengths } from "../../../sdk/clouds/index.ts";
import { SURVEY_SHARE, surveyPoints } from "../../../sdk/clouds/index.ts";
import type { Tile } from "../../../sdk/clouds/index.ts";

const retileParams = {
  tileSize: distanceParam(500, { label: "Tile size", help: "The side of a tile.", above: 0 }),
  buffer: distanceParam(0, {
    label: "Buffer",
    help: "Each file also gets the points this far around its tile, marked as buffer.",
    min: 0,
  }),
};

const INDEX_FIELDS = [
  { name: "tile", type: "text" },
  { name: "points", type: "integer" },
  { name: "buffer_points", type: "integer" },
] as const;

/** The cell that owns each point, and by cell the places of the points in it or in its buffer. */
function sortIntoTiles(grid: Grid, batch: Batch, buffer: number) {
  const [x, y] = [batch.column("x"), batch.column("y")];
  const [cellAt, [left, size, , top]] = [cellIndexer(grid), grid.transform];
  const owners = x.map((_, i) => cellAt(x[i], y[i]));
  const held = new Map<number, number[]>();
  const firstWithin = (distance: number) => Math.max(0, Math.floor((distance - buffer) / size));
  const lastWithin = (distance: number, count: number) =>
    Math.min(count - 1, Math.floor((distance + buffer) / size));
  for (let i = 0; i < x.length; i++) {
    // As in a grid's cell, the west and north edges belong to a buffer.
    const [across, down] = [x[i] - left + EPSILON, top - y[i] + EPSILON];
    for (let row = firstWithin(down); row <= lastWithin(down, grid.rows); row++) {
      for (let column = firstWithin(across); column <= lastWithin(across, grid.columns); column++) {
        const cell = row * grid.columns + column;
        if (!held.get(cell)?.push(i)) held.set(cell, [i]);
      }
    }
  }
  return { owners, held };
}

function partsOf(grid: Grid, tiles: Tile[], buffer: number, marksBuffer: boolean) {
  const sorted = new WeakMap<Batch, ReturnType<typeof sortIntoTiles>>();
  return tiles.map(({ window, blocks }) => {
    const extent = extentOf(gridOfWindow(grid, window));
    const cell = window.row * grid.columns + window.column;
    const name = [extent[0], extent[1]].map((side) => Number(side.toFixed(6))).join("_");
    const attributes = { tile: name, points: 0, buffer_points: 0 };

    function pick(batch: Batch): Batch {
      if (!sorted.has(batch)) sorted.set(batch, sortIntoTiles(grid, batch, buffer));
      const { owners, held } = sorted.get(batch)!;
      const rows = new Uint32Array(held.get(cell) ?? []);
      const flags = new Float64Array(rows).map((row) => Number(owners[row] !== cell));
      const inBuffer = flags.reduce((sum, flag) => sum + flag, 0);
      attributes.points += rows.length - inBuffer;
      attributes.buffer_points += inBuffer;
      const picked = batch.select(rows);
      return marksBuffer ? picked.with({ buffer: flags }) : picked;
    }
    return { name, blocks, extent, attributes, pick, isWanted: () => attributes.points > 0 };
  });
}

export const retile = defineTool({
  id: "cloud.retile",
  title: "Retile cloud",
  summary: "Cuts a cloud, or a folder of files, into square tiles.",
  help: `Tiles lie on multiples of their size, and each file is named after its south-west corner. A point on an edge goes to the tile east or south of it.

A buffer is for other programs that work on one tile at a time. Its points get the attribute buffer = 1, and Thalweg skips them when it reads the folder, so that nothing counts twice. Thalweg's own tools need no buffers: they read across the edges of tiles themselves.`,
  tags: ["tiles", "split", "buffer", "index", "lastile", "lidar", "catalog_retile", "point cloud"],
  params: {
    ...cloudParams({ needs: { map: "projected", heights: "own" } }),
    ...retileParams,
    ...cloudOutputParams,
  },
  values: {
    tiles: { label: "Tiles", headline: true },
    points: { label: "Points, without buffers", headline: true },
  },
  outputs: {
    index: { label: "Tile index", kind: "vector", style: footprintStyle("tile"), show: true },
    cloud: { label: "Tiles", kind: "cloud", style: BY_HEIGHT },
  },
  suggest: suggestLengths(retileParams),

  run(params, context) {
    const { cloud } = params;
    const { tileSize, buffer } = settleLengths(retileParams, params, unitsOf(cloud));
    // Stray points get tiles of their own, so that none is lost.
    const bounds = flatExtent(surveyPoints(cloud, context).bounds);
    const grid = newGrid({ cellSize: tileSize, bounds, crs: cloud.crs, over: "points" });
    const tiles = layTiles(cloud, grid, 1, buffer);
    // Marks from an earlier tiling would hide those points from every reader of the new folder.
    const marksBuffer = buffer > 0 || hasAttribute(cloud, "buffer");
    const marked = marksBuffer
      ? withAttributes(cloud, [{ name: "buffer", type: "u8", keepType: true }])
      : cloud;
    const parts = partsOf(grid, tiles, buffer, marksBuffer);
    const folder = context.output("tiles");
    saveParts(marked, parts, params, folder, step(context, SURVEY_SHARE, 1));
    const written = parts.filter((part) => part.isWanted());
    return {
      values: {
        tiles: written.length,
        points: written.reduce((sum, part) => sum + part.attributes.points, 0),
      },
      outputs: {
        cloud: folderOutput(folder, params),
        index: writeFootprints(context.output("index.gpkg"), cloud, [...INDEX_FIELDS], written),
      },
    };
  },
});
