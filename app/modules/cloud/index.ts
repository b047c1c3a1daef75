import { defineModule } from "../../sdk/tool.ts";
import { align } from "./tools/align.ts";
import { change } from "./tools/change.ts";
import { clip } from "./tools/clip.ts";
import { convert } from "./tools/convert.ts";
import { filter } from "./tools/filter.ts";
import { info } from "./tools/info.ts";
import { merge } from "./tools/merge.ts";
import { noise } from "./tools/noise.ts";
import { rasterize } from "./tools/rasterize.ts";
import { retile } from "./tools/retile.ts";
import { thin } from "./tools/thin.ts";

export { rasterizeParams, statisticItem } from "./methods/rasterize.ts";
export { rasterize };

export default defineModule({
  title: "Point clouds",
  summary: "Read, cut, clean, grid and compare lidar and photo clouds.",
  tools: [info, convert, filter, clip, merge, retile, thin, noise, rasterize, align, change],
});
