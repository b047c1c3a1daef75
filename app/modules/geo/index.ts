import { defineModule } from "../../contract/tool.ts";

export default defineModule({
  title: "Everyday GIS",
  summary: "Rasters, vectors and coordinate systems.",
  tools: [],
});
