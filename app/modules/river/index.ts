import { defineModule } from "../../sdk/tool.ts";
import { budget } from "./tools/budget.ts";
import { centreline } from "./tools/centreline.ts";
import { detrend } from "./tools/detrend.ts";
import { grid } from "./tools/grid.ts";
import { sections } from "./tools/sections.ts";
import { thalweg } from "./tools/thalweg.ts";

export default defineModule({
  title: "River surveys",
  summary: "Centreline, sections, thalweg and the sediment budget by reach.",
  tools: [centreline, grid, sections, thalweg, detrend, budget],
});
