import { defineModule } from "../../contract/tool.ts";

export default defineModule({
  title: "Sediment fingerprinting",
  summary: "Where does a river's sediment come from?",
  tools: [],
});
