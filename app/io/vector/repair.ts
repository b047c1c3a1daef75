// Repairs a layer's invalid polygons as its features are read.
import { repairedPolygons } from "./overlay.ts";
import type { LayerReader } from "./reader.ts";

/** `repaired` is given the position of each feature that was changed. A valid one is tested only once. */
export function repairing(reader: LayerReader, repaired: Set<number>): LayerReader {
  const isValid = new Uint8Array(reader.count);
  return {
    ...reader,
    *read(indices) {
      for (const feature of reader.read(indices)) {
        const { geometry, index } = feature;
        const isToTest = geometry?.type.endsWith("Polygon") && !isValid[index];
        const valid = isToTest ? repairedPolygons(geometry) : geometry;
        if (valid === geometry) isValid[index] = 1;
        else repaired.add(index);
        yield valid === geometry ? feature : { ...feature, geometry: valid };
      }
    },
  };
}
