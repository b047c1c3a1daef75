import { defineModule } from "../../sdk/tool.ts";
import { exportMesh } from "./tools/export.ts";
import { info } from "./tools/info.ts";
import { rasterize } from "./tools/rasterize.ts";
import { sample } from "./tools/sample.ts";
import { section } from "./tools/section.ts";

export default defineModule({
  title: "River models",
  summary: "Results of TELEMAC, HEC-RAS, Delft3D FM, BASEMENT and models on a 2dm mesh.",
  tools: [info, rasterize, sample, section, exportMesh],
});
