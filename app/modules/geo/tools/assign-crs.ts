import { p } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { isRaster, layerInput } from "../../../sdk/inputs/layer.ts";
import { relabelRaster } from "../../../io/raster/relabel.ts";
import {
  formatParam,
  LAYER_FIELD,
  inputReadingParams,
  SAVED_VALUES,
  saveRaster,
  saveVector,
} from "../saving.ts";

export const assignCrs = defineTool({
  id: "geo.assign-crs",
  title: "Assign a coordinate system",
  summary: "Makes a copy of a layer that states its coordinate system, without moving anything.",
  help: `Use this for a file that does not say what its coordinates are in, such as a shapefile with no .prj, or that says it wrongly. No coordinate changes.

To bring a layer from one coordinate system into another, use Reproject instead.`,
  tags: ["define projection", "prj", "epsg", "srs", "make_prj", "assign projection", "set crs"],
  params: {
    input: layerInput(LAYER_FIELD),
    crs: p.crs({ label: "Coordinate system", help: "The one that the coordinates are really in." }),
    format: formatParam,
    ...inputReadingParams,
  },
  values: { ...SAVED_VALUES, crs: { ...SAVED_VALUES.crs, headline: true } },
  outputs: { output: { label: "Layer with its CRS", kind: "file", show: true } },

  run({ input, format }, context) {
    const saving = { format, done: "assigned" };
    if (!isRaster(input)) return saveVector(input, saving, context);
    const { file } = input;
    return saveRaster(file, saving, context, (path) => relabelRaster(file, path));
  },
});
