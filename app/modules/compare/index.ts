import { defineModule } from "../../sdk/tool.ts";
import { classify } from "./tools/classify.ts";
import { figure } from "./tools/figure.ts";
import { fuzzy } from "./tools/fuzzy.ts";
import { jaccard } from "./tools/jaccard.ts";
import { kappa } from "./tools/kappa.ts";
import { points } from "./tools/points.ts";
import { random } from "./tools/random.ts";
import { skill } from "./tools/skill.ts";
import { sweep } from "./tools/sweep.ts";
import { validate } from "./tools/validate.ts";

export default defineModule({
  title: "Map comparison",
  summary: "How well does one map agree with another?",
  tools: [validate, points, fuzzy, skill, sweep, jaccard, classify, kappa, random, figure],
});
