// Lines and points that lie over the layers for a while: a measurement, a tool's sketch.
import Feature from "ol/Feature.js";
import GeoJSON from "ol/format/GeoJSON.js";
import VectorLayer from "ol/layer/Vector.js";
import VectorSource from "ol/source/Vector.js";
import { Circle, Fill, Stroke, Style } from "ol/style.js";
import { watchEffect } from "vue";
import type { Geometry } from "../../app/contract/geometry.ts";
import { useMapView } from "./view.ts";

export const geoJson = new GeoJSON();
const source = new VectorSource({ useSpatialIndex: false });

/** With a white casing, so that it shows on any ramp and in both themes. */
export function overlayStyle(colour: string): Style[] {
  const casing = new Stroke({ color: "#ffffff", width: 4.5 });
  const dot = new Circle({
    radius: 4.5,
    fill: new Fill({ color: colour }),
    stroke: new Stroke({ color: "#ffffff", width: 1.5 }),
  });
  return [
    new Style({ stroke: casing, fill: new Fill({ color: `${colour}22` }) }),
    new Style({ stroke: new Stroke({ color: colour, width: 2 }), image: dot }),
  ];
}

export const OVERLAY_COLOUR = "#d81b60";

export function overlayLayer(): VectorLayer {
  return new VectorLayer({
    source,
    style: overlayStyle(OVERLAY_COLOUR),
    zIndex: Number.MAX_SAFE_INTEGER,
    updateWhileInteracting: true,
  });
}

/** Keeps these geometries, in the map's CRS, on every pane while the calling component lives. */
export function useOverlay(geometries: () => Geometry[]): void {
  const view = useMapView();
  watchEffect((onCleanup) => {
    const features = geometries().flatMap((plain) => {
      // One with no coordinates is read as null.
      const geometry = geoJson.readGeometry(plain);
      if (!geometry) return [];
      geometry.scale(1, view.stretch, [0, 0]);
      return new Feature(geometry);
    });
    source.addFeatures(features);
    onCleanup(() => source.removeFeatures(features));
  });
}
