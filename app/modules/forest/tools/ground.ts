import { step } from "../../../common/feedback.ts";
import { p } from "../../../sdk/params.ts";
import { defineTool, nameOutputs } from "../../../sdk/tool.ts";
import { blocksByFile, flatExtent, hasAttribute, joinBounds } from "../../../io/cloud/index.ts";
import { straysOf, unitsOf, withAttributes } from "../../../io/cloud/index.ts";
import type { Cloud, Edit } from "../../../io/cloud/index.ts";
import {
  BY_CLASS,
  CLASSIFICATION,
  cloudOutputParams,
  fileOrFolderName,
} from "../../../sdk/clouds/index.ts";
import { cloudParams, firstFile, folderOutput } from "../../../sdk/clouds/index.ts";
import { keepPointValues, pointValuesOf, saveFileByFile } from "../../../sdk/clouds/index.ts";
import { suggestLengths, toProposals } from "../../../sdk/clouds/index.ts";
import type { PointValues } from "../../../sdk/clouds/index.ts";
import { counted } from "../../../common/numbers.ts";
import {
  FILTER_CITATIONS,
  filterDefaults,
  filterParams,
  FILTERS,
} from "../methods/filters/index.ts";
import { agreementOf, confusionChart, Section, type Confusion } from "../display/ground-charts.ts";
import { groundFinder } from "../stand/ground.ts";
import { IGNORED } from "../stand/marks.ts";
import { STAND_NEEDS, standParams } from "../params.ts";
import { PIECES_DONE, Stand } from "../stand/stand.ts";

const UNCLASSIFIED = 1;
const GROUND = 2;
const WATER = 9;

const params = {
  ...standParams,
  // Stray points stay in the written cloud.
  ...cloudParams({ needs: STAND_NEEDS }),
  method: p.choice({
    label: "Filter",
    help: "SMRF errs least, in forest and in towns. Kraus and Pfeifer takes roofs for ground.",
    options: FILTERS,
    default: "smrf",
  }),
  ...filterParams("method"),
  ...cloudOutputParams,
};

/** A section runs through this file, since the middle of a collection may be unflown. */
function fullestFile(cloud: Cloud) {
  const { blocks } = straysOf(cloud).rest;
  const files = Array.from(blocksByFile(cloud), ([file, own]) => ({
    file,
    points: own.reduce((sum, block) => sum + blocks[block].points, 0),
    bounds: joinBounds(own.map((block) => blocks[block].bounds)),
  }));
  return files.reduce((fullest, each) => (each.points > fullest.points ? each : fullest));
}

/** Sets the classes while the cloud is written, and compares them with the former ones. */
function classifier({ cloud, marker, units }: Stand, found: PointValues) {
  const confusion: Confusion = [0, 0, 0, 0];
  const water = { turned: 0 };
  const { file, points, bounds } = fullestFile(cloud);
  const section = new Section(flatExtent(bounds), points, units);
  const edit: Edit = (batch, block) => {
    const [ground, marks] = [found(block, batch.count), marker.mark(batch)];
    const classification = batch.find("classification")?.slice() ?? new Float64Array(batch.count);
    for (let i = 0; i < marks.length; i++) {
      if (marks[i] === IGNORED) continue;
      const was = classification[i] === GROUND;
      const is = ground[i] === 1;
      confusion[(was ? 2 : 0) + (is ? 1 : 0)]++;
      if (is && classification[i] === WATER) water.turned++;
      if (is || was) classification[i] = is ? GROUND : UNCLASSIFIED;
    }
    if (cloud.blocks[block].file === file) section.add(batch, (i) => ground[i] === 1);
    return batch.with({ classification });
  };
  return { edit, confusion, section, water };
}

const withClasses = (part: Cloud) =>
  hasAttribute(part, "classification") ? part : withAttributes(part, [CLASSIFICATION]);

export const ground = defineTool({
  id: "forest.ground",
  title: "Find the ground",
  summary: "Tells the ground points of a lidar cloud from vegetation and buildings.",
  help: `Ground gets class 2. A point that was class 2 and is not found gets class 1, and all else stays. Water (class 9) is usually found as ground, with a warning: add 9 to the classes to ignore to keep it. The file's classes have no influence, but the result is compared with them. A folder of tiles gives a folder of tiles, with no seams between them.

SMRF and Zhang's filter shave ever wider objects off the lowest points. If roofs or closed crowns are left, widen the largest window. If ridges and banks are cut off, raise the slope. Kraus and Pfeifer's filter lets a surface sink through the points, and suits only forest with some ground in every cell.

Check the result in a bare-earth model, whose shading shows what was missed. Remove low noise first, with Find noise (cloud.noise).`,
  tags: [
    "classify",
    "bare earth",
    "smrf",
    "pmf",
    "zhang",
    "kraus",
    "lasground",
    "lidar",
    "ground classification",
    "classify_ground",
    "ground filter",
    "progressive morphological filter",
    "remove vegetation",
  ],
  citations: FILTER_CITATIONS,
  params,
  values: {
    ground: { label: "Ground points", headline: true },
    points: { label: "All points", headline: true },
    "agreement.typeI": { label: "Former ground rejected (type I)", unit: "%", decimals: 2 },
    "agreement.typeII": { label: "Other points accepted (type II)", unit: "%", decimals: 2 },
    "agreement.totalError": { label: "Points that differ", unit: "%", decimals: 2 },
    "agreement.kappa": { label: "Kappa", unit: "%", decimals: 2 },
  },
  outputs: { cloud: { label: "Classified cloud", kind: "cloud", style: BY_CLASS, show: true } },
  inPieces: true,

  async suggest(given) {
    const cloud = await firstFile(given);
    const defaults = filterDefaults(given.method ?? "smrf", unitsOf(cloud ?? { crs: null }));
    return { ...(await suggestLengths(params)(given)), ...toProposals(defaults) };
  },

  async run(given, context) {
    const stand = new Stand(given, context);
    nameOutputs(context, fileOrFolderName(stand.cloud, given, "ground"));
    const finder = groundFinder(stand, given.method, given);
    const pieces = await stand.run(stand.plan(finder.reach), (job) => {
      const points = stand.load(job);
      const values = new Float64Array(finder.find(job, points));
      for (let i = 0; i < values.length; i++) values[i] ||= NaN;
      return { runs: keepPointValues(job, points, values) };
    });
    const { edit, confusion, section, water } = classifier(stand, pointValuesOf(pieces));
    const { path, points } = saveFileByFile(stand.cloud, given, context, {
      name: "ground",
      edit,
      recycles: true,
      describe: withClasses,
      feedback: step(context, PIECES_DONE, 1),
    });
    const [found, agreement] = [confusion[1] + confusion[3], agreementOf(confusion)];
    if (found === 0) context.warn(finder.noGround().message);
    if (water.turned > 0) {
      context.warn(
        `${counted(water.turned, "point")} of water (class 9) in ${stand.cloud.name} became ground (class 2), since a filter cannot tell the two apart. To keep them as water, add 9 to "Classes to ignore".`,
      );
    }
    const next = { cloud: [path], ground: "classes" };
    return {
      values: { points, ground: found, agreement },
      outputs: { cloud: stand.cloud.isCollection ? folderOutput(path, given) : path },
      charts: [...section.charts(), ...(agreement ? [confusionChart(confusion)] : [])],
      next: [
        { label: "Make the bare-earth model", tool: "forest.terrain", params: next },
        { label: "Map the canopy", tool: "forest.canopy", params: next },
      ],
    };
  },
});
