import { defineModule } from "../../sdk/tool.ts";

export default defineModule({
  title: "River surveys",
  summary: "Centreline, sections, thalweg and the sediment budget by reach.",
  tools: [],
});
