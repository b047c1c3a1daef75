import { p } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { removeOutliers } from "../methods/levelling.ts";
import { degreeParam, surfaceParam } from "../params.ts";
import {
  above,
  maskStyle,
  save,
  STANDARD_VALUES,
  surfaceOutput,
  surfaceResult,
} from "../results.ts";

const MASK = surfaceOutput("Removed samples", maskStyle("#e31a1c", "Removed"), false);

export const outliers = defineTool({
  id: "surface.remove-outliers",
  title: "Remove spikes",
  summary: "Drops the samples that lie far from the rest, such as dust and dropouts.",
  help: `In each round a polynomial is fitted to the remaining samples, and those too far from it are removed. The kept samples keep their heights. On a tilted or curved surface raise the degree, or the form will hide the spikes.`,
  tags: ["outliers", "despike", "dust", "sigma clipping"],
  params: {
    surface: surfaceParam,
    sigmas: p.number({
      label: "Limit",
      help: "A sample further than this from the fit is removed.",
      unit: "standard deviations",
      above: 0,
      default: 3,
    }),
    iterations: p.integer({
      label: "Rounds",
      help: "Each round narrows the limit. It stops early when nothing is removed.",
      min: 1,
      default: 1,
    }),
    degree: degreeParam("Form to allow for", 0),
    fill: p.number({
      label: "Replace by",
      help: "A height for the removed samples. By default they become no-data.",
      optional: true,
      advanced: true,
    }),
  },
  values: { removed: { label: "Samples removed", headline: true }, ...STANDARD_VALUES },
  outputs: {
    mask: MASK,
    surface: surfaceOutput("Surface without spikes"),
  },

  run(params, context) {
    const { surface, fill } = params;
    const { mask, removed } = removeOutliers(surface, params);
    if (fill !== undefined) surface.values = surface.values.map((z, i) => (mask[i] ? fill : z));
    const whenEmpty = "Raise the limit.";
    const result = surfaceResult(context, surface, { values: { removed }, whenEmpty });
    const { path } = save(context, "mask", { ...surface, zUnit: "", values: mask });
    return { ...result, outputs: { ...result.outputs, mask: path }, context: [above(MASK, path)] };
  },
});
