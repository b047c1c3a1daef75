import { step } from "../../../common/feedback.ts";
import { p } from "../../../sdk/params.ts";
import { defineTool, type ToolContext, nameOutputs } from "../../../sdk/tool.ts";
import { chooseLattice } from "../../../io/cloud/index.ts";
import type { Cloud, CloudOutputOptions, Edit } from "../../../io/cloud/index.ts";
import type { Points } from "../../../math/geometry/delaunay.ts";
import { keepWinners, type Grouping } from "../methods/groups.ts";
import {
  CLOUD_OUTPUT,
  cloudOutputParams,
  cloudParams,
  cloudFileName,
} from "../../../sdk/clouds/index.ts";
import { KEPT_VALUES, keptAndRemoved, saveCloud, SURVEY_SHARE } from "../../../sdk/clouds/index.ts";
import { surveyPoints } from "../../../sdk/clouds/index.ts";

function withoutDuplicates(
  cloud: Cloud,
  options: CloudOutputOptions,
  context: ToolContext,
): Promise<Edit> {
  surveyPoints(cloud, context);
  const isRounded = cloud.las || options.format?.startsWith("la");
  const lattice = isRounded ? chooseLattice(cloud, options, context) : undefined;
  const stored = (values: Float64Array, axis: number) =>
    lattice
      ? values.map((value) => Math.round((value - lattice.offset[axis]) / lattice.scale[axis]))
      : values;
  const group = ({ x, y, z }: Points): Grouping => ({
    x: stored(x, 0),
    y: stored(y, 1),
    z: stored(z, 2),
    rule: "first",
  });
  const reach = Math.max(...(lattice?.scale.slice(0, 2).map(Math.abs) ?? [0]));
  return keepWinners(cloud, reach, group, context, step(context, SURVEY_SHARE, 0.6));
}

export const merge = defineTool({
  id: "cloud.merge",
  title: "Merge clouds",
  summary: "Joins several files, or a folder of tiles, into one cloud.",
  help: `The files are joined in order, and must share one coordinate system. The result has every attribute that any of them has, at the finest of their coordinate steps. Points that Retile marked as buffer are left out.

The other tools take a folder of tiles as it is, so merge only to hand a single file to another program.`,
  tags: ["join", "combine", "mosaic", "tiles", "duplicates", "lidar", "lasmerge", "point cloud"],
  params: {
    ...cloudParams({
      label: "Point clouds",
      help: "Several files, or a folder of LAS and LAZ tiles.",
      needs: { heights: "own" },
    }),
    dropDuplicates: p.boolean({
      label: "Drop duplicates",
      help: "Keeps only the first of the points that have the same x, y and z.",
      default: false,
    }),
    ...cloudOutputParams,
  },
  values: { ...KEPT_VALUES, files: { label: "Files joined" } },
  outputs: { cloud: { label: "Merged cloud", ...CLOUD_OUTPUT } },

  async run(params, context) {
    nameOutputs(context, cloudFileName(params));
    const { cloud } = params;
    const edit = params.dropDuplicates
      ? await withoutDuplicates(cloud, params, context)
      : undefined;
    const feedback = step(context, edit ? 0.6 : 0, 1);
    const { path, points } = saveCloud(cloud, params, context, { edit, feedback });
    return {
      values: { ...keptAndRemoved(cloud, points), files: cloud.files.length },
      outputs: { cloud: path },
    };
  },
});
