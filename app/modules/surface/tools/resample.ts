import { Refusal } from "../../../common/errors.ts";
import { p } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { surfaceInput } from "../../../sdk/inputs/surface.ts";
import { averagedOn, inUnits, latticeWithPitch, sampledOn } from "../methods/geometry.ts";
import { pitchItem, surfaceParam } from "../params.ts";
import {
  coverageOf,
  reportOverlap,
  STANDARD_VALUES,
  surfaceOutput,
  surfaceResult,
} from "../results.ts";

export const resample = defineTool({
  id: "surface.resample",
  title: "Resample a surface",
  summary: "Puts a surface on another pitch, or on the grid of another surface.",
  help: `With a pitch, the new cells start at the lower left edge of the old ones. To coarsen, take the average: sampling at points would fold short waves into long ones.`,
  tags: ["pitch", "bin", "downsample", "regrid"],
  params: {
    surface: surfaceParam,
    cellSize: p.list(pitchItem, {
      label: "New pitch",
      help: "The distance between the new samples.",
      places: ["x", "y"],
      optional: true,
    }),
    like: surfaceInput({
      label: "Same grid as",
      help: "Takes the grid and lateral unit of this surface, in place of a pitch.",
      needs: { with: "surface" },
      optional: true,
    }),
    resample: p.choice({
      label: "Method",
      help: "How a new sample gets its height.",
      options: { bilinear: "Bilinear", nearest: "Nearest sample", average: "Average of the cell" },
      default: "bilinear",
    }),
  },
  values: STANDARD_VALUES,
  outputs: { surface: surfaceOutput("Resampled surface") },

  run({ surface: given, cellSize, like, resample: method }, context) {
    if (!cellSize === !like) {
      throw new Refusal('Give either a pitch ("cellSize") or a grid to take ("like").', "cellSize");
    }
    const input = { ...inUnits(given, { xyUnit: like?.xyUnit }), crs: given.crs ?? like?.crs };
    const lattice = like ?? latticeWithPitch(input, cellSize!);
    if (lattice.columns * lattice.rows === 0) {
      throw new Refusal(
        `One cell of the New pitch ("cellSize") is larger than ${coverageOf(input)}. Choose a smaller pitch.`,
        "cellSize",
      );
    }
    const surface =
      method === "average" ? averagedOn(input, lattice) : sampledOn(input, lattice, method);
    if (like) reportOverlap(input, like, context);
    return surfaceResult(context, surface, { whenEmpty: "The old and new grids do not overlap." });
  },

  async suggest({ surface, cellSize, like }, open) {
    if (!surface || !(cellSize ?? like)) return {};
    const model = await open("like");
    const { dx, dy } = inUnits((await open("surface"))!, { xyUnit: model?.xyUnit });
    const [newDx, newDy] = model ? [model.dx, model.dy] : cellSize!;
    const coarser = Math.min(newDx / dx, newDy / dy) >= 1 && newDx * newDy > 1.001 * dx * dy;
    return { resample: coarser ? ("average" as const) : ("bilinear" as const) };
  },
});
