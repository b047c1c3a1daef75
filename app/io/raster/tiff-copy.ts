// Where GDAL lacks a TIFF's compression, it reads a cached copy whose blocks are packed with Deflate.
// All tags stay as they are, so the position, no-data value, masks and overviews are GDAL's to read.
import fs from "node:fs";
import path from "node:path";
import zlib from "node:zlib";
import { messageOf, Refusal } from "../../common/errors.ts";
import { baseName } from "../../common/paths.ts";
import { cachedFolder } from "../cache.ts";
import { companionsOf } from "../system/companions.ts";
import { readBytes } from "../system/files.ts";
import { decodeBlock, LERC, UnsupportedCompression, ZSTD } from "./tiff-codecs.ts";
import { TAGS, TiffEditor } from "./tiff-editor.ts";

const DEFLATE = 8;

/** Repacks the ZSTD and LERC images of a file, in place. */
export function repackTiff(file: string): void {
  using tiff = new TiffEditor(file);
  // A cloud-optimised file begins with promises about its layout, which will no longer hold.
  const promises = readBytes(file, 0, 64).indexOf("GDAL_STRUCTURAL_METADATA");
  if (promises >= 0) tiff.write(promises, Buffer.alloc(4));
  for (const entries of tiff.directories()) {
    const valuesOf = (tag: number) => tiff.values(entries.get(tag));
    const [compression] = valuesOf(TAGS.compression);
    if (compression !== ZSTD && compression !== LERC) continue;
    const layout = {
      compression,
      samples: valuesOf(TAGS.planar)[0] === 2 ? 1 : (valuesOf(TAGS.samples)[0] ?? 1),
      lercPacking: valuesOf(TAGS.lerc)[1] ?? 0,
    };
    const [offsetsTag, sizesTag] = entries.has(TAGS.tileOffsets)
      ? [TAGS.tileOffsets, TAGS.tileSizes]
      : [TAGS.stripOffsets, TAGS.stripSizes];
    const [offsets, sizes] = [valuesOf(offsetsTag), valuesOf(sizesTag)];
    for (let i = 0; i < offsets.length; i++) {
      if (sizes[i] === 0) continue;
      const cells = decodeBlock(tiff.read(offsets[i], sizes[i]), layout);
      const packed = zlib.deflateSync(cells, { level: 1 });
      [offsets[i], sizes[i]] = [tiff.append(packed), packed.length];
    }
    tiff.setValues(entries.get(offsetsTag)!, offsets);
    tiff.setValues(entries.get(sizesTag)!, sizes);
    tiff.setValues(entries.get(TAGS.compression)!, [DEFLATE]);
  }
}

/** The path of a copy that GDAL can read, of a file with the compression that GDAL calls `codec`. */
export function readableCopy(file: string, codec: string): string {
  const name = baseName(file);
  try {
    if (!/^(ZSTD|LERC)/.test(codec)) throw new UnsupportedCompression();
    const companions = companionsOf(file).filter((other) => !/\.ovr$/i.test(other));
    const files = [file, ...companions, ...[`${file}.msk`].filter((mask) => fs.existsSync(mask))];
    const folder = cachedFolder(files, (into) => {
      for (const each of files) {
        const copy = path.join(into, baseName(each));
        fs.copyFileSync(each, copy);
        fs.chmodSync(copy, 0o600);
        if (each === file) repackTiff(copy);
      }
    });
    return path.join(folder, name);
  } catch (error) {
    const isOfSystem = error instanceof Error && "syscall" in error;
    if (!isOfSystem && !(error instanceof UnsupportedCompression)) {
      throw new Refusal(
        `${name} cannot be unpacked (${messageOf(error)}). It is damaged or cut short: copy or export it again.`,
      );
    }
    const trouble = isOfSystem
      ? `and an unpacked copy could not be made (${messageOf(error)})`
      : "in a form that Thalweg cannot read";
    throw new Refusal(
      `${name} is compressed with ${codec}, ${trouble}. Save it again with Deflate or LZW compression: ` +
        "in QGIS, use Export, Save As, with the profile “High compression”.",
    );
  }
}
