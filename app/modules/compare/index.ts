import { defineModule } from "../../contract/tool.ts";
import { fuzzy } from "./tools/fuzzy.ts";

export default defineModule({
  title: "Map comparison",
  summary: "How well does one map agree with another?",
  tools: [fuzzy],
});
