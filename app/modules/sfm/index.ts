import { defineModule } from "../../contract/tool.ts";

export default defineModule({
  title: "Drone reconstructions",
  summary: "Put photo reconstructions on the map.",
  tools: [],
});
