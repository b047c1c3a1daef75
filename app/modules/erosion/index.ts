import { defineModule } from "../../contract/tool.ts";

export default defineModule({
  title: "Soil erosion",
  summary: "The WaTEM/SEDEM model of erosion and sediment delivery.",
  tools: [],
});
