import { p, type Parsed } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { normalUnit, reverseColumns, reverseRows } from "../../../io/surface/index.ts";
import type { Surface } from "../../../io/surface/index.ts";
import { inUnits, rotated, scaled, shifted, transposed, warped } from "../methods/geometry.ts";
import { needed, numberItem, requireNoZero, surfaceParam } from "../params.ts";
import { STANDARD_VALUES, surfaceOutput, surfaceResult, withoutCrs } from "../results.ts";

const onlyFor = (operation: string) =>
  ({ optional: true, when: { operation: [operation] } }) as const;
const UNIT_HELP = "A length such as m, mm, um, nm, in or ft. Unchanged if left empty.";

const params = {
  surface: surfaceParam,
  operation: p.choice({
    label: "Operation",
    help: "Only a free rotation and an affine map resample; the others move the samples exactly.",
    options: {
      rotate: "Rotate",
      shift: "Shift",
      scale: "Scale",
      units: "Convert the units",
      "flip-x": "Flip left and right",
      "flip-y": "Flip top and bottom",
      transpose: "Swap x and y",
      affine: "Affine map",
    },
  }),
  angle: p.number({ label: "Angle", help: "Counter-clockwise.", unit: "°", ...onlyFor("rotate") }),
  centre: p.point({
    label: "Centre of the turn",
    help: "By default the middle of the grid.",
    of: "surface",
    ...onlyFor("rotate"),
  }),
  offset: p.list(numberItem, {
    label: "Shift",
    help: "Added to the coordinates and heights, in the surface's units.",
    places: ["x", "y", "z"],
    ...onlyFor("shift"),
  }),
  factors: p.list(numberItem, {
    label: "Scale factors",
    help: "Multiply the coordinates and heights. A negative factor mirrors the surface.",
    places: ["x", "y", "z"],
    ...onlyFor("scale"),
  }),
  xyUnit: p.text({ label: "Unit of x and y", help: UNIT_HELP, ...onlyFor("units") }),
  zUnit: p.text({ label: "Unit of the heights", help: UNIT_HELP, ...onlyFor("units") }),
  matrix: p.list(numberItem, {
    label: "Matrix",
    help: "A point moves to x' = ax + by + c, y' = dx + ey + f.",
    places: ["a", "b", "c", "d", "e", "f"],
    ...onlyFor("affine"),
  }),
};

function transformed(surface: Surface, given: Parsed<typeof params>): Surface {
  switch (given.operation) {
    case "rotate":
      return rotated(surface, needed(given.angle, "Angle", "angle"), given.centre);
    case "shift":
      return shifted(surface, needed(given.offset, "Shift", "offset"));
    case "scale":
      return scaled(
        surface,
        requireNoZero(needed(given.factors, "Scale factors", "factors"), "factors"),
      );
    case "units":
      return inUnits(surface, {
        xyUnit: normalUnit(given.xyUnit ?? "") || undefined,
        zUnit: normalUnit(given.zUnit ?? "") || undefined,
      });
    case "flip-x":
      return { ...surface, values: reverseColumns(surface.values, surface.columns) };
    case "flip-y":
      return { ...surface, values: reverseRows(surface.values, surface.columns) };
    case "transpose":
      return transposed(surface);
    case "affine":
      return warped(surface, needed(given.matrix, "Matrix", "matrix"));
  }
}

/** A DEM may be moved about on its map, but its axes and their unit are those of the CRS. */
function fitsCrs(moved: Surface, { surface, operation, factors }: Parsed<typeof params>): boolean {
  if (operation === "scale") return factors![0] === 1 && factors![1] === 1;
  return operation !== "transpose" && moved.xyUnit === surface.xyUnit;
}

export const transform = defineTool({
  id: "surface.transform",
  title: "Transform a surface",
  summary: "Rotates, shifts, scales or flips a surface, or converts its units.",
  help: `A rotation by a multiple of 90° moves the samples exactly. Any other angle, and an affine map, samples the surface bilinearly on a new grid of the same pitch. No height is invented: a new sample that would draw on no-data is no-data, so holes grow by up to one sample.

A DEM keeps its CRS, unless its x and y are scaled, swapped or converted.`,
  tags: ["rotate", "mirror", "flip", "move", "units", "affine"],
  params,
  values: STANDARD_VALUES,
  outputs: { surface: surfaceOutput("Transformed surface") },

  run(given, context) {
    const moved = transformed(given.surface, given);
    const surface = fitsCrs(moved, given) ? moved : withoutCrs(moved, given.surface, context);
    return surfaceResult(context, surface, { whenEmpty: "Fill its holes first." });
  },
});
