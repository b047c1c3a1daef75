// For each kind of layer, how the map painter's data is read from it.
import type { Extent } from "../../../contract/data.ts";
import { MAP_TILE, type TileRequest } from "../../../contract/services/map.ts";
import type { CloudStyle, MeshStyle, RasterStyle, VectorStyle } from "../../../contract/style.ts";
import { LARGEST_POINT } from "../../../graphics/map/cloud-marks.ts";
import { cloudStyling } from "../../../graphics/map/cloud-styling.ts";
import type { MapFrame } from "../../../graphics/map/map-data.ts";
import { fieldsOf } from "../../../graphics/map/marker.ts";
import { meshShown, meshStyling } from "../../../graphics/map/mesh-styling.ts";
import { readCellValues } from "../../../graphics/map/raster-colours.ts";
import { rasterStyling, surfaceStyling } from "../../../graphics/map/raster-styling.ts";
import { TICK_GAP } from "../../../graphics/map/station-ticks.ts";
import { vectorStyling } from "../../../graphics/map/vector-styling.ts";
import type { Gatherer } from "../layer-kinds.ts";
import { RasterSource } from "./raster-source.ts";
import { shapesInView } from "./shapes-in-view.ts";
import { sourceOfKind } from "./sources.ts";
import { cutTile } from "./tiles.ts";
import { VectorSource } from "./vector-source.ts";

/** In pixels of the live map. */
const CONTOUR_WIDTH = 0.6;

/** Lays the live map's tiles side by side. */
async function readFrame(
  { extent, columns, rows }: MapFrame,
  request: Omit<TileRequest, "extent">,
) {
  const source = await sourceOfKind(request.source, RasterSource);
  const x = (column: number) => extent[0] + ((extent[2] - extent[0]) * column) / columns;
  const y = (row: number) => extent[3] - ((extent[3] - extent[1]) * row) / rows;
  const values = new Float64Array(columns * rows);
  for (let top = 0; top < rows; top += MAP_TILE) {
    for (let left = 0; left < columns; left += MAP_TILE) {
      const square: Extent = [x(left), y(top + MAP_TILE), x(left + MAP_TILE), y(top)];
      const tile = await cutTile(source, { ...request, extent: square });
      const width = Math.min(MAP_TILE, columns - left);
      for (let row = 0; row < Math.min(MAP_TILE, rows - top); row++) {
        const start = row * MAP_TILE;
        values.set(tile.values.subarray(start, start + width), (top + row) * columns + left);
      }
    }
  }
  return values;
}

export const raster: Gatherer<RasterStyle> = {
  styling: rasterStyling,
  async gather(look, frame, dots) {
    const contourWidth = Math.max(1, CONTOUR_WIDTH * dots);
    const cells = await readCellValues(look, (what) =>
      readFrame(frame, { ...look.shown, ...what, contourWidth }),
    );
    return { kind: "raster", look, cells, dots };
  },
};

export const surface: Gatherer<RasterStyle> = { ...raster, styling: surfaceStyling };

export const vector: Gatherer<VectorStyle> = {
  styling: vectorStyling,
  async gather(look, { extent, columns, crs }, dots) {
    const perPixel = (dots * (extent[2] - extent[0])) / columns;
    if (perPixel > (look.style.maxResolution ?? Infinity)) return undefined;
    const source = await sourceOfKind(look.shown.source, VectorSource);
    // Print shows finer bends than a screen does.
    const resolution = perPixel / Math.min(2, dots);
    const tickGap = look.style.stationTicks ? (TICK_GAP * perPixel) / resolution : undefined;
    const request = { ...look.shown, extent, resolution, fields: fieldsOf(look.style), tickGap };
    const shapes = shapesInView(await source.storeIn(crs), request, source.info.crs);
    return { kind: "vector", look, shapes, resolution };
  },
};

export const cloud: Gatherer<CloudStyle> = {
  styling: cloudStyling,
  async gather(look, frame, dots) {
    const { CloudSource } = await import("../scene/cloud-source.ts");
    const { pictureOf } = await import("../scene/cloud-picture.ts");
    const { attribute, size } = look.style;
    const source = await sourceOfKind(look.shown.source, CloudSource);
    const sizes = { largest: LARGEST_POINT * dots, size: size && size * dots };
    const picture = await pictureOf(await source.begun(), {
      ...frame,
      ...sizes,
      attribute: attribute!,
    });
    return { kind: "cloud", look, picture };
  },
};

export const mesh: Gatherer<MeshStyle> = {
  styling: meshStyling,
  async gather(look, { extent, columns, rows }, dots) {
    const { MeshSource } = await import("./mesh-source.ts");
    const source = await sourceOfKind(look.shown.source, MeshSource);
    const { question, time, arrows, edges } = meshShown(look);
    const request = { ...question, time, arrows, edges, extent, columns, rows, dots };
    return { kind: "mesh", look, picture: source.picture(request) };
  },
};
