import { p } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { fillHoles } from "../methods/holes.ts";
import { surfaceParam } from "../params.ts";
import { beside, STANDARD_VALUES, surfaceOutput, surfaceResult } from "../results.ts";

export const fill = defineTool({
  id: "surface.fill",
  title: "Fill holes in a surface",
  summary: "Gives heights to no-data samples, as a membrane stretched over each hole.",
  help: `Each filled sample is the mean of its neighbours (Laplace's equation), so the fill never rises above or falls below its rim. It is smooth: filling large holes lowers the roughness and the short end of a spectrum. This is the only tool that makes up heights.`,
  tags: ["interpolate", "inpaint", "gaps", "dropouts", "laplace"],
  params: {
    surface: surfaceParam,
    maxArea: p.integer({
      label: "Largest hole to fill",
      help: "By default there is no limit.",
      unit: "samples",
      min: 1,
      optional: true,
    }),
    border: p.boolean({
      label: "Also fill holes at the border",
      help: "This includes everything outside a round aperture.",
      default: false,
    }),
  },
  values: {
    filled: { label: "Samples filled", headline: true },
    holes: { label: "Holes filled", headline: true },
    ...STANDARD_VALUES,
  },
  outputs: { surface: surfaceOutput("Filled surface") },

  run(params, context) {
    const { surface } = params;
    context.progress(0.2, "Filling");
    const result = surfaceResult(context, surface, { values: fillHoles(surface, params) });
    return { ...result, context: [beside("Before filling", surface)] };
  },
});
