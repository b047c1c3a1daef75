import { formatNumber } from "../../../common/numbers.ts";
import { Refusal } from "../../../common/errors.ts";
import { step } from "../../../common/feedback.ts";
import { defineTool, nameOutputs } from "../../../sdk/tool.ts";
import { hasAttribute, withAttributes, type Cloud, type Edit } from "../../../io/cloud/index.ts";
import { EPSILON } from "../../../math/grid/grid.ts";
import { GrowingHistogram } from "../../../math/statistics/growing-histogram.ts";
import {
  CLOUD_OUTPUT,
  cloudOutputParams,
  folderOutput,
  fileOrFolderName,
} from "../../../sdk/clouds/index.ts";
import { histogramOf, keepPointValues, pointValuesOf } from "../../../sdk/clouds/index.ts";
import { saveFileByFile } from "../../../sdk/clouds/index.ts";
import type { TilePiece } from "../../../sdk/clouds/index.ts";
import { FILTER_CITATIONS } from "../methods/filters/index.ts";
import { Heights, type HeightPoints } from "../stand/heights.ts";
import { IGNORED } from "../stand/marks.ts";
import { normalisingParams, standParams } from "../params.ts";
import { PIECES_DONE, Stand, totalOf } from "../stand/stand.ts";
import { suggestForStand } from "../suggest.ts";

const params = { ...standParams, ...normalisingParams, ...cloudOutputParams };

/** Heights lower than this are more than the roughness of the ground. */
const SUNKEN_METRES = -0.5;

/** Of a piece's own points, without the ignored ones. It spoils `heights`. */
function summarise({ heights, own, marks }: HeightPoints, sunkenBelow: number) {
  let count = 0;
  let sum = 0;
  let sunken = 0;
  let min = Infinity;
  let max = -Infinity;
  for (let i = 0; i < heights.length; i++) {
    const height = heights[i];
    if (!own[i] || marks[i] === IGNORED || Number.isNaN(height)) continue;
    heights[count++] = height;
    sum += height;
    if (height < sunkenBelow - EPSILON) sunken++;
    if (height < min) min = height;
    if (height > max) max = height;
  }
  const histogram = new GrowingHistogram().add(heights.subarray(0, count)).result();
  return { count, sum, sunken, min, max, histogram };
}

function resultsOf(pieces: TilePiece<ReturnType<typeof summarise>>[], unit: string, limit: number) {
  const count = totalOf(pieces, (each) => each.count);
  const histogram = new GrowingHistogram();
  for (const { summary } of pieces) histogram.merge(summary.histogram);
  const share = (100 * totalOf(pieces, ({ sunken }) => sunken)) / count;
  const caption = `${formatNumber(share, 2)} % of the points lie below ${formatNumber(limit)} ${unit}. Much more than 1 % means that vegetation was taken for ground.`;
  return {
    values: {
      minHeight: pieces.reduce((least, { summary }) => Math.min(least, summary.min), Infinity),
      maxHeight: pieces.reduce((most, { summary }) => Math.max(most, summary.max), -Infinity),
      meanHeight: totalOf(pieces, ({ sum }) => sum) / count,
    },
    chart: { ...histogramOf(histogram, { label: "Height", unit }), caption },
  };
}

const withElevation = (part: Cloud): Cloud => ({
  ...withAttributes(part, [{ name: "elevation", type: "f64" }]),
  becomesHeights: true,
});

export const normalize = defineTool({
  id: "forest.normalize",
  title: "Normalise heights",
  summary: "Replaces each point's elevation by its height above the ground.",
  help: `The ground comes from the file's classes, from a filter that runs on the way, or from a ready bare-earth model. The former z is kept as the attribute "elevation", and the classes do not change. Negative heights are kept. A point with no ground under it is left out, with a warning.

The canopy, metrics and tree tools can work out heights themselves. Normalise first to save time when you will run several of them, or to hand the cloud to another program.`,
  tags: [
    "normalize",
    "height above ground",
    "hag",
    "lasheight",
    "flatten",
    "lidar",
    "normalize_height",
  ],
  citations: FILTER_CITATIONS,
  params,
  values: {
    maxHeight: { label: "Greatest height", headline: true, decimals: 2 },
    meanHeight: { label: "Mean height", headline: true, decimals: 2 },
    minHeight: { label: "Least height", decimals: 2 },
    points: { label: "Points written" },
    dropped: { label: "Points with no ground under them" },
  },
  outputs: { cloud: { label: "Normalised cloud", ...CLOUD_OUTPUT } },
  inPieces: true,
  suggest: suggestForStand(params),

  async run(given, context) {
    const stand = new Stand(given, context);
    const { cloud, units } = stand;
    if (hasAttribute(cloud, "elevation")) {
      throw new Refusal(
        `${cloud.name} is already normalised: it has the attribute "elevation". Use it as it is, or choose the cloud that it was made from.`,
        "cloud",
      );
    }
    nameOutputs(context, fileOrFolderName(cloud, given, "normalised"));
    const source = new Heights(stand, given);
    const sunkenBelow = SUNKEN_METRES / units.verticalMetres;
    const pieces = await stand.run(stand.plan(source.reach), (job) => {
      const points = source.of(job, { withIgnored: true });
      const runs = keepPointValues(job, points, points.heights, points.own);
      return { runs, tally: points.tally, ...summarise(points, sunkenBelow) };
    });
    const dropped = source.report(pieces);

    const heightsIn = pointValuesOf(pieces);
    const edit: Edit = (batch, block) => {
      const z = heightsIn(block, batch.count);
      const changed = batch.with({ z, elevation: batch.column("z") });
      return dropped > 0 ? changed.where((i) => !Number.isNaN(z[i])) : changed;
    };
    const { path, points } = saveFileByFile(cloud, given, context, {
      name: "normalised",
      edit,
      recycles: true,
      describe: withElevation,
      feedback: step(context, PIECES_DONE, 1),
    });
    const unit = units.verticalSymbol;
    const { values, chart } = resultsOf(pieces, unit, sunkenBelow);
    const next = { cloud: [path] };
    return {
      values: { points, dropped, ...values },
      units: { minHeight: unit, maxHeight: unit, meanHeight: unit },
      outputs: { cloud: cloud.isCollection ? folderOutput(path, given) : path },
      charts: [chart],
      next: [
        { label: "Map the canopy", tool: "forest.canopy", params: next },
        { label: "Compute metrics on a grid", tool: "forest.grid-metrics", params: next },
      ],
    };
  },
});
