// Tiles of raw values from the engine. They are kept, so a new style needs no new reading.
import { fromArrayBuffer } from "geotiff";
import { MAP_TILE, type TileRequest } from "../../../app/contract/services/map.ts";
import { bulk } from "../../platform/api.ts";

export type TileValues = Float32Array | Float64Array;

/** At most 160 MB, where all are of double precision. */
const MAX_TILES = (160 * 2 ** 20) / (8 * MAP_TILE ** 2);

/** The least recently used first. */
const tiles = new Map<string, TileValues>();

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
  }
  tiles.delete(key);
  tiles.set(key, values);
  if (tiles.size > MAX_TILES) tiles.delete(tiles.keys().next().value!);
  return values;
}
