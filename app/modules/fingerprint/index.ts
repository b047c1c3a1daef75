import { defineModule } from "../../sdk/tool.ts";
import { samplingEffort } from "./tools/sampling-effort.ts";
import { selectTracers } from "./tools/select-tracers.ts";
import { summary } from "./tools/summary.ts";
import { unmixAll } from "./tools/unmix-all.ts";
import { unmixBayes } from "./tools/unmix-bayes.ts";
import { unmix } from "./tools/unmix.ts";
import { virtualMixtures } from "./tools/virtual-mixtures.ts";

export default defineModule({
  title: "Sediment fingerprinting",
  summary: "Where does a river's sediment come from?",
  tools: [summary, selectTracers, unmixBayes, unmix, unmixAll, samplingEffort, virtualMixtures],
});
