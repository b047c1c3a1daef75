import { defineModule } from "../../contract/tool.ts";

export default defineModule({
  title: "Measured surfaces",
  summary: "Height maps from profilometers and interferometers.",
  tools: [],
});
