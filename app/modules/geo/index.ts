import { defineModule } from "../../sdk/tool.ts";
import { rasterTools } from "./raster-tools.ts";
import { rowTools } from "./row-tools.ts";
import { addGrid } from "./tools/add-datum-grid.ts";
import { assignCrs } from "./tools/assign-crs.ts";
import { convert } from "./tools/convert.ts";
import { crs } from "./tools/crs.ts";
import { georeference } from "./tools/georeference.ts";
import { gridPoints } from "./tools/grid-points.ts";
import { info } from "./tools/info.ts";
import { krige } from "./tools/krige.ts";
import { newLayer } from "./tools/new-layer.ts";
import { outline } from "./tools/outline.ts";
import { reproject } from "./tools/reproject.ts";
import { shift } from "./tools/shift.ts";
import { shortestPath } from "./tools/shortest-path.ts";

// For tools that grid and outline points as steps of their own. `readPoints` is in `io/vector`.
export { carryHeights, impliedUnitNote } from "./carried-heights.ts";
export { gridInStrips, inverseDistance } from "./methods/gridding.ts";
export { outliner, writeOutline, type Outline } from "./point-outline.ts";
export { proposeCellSize, writeGriddedPoints } from "./point-raster.ts";
export { RASTER_VALUES, rasterResult } from "./raster-result.ts";
export { requestedGrid } from "./requested-grid.ts";
export { POINTS_FIELD, pointsCrsParam, readingParams, valueFieldParam } from "./survey-points.ts";
export { alphaParam } from "./tools/outline.ts";

// For tools that add up the change between two surveys in their own way.
export {
  DIFFERENCE_OUTPUTS,
  differenceParams,
  EARLIER_DEM,
  SurveyDifference,
  type ChangeBlock,
} from "./differencing.ts";
export { DEPOSITION, EROSION, NET, type ChangeUnits } from "./display/change-charts.ts";
export type { ChangeBudget } from "./methods/change-budget.ts";

export default defineModule({
  title: "Everyday GIS",
  summary: "Rasters, vectors and coordinate systems.",
  headings: {
    "geo.grid-points": "From points to a map",
    "geo.terrain": "Terrain and its change",
    "geo.clip": "Rasters",
    "geo.select": "Vector layers and tables",
    "geo.reproject": "Coordinate systems and position",
    "geo.info": "Files",
  },
  tools: [
    gridPoints,
    krige,
    outline,
    ...rasterTools,
    ...rowTools,
    shortestPath,
    reproject,
    assignCrs,
    crs,
    addGrid,
    shift,
    georeference,
    info,
    convert,
    newLayer,
  ],
});
