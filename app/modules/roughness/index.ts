import { defineModule } from "../../contract/tool.ts";

export default defineModule({
  title: "Roughness",
  summary: "Spatial and spectral roughness of point clouds.",
  tools: [],
});
