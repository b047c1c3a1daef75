import { defineModule } from "../../sdk/tool.ts";

export default defineModule({
  title: "River models",
  summary: "Results of TELEMAC, HEC-RAS, Delft3D FM, BASEMENT and models on a 2dm mesh.",
  tools: [],
});
