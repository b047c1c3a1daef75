import { p } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import {
  blankOutsideHeights,
  blankOutsidePolygon,
  trimmed,
  withinExtent,
} from "../methods/cropping.ts";
import { limitItem, requireRising, surfaceParam, trimParam } from "../params.ts";
import { STANDARD_VALUES, surfaceOutput, surfaceResult } from "../results.ts";

export const crop = defineTool({
  id: "surface.crop",
  title: "Crop a surface",
  summary: "Keeps a rectangle, an outline or a range of heights.",
  help: `The rectangle, the heights, the outline and the trim are applied in that order. Samples on a limit are kept. Trimming to the inner rectangle turns a round aperture into a full grid, which the spectra of lines need.`,
  tags: ["aperture", "trim", "threshold", "clip", "mask"],
  params: {
    surface: surfaceParam,
    extent: p.extent({
      label: "Rectangle",
      help: "The samples to keep. An empty side sets no limit.",
      of: "surface",
      open: true,
      optional: true,
    }),
    zRange: p.list(limitItem, {
      label: "Heights to keep",
      help: "In the surface's unit of height. Others become no-data.",
      places: ["lowest", "highest"],
      optional: true,
    }),
    polygon: p.points({
      label: "Outline",
      help: "Samples outside it become no-data.",
      of: "surface",
      shape: "polygon",
      minLength: 3,
      optional: true,
    }),
    trim: trimParam,
  },
  values: STANDARD_VALUES,
  outputs: { surface: surfaceOutput("Cropped surface") },

  run({ surface: input, extent, zRange, polygon, trim }, context) {
    if (zRange) requireRising(zRange, "Heights to keep", "zRange");
    const surface = extent ? withinExtent(input, extent) : input;
    if (zRange) blankOutsideHeights(surface, zRange);
    if (polygon) blankOutsidePolygon(surface, polygon);
    const whenEmpty =
      "They all lie outside the rectangle, the heights or the outline: widen those.";
    return surfaceResult(context, trimmed(surface, trim), { whenEmpty });
  },
});
