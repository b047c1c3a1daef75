import { defineTool, nameOutputs } from "../../../sdk/tool.ts";
import { unitsOf } from "../../../io/cloud/index.ts";
import {
  cloudParams,
  cloudOutputParams,
  distanceParam,
  cloudFileName,
} from "../../../sdk/clouds/index.ts";
import { settleLengths, suggestLengths } from "../../../sdk/clouds/index.ts";
import { cloudValueSpecs } from "../clouds.ts";
import { denoise, REMOVED_STYLE, sigmaParams } from "../denoise.ts";
import { ECOSYNTH } from "../georeferencing.ts";

const lengths = {
  cellSize: distanceParam(1, {
    label: "Cell size",
    help: "A cell should hold dozens of points.",
    above: 0,
  }),
};

export const filterNoise = defineTool({
  id: "sfm.filter-noise",
  title: "Remove stray heights",
  summary:
    "Removes points that lie far above or below the rest, in the whole cloud and in each cell.",
  help: `Photo clouds have stray points high in the air and deep under the ground. The first pass removes heights that are too many standard deviations from the mean of the whole cloud. The second does the same within each cell.

At 3 standard deviations a cell needs 11 points before it can lose one, so lone points are kept. On a hillside, or where a few tall trees stand in a field, the first pass can take real points: look at what was removed, and turn it off with 0 if so.

This judges heights only. Find noise (cloud.noise) judges distances in three dimensions.`,
  tags: ["noise", "outliers", "z-score", "spikes", "clean", "filter", "ecosynth"],
  citations: [ECOSYNTH],
  params: {
    ...cloudParams({ needs: { map: "projected", heights: "own" } }),
    ...sigmaParams,
    ...lengths,
    ...cloudOutputParams,
  },
  values: {
    ...cloudValueSpecs("Points kept"),
    removedGlobal: { label: "Removed from the whole", headline: true },
    removedLocal: { label: "Removed from cells", headline: true },
  },
  outputs: {
    removed: { label: "Removed points", kind: "cloud", style: REMOVED_STYLE, show: true },
    cloud: { label: "Filtered cloud", kind: "cloud", show: true },
  },
  suggest: suggestLengths(lengths),

  run(params, context) {
    nameOutputs(context, cloudFileName(params));
    const { cloud } = params;
    const settled = settleLengths(lengths, params, unitsOf(cloud));
    const request = { name: "cloud", removedName: "removed", feedback: context };
    const { values, output, removed, chart } = denoise(cloud, settled, context, request);
    return {
      values: {
        ...values,
        removedGlobal: removed.global,
        removedLocal: removed.all - removed.global,
      },
      outputs: { cloud: output, removed: removed.path },
      charts: [chart],
      next: [
        { label: "Make rasters of it", tool: "cloud.rasterize", params: { cloud: [output.path] } },
      ],
    };
  },
});
