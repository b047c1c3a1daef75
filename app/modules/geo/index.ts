import { defineModule } from "../../contract/tool.ts";
import { rasterTools } from "./raster-tools.ts";

export default defineModule({
  title: "Everyday GIS",
  summary: "Rasters, vectors and coordinate systems.",
  tools: [...rasterTools],
});
