import { defineModule } from "../../contract/tool.ts";
import { readingTools } from "./reading-tools.ts";
import { calibrate } from "./tools/calibrate.ts";

export default defineModule({
  title: "Catchment planning",
  summary: "Build, read, compare and calibrate erosion models.",
  tools: [...readingTools, calibrate],
});
