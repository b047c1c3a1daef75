import { defineModule } from "../../sdk/tool.ts";
import { canopy } from "./tools/canopy.ts";
import { crowns } from "./tools/crowns.ts";
import { gridMetrics } from "./tools/grid-metrics.ts";
import { ground } from "./tools/ground.ts";
import { inventory } from "./tools/inventory.ts";
import { normalize } from "./tools/normalize.ts";
import { plotMetrics } from "./tools/plot-metrics.ts";
import { terrain } from "./tools/terrain.ts";
import { treeTops } from "./tools/tree-tops.ts";

export default defineModule({
  title: "Forest inventory",
  summary: "Ground, canopy, trees and metrics from lidar.",
  tools: [
    ground,
    terrain,
    normalize,
    canopy,
    gridMetrics,
    plotMetrics,
    inventory,
    treeTops,
    crowns,
  ],
});
