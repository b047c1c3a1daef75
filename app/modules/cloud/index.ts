// Besides its tools, this gives what other modules need to work on clouds. Reading and writing are
// in `app/io/cloud`.
//
//   params: { ...cloudInputParams, ...cloudOutputParams }
//   const cloud = await openMeasurable(params, context);
//   const { x, y, z } = readColumns(cloud, ["x", "y", "z"]);      or, streaming, cloud.batches()
//   saveCloud(cloud, params, context, { edit: (batch) => batch.where((i) => …) });
import { defineModule } from "../../sdk/tool.ts";
import { clip } from "./tools/clip.ts";
import { convert } from "./tools/convert.ts";
import { filter } from "./tools/filter.ts";
import { info } from "./tools/info.ts";
import { merge } from "./tools/merge.ts";
import { noise } from "./tools/noise.ts";
import { rasterize } from "./tools/rasterize.ts";
import { retile } from "./tools/retile.ts";
import { thin } from "./tools/thin.ts";

export * from "../../sdk/clouds/charts.ts";
export * from "../../sdk/clouds/extent.ts";
export * from "../../sdk/clouds/lengths.ts";
export * from "./noise.ts";
export * from "../../sdk/clouds/save.ts";
export * from "../../sdk/clouds/params.ts";
export { RASTERIZE_OUTPUTS, RASTERIZE_VALUES } from "./rasterize-display.ts";
export * from "./rasterize.ts";
export * from "../../sdk/clouds/shapes.ts";
export * from "../../sdk/clouds/styles.ts";
export * from "../../sdk/clouds/surface-under.ts";
export * from "../../sdk/tiling/mosaic.ts";
export * from "../../sdk/tiling/plan.ts";
export * from "../../sdk/tiling/point-values.ts";
export * from "../../sdk/tiling/run.ts";

export default defineModule({
  title: "Point clouds",
  summary: "Read, cut, clean and grid lidar and photo clouds.",
  tools: [info, convert, filter, clip, merge, retile, thin, noise, rasterize],
});
