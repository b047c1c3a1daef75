import { p } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { surfacesInput } from "../../../sdk/inputs/surface.ts";
import { mergeSurfaces } from "../methods/merging.ts";
import { STANDARD_VALUES, surfaceOutput, surfaceResult, withUnit } from "../results.ts";

export const merge = defineTool({
  id: "surface.merge",
  title: "Merge surfaces",
  summary: "Stitches several measurements into one surface.",
  help: `The result has the units, pitch and CRS of the first surface. The others must already lie in their places: shift or align them first. Matching corrects each in turn by the offset or plane that best fits it to those before it, so each must overlap an earlier one.`,
  tags: ["stitch", "subaperture", "mosaic", "tiles"],
  params: {
    surfaces: surfacesInput({
      label: "Surfaces",
      help: "Two or more, in the order in which to join them.",
      minLength: 2,
      needs: { map: "placed", heights: "own" },
    }),
    match: p.choice({
      label: "Match the heights",
      help: "Removes the piston, or the piston and tilt, between measurements.",
      options: { none: "No", offset: "By an offset", plane: "By a plane" },
      default: "none",
    }),
    overlap: p.choice({
      label: "Where they overlap",
      help: "Which height is kept.",
      options: { mean: "The mean", first: "The first", last: "The last" },
      default: "mean",
    }),
  },
  values: {
    overlapRms: { label: "RMS difference in each overlap", headline: true },
    ...STANDARD_VALUES,
  },
  outputs: { surface: surfaceOutput("Merged surface") },

  run(params, context) {
    const { surface, overlapRms } = mergeSurfaces(params.surfaces, params);
    const result = surfaceResult(context, surface, { values: { overlapRms } });
    return { ...result, units: { ...result.units, ...withUnit(surface.zUnit, "overlapRms") } };
  },
});
