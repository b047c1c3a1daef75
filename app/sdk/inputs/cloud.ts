// A point cloud as a tool receives it: checked, on the map and in the unit of height that it needs.
import { step, type Feedback } from "../../common/feedback.ts";
import type { Source } from "../../contract/data.ts";
import { asMoved, editBlocks, heightUnitOf, isSurveyed, mainExtent } from "../../io/cloud/index.ts";
import { openCloud, straysOf, surveyCloud, verticalDatumOf } from "../../io/cloud/index.ts";
import { UnpackedLaz, verticalIn, withoutStrays, XYZ } from "../../io/cloud/index.ts";
import type { Cloud, OpenCloudOptions } from "../../io/cloud/index.ts";
import { transformerOnto } from "../../io/crs/transform.ts";
import { horizontalCrs } from "../../io/crs/vertical.ts";
import { crsParam, POINT_TABLE_FILLS, pointTableParams } from "../common-params.ts";
import { p } from "../params.ts";
import { checkCover } from "./cover.ts";
import { GapTally, isGapCode } from "./gap-codes.ts";
import { convertHeights } from "./heights.ts";
import {
  type Heights,
  opened,
  resolveUse,
  sourceOf,
  type InputContext,
  type InputOptions,
  type Placed,
  type Scope,
  type Use,
} from "./input.ts";
import { checkMap } from "./map.ts";
import { warnOfStrays } from "./points.ts";

export interface CloudInput extends Cloud, Placed {
  /** As they were given, for a next step. */
  paths: string[];
  /** Of the first path, for a layer that shows this input beside the result. */
  source: Source;
  heights: Heights;
}

export interface CloudReading {
  /**
   * Leaves stray points out, for a tool that writes no cloud. The cloud is then surveyed on opening,
   * as a tool that grids or tiles it does anyway. Otherwise they stay, and are warned of if the tool
   * surveys the cloud. `mainExtent` and `gridOver` never count them.
   */
  dropStrays?: boolean;
}

/** The share of a run's progress that finding the points takes. */
export const SURVEY_SHARE = 0.15;

export const surveyWithProgress = (cloud: Cloud, feedback: Feedback) =>
  surveyCloud(cloud, step(feedback, 0, SURVEY_SHARE, "Finding where the points lie"));

export function heightsOfCloud(cloud: Pick<Cloud, "crs" | "vertical">): Heights {
  const unit = heightUnitOf(cloud);
  return { unit, symbol: unit?.symbol ?? "m", datum: verticalDatumOf(cloud) };
}

/** Reads again only the blocks whose bounds show that they may hold a gap code. */
function findGapCodes(cloud: Cloud) {
  const spreads = surveyCloud(cloud).blocks;
  const suspect = [...spreads.keys()].filter(
    (block) => spreads[block].bounds[2] <= -9999 || spreads[block].bounds[5] >= 1e38,
  );
  const tally = new GapTally();
  const affected = new Set<number>();
  for (const block of suspect) {
    const [batch] = cloud.batches({ blocks: [block], attributes: ["z"] });
    for (const code of batch.column("z").filter(isGapCode)) {
      tally.add(code);
      affected.add(block);
    }
  }
  return { tally, affected };
}

function withoutGapCodes(cloud: Cloud, feedback: Feedback): Cloud {
  surveyWithProgress(cloud, feedback);
  const { tally, affected } = findGapCodes(cloud);
  if (affected.size === 0) return cloud;
  tally.warn(cloud.name, "point", feedback);
  return editBlocks(cloud, ["z"], (batch, block) => {
    if (!affected.has(block)) return batch;
    const z = batch.column("z");
    return batch.where((i) => !isGapCode(z[i]));
  });
}

function reportStrays(cloud: Cloud, isKept: boolean, feedback: Feedback): void {
  const shown = (value: number) => Number(value.toPrecision(12));
  const described = straysOf(cloud).list.map(
    ({ index, x, y }) => `point ${index + 1} (${shown(x)}, ${shown(y)})`,
  );
  warnOfStrays(cloud.name, described, isKept, feedback);
}

function ontoMap(cloud: Cloud, other: Placed, feedback: Feedback): Cloud {
  const crs = horizontalCrs(other.crs);
  const transformer = transformerOnto(cloud.crs, crs, cloud.name, feedback);
  if (!transformer) return { ...cloud, crs: cloud.crs ?? crs };
  const moved = editBlocks(cloud, XYZ, (batch) => {
    const [x, y] = [batch.column("x").slice(), batch.column("y").slice()];
    transformer.coordinates(x, y);
    return batch.with({ x, y });
  });
  const files = cloud.files.map((file) => ({ ...file, octree: undefined, grid: undefined }));
  const vertical = cloud.vertical ?? verticalIn(heightUnitOf(cloud));
  return asMoved({ ...moved, files }, { crs, vertical });
}

function scaleHeights(cloud: Cloud, factor: number, { unit }: Heights): Cloud {
  if (factor === 1) return cloud;
  const scaled = editBlocks(cloud, ["z"], (batch) =>
    batch.with({ z: batch.column("z").map((z) => z * factor) }),
  );
  return asMoved(scaled, { crs: cloud.crs, vertical: verticalIn(unit, cloud.vertical) });
}

/** Such a file is read whole on opening, so its survey is quick. */
const isHeldWhole = (cloud: Cloud) =>
  cloud.files.every(({ path }) => !/\.(la[sz]|ply)$/i.test(path));

/** For a cloud that no parameter names, or whose parameter takes several kinds of data. */
export async function openCloudInput(
  paths: string[],
  options: OpenCloudOptions,
  use: Use & CloudReading,
  context: InputContext,
): Promise<CloudInput> {
  const crsOf = (path: string) => options.crs ?? context.declaredCrs(path);
  const unpacked = context.forDialog ? undefined : new UnpackedLaz();
  context.afterRun(() => unpacked?.close());
  const stored = await openCloud(paths, { ...options, crsOf, unpacked }, context);
  const { name } = stored;
  checkMap({ name, crs: use.with?.crs ?? stored.crs }, use, context);

  const seeksGaps = use.heights && (use.dropStrays || isHeldWhole(stored));
  let cloud = seeksGaps ? withoutGapCodes(stored, context) : stored;
  if (use.dropStrays) {
    surveyWithProgress(cloud, context);
    reportStrays(cloud, false, context);
    cloud = withoutStrays(cloud);
  }
  if (use.with) cloud = ontoMap(cloud, use.with, context);
  let heights = heightsOfCloud(stored);
  if (use.heights) {
    const conversion = convertHeights(stored, cloud.crs, use, context, heights);
    if (conversion.heights.unit) heights = conversion.heights;
    cloud = scaleHeights(cloud, conversion.factor, heights);
  }
  const input: CloudInput = {
    ...cloud,
    heights,
    paths,
    source: { kind: "cloud", path: paths[0], crs: crsOf(paths[0]) },
    footprint: () => (surveyWithProgress(cloud, context).points > 0 ? mainExtent(cloud) : null),
  };
  checkCover(input, use, context);
  context.afterRun(() => {
    if (use.dropStrays || !isSurveyed(input)) return;
    reportStrays(input, true, context);
    if (!use.heights || seeksGaps) return;
    const cure = 'leave them out under "Keep points where", as in z > -9999';
    findGapCodes(input).tally.warn(name, "point", context, cure);
  });
  return input;
}

export const CLOUD_KINDS = ["cloud", "folder", "vector", "raster"] as const;

export interface CloudOptions extends InputOptions, CloudReading {
  /** For a tool's second cloud, to which `cloudReadingParams` do not apply. */
  plain?: boolean;
  /** In place of `needs.map`, for a tool that measures only with some of its settings. */
  mapFor?(stored: Scope["stored"]): Use["map"];
}

const fillsOf = ({ plain, fills }: CloudOptions) => fills ?? (plain ? {} : POINT_TABLE_FILLS);

async function openDeclared(paths: string[], options: CloudOptions, scope: Scope) {
  const fills = fillsOf(options);
  const reading: OpenCloudOptions = {
    ...sourceOf("cloud", paths[0], { fills }, scope),
    // The layer's own is looked up for each path.
    crs: scope.stored<string>(fills.crs),
    filter: options.plain ? undefined : scope.stored<string>("filter"),
    salvage: scope.stored<boolean>("salvage"),
  };
  const use = { ...(await resolveUse(options.needs, scope)), dropStrays: options.dropStrays };
  if (options.mapFor) use.map = options.mapFor(scope.stored);
  return openCloudInput(paths, reading, use, scope.context);
}

/** Files or folders that are read as one cloud. An optional one may be an empty list. */
export const cloudInput = <const O extends CloudOptions>(options: O) => {
  const item = p.path(CLOUD_KINDS, {
    label: "Point cloud",
    fills: fillsOf(options),
    role: options.role,
  });
  const list = p.list(item, { ...options, single: true, minLength: options.optional ? 0 : 1 });
  return opened(list, (paths, scope) =>
    // An optional input may be absent in any case, so its type allows for this.
    paths.length > 0 ? openDeclared(paths, options, scope) : (undefined as never),
  );
};

export const filterOptions = {
  label: "Keep points where",
  help: "A condition on attributes, such as: classification in (2, 9) and z < 350",
  placeholder: "classification == 2",
  editor: "expression",
  expression: { over: "points" },
} as const;

/** How to read the input named by `of`. */
export const cloudReadingParams = (of: string) => ({
  filter: p.text({
    ...filterOptions,
    expression: { over: "points", of },
    optional: true,
    advanced: true,
  }),
  crs: crsParam,
  ...pointTableParams(of),
  salvage: p.boolean({
    label: "Salvage a truncated file",
    help: "Reads the whole points of a LAS or LAZ file that was cut short.",
    default: false,
    advanced: true,
  }),
});

/** A tool's main input, `cloud`, and how to read it. */
export const cloudParams = (
  options: Partial<Pick<CloudOptions, "label" | "help" | "needs" | "dropStrays" | "mapFor">>,
) => ({
  cloud: cloudInput({
    label: "Point cloud",
    help: "A LAS, LAZ, PLY or text file, or a folder of tiles, which is read as one cloud.",
    ...options,
  }),
  ...cloudReadingParams("cloud"),
});

/** A cloud in memory as the input of a chained tool, in place of the file that it was written to. */
export function heldCloud(cloud: Cloud, path: string): CloudInput {
  return {
    ...cloud,
    heights: heightsOfCloud(cloud),
    paths: [path],
    source: { kind: "cloud", path },
    footprint: () => mainExtent(cloud),
  };
}
