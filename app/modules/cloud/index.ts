import { defineModule } from "../../contract/tool.ts";

export default defineModule({
  title: "Point clouds",
  summary: "Read, cut, clean and grid lidar and photo clouds.",
  tools: [],
});
