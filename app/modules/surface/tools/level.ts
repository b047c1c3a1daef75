import { p, type Parsed } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import type { Surface } from "../../../io/surface/index.ts";
import { levelLine, MAX_DEGREE } from "../methods/polynomial-fit.ts";
import { subtractMedian, withLinesLevelled } from "../methods/levelling.ts";
import { withoutForm, withoutPlaneThrough } from "../methods/levelling.ts";
import { alongParam, degreeParam, needed, surfaceParam } from "../params.ts";
import { beside, HEIGHT_STYLE, save, SIGNED_STYLE, STANDARD_VALUES } from "../results.ts";
import { surfaceOutput, surfaceResult } from "../results.ts";

const params = {
  surface: surfaceParam,
  method: p.choice({
    label: "What to remove",
    help: "The fit is subtracted from the surface.",
    options: {
      polynomial: "A polynomial over the whole surface",
      lines: "A polynomial from each line",
      "line-median": "The median of each line",
      points: "The plane through chosen points",
    },
    default: "polynomial",
  }),
  degree: { ...degreeParam("Degree", 1), when: { method: ["polynomial", "lines"] } },
  degrees: p.list(p.integer({ label: "Degree", min: 0, max: MAX_DEGREE }), {
    label: "Degree in each direction",
    help: "In place of one degree: every term up to these powers of x and of y.",
    places: ["x", "y"],
    optional: true,
    advanced: true,
    when: { method: ["polynomial"] },
  }),
  along: { ...alongParam, when: { method: ["lines", "line-median"] } },
  points: p.points({
    label: "Points",
    help: "Three or more places that should end at height 0.",
    of: "surface",
    shape: "points",
    minLength: 3,
    optional: true,
    when: { method: ["points"] },
  }),
};

function residualsOf(surface: Surface, given: Parsed<typeof params>): Surface {
  switch (given.method) {
    case "polynomial":
      return withoutForm(surface, given.degrees ?? given.degree);
    case "lines":
      return withLinesLevelled(surface, given.along, (line) => levelLine(line, given.degree));
    case "line-median":
      return withLinesLevelled(surface, given.along, subtractMedian);
    case "points":
      return withoutPlaneThrough(surface, needed(given.points, "Points", "points"));
  }
}

export const level = defineTool({
  id: "surface.level",
  title: "Level a surface",
  summary: "Removes tilt, curvature or the steps between scan lines.",
  help: `A polynomial is fitted to the valid samples by least squares: degree 1 takes out the tilt of the mounting, and degree 2 the curvature too. Levelling each line on its own cures the drift of a scanning probe, but also removes real relief across the lines. A line with no more valid samples than the degree becomes no-data.`,
  tags: ["flatten", "plane", "tilt", "form", "detrend", "legendre"],
  params,
  values: STANDARD_VALUES,
  outputs: {
    surface: surfaceOutput("Levelled surface", SIGNED_STYLE),
    fit: surfaceOutput("Removed form", HEIGHT_STYLE, false),
  },

  run(given, context) {
    const input = given.surface;
    const residuals = residualsOf(input, given);
    const result = surfaceResult(context, residuals, { whenEmpty: "Choose a lower degree." });
    for (let i = 0; i < input.values.length; i++) input.values[i] -= residuals.values[i];
    return {
      ...result,
      outputs: { ...result.outputs, fit: save(context, "fit", input).path },
      context: [beside("Before levelling", given.surface)],
    };
  },
});
