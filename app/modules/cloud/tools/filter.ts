import { Refusal } from "../../../common/errors.ts";
import { p } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { CLOUD_OUTPUT, cloudOutputParams, cloudParams } from "../../../sdk/clouds/index.ts";
import { filterOptions, KEPT_VALUES, keptAndRemoved } from "../../../sdk/clouds/index.ts";
import { saveCloud } from "../../../sdk/clouds/index.ts";

export const filter = defineTool({
  id: "cloud.filter",
  title: "Filter cloud",
  summary: "Keeps the points whose attributes meet a condition.",
  help: `Write the condition with the names of attributes: x, y, z, intensity, classification, return_number, number_of_returns, scan_angle and so on. Cloud information lists those that a cloud has.

Ground only: classification == 2. Last returns between 2 and 40: return_number == number_of_returns and 2 <= z <= 40. No noise: not classification in (7, 18).

Every other cloud tool takes the same condition among its advanced settings, which saves writing a file in between.`,
  tags: [
    "select",
    "class",
    "returns",
    "subset",
    "expression",
    "lidar",
    "filter_poi",
    "first returns",
    "point cloud",
  ],
  params: {
    ...cloudParams({ needs: { heights: "own" } }),
    filter: p.text(filterOptions),
    ...cloudOutputParams,
  },
  values: KEPT_VALUES,
  outputs: { cloud: { label: "Filtered cloud", ...CLOUD_OUTPUT } },

  run(params, context) {
    if (!params.filter.trim()) {
      throw new Refusal(
        "The filter's expression is empty. Write a condition, such as z > 2.",
        "filter",
      );
    }
    const { cloud } = params;
    const { path, points } = saveCloud(cloud, params, context);
    return { values: keptAndRemoved(cloud, points), outputs: { cloud: path } };
  },
});
