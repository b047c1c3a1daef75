import { Refusal } from "../../../common/errors.ts";
import { step } from "../../../common/feedback.ts";
import { p } from "../../../sdk/params.ts";
import { defineTool, type ToolContext } from "../../../sdk/tool.ts";
import { octreeOf } from "../../../io/cloud/index.ts";
import type { Batch, Cloud, CloudOutputOptions } from "../../../io/cloud/index.ts";
import { writeCsv } from "../../../io/table/index.ts";
import { uniqueNames } from "../../../io/vector/index.ts";
import { blocksMeeting, CLOUD_OUTPUT, cloudOutputParams } from "../../../sdk/clouds/index.ts";
import { cloudParams, folderOutput, KEPT_VALUES } from "../../../sdk/clouds/index.ts";
import { keptAndRemoved, noPointsLeft, readShapes, saveCloud } from "../../../sdk/clouds/index.ts";
import { saveParts, shapeParams, shapesCrsParam } from "../../../sdk/clouds/index.ts";
import { shapesLayerParam, shapesOfExtent, SURVEY_SHARE } from "../../../sdk/clouds/index.ts";
import { surveyPoints } from "../../../sdk/clouds/index.ts";
import type { Shapes } from "../../../sdk/clouds/index.ts";
import { vectorInput } from "../../../sdk/inputs/vector.ts";

function clipWhole(
  cloud: Cloud,
  shapes: Shapes,
  params: CloudOutputOptions & { invert: boolean },
  context: ToolContext,
) {
  const counts = shapes.list.map(() => 0);
  const isEmpty = () => counts.every((count) => count === 0);
  // To find the blocks near the shapes in one plain file takes as long as to read them all.
  const skips = !params.invert && (cloud.isCollection || octreeOf(cloud) !== undefined);
  const surveys = skips && cloud.isCollection;
  if (surveys) surveyPoints(cloud, context);
  const extents = shapes.list.map(({ bounds }) => bounds);
  const saved = saveCloud(cloud, params, context, {
    blocks: skips ? blocksMeeting(cloud, extents) : undefined,
    feedback: step(context, surveys ? SURVEY_SHARE : 0, 1),
    ifEmpty: () => (isEmpty() ? shapes.noOverlap() : noPointsLeft(cloud)),
    recycles: true,
    edit: (batch) =>
      batch.select(shapes.select(batch.column("x"), batch.column("y"), counts, params.invert)),
  });
  if (isEmpty()) throw shapes.noOverlap();
  return { ...saved, counts };
}

/** A name that every system takes for a file. */
function fileNameOf(id: string | number): string {
  const name = String(id)
    .replace(/[^\p{L}\p{N} ._+()-]|^\.|[. ]$/gu, "_")
    .slice(0, 80);
  return /^(con|prn|aux|nul|(com|lpt)\d)(\.|$)/i.test(name) ? `_${name}` : name;
}

function clipApart(cloud: Cloud, shapes: Shapes, params: CloudOutputOptions, context: ToolContext) {
  if (!octreeOf(cloud)) surveyPoints(cloud, context);
  // Each point is counted for the first shape that holds it.
  const sorted = new WeakMap<Batch, { held: Map<number, number[]>; firsts: Uint32Array }>();
  function sortOnce(batch: Batch) {
    const held = shapes.sort(batch.column("x"), batch.column("y"));
    const firsts = new Uint32Array(batch.count).fill(shapes.list.length);
    for (const [shape, rows] of held)
      for (const row of rows) firsts[row] = Math.min(firsts[row], shape);
    return sorted.set(batch, { held, firsts }).get(batch)!;
  }
  let points = 0;
  const names = uniqueNames(shapes.list.map(({ id }) => fileNameOf(id)));
  const parts = shapes.list.map(({ bounds }, shape) => ({
    name: names[shape],
    blocks: blocksMeeting(cloud, [bounds]),
    pick(batch: Batch) {
      const { held, firsts } = sorted.get(batch) ?? sortOnce(batch);
      const rows = Uint32Array.from(held.get(shape) ?? []);
      points += rows.filter((row) => firsts[row] === shape).length;
      return batch.select(rows);
    },
  }));
  const path = context.output("clipped");
  const counts = saveParts(cloud, parts, params, path, step(context, SURVEY_SHARE, 1));
  if (points === 0) throw shapes.noOverlap();
  const empty = shapes.list.filter((_, shape) => counts[shape] === 0).map(({ id }) => id);
  if (empty.length > 0)
    context.warn(`These shapes hold no points, and have no file: ${empty.join(", ")}.`);
  return { path, points, counts };
}

export const clip = defineTool({
  id: "cloud.clip",
  title: "Clip cloud",
  summary: "Cuts out the points that lie in polygons, circles or a rectangle.",
  help: `Give a layer of shapes or an extent. A point on an edge is inside, and holes are cut out. Shapes in another coordinate system are transformed to the cloud's. For circular plots, give their centres and a radius.

To limit the heights too, add a condition such as 161 <= z <= 163.5 among the advanced settings.`,
  tags: [
    "crop",
    "cut",
    "plots",
    "area of interest",
    "mask",
    "subset",
    "lidar",
    "lasclip",
    "clip_roi",
    "point cloud",
  ],
  params: {
    ...cloudParams({
      needs: { heights: "own" },
      mapFor: (stored) => (stored("radius") === undefined ? undefined : "projected"),
    }),
    shapes: vectorInput({
      label: "Shapes",
      help: "Polygons, or points with a radius. Give this or an extent.",
      fills: { crs: "shapesCrs", layer: "shapesLayer" },
      needs: { with: "cloud" },
      optional: true,
    }),
    extent: p.extent({
      label: "Extent",
      help: "A rectangle, with its edges.",
      of: "cloud",
      optional: true,
    }),
    ...shapeParams("shapes"),
    split: p.boolean({
      label: "One file for each shape",
      help: "Writes a folder of files that are named after the shapes.",
      default: false,
    }),
    invert: p.boolean({
      label: "Keep the outside",
      help: "Keeps the points that lie in no shape.",
      default: false,
      advanced: true,
    }),
    shapesCrs: shapesCrsParam,
    shapesLayer: shapesLayerParam,
    ...cloudOutputParams,
  },
  values: KEPT_VALUES,
  outputs: {
    cloud: { label: "Clipped cloud", ...CLOUD_OUTPUT },
    counts: { label: "Points in each shape", kind: "table" },
  },

  run(params, context) {
    if ((params.shapes === undefined) === (params.extent === undefined)) {
      throw new Refusal("Give either shapes or an extent to clip by, but not both.", "shapes");
    }
    if (params.split && params.invert) {
      throw new Refusal(
        '"Keep the outside" ("invert") cannot be combined with "One file for each shape" ("split"). Turn one of them off.',
        "split",
      );
    }
    const { cloud } = params;
    const shapes = params.extent
      ? shapesOfExtent(params.extent, cloud)
      : readShapes(params.shapes!, params, cloud);
    const { path, points, counts } = (params.split ? clipApart : clipWhole)(
      cloud,
      shapes,
      params,
      context,
    );
    const rows = shapes.list.map(({ id }, shape) => [id, counts[shape]]);
    return {
      values: keptAndRemoved(cloud, points),
      outputs: {
        cloud: params.split ? folderOutput(path, params) : path,
        counts: writeCsv(context.output("counts.csv"), ["id", "points"], rows),
      },
    };
  },
});
