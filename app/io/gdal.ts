// GDAL, loaded on first use and set up to stay offline and within bounded memory.
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import type * as Gdal from "gdal-async";
import { baseName } from "../common/paths.ts";
import { messageOf, Refusal } from "../common/errors.ts";
import { mayOwnHeader } from "./system/companions.ts";
import { requireFile } from "./system/files.ts";
import { refuseUnreadFormat } from "./unread-formats.ts";

export type { Gdal };

/** It says nothing of the file or CRS at hand, so whoever catches errors about those lets it pass. */
export class GdalNotLoaded extends Error {
  constructor(cause: unknown) {
    super(
      `Thalweg cannot load GDAL, with which it reads map files (${messageOf(cause).split("\n")[0]}). ` +
        "The fault is not in your data: install Thalweg again.",
      { cause },
    );
  }
}

/** For the decoded blocks of all rasters. */
export const BLOCK_CACHE_BYTES = 64 * 2 ** 20;

let loaded: typeof Gdal | undefined;
let loadingMs = 0;

/** How long loading took, which is start-up and no part of a tool's own time. */
export const gdalLoadingMs = () => loadingMs;

const requirePackage = createRequire(import.meta.url);

/** Where gdal-async keeps the data of the PROJ that it bundles. */
export const bundledProjFolder = () =>
  join(dirname(requirePackage.resolve("gdal-async")), "../deps/libproj/proj/data");

/**
 * gdal-async loads an installer to learn where its binary is, and an XML library for `wrapVRT`,
 * which Thalweg never calls. Their 200 files would double its time to load, so each has a stand-in.
 */
function requireGdal(): typeof Gdal {
  const entry = requirePackage.resolve("gdal-async");
  const { cache, resolve } = createRequire(entry);
  const { platform, arch, versions } = process;
  const binary = join(
    dirname(entry),
    `binding/node-v${versions.modules}-${platform}-${arch}/gdal.node`,
  );
  const standIns = {
    [resolve("@mapbox/node-pre-gyp")]: { find: () => binary },
    [resolve("./wrapVRT")]: {},
  };
  for (const [file, exports] of Object.entries(standIns))
    cache[file] = { exports, loaded: true } as NodeJS.Module;
  try {
    return requirePackage("gdal-async") as typeof Gdal;
  } finally {
    for (const file of Object.keys(standIns)) delete cache[file];
  }
}

/**
 * PostGIS, OSGeo4W and others set these for the whole computer, to data and plug-ins of their own
 * versions. Where gdal-async sees none as it loads, it turns its bundled GDAL to its own data.
 */
function loadOnItsOwn(): typeof Gdal {
  const names = ["PROJ_LIB", "PROJ_DATA", "GDAL_DATA", "GDAL_DRIVER_PATH"];
  const before = names.map((name) => [name, process.env[name]] as const);
  for (const name of names) delete process.env[name];
  process.env.GDAL_DRIVER_PATH = "disable";
  try {
    return requireGdal();
  } catch (error) {
    throw new GdalNotLoaded(error);
  } finally {
    delete process.env.GDAL_DRIVER_PATH;
    for (const [name, value] of before) if (value !== undefined) process.env[name] = value;
  }
}

/** Loading takes about a tenth of a second, which tools that read only tables are spared. */
export function gdal(): typeof Gdal {
  if (loaded) return loaded;
  const started = performance.now();
  process.env.PROJ_NETWORK = "OFF";
  loaded = loadOnItsOwn();
  // Read in one piece, a raw grid that is cut short would be filled up with zeros.
  loaded.config.set("GDAL_ONE_BIG_READ", "NO");
  loaded.quiet();
  loaded.config.set("GDAL_CACHEMAX", String(BLOCK_CACHE_BYTES));
  // Else the lost part of a JPEG that is cut short would be read as grey.
  loaded.config.set("GDAL_ERROR_ON_LIBJPEG_WARNING", "TRUE");
  // Else EPSG:4326 would have latitude first, and Gauss-Krüger zones northing first.
  loaded.config.set("OSR_DEFAULT_AXIS_MAPPING_STRATEGY", "TRADITIONAL_GIS_ORDER");
  loadingMs = performance.now() - started;
  return loaded;
}

/** Does something with some of GDAL's settings changed. */
export function withSettings<T>(settings: Record<string, string>, action: () => T): T {
  const { config } = gdal();
  const before = Object.keys(settings).map((key) => [key, config.get(key)] as const);
  for (const [key, value] of Object.entries(settings)) config.set(key, value);
  try {
    return action();
  } finally {
    for (const [key, value] of before) config.set(key, value);
  }
}

/** A TIFF is sound, but this build of GDAL lacks its compression. */
export class MissingCodec extends Error {
  constructor(readonly codec: string) {
    super(`GDAL lacks the compression ${codec}.`);
  }
}

/**
 * Opens a file with the first of the drivers that takes it. Drivers are always listed, since some
 * of GDAL's others follow a file's content to further files or to the network.
 */
export function openDataset(
  path: string,
  drivers: readonly string[],
  noun: string,
  options: string[] = [],
): Gdal.Dataset {
  requireFile(path);
  const available = gdal().drivers;
  let cause = "";
  for (const name of drivers) {
    if (name === "EHdr" && !mayOwnHeader(path)) continue;
    try {
      const dataset = available.get(name)?.open(path, "r", options);
      if (dataset) return dataset;
    } catch (error) {
      const message = messageOf(error).replaceAll(path, baseName(path));
      const codec = /missing codec (\w+)\.$/.exec(message)?.[1];
      if (codec) throw new MissingCodec(codec);
      if (message && !/not recognized|Error opening dataset/i.test(message))
        cause ||= ` (${message})`;
    }
  }
  refuseUnreadFormat(path);
  const verdict = cause ? "It is damaged or of another kind" : "Its format is not recognised";
  throw new Refusal(
    `${baseName(path)} cannot be read as ${noun}${cause}. ${verdict}: ` +
      "check that it is the right file and was copied whole, or export it again.",
  );
}

const resultSets = new WeakMap<Gdal.Dataset, Gdal.Layer[]>();

/**
 * The rows of a query. Never call `executeSQL` for rows yourself: gdal-async 3.12 takes a dataset's
 * lock to free a result, and waits for ever if the garbage collector does that during another call
 * on the dataset. So each result is held until the dataset is closed, and read to its end, which
 * frees its rows.
 */
export function queryRows(dataset: Gdal.Dataset, statement: string): Gdal.FeatureFields[] {
  const result = dataset.executeSQL(statement);
  if (!resultSets.get(dataset)?.push(result)) resultSets.set(dataset, [result]);
  const rows: Gdal.FeatureFields[] = [];
  for (let row = result.features.next(); row; row = result.features.next()) rows.push(row.fields);
  return rows;
}

/** GDAL only notes a failed write and would carry on, or throws it without its cause. */
export function checkWrites(action: () => void): void {
  const errors = gdal() as { lastError: { level: number; message: string } | null };
  const throwNoted = () => {
    const failure = errors.lastError;
    if (failure && failure.level >= gdal().CE_Failure) throw new Error(failure.message);
  };
  errors.lastError = null;
  try {
    action();
  } finally {
    throwNoted();
  }
}

export function closeWritten(dataset: Gdal.Dataset): void {
  checkWrites(() => {
    dataset.flush();
    dataset.close();
  });
}
