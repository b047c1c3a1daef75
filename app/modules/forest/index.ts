import { defineModule } from "../../contract/tool.ts";

export default defineModule({
  title: "Forest inventory",
  summary: "Ground, canopy, trees and metrics from lidar.",
  tools: [],
});
