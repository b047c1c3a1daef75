import { defineTool } from "../../../sdk/tool.ts";
import { cloudParams, suggestLengths } from "../../../sdk/clouds/index.ts";
import { RASTERIZE_OUTPUTS, RASTERIZE_VALUES } from "../display/rasters.ts";
import { rasterizeCloud, rasterizeParams } from "../methods/rasterize.ts";

export const rasterize = defineTool({
  id: "cloud.rasterize",
  title: "Cloud to raster",
  summary: "Makes rasters of the highest, lowest, mean or count of the points in each cell.",
  help: `Each cell summarises the points that fall in it, and a cell with none stays empty: nothing is interpolated. The highest elevation gives a surface model. With a bare-earth model, z becomes the height above the ground, and the highest is then the height of the vegetation.

Choose cells that hold a few points each. The density raster shows whether they do. Cells lie on multiples of their size, so rasters of other tiles and years line up.`,
  tags: [
    "dsm",
    "dem",
    "grid",
    "density",
    "lidar",
    "bin",
    "orthophoto",
    "intensity",
    "digital surface model",
    "las to raster",
    "lasgrid",
    "rasterize_density",
    "point cloud",
  ],
  params: {
    ...cloudParams({ needs: { map: "projected", heights: "own" }, dropStrays: true }),
    ...rasterizeParams,
  },
  values: RASTERIZE_VALUES,
  outputs: RASTERIZE_OUTPUTS,
  inPieces: true,
  suggest: suggestLengths(rasterizeParams, { fitsCells: true }),

  run: (params, context) => rasterizeCloud(params.cloud, params, context),
});
