import { inColour } from "../../../graphics/styles.ts";
import { step } from "../../../common/feedback.ts";
import { p } from "../../../sdk/params.ts";
import { defineTool, nameOutputs } from "../../../sdk/tool.ts";
import { hasAttribute, withAttributes, writePrjBeside, XYZ } from "../../../io/cloud/index.ts";
import type { Edit } from "../../../io/cloud/index.ts";
import { CsvWriter } from "../../../io/table/index.ts";
import { addToHistogram, emptyHistogram } from "../../../math/statistics/statistics.ts";
import {
  CLASSIFICATION,
  CLOUD_OUTPUT,
  cloudOutputParams,
  cloudFileName,
} from "../../../sdk/clouds/index.ts";
import { cloudParams, saveCloud, SURVEY_SHARE, surveyPoints } from "../../../sdk/clouds/index.ts";
import { findNoise, isNoise, type NoiseRound } from "../methods/noise.ts";

const NOISE_CLASS = 7;
const PYSESA = { neighbours: 15, sigmas: 2, iterations: 2 };
const byHand = { when: { preset: ["none"] } };

/** Marks or drops the noise while the cloud is written, and lists it in a table. */
function noiseMarker(rounds: NoiseRound[], remove: boolean, tablePath: string) {
  const table = new CsvWriter(tablePath, ["index", "x", "y", "z", "iteration", "mean_distance"]);
  const histogram = emptyHistogram(60, [0, 1.5 * rounds[0].threshold]);
  const counts = { seen: 0, noise: 0 };
  const edit: Edit = (batch, block) => {
    const distances = rounds.map((round) => round.distances(block, batch.count));
    addToHistogram(histogram, distances[0]);
    const [foundIn, places] = [new Uint16Array(batch.count), XYZ.map((name) => batch.column(name))];
    rounds.forEach((round, i) =>
      distances[i].forEach((distance, point) => {
        if (isNoise(distance, round)) foundIn[point] = i + 1;
      }),
    );
    foundIn.forEach((iteration, point) => {
      if (iteration === 0) return;
      const place = places.map((values) => Number(values[point].toPrecision(14)));
      table.write([counts.seen + point, ...place, iteration, distances[iteration - 1][point]]);
      counts.noise++;
    });
    counts.seen += batch.count;
    if (remove) return batch.where((point) => foundIn[point] === 0);
    const classes = batch.find("classification") ?? new Float64Array(batch.count);
    return batch.with({
      classification: classes.map((own, point) => (foundIn[point] ? NOISE_CLASS : own)),
    });
  };
  return { edit, table, histogram, counts };
}

export const noise = defineTool({
  id: "cloud.noise",
  title: "Find noise",
  summary: "Marks or removes points that lie unusually far from their neighbours.",
  help: `Each point's mean distance to its nearest neighbours is measured in three dimensions. A point is noise if that is more than so many standard deviations above the mean of all points. Noise gets class 7, which the forest tools ignore, or is removed.

This finds sparse points, so it also trims the thin edge of a swath, and some points in open crowns. Look at the result before removing anything. For spikes in height within a cell, see the noise filter for photo clouds (sfm.filter-noise).`,
  tags: [
    "outliers",
    "noise",
    "sor",
    "clean",
    "denoise",
    "birds",
    "pysesa",
    "lidar",
    "statistical outlier removal",
    "classify_noise",
    "lasnoise",
    "point cloud",
  ],
  citations: [
    "Rusu et al. (2008): towards 3D point cloud based object maps for household environments.",
  ],
  params: {
    ...cloudParams({ needs: { map: "projected", heights: "own" } }),
    preset: p.choice({
      label: "Settings",
      help: "PySESA's are 15 neighbours, 2 standard deviations and 2 rounds.",
      options: { none: "As given below", pysesa: "Those of PySESA" },
      default: "none",
    }),
    neighbours: p.integer({
      label: "Neighbours",
      help: "How many of the nearest points to measure to.",
      unit: "points",
      min: 1,
      max: 1000,
      default: 10,
      ...byHand,
    }),
    sigmas: p.number({
      label: "Limit",
      help: "A lower limit finds more noise.",
      unit: "standard deviations",
      min: 0,
      default: 3,
      ...byHand,
    }),
    iterations: p.integer({
      label: "Rounds",
      help: "Each round measures again, without the noise found so far.",
      min: 1,
      max: 100,
      default: 1,
      advanced: true,
      ...byHand,
    }),
    remove: p.boolean({
      label: "Remove the noise",
      help: "Otherwise it is kept, as class 7.",
      default: false,
    }),
    ...cloudOutputParams,
  },
  values: {
    noise: { label: "Noise points", headline: true },
    points: { label: "Points written", headline: true },
    removed: { label: "Points removed" },
    thresholds: { label: "Limit of mean distance", unit: "m" },
  },
  outputs: {
    noise: {
      label: "Noise",
      kind: "vector",
      style: inColour("#e31a1c", { size: 5 }),
      show: true,
    },
    cloud: { label: "Cleaned cloud", ...CLOUD_OUTPUT },
  },
  inPieces: true,

  async run(params, context) {
    nameOutputs(context, cloudFileName(params), "noise.csv");
    const { cloud } = params;
    const survey = surveyPoints(cloud, context);
    const settings = params.preset === "pysesa" ? PYSESA : params;
    const rounds = await findNoise(cloud, settings, context, step(context, SURVEY_SHARE, 0.8));
    const { edit, table, histogram, counts } = noiseMarker(
      rounds,
      params.remove,
      context.output("noise.csv"),
    );
    const keepsAttributes = params.remove || hasAttribute(cloud, "classification");
    const marked = keepsAttributes ? cloud : withAttributes(cloud, [CLASSIFICATION]);
    const { path, points } = saveCloud(marked, params, context, {
      edit,
      feedback: step(context, 0.8, 1),
    });
    writePrjBeside(table.path, { crs: cloud.crs });
    const thresholds = rounds.map((round) => round.threshold);
    return {
      values: { points, removed: survey.points - points, noise: counts.noise, thresholds },
      outputs: { cloud: path, noise: table.close() },
      charts: [
        {
          title: "Mean distance to the neighbours",
          caption:
            "In the first round. Points that lie further right than the chart are noise too.",
          x: { label: "Mean distance", unit: "m" },
          y: { label: "Points" },
          series: [{ type: "histogram", ...histogram }],
          rules: thresholds.map((value, i) => ({
            axis: "x" as const,
            value,
            label: `limit ${i + 1}`,
          })),
        },
      ],
    };
  },
});
