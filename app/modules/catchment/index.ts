import { defineModule } from "../../sdk/tool.ts";
import { readingTools } from "./reading-tools.ts";
import { bankStrips } from "./tools/bank-strips.ts";
import { calibrate } from "./tools/calibrate.ts";
import { compare } from "./tools/compare.ts";
import { delineate } from "./tools/delineate.ts";
import { erodibility } from "./tools/erodibility.ts";
import { erosivity } from "./tools/erosivity.ts";
import { findStrips } from "./tools/find-strips.ts";
import { landCover } from "./tools/land-cover.ts";
import { prepare } from "./tools/prepare.ts";
import { scenario } from "./tools/scenario.ts";

export { SIDE_FILES } from "./reading/archive.ts";

export default defineModule({
  title: "Catchment planning",
  summary: "Build, read, compare and calibrate erosion models.",
  headings: {
    "catchment.delineate": "Build a model",
    "catchment.scenario": "Plan measures",
    "catchment.summary": "Read a run",
  },
  tools: [
    delineate,
    landCover,
    erosivity,
    erodibility,
    prepare,
    calibrate,
    scenario,
    bankStrips,
    findStrips,
    compare,
    ...readingTools,
  ],
});
