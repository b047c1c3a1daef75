// The one way to open a cloud: a file of any kind, a folder of tiles, or a list of either.
import fs from "node:fs";
import path from "node:path";
import type { Source } from "../../contract/data.ts";
import { baseName } from "../../common/paths.ts";
import { Refusal } from "../../common/errors.ts";
import { silent, type Feedback } from "../../common/feedback.ts";
import { parseExpression } from "../../math/expression/index.ts";
import { EPSILON } from "../../math/grid/grid.ts";
import { declaredCrs, epsilonOf, metresPerUnit } from "../crs/crs.ts";
import { requirePath } from "../system/files.ts";
import { isStandard, XYZ } from "./attributes.ts";
import { joinBounds, type Batch, type Bounds } from "./batch.ts";
import { blocksByFile, hasAttribute } from "./cloud.ts";
import type { Cloud, CloudDescription, CloudFile, ReadOptions } from "./cloud.ts";
import { describeFiles } from "./collection.ts";
import { openLas } from "./las/read.ts";
import { openPly } from "./ply-read.ts";
import type { UnpackedLaz } from "./unpacked.ts";
import { parseCloudCrs } from "./wkt.ts";

/** A `Source`, or a tool's parameters, can be passed as it is. */
export interface OpenCloudOptions extends Omit<Source, "kind" | "path"> {
  /** Only points for which this expression is true are read. */
  filter?: string;
  /** Reads the whole points of a truncated LAS or LAZ file. */
  salvage?: boolean;
  /** Where LAZ files keep the chunks that are to be read `again`. */
  unpacked?: UnpackedLaz;
  /** The declared CRS of each given file or folder, in place of the one `crs` for all. */
  crsOf?(path: string): string | undefined;
}

/** The LAS and LAZ files directly in a folder, by name. */
export function cloudFilesIn(folder: string): string[] {
  // macOS leaves a "._" file of its own beside each one on a foreign disk.
  const names = fs.readdirSync(folder).filter((name) => /^(?!\._).*\.la[sz]$/i.test(name));
  const files = names.sort().map((name) => path.join(folder, name));
  const found = files.filter((file) => !requirePath(file).isDirectory());
  if (found.length > 0) return found;
  throw new Refusal(
    `The folder ${baseName(folder)} holds no .las or .laz file. Choose the folder that the tiles lie directly in.`,
    "cloud",
  );
}

async function openFile(file: string, options: OpenCloudOptions, feedback: Feedback) {
  if (/\.la[sz]$/i.test(file)) return openLas(file, options, feedback);
  if (/\.ply$/i.test(file)) return openPly(file, feedback);
  const { openForeign } = await import("./foreign.ts");
  return openForeign(file, { ...options, crs: undefined }, feedback);
}

/** Without a CRS a file is taken to be in metres, whatever unit it states for its heights. */
function declare(file: CloudFile, text: string | undefined, feedback: Feedback): CloudFile {
  if (text === undefined) return file.crs === null ? { ...file, vertical: undefined } : file;
  const given = parseCloudCrs(text);
  const crs = declaredCrs(file.crs, given.crs, file.name, feedback);
  // The file's heights stand if only its horizontal CRS was missing or wrong, in the same unit.
  const sameUnit = file.crs === null || Object.is(metresPerUnit(file.crs), metresPerUnit(crs));
  const vertical = given.vertical ?? (sameUnit ? file.vertical : undefined);
  return { ...file, crs, vertical };
}

function warnOfHeaderBounds({ name, las }: CloudFile, found: Bounds, feedback: Feedback): void {
  if (!las?.stored || !las.lattice || found[0] > found[3]) return;
  const { stored, lattice } = las;
  const isNear = (bound: number, i: number) =>
    Math.abs(bound - stored.bounds[i]) <= Math.abs(lattice.scale[i % 3]) + EPSILON;
  if (found.every(isNear)) return;
  feedback.warn(`The header bounds of ${name} are wrong. Those of its points are used instead.`);
}

/** Checks the header's bounds on the way, whenever all coordinates of a file are read. */
function* readFile(file: CloudFile, blocks: number[], options: ReadOptions) {
  const { attributes, again, feedback } = options;
  const hasAll = XYZ.every((name) => attributes?.includes(name) ?? true);
  const checks = feedback && file.las && hasAll && blocks.length === file.blockPoints.length;
  const found: Bounds[] = [];
  for (const batch of file.read(blocks, attributes, again)) {
    if (checks) found.push(batch.bounds());
    yield batch;
  }
  if (checks) warnOfHeaderBounds(file, joinBounds(found), feedback);
}

/** Gives a file's points the attributes that only the other files of its collection have. */
function completer(file: CloudFile, whole: CloudDescription): (batch: Batch) => Batch {
  const absent = whole.attributes.filter(({ name }) => !hasAttribute(file, name));
  if (absent.length === 0) return (batch) => batch;
  return (batch) => {
    const [zeros, blanks] = [0, NaN].map((value) => new Float64Array(batch.count).fill(value));
    const columns = absent.map(({ name }) => [name, isStandard(name) ? zeros : blanks]);
    return batch.with(Object.fromEntries(columns));
  };
}

function cloudOfFiles(
  description: CloudDescription,
  files: CloudFile[],
  isCollection: boolean,
  { filter: text }: OpenCloudOptions,
): Cloud {
  const names = description.attributes.map(({ name }) => name);
  const settings = { tolerance: epsilonOf(description.crs), parameter: "filter" };
  const filter = text?.trim() ? parseExpression(text, names, settings) : undefined;
  const skipsBuffer = isCollection && names.includes("buffer");
  const needed = [...(filter?.names ?? []), ...(skipsBuffer ? ["buffer"] : [])];
  const blocks = files.flatMap((each, file) =>
    each.blockPoints.map((points) => ({ file, points })),
  );
  const firstBlocks = new Map([...blocksByFile({ blocks })].map(([file, own]) => [file, own[0]]));

  function choose(batch: Batch): Batch {
    if (skipsBuffer) {
      const buffer = batch.column("buffer");
      batch = batch.where((i) => buffer[i] !== 1);
    }
    if (!filter) return batch;
    const inputs = Object.fromEntries(filter.names.map((name) => [name, batch.column(name)]));
    const passes = filter.evaluate(inputs, batch.count);
    return batch.where((i) => Boolean(passes[i]));
  }

  return {
    ...description,
    files,
    isCollection,
    blocks,
    selection: JSON.stringify([filter ? [text, settings.tolerance] : null, skipsBuffer]),
    *batches({ blocks: chosen, attributes, again, feedback } = {}) {
      let done = 0;
      for (const [file, own] of blocksByFile({ blocks }, chosen)) {
        const complete = completer(files[file], description);
        const local = own.map((block) => block - firstBlocks.get(file)!);
        const options = { attributes: attributes && [...attributes, ...needed], again, feedback };
        for (const batch of readFile(files[file], local, options)) {
          yield choose(complete(batch));
          feedback?.progress(++done / (chosen ?? blocks).length);
        }
      }
    },
  };
}

/** Only headers are read here, except of text, rasters and layers, which are read once and kept. */
export async function openCloud(
  input: string | readonly string[],
  options: OpenCloudOptions = {},
  feedback: Feedback = silent,
): Promise<Cloud> {
  const given = typeof input === "string" ? [input] : input;
  const isFolder = (each: string) => requirePath(each).isDirectory();
  const files: CloudFile[] = [];
  for (const each of given) {
    const crs = options.crsOf?.(each) ?? options.crs;
    for (const file of isFolder(each) ? cloudFilesIn(each) : [each]) {
      files.push(declare(await openFile(file, options, feedback), crs, feedback));
    }
  }
  const name = given.length === 1 ? baseName(given[0]) : `The collection of ${files.length} files`;
  const isCollection = given.length > 1 || isFolder(given[0]);
  return cloudOfFiles(describeFiles(name, files, feedback), files, isCollection, options);
}

/** One file of a collection, with its own layout, and the collection's CRS and filter. */
export function fileOfCloud(cloud: Cloud, file: number): Cloud {
  const own = blocksByFile(cloud).get(file) ?? [];
  const { name, attributes, las } = cloud.files[file];
  return {
    ...{ ...cloud, name, attributes, las, files: [cloud.files[file]], isCollection: false },
    blocks: own.map((block) => ({ ...cloud.blocks[block], file: 0 })),
    batches: (options = {}) =>
      cloud.batches({ ...options, blocks: options.blocks?.map((block) => own[block]) ?? own }),
  };
}
