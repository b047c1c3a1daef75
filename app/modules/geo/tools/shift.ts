import type { Geometry } from "../../../contract/geometry.ts";
import { p } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { isRaster, layerInput } from "../../../sdk/inputs/layer.ts";
import { relabelRaster } from "../../../io/raster/relabel.ts";
import { mapPositions } from "../../../math/geometry/geometry.ts";
import type { Transform } from "../../../math/grid/grid.ts";
import { inputOptionParams, LAYER_FIELD, SAVED_VALUES, saveRaster, saveVector } from "../saving.ts";

export const shift = defineTool({
  id: "geo.shift",
  title: "Shift a layer",
  summary: "Moves a raster or vector layer east and north by a fixed distance.",
  help: "Use it to correct a known offset, such as that of a drone image against surveyed targets. Nothing else changes: a raster keeps its cells, bands and rotation, and a vector layer keeps its heights and attributes.",
  tags: ["move", "translate", "offset", "xy_raster_shift"],
  params: {
    input: layerInput(LAYER_FIELD),
    dx: p.number({
      label: "East",
      help: "A negative distance moves it west.",
      unit: "map units",
      default: 0,
    }),
    dy: p.number({
      label: "North",
      help: "A negative distance moves it south.",
      unit: "map units",
      default: 0,
    }),
    ...inputOptionParams,
  },
  values: SAVED_VALUES,
  outputs: { output: { label: "Shifted layer", kind: "file", show: true } },

  run(params, context) {
    const { input, dx, dy } = params;
    if (!isRaster(input)) {
      const change = (geometry: Geometry | null) =>
        geometry && mapPositions(geometry, ([x, y, ...height]) => [x + dx, y + dy, ...height]);
      return saveVector(input, { done: "shifted", change }, context);
    }
    const { file } = input;
    const t = file.grid.transform;
    const transform: Transform = [t[0] + dx, t[1], t[2], t[3] + dy, t[4], t[5]];
    return saveRaster(file, { done: "shifted" }, context, (path) =>
      relabelRaster(file, path, { transform }),
    );
  },
});
