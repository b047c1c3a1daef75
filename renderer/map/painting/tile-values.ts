// Tiles of raw values from the engine. They are kept, so a new style needs no new reading.
import { fromArrayBuffer } from "geotiff";
import { LRUCache } from "lru-cache";
import type { TileRequest } from "../../../app/contract/services/map.ts";
import { bulk } from "../../platform/api.ts";

export type TileValues = Float32Array | Float64Array;

const tiles = new LRUCache<string, TileValues>({
  maxSize: 160 * 2 ** 20,
  sizeCalculation: (values) => values.byteLength,
});

/** @param dataKey changes whenever the engine would answer differently */
export async function tileValues(
  dataKey: string,
  request: TileRequest,
  signal: AbortSignal,
): Promise<TileValues> {
  const { band, extent, median, relief, contourInterval } = request;
  const key = JSON.stringify([dataKey, band, extent, median, relief, contourInterval]);
  let values = tiles.get(key);
  if (!values) {
    const tiff = await fromArrayBuffer(await bulk.map.tile(request, signal));
    [values] = (await (await tiff.getImage()).readRasters()) as TileValues[];
    tiles.set(key, values);
  }
  return values;
}
