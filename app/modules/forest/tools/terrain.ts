import { defineTool, nameOutputs } from "../../../sdk/tool.ts";
import { extentOf } from "../../../math/grid/grid.ts";
import { ELEVATION_STYLE, extentParam, gridOver, keepCells } from "../../../sdk/clouds/index.ts";
import { nothingInGrid, settleLengths, surroundOf } from "../../../sdk/clouds/index.ts";
import { centresOf } from "../methods/cells.ts";
import { FILTER_CITATIONS } from "../methods/filters/index.ts";
import { groundFinder, lowestGround, pointsMarked, triangulatedGround } from "../stand/ground.ts";
import { cellSizeParam, groundParams, standParams } from "../params.ts";
import { GRID_VALUES, writeModel } from "../stand/rasters.ts";
import { countMarked, Stand, totalOf } from "../stand/stand.ts";
import { suggestForStand } from "../suggest.ts";

const params = {
  ...standParams,
  cellSize: cellSizeParam(1, "About the spacing of the ground points."),
  ...groundParams,
  extent: extentParam,
};

export const terrain = defineTool({
  id: "forest.terrain",
  title: "Bare-earth model",
  summary: "Makes a raster of the ground's elevation under the trees.",
  help: `The ground points come from the file's classes, or from a filter that runs on the way. They are joined into triangles, which are read at the centre of each cell. Gaps that are too wide for triangles, such as lakes, take the nearest ground, and stay empty far from any.

Look at the shading: bumps are trees or roofs that were taken for ground, and flat facets are places where little of it was seen. A folder of tiles gives one seamless raster.`,
  tags: [
    "dtm",
    "dem",
    "ground",
    "tin",
    "elevation",
    "las2dem",
    "lidar",
    "digital terrain model",
    "digital elevation model",
    "rasterize_terrain",
    "grid_terrain",
    "lidar dem",
  ],
  citations: FILTER_CITATIONS,
  params,
  values: {
    min: { label: "Lowest", headline: true, decimals: 2 },
    max: { label: "Highest", headline: true, decimals: 2 },
    mean: { label: "Mean", decimals: 2 },
    ground: { label: "Ground points" },
    ...GRID_VALUES,
  },
  outputs: { terrain: { label: "Bare earth", kind: "raster", show: true } },
  inPieces: true,
  suggest: suggestForStand(params),

  async run(given, context) {
    nameOutputs(context, "terrain.tif");
    const stand = new Stand(given, context);
    const { cellSize, extent, maxGap, surface } = settleLengths(params, given, stand.units);
    const finder = groundFinder(stand, given.ground, given.groundOptions);
    const grid = gridOver(stand.cloud, { cellSize, extent }, context);
    const pieces = await stand.run(stand.plan(finder.reach + 2 * maxGap, grid), (job) => {
      const points = stand.load(job);
      const [{ columns }, ground] = [points, finder.find(job, points)];
      const found = pointsMarked(columns, ground);
      const sawGround = found.x.length > 0;
      if (sawGround) {
        const near = job.surroundedTo(surface === "tin" ? 0 : 2 * maxGap);
        const values =
          surface === "tin"
            ? triangulatedGround(columns, ground, maxGap, centresOf(surroundOf(near)))
            : lowestGround(columns, ground, maxGap, surroundOf(near)).values;
        keepCells(near, "terrain", values);
      }
      const own = countMarked(job.owns(found.x, found.y));
      return { points: points.count, sawGround, ground: own };
    });
    if (totalOf(pieces, ({ points }) => points) === 0) {
      throw nothingInGrid(stand.cloud, extentOf(grid));
    }
    if (!pieces.some(({ summary }) => summary.sawGround)) throw finder.noGround();

    const model = writeModel(stand, pieces, grid, { name: "terrain", label: "Elevation" });
    const { horizontalMetres, verticalMetres, verticalSymbol: unit } = stand.units;
    const relief = { zFactor: verticalMetres / horizontalMetres };
    const next = { cloud: given.cloud.paths, terrain: model.path };
    return {
      ...model,
      values: { ...model.values, ground: totalOf(pieces, ({ ground }) => ground) },
      outputs: { terrain: { path: model.path, style: { ...ELEVATION_STYLE, relief, unit } } },
      next: [{ label: "Map the canopy above it", tool: "forest.canopy", params: next }],
    };
  },
});
