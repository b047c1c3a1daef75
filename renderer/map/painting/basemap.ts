// An XYZ basemap, which is the only thing in Thalweg that uses the network.
import TileLayer from "ol/layer/Tile.js";
import { addCoordinateTransforms, fromLonLat, toLonLat } from "ol/proj.js";
import Projection from "ol/proj/Projection.js";
import XYZ from "ol/source/XYZ.js";
import type { Crs, Point } from "../../../app/contract/data.ts";
import { api } from "../../platform/api.ts";
import { showError } from "../../shell/notices.ts";

const projections = new Map<Crs | null, Projection>();

/** To OpenLayers each map is a plain plane, since the engine transforms the layers. */
export function projectionOf(crs: Crs | null): Projection {
  const projection =
    projections.get(crs) ?? new Projection({ code: `plane:${projections.size}`, units: "m" });
  projections.set(crs, projection);
  return projection;
}

/**
 * Teaches OpenLayers the way between a map and the basemap. proj4 knows few datum shifts, so it is
 * set right by the difference from the engine's answer at a point near the data.
 */
export async function tieToEarth(crs: Crs, near: Point): Promise<void> {
  const [{ default: proj4 }, definition, [degrees]] = await Promise.all([
    import("proj4"),
    api.map.projString({ crs }),
    api.map.transform({ points: [near], from: crs, to: "EPSG:4326" }),
  ]);
  const converter = proj4("EPSG:4326", definition.replace(/\+(nadgrids|geoidgrids)=\S+/g, ""));
  const [dx, dy] = converter.forward(degrees).map((value, axis) => near[axis] - value);
  const safely = (move: (point: number[]) => number[]) => (point: number[]) => {
    try {
      return move(point);
    } catch {
      return [NaN, NaN];
    }
  };
  const toDegrees = safely(([x, y]) => converter.inverse([x - dx, y - dy]));
  const toMap = safely((point) => converter.forward(point).map((v, axis) => v + (axis ? dy : dx)));
  addCoordinateTransforms(projectionOf(crs), "EPSG:4326", toDegrees, toMap);
  addCoordinateTransforms(
    projectionOf(crs),
    "EPSG:3857",
    (point) => fromLonLat(toDegrees(point)),
    (point) => toMap(toLonLat(point)),
  );
}

export function basemapLayer(url: string): TileLayer<XYZ> {
  // Without `crossOrigin` the browser would forbid exporting a map that has it.
  const source = new XYZ({ url, crossOrigin: "anonymous", maxZoom: 19 });
  let heard = false;
  source.once("tileloadend", () => (heard = true));
  source.on("tileloaderror", () => {
    if (!heard)
      showError(new Error("The basemap did not load. Check its address and the network."));
    heard = true;
  });
  return new TileLayer({ source, zIndex: -1 });
}

/** Whom to name on the map for a basemap's pictures. */
export function creditFor(url: string): string {
  const host = /^https?:\/\/(?:\{[^}]*\}\.)?([^/]+)/.exec(url)?.[1] ?? "";
  return host.endsWith("openstreetmap.org") ? "© OpenStreetMap contributors" : `Basemap: ${host}`;
}
