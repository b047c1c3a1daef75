// Repairs a layer's invalid polygons as its features are read.
import type { Geometry } from "../../contract/geometry.ts";
import { positionsOf } from "../../math/geometry/geometry.ts";
import { repairedPolygons } from "./overlay.ts";
import type { LayerReader } from "./reader.ts";

/** About 30 MB. A layer is streamed, so repairs beyond this are made again at each pass. */
const MOST_KEPT_POSITIONS = 400_000;

/** `repaired` is given the position of each feature that was changed. Later passes reuse the work of the first. */
export function repairing(reader: LayerReader, repaired: Set<number>): LayerReader {
  const isValid = new Uint8Array(reader.count);
  const kept = new Map<number, Geometry | null>();
  let keptPositions = 0;

  function validShape(index: number, geometry: Geometry | null): Geometry | null {
    if (isValid[index] || !geometry?.type.endsWith("Polygon")) return geometry;
    const known = kept.get(index);
    if (known !== undefined) return known;
    const valid = repairedPolygons(geometry);
    if (valid === geometry) {
      isValid[index] = 1;
      return geometry;
    }
    repaired.add(index);
    const positions = positionsOf(valid).length;
    if (keptPositions + positions <= MOST_KEPT_POSITIONS) {
      keptPositions += positions;
      kept.set(index, valid);
    }
    return valid;
  }

  return {
    ...reader,
    *read(indices) {
      for (const feature of reader.read(indices)) {
        const geometry = validShape(feature.index, feature.geometry);
        yield geometry === feature.geometry ? feature : { ...feature, geometry };
      }
    },
  };
}
