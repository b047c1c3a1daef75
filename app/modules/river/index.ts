import { defineModule } from "../../sdk/tool.ts";
import { budget } from "./tools/budget.ts";
import { sections } from "./tools/sections.ts";
import { thalweg } from "./tools/thalweg.ts";

export default defineModule({
  title: "River surveys",
  summary: "Centreline, sections, thalweg and the sediment budget by reach.",
  tools: [sections, thalweg, budget],
});
