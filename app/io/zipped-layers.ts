// Layers in the zip in which they were downloaded. Each is unpacked into the cache, and read there
// with all the checks of its own format.
import fs from "node:fs";
import path from "node:path";
import { baseName, extensionOf } from "../common/paths.ts";
import { listed } from "../common/numbers.ts";
import { Refusal } from "../common/errors.ts";
import { cachedFact, cachedFolder } from "./cache.ts";
import { requireFile } from "./system/files.ts";
import { openZip } from "./zip.ts";

const VECTOR_ENDINGS = ["shp", "gpkg", "geojson", "kml", "gpx"];
const RASTER_ENDINGS = ["tif", "tiff", "asc", "rst", "sdat", "img", "bil", "flt"];
const PICTURE_ENDINGS = ["png", "jpg", "jpeg"];

/** For one layer with its companions. */
const MAX_UNPACKED_BYTES = 2 ** 32;
const MAX_COMPANIONS = 100;

export const isZip = (file: string) => extensionOf(file) === "zip";

/** The names in the archive of the files that are layers, in order. */
export function layersInZip(zip: string): { vectors: string[]; rasters: string[] } {
  requireFile(zip);
  const names = cachedFact(zip, "names in the zip", () => openZip(zip).map(({ name }) => name))
    // macOS adds a "._" file of its own for each one.
    .filter((name) => !baseName(name).startsWith("._"))
    .sort();
  const [vectors, rasters, pictures] = [VECTOR_ENDINGS, RASTER_ENDINGS, PICTURE_ENDINGS].map(
    (endings) => names.filter((name) => endings.includes(extensionOf(name))),
  );
  // A picture beside other data is their preview.
  return { vectors, rasters: rasters.length + vectors.length > 0 ? rasters : pictures };
}

/** Unpacks a file with those of the same name and other endings, and gives its path. */
export function unzipLayer(zip: string, member: string): string {
  const prefix = member.slice(0, member.lastIndexOf(".") + 1);
  // An entry's folders are dropped, so that nothing lands outside the cache.
  const fileName = (name: string) => baseName(name).replace(/[<>:"|?*\p{Cc}]/gu, "_");
  const unpack = (target: string) => {
    const parts = openZip(zip).filter(
      ({ name }) => name.startsWith(prefix) && /^[\w.]+$/.test(name.slice(prefix.length)),
    );
    const bytes = parts.reduce((sum, { size }) => sum + size, 0);
    if (bytes > MAX_UNPACKED_BYTES || parts.length > MAX_COMPANIONS) {
      throw new Refusal(
        `${baseName(member)} in ${baseName(zip)} is over the limit for a zipped layer, which is 4 GB in ${MAX_COMPANIONS} files. Unpack it first.`,
      );
    }
    for (const part of parts) fs.writeFileSync(path.join(target, fileName(part.name)), part.read());
  };
  return path.join(cachedFolder([zip], unpack, member), fileName(member));
}

export function noLayerInZip(zip: string, sought: string): Refusal {
  return new Refusal(
    `${baseName(zip)} is a ZIP archive with no ${sought} in it. Unpack it, and choose the file that you need.`,
  );
}

/** The path of the archive's one raster. */
export function unzipRaster(zip: string): string {
  const { rasters } = layersInZip(zip);
  if (rasters.length === 0) throw noLayerInZip(zip, "raster");
  if (rasters.length === 1) return unzipLayer(zip, rasters[0]);
  throw new Refusal(
    `${baseName(zip)} holds ${rasters.length} rasters: ${listed(rasters.map(baseName))}. Unpack it, and choose among them.`,
  );
}
