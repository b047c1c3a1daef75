// GDAL, loaded on first use and set up to stay offline and within bounded memory.
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import type * as Gdal from "gdal-async";
import { preloadLibrary } from "../../native/preload.ts";
import { baseName } from "../common/paths.ts";
import { messageOf, Refusal } from "../common/errors.ts";
import { readBytes, requireFile } from "./system/files.ts";

export type { Gdal };

let loaded: typeof Gdal | undefined;
let loadingMs = 0;

/** How long loading took, which is start-up and no part of a tool's own time. */
export const gdalLoadingMs = () => loadingMs;

function findGdal(): { entry: string; binding?: string } {
  const entry = createRequire(import.meta.url).resolve("gdal-async");
  const target = `node-v${process.versions.modules}-${process.platform}-${process.arch}`;
  const binding = join(dirname(entry), "binding", target, "gdal.node");
  return existsSync(binding) ? { entry, binding } : { entry };
}

/**
 * A Linux system's own GDAL comes with over a hundred libraries. Here they load on another core,
 * while this one loads a tool's code. The GDAL that gdal-async bundles is quick without that.
 */
export function preloadGdal(): void {
  try {
    const { binding } = findGdal();
    const head = binding ? readBytes(binding, 0, 2 ** 19).toString("latin1") : "";
    const library = /libgdal\.so\.\d+/.exec(head)?.[0];
    if (!library) return;
    // To add a variable is unsafe while another thread reads them, but to change one is not.
    for (const name of ["TMPDIR", "TEMP", "TMP"]) process.env[name] ??= tmpdir();
    process.env.PROJ_NETWORK = "OFF";
    preloadLibrary({ name: Buffer.from(library) });
  } catch {
    // What is not installed is reported when it is needed.
  }
}

/**
 * Most of the time to load gdal-async goes to two packages that it hardly needs: an XML builder
 * for `wrapVRT`, which Thalweg never calls, and an installer, which it asks for one path. Entries in
 * Node's module cache stand in for them, where its files lie as expected.
 */
function requireGdal(): typeof Gdal {
  const { entry, binding } = findGdal();
  const require = createRequire(entry);
  if (binding) {
    const standIns = { "./wrapVRT": undefined, "@mapbox/node-pre-gyp": { find: () => binding } };
    for (const [name, exports] of Object.entries(standIns)) {
      require.cache[require.resolve(name)] ??= { exports, loaded: true } as NodeJS.Module;
    }
  }
  return require(entry) as typeof Gdal;
}

/** Loading takes about a tenth of a second, which tools that read only tables are spared. */
export function gdal(): typeof Gdal {
  if (loaded) return loaded;
  const started = performance.now();
  process.env.PROJ_NETWORK = "OFF";
  loaded = requireGdal();
  loaded.quiet();
  loaded.config.set("GDAL_CACHEMAX", "64");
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
  let cause = "";
  for (const name of drivers) {
    try {
      const dataset = gdal().drivers.get(name)?.open(path, "r", options);
      if (dataset) return dataset;
    } catch (error) {
      const message = messageOf(error).replaceAll(path, baseName(path));
      if (message && !/not recognized|Error opening dataset/i.test(message))
        cause ||= ` (${message})`;
    }
  }
  throw new Refusal(
    `${baseName(path)} cannot be read as ${noun}${cause}. It is damaged or of another kind: ` +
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

/** Closes a dataset that was written to. GDAL only notes a failed write, and would carry on. */
export function closeWritten(dataset: Gdal.Dataset): void {
  const errors = gdal() as { lastError: { level: number; message: string } | null };
  errors.lastError = null;
  dataset.flush();
  dataset.close();
  const failure = (gdal() as typeof errors).lastError;
  if (failure && failure.level >= gdal().CE_Failure) throw new Error(failure.message);
}
