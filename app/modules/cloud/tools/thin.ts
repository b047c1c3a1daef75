import { seedParam } from "../../../sdk/common-params.ts";
import { step } from "../../../common/feedback.ts";
import { p, type Parsed } from "../../../sdk/params.ts";
import { defineTool, type ToolContext, nameOutputs } from "../../../sdk/tool.ts";
import { unitsOf, type Cloud, type Edit } from "../../../io/cloud/index.ts";
import { keepWinners } from "../methods/groups.ts";
import {
  CLOUD_OUTPUT,
  cloudOutputParams,
  cloudParams,
  cloudFileName,
} from "../../../sdk/clouds/index.ts";
import { distanceParam, KEPT_VALUES, keptAndRemoved } from "../../../sdk/clouds/index.ts";
import { saveCloud, settleLengths, suggestLengths } from "../../../sdk/clouds/index.ts";
import { SURVEY_SHARE, surveyPoints } from "../../../sdk/clouds/index.ts";
import { everyNth, randomSample } from "../methods/thinning.ts";

const BY_CELL = ["lowest", "highest", "voxel"];

const thinParams = {
  method: p.choice({
    label: "Keep",
    help: "Cells and cubes even out the density. The other two keep its pattern.",
    options: {
      nth: "Every n-th point",
      random: "A random share",
      lowest: "The lowest point in each cell",
      highest: "The highest point in each cell",
      voxel: "One point in each cube",
    },
    default: "nth",
  }),
  step: p.integer({
    label: "One point in",
    help: "10 keeps the 1st, the 11th, the 21st and so on.",
    unit: "points",
    min: 1,
    default: 10,
    when: { method: ["nth"] },
  }),
  fraction: p.number({
    label: "Share to keep",
    help: "0.1 keeps a tenth of the points.",
    above: 0,
    max: 1,
    default: 0.1,
    when: { method: ["random"] },
  }),
  seed: { ...seedParam, when: { method: ["random"] } },
  cellSize: distanceParam(1, {
    label: "Cell size",
    help: "The width of a cell or cube.",
    above: 0,
    when: { method: BY_CELL },
  }),
};

async function chooser(
  cloud: Cloud,
  params: Parsed<typeof thinParams>,
  context: ToolContext,
): Promise<Edit> {
  const { method } = params;
  if (method === "nth") return everyNth(params.step);
  const { points } = surveyPoints(cloud, context);
  if (method === "random")
    return randomSample(Math.round(params.fraction * points), points, params.seed);
  const units = unitsOf(cloud);
  const { cellSize } = settleLengths(thinParams, params, units);
  const zFactor = units.verticalMetres / units.horizontalMetres;
  const feedback = step(context, SURVEY_SHARE, 0.6);
  return keepWinners(
    cloud,
    cellSize,
    (all) => ({ ...all, rule: method, cellSize, zFactor }),
    context,
    feedback,
  );
}

export const thin = defineTool({
  id: "cloud.thin",
  title: "Thin cloud",
  summary: "Keeps fewer points: every n-th, a random share, or one in each cell or cube.",
  help: `A thinner cloud is quicker to share and to draw. The points that are kept are not moved or averaged, and keep all their attributes and their order.

The lowest point of each cell is a rough start for bare earth, and the highest for the canopy. One point in each cube, the one nearest its centre, suits scans of banks and cliffs. The first point in the file wins a tie.`,
  tags: [
    "decimate",
    "subsample",
    "voxel",
    "reduce",
    "sample",
    "lidar",
    "decimate_points",
    "lasthin",
    "downsample",
    "point cloud",
  ],
  params: {
    ...cloudParams({
      needs: { heights: "own" },
      mapFor: (stored) => (BY_CELL.includes(stored<string>("method")!) ? "projected" : undefined),
    }),
    ...thinParams,
    ...cloudOutputParams,
  },
  values: KEPT_VALUES,
  outputs: { cloud: { label: "Thinned cloud", ...CLOUD_OUTPUT } },
  suggest: suggestLengths(thinParams),

  async run(params, context) {
    nameOutputs(context, cloudFileName(params));
    const { cloud } = params;
    const edit = await chooser(cloud, params, context);
    const feedback = step(context, params.method === "nth" ? 0 : 0.6, 1);
    const { path, points } = saveCloud(cloud, params, context, { edit, recycles: true, feedback });
    return { values: keptAndRemoved(cloud, points), outputs: { cloud: path } };
  },
});
