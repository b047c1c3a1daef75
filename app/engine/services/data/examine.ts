// What a file that the user adds holds.
import fs from "node:fs";
import { DATA_KINDS, EXTENSIONS, type DataKind } from "../../../contract/data.ts";
import { baseName, extensionOf, stem } from "../../../common/paths.ts";
import { counted } from "../../../common/numbers.ts";
import { messageOf, Refusal } from "../../../common/errors.ts";
import type { Finding, Offer } from "../../../contract/services/data.ts";
import { openCloud } from "../../../io/cloud/index.ts";
import { MAIN_FILES, mainFilesOf } from "../../../io/system/companions.ts";
import { requirePath } from "../../../io/system/files.ts";
import { RasterFile } from "../../../io/raster/index.ts";
import { rasterFilesIn } from "../../../io/raster/tile-list.ts";
import { isStoredSurface, sniffSurface } from "../../../io/surface/index.ts";
import { refuseUnreadFormat } from "../../../io/unread-formats.ts";
import { isZip, layersInZip, noLayerInZip } from "../../../io/zipped-layers.ts";
import { openVector } from "../../../io/vector/index.ts";
import { ENGINE_KINDS } from "../layer-kinds.ts";
import { holdsResults, joinResults } from "./mesh-files.ts";

const whole = (file: string, kind: DataKind): Offer => ({
  name: stem(file),
  source: { kind, path: file },
});

function rasterOffer(file: string): Offer {
  using raster = new RasterFile(file);
  const about = `raster of ${raster.grid.columns} × ${raster.grid.rows} cells`;
  return { ...whole(file, isStoredSurface(raster) ? "surface" : "raster"), about };
}

async function vectorOffers(file: string): Promise<Offer[]> {
  const first = await openVector(file);
  if (first.layers.length <= 1) return [whole(file, "vector")];
  const offers: Offer[] = [];
  for (const layer of first.layers) {
    const { count, geometry } = layer === first.layer ? first : await openVector(file, { layer });
    if (count === 0) continue;
    const noun = { mixed: "feature", none: "row" }[geometry as string] ?? geometry;
    // The layer that is read by default is not named, so that every tool can take it.
    const source = { kind: "vector" as const, path: file, ...(layer !== first.layer && { layer }) };
    offers.push({ name: layer, source, about: counted(count, noun) });
  }
  return offers.length > 1
    ? offers
    : [{ ...(offers[0] ?? whole(file, "vector")), name: stem(file) }];
}

/** It may hold vector layers, a raster, or both. */
async function packageOffers(file: string): Promise<Offer[]> {
  const tries = [vectorOffers(file), (async () => [rasterOffer(file)])()];
  const found = await Promise.allSettled(tries);
  const offers = found.flatMap((each) => (each.status === "fulfilled" ? each.value : []));
  return offers.length > 0 ? offers : tries[0];
}

async function zipOffers(file: string): Promise<Offer[]> {
  const { vectors, rasters } = layersInZip(file);
  if (vectors.length + rasters.length === 0) throw noLayerInZip(file, "raster or vector layer");
  return [
    ...(rasters.length > 0 ? [rasterOffer(file)] : []),
    ...(vectors.length > 0 ? await vectorOffers(file) : []),
  ];
}

/** A folder that holds no rasters is taken for one too. What cannot be opened is refused. */
export async function isCloud(file: string): Promise<boolean> {
  const isNamedSo = ["las", "laz", "ply", "ptx"].includes(extensionOf(file));
  if (!isNamedSo && !requirePath(file).isDirectory()) return false;
  await openCloud(file);
  return true;
}

async function find(file: string): Promise<Finding> {
  const ending = extensionOf(file);
  const layers = (offers: Offer[]): Finding => ({ path: file, type: "layers", offers });
  const isFolder = requirePath(file).isDirectory();
  const holdsClouds = isFolder && fs.readdirSync(file).some((name) => /\.la[sz]$/i.test(name));
  if (isFolder && !holdsClouds && rasterFilesIn(file).length > 0)
    return layers([rasterOffer(file)]);
  for (const kind of DATA_KINDS) {
    if (await ENGINE_KINDS[kind].recognises?.(file)) return layers([whole(file, kind)]);
  }
  if (ending === "gpkg") return layers(await packageOffers(file));
  refuseUnreadFormat(file);
  const format = sniffSurface(file);
  if (format === "raster" && isZip(file)) return layers(await zipOffers(file));
  if (format !== "raster" && format !== "text") return { path: file, type: "instrument" };
  if ([...EXTENSIONS.table, "xyz", "xls"].includes(ending)) return { path: file, type: "table" };
  if (EXTENSIONS.vector.includes(ending)) return layers(await vectorOffers(file));
  if (EXTENSIONS.raster.includes(ending) || format === "raster") return layers([rasterOffer(file)]);
  const main = MAIN_FILES[ending]?.[0];
  throw new Refusal(
    main
      ? `${baseName(file)} is only a part of some data. Add it together with its .${main} file.`
      : `${baseName(file)} is not of a kind that Thalweg reads. Export it as GeoTIFF, GeoPackage, LAS or CSV.`,
  );
}

/** A tool that reads many formats asks for a table's preview of whatever file it is given. */
export function requireNoGrid(file: string): void {
  const format = sniffSurface(file);
  const isRaster = format === "raster" && EXTENSIONS.raster.includes(extensionOf(file));
  if (isRaster || (format !== "raster" && format !== "text")) {
    throw new Refusal(`${baseName(file)} is not a table, so the settings for tables do not apply.`);
  }
}

export async function examine(paths: string[], meshes: string[] = []): Promise<Finding[]> {
  const findings: Finding[] = [];
  const files = [...new Set(paths.map((given) => mainFilesOf(given)[0] ?? given))];
  // Results come last, when the meshes that they may join are known.
  const results: string[] = [];
  for (const file of files) if (await holdsResults(file).catch(() => false)) results.push(file);
  for (const file of [...files.filter((each) => !results.includes(each)), ...results]) {
    const refused = (error: unknown): Finding => ({
      path: file,
      type: "refused",
      message: messageOf(error),
    });
    const finding = results.includes(file) ? joinResults(file, findings, meshes) : find(file);
    const found = await finding.catch(refused);
    if (found) findings.push(found);
  }
  return findings;
}
