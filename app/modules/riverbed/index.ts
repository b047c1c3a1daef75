import { defineModule } from "../../contract/tool.ts";

export default defineModule({
  title: "Riverbed",
  summary: "Clogging, depth profiles and grain size.",
  tools: [],
});
