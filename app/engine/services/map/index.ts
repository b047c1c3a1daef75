import type { Implementation } from "../../../contract/api.ts";
import type { MapService } from "../../../contract/services/map.ts";
import type { Source } from "../../../contract/data.ts";
import { pack } from "../../../common/packed.ts";
import { packShapes } from "../../../common/view-shapes.ts";
import { spatialReference } from "../../../io/crs/crs.ts";
import { encodeTile } from "../../../io/raster/display.ts";
import { drawings } from "./drawings.ts";
import { groundAt, measure, transformerBetween } from "../../../io/crs/places.ts";
import { profileOf } from "./profile.ts";
import { RasterSource } from "./raster-source.ts";
import { shapesInView } from "./shapes-in-view.ts";
import { sourceOf, sourceOfKind } from "./sources.ts";
import { cutTile } from "./tiles.ts";
import { VectorSource } from "./vector-source.ts";

const meshAt = async (source: Source) =>
  sourceOfKind(source, (await import("./mesh-source.ts")).MeshSource);

export default {
  describe: async ({ source }) => (await sourceOf(source)).info,
  prepare: async ({ source, crs, variables }) => (await sourceOf(source)).prepare(crs, variables),
  extent: async ({ source, crs, rows }) => (await sourceOf(source)).extent(crs, rows),

  async statistics({ source, crs, of, exact = false }) {
    return (await sourceOf(source)).statistics(crs, of, exact);
  },

  async identify({ source, crs, point, tolerance, moment }) {
    return (await sourceOf(source)).identify(crs, point, tolerance, moment);
  },

  async tile(request) {
    const tile = await cutTile(await sourceOfKind(request.source, RasterSource), request);
    return { type: "image/tiff", bytes: encodeTile(tile) };
  },

  async shapes(request) {
    const source = await sourceOfKind(request.source, VectorSource);
    const shapes = shapesInView(await source.storeIn(request.crs), request, source.info.crs);
    return { type: "application/octet-stream", bytes: packShapes(shapes) };
  },

  async profile({ source, crs, band, line }) {
    return profileOf(await sourceOfKind(source, RasterSource), crs, band, line);
  },

  async meshPicture(request) {
    const picture = (await meshAt(request.source)).picture(request);
    return { type: "application/octet-stream", bytes: pack(picture) };
  },
  meshSeries: async (request) => (await meshAt(request.source)).series(request, request.point),
  meshSection: async (request) => (await meshAt(request.source)).section(request),

  transform({ points, from, to }) {
    const transformer = transformerBetween(from, to);
    return transformer ? points.map(([x, y]) => transformer.point(x, y)) : points;
  },
  ground: ({ crs, point }) => groundAt(crs, point),
  measure: ({ crs, line, closed }) => measure(crs, line, closed),
  projString: ({ crs }) => spatialReference(crs).toProj4(),
  ...drawings,
} satisfies Implementation<MapService>;
