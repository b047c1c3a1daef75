import type { Implementation } from "../../../contract/api.ts";
import { Refusal } from "../../../contract/errors.ts";
import type { MapService } from "../../../contract/services/map.ts";
import { unitOf } from "../../../io/crs.ts";
import { RasterFile } from "../../../io/raster/index.ts";
import { isNumeric, openVector } from "../../../io/vector/index.ts";
import { cellSizeOf, extentOf } from "../../../math/grid.ts";

export default {
  async describe({ source }) {
    if (source.kind === "vector") {
      const { crs, extent, geometry, count, fields } = await openVector(source.path, source);
      const listed = fields.map((field) => ({ name: field.name, numeric: isNumeric(field) }));
      return { crs, unit: unitOf(crs), extent, geometry, count, fields: listed };
    }
    if (source.kind !== "raster" && source.kind !== "surface") {
      throw new Refusal(`A ${source.kind} cannot be shown on the map.`);
    }
    using file = new RasterFile(source.path, source);
    const { columns, rows, transform, crs } = file.grid;
    const bands = Array.from({ length: file.bands }, (_, i) => file.band(i + 1).description);
    return {
      crs,
      unit: file.metadata.XY_UNIT ?? unitOf(crs),
      extent: extentOf(file.grid),
      raster: { columns, rows, cellSize: cellSizeOf(transform), bands },
    };
  },
} satisfies Implementation<MapService>;
