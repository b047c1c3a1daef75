import { step } from "../../../common/feedback.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { asMoved, type Batch } from "../../../io/cloud/index.ts";
import { writeCsvColumns } from "../../../io/table/index.ts";
import { histogram } from "../../../math/statistics/statistics.ts";
import { cloudOutputParams, saveCloud } from "../../../sdk/clouds/index.ts";
import { amplitudesOf, suggestDetrend } from "../params.ts";
import { detrendPatch, patchParams, within } from "../patch.ts";
import { SIGNED, SPATIAL_NAMES, unitsOfStatistics, valueSpecs } from "../statistics.ts";

/** Residuals are small, so they need a finer step than heights usually have. */
const COORDINATE_STEP = 0.0001;

export const detrend = defineTool({
  id: "roughness.detrend",
  title: "Detrend a cloud",
  summary: "Gives each point's height above a plane or a smooth trend.",
  help: `The points keep their x and y, and the residual becomes their z. On a slope, measure perpendicularly: vertical distances overstate the roughness by one over the cosine of the slope. The robust plane is not drawn towards boulders or spikes. The local polynomial follows dunes and banks, and leaves what is shorter than its block.

A stray point, far from all the others, has no trend under it and is left out.`,
  tags: ["residual", "plane fit", "huber", "savitzky-golay", "flatten"],
  params: {
    ...patchParams,
    ...cloudOutputParams,
    scale: {
      ...cloudOutputParams.scale,
      help: `Coordinates are rounded to this: one number, or three. By default ${COORDINATE_STEP}.`,
    },
  },
  values: {
    ...valueSpecs(["sigma"], ["n", "zMean", ...SPATIAL_NAMES]),
    gradientX: { label: "Rise of the plane towards the east" },
    gradientY: { label: "Rise of the plane towards the north" },
  },
  outputs: {
    cloud: {
      label: "Residuals",
      kind: "cloud",
      style: { kind: "cloud", attribute: "z", scale: SIGNED },
      show: true,
    },
    table: { label: "Table of the residuals", kind: "table" },
  },

  run(params, context) {
    const { cloud, symbols } = amplitudesOf(params, context);
    const { points, residuals, spatial, gradient } = detrendPatch(cloud, params, context);
    const { x, y, z, blockStarts } = points;
    const edit = (batch: Batch, block: number) => {
      const [kept, start = 0] = [within(batch, params.extent), blockStarts.get(block)];
      return kept.with({ z: residuals.subarray(start, start + kept.count) });
    };
    // Residuals have the heights' unit, but not their vertical datum.
    const vertical = cloud.vertical && { unit: cloud.vertical.unit };
    const saved = saveCloud(
      asMoved(cloud, { crs: cloud.crs, vertical }),
      { ...params, scale: params.scale ?? [COORDINATE_STEP] },
      context,
      { edit, feedback: step(context, 0.4, 0.7) },
    );
    const columns = Object.entries({ x, y, z, residual: residuals });
    return {
      values: { ...spatial, ...gradient },
      units: unitsOfStatistics(symbols),
      outputs: {
        cloud: saved.path,
        table: writeCsvColumns(context.output("residuals.csv"), columns),
      },
      charts: [
        {
          title: "Histogram of the residuals",
          x: { label: "Residual", unit: symbols.height },
          y: { label: "Points" },
          series: [{ type: "histogram", ...histogram(residuals, 60) }],
        },
      ],
    };
  },

  suggest: suggestDetrend,
});
