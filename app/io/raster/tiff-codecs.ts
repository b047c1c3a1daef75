// The TIFF compressions that gdal-async's own GDAL lacks. geotiff.js has decoders for them, but they
// are asynchronous, and its LERC decoder reads empty cells as 0. So its LERC library is called directly.
import zlib from "node:zlib";
// @ts-expect-error The package has no types.
import Lerc from "lerc";

export const [LERC, ZSTD] = [34887, 50000];

/** Thrown for a sound file of a kind that cannot be decoded here. */
export class UnsupportedCompression extends Error {}

/** Node has this from 22.15. */
function unzstd(block: Buffer): Buffer {
  const { zstdDecompressSync } = zlib as { zstdDecompressSync?: (block: Buffer) => Buffer };
  if (!zstdDecompressSync) throw new UnsupportedCompression();
  return zstdDecompressSync(block);
}

interface LercBlock {
  width: number;
  height: number;
  dimCount: number;
  pixels: (Uint8Array | Float32Array | Float64Array)[];
  mask?: Uint8Array | null;
}

export interface BlockLayout {
  compression: number;
  /** The values that each cell has in one block. */
  samples: number;
  /** What LERC's own output is packed with: nothing, Deflate or ZSTD. */
  lercPacking: number;
}

/** libtiff keeps NaN, or an alpha band of only 0 and 255, as LERC's mask. */
function decodeLerc(block: Buffer, { samples, lercPacking }: BlockLayout): Uint8Array {
  const unpack = [(same: Buffer) => same, zlib.inflateSync, unzstd][lercPacking];
  const { width, height, dimCount, pixels, mask } = (
    Lerc as { decode(bytes: ArrayBuffer, options: object): LercBlock }
  ).decode(new Uint8Array(unpack(block)).buffer, { returnPixelInterleavedDims: true });
  const [values] = pixels;
  if (pixels.length > 1) throw new UnsupportedCompression();
  if (values instanceof Uint8Array && dimCount === samples - 1) {
    return new Uint8Array(width * height * samples).map((_, i) => {
      const [cell, sample] = [Math.floor(i / samples), i % samples];
      if (mask?.[cell] === 0) return 0;
      return sample === dimCount ? 255 : values[cell * dimCount + sample];
    });
  }
  if (dimCount !== samples) throw new UnsupportedCompression();
  mask?.forEach((valid, cell) => valid || values.fill(NaN, cell * samples, (cell + 1) * samples));
  return new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
}

/** The bytes of a strip or tile, with its predictor still applied. */
export const decodeBlock = (block: Buffer, layout: BlockLayout): Uint8Array =>
  layout.compression === ZSTD ? unzstd(block) : decodeLerc(block, layout);
