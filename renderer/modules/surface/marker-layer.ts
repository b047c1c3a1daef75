// Numbered markers on one pane of the map, which clicks add and which can be dragged or deleted.
import Feature from "ol/Feature.js";
import PointGeometry from "ol/geom/Point.js";
import PointerInteraction from "ol/interaction/Pointer.js";
import VectorLayer from "ol/layer/Vector.js";
import type OlMap from "ol/Map.js";
import type MapBrowserEvent from "ol/MapBrowserEvent.js";
import VectorSource from "ol/source/Vector.js";
import { Circle, Fill, Stroke, Style, Text } from "ol/style.js";
import type { Point } from "../../../app/contract/data.ts";
import { OVERLAY_COLOUR } from "../../map/overlay.ts";
import { FONT } from "../../../app/graphics/map/pen.ts";
import { useMapView } from "../../map/view.ts";

/** In pixels. The ring is open, so that the feature under it can be seen. */
const RADIUS = 7;

function styleOf(number: number): Style[] {
  const ring = (color: string, width: number) =>
    new Circle({ radius: RADIUS, stroke: new Stroke({ color, width }) });
  const text = new Text({
    text: String(number),
    font: `bold 13px ${FONT}`,
    offsetX: 2 * RADIUS,
    offsetY: -1.5 * RADIUS,
    fill: new Fill({ color: OVERLAY_COLOUR }),
    stroke: new Stroke({ color: "#ffffff", width: 3 }),
  });
  return [
    new Style({ image: ring("#ffffff", 4.5) }),
    new Style({ image: ring(OVERLAY_COLOUR, 2), text }),
  ];
}

/** Returns the function that takes them away again. */
export function showMarkers(map: OlMap, markers: Point[]): () => void {
  const { toView } = useMapView();
  const features = markers.map((marker, i) => {
    const feature = new Feature(new PointGeometry(toView(marker)));
    feature.setStyle(styleOf(i + 1));
    return feature;
  });
  const layer = new VectorLayer({ source: new VectorSource({ features }), zIndex: Infinity });
  map.addLayer(layer);
  return () => map.removeLayer(layer)?.dispose();
}

/** Returns the function that ends the editing. Panning and zooming go on as usual. */
export function editMarkers(map: OlMap, markers: () => Point[], set: (markers: Point[]) => void) {
  const view = useMapView();
  let held = -1;

  function markerAt({ coordinate: [x, y] }: MapBrowserEvent): number {
    return markers().findLastIndex((marker) => {
      const [u, v] = view.toView(marker);
      return Math.hypot(u - x, v - y) <= (RADIUS + 2) * view.place.resolution;
    });
  }

  /** With no more digits than a tenth of a pixel. */
  function placeOf({ coordinate }: MapBrowserEvent): Point {
    const pixel = view.place.resolution / Math.max(1, view.stretch);
    const decimals = Math.max(0, 1 - Math.floor(Math.log10(pixel)));
    return view.toData(coordinate).map((value) => Number(value.toFixed(decimals))) as Point;
  }

  const dragging = new PointerInteraction({
    handleDownEvent: (event) => (held = markerAt(event)) >= 0,
    handleDragEvent: (event) => set(markers().with(held, placeOf(event))),
    handleUpEvent: () => false,
  });
  const clicking = new PointerInteraction({
    handleEvent(event) {
      if (event.type !== "click") return event.type !== "dblclick";
      const hit = markerAt(event);
      if (hit < 0) set([...markers(), placeOf(event)]);
      else if (event.originalEvent.shiftKey) set(markers().toSpliced(hit, 1));
      return false;
    },
  });
  const interactions = [dragging, clicking];
  for (const interaction of interactions) map.addInteraction(interaction);
  return () => interactions.forEach((interaction) => map.removeInteraction(interaction));
}
