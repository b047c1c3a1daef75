import { defineModule } from "../../contract/tool.ts";

export default defineModule({
  title: "Catchment planning",
  summary: "Build, read, compare and calibrate erosion models.",
  tools: [],
});
