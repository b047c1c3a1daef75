// Layers that are drawn on the map.
import path from "node:path";
import type { Implementation } from "../../../contract/api.ts";
import { Refusal } from "../../../common/errors.ts";
import type { MapService } from "../../../contract/services/map.ts";
import { openVector, writeVector } from "../../../io/vector/index.ts";
import { transformerBetween } from "../../../io/crs/places.ts";

/** An edited layer is held whole in the window, with a copy for each step to undo. */
const MAX_EDITED_FEATURES = 20_000;

const TYPES = { point: "Point", line: "LineString", polygon: "Polygon" } as const;

export const drawings = {
  async readDrawing({ source, crs }) {
    const layer = await openVector(source.path, source, { toCrs: crs });
    const { geometry, fields, count } = layer;
    if (geometry === "mixed" || geometry === "none" || count > MAX_EDITED_FEATURES) {
      throw new Refusal(
        `${layer.name} cannot be edited on the map, which takes up to ${MAX_EDITED_FEATURES} points, lines or polygons.`,
      );
    }
    const features = [...layer.features()].map(({ index: _, ...feature }) => feature);
    return { geometry, fields, features };
  },

  writeDrawing({ folder, name, crs, fileCrs, geometry, fields, features }) {
    const transformer = transformerBetween(crs, fileCrs);
    const moved = features.map((feature) => ({
      ...feature,
      geometry: feature.geometry && (transformer?.geometry(feature.geometry) ?? feature.geometry),
    }));
    // The start keeps the name clear of those that Windows and GeoPackage reserve.
    const fileName = `drawn-${name.replace(/[^\p{L}\p{N}]+/gu, "-").slice(0, 50)}`;
    const file = path.join(folder, `${fileName.replace(/^drawn-drawn/i, "drawn")}.gpkg`);
    return writeVector(file, { crs: fileCrs, fields, type: TYPES[geometry] }, moved);
  },
} satisfies Partial<Implementation<MapService>>;
