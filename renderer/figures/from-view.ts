// Panels that show what is in view on the map.
import { buffer, createEmpty, extend, getHeight, getIntersection, getWidth } from "ol/extent.js";
import { toFigureLayer } from "../../app/common/figures.ts";
import type { Extent } from "../../app/contract/data.ts";
import type { FigureLayer, MapPanel } from "../../app/contract/figure.ts";
import { useBasemap } from "../map/use-basemap.ts";
import { useMapView } from "../map/view.ts";
import { useProject } from "../project/store.ts";

/** Tells the layers of panels apart. */
export const layerKey = ({ id, origin }: FigureLayer) =>
  origin ? `${origin.run} ${origin.output}` : id;

/** The view, less its margins that no layer reaches, in the view's coordinates. */
function framed(): Extent {
  const view = useMapView();
  if (useBasemap().address && !view.surface) return view.extent;
  const data = view.inSight.reduce(
    (all, { look }) => extend(all, look?.extent ?? all),
    createEmpty(),
  );
  const seen = getIntersection([...view.toView(data), ...view.toView(data.slice(2))], view.extent);
  const side = Math.max(getWidth(seen), getHeight(seen));
  if (!(side > 20 * view.place.resolution)) return view.extent;
  return getIntersection(buffer(seen, view.surface ? 0 : 0.03 * side), view.extent) as Extent;
}

export function placeInView(): Pick<MapPanel, "crs" | "extent" | "axes"> {
  const view = useMapView();
  const corners = framed();
  return {
    crs: view.crs,
    extent: [...view.toData(corners), ...view.toData(corners.slice(2))],
    axes: view.surface && { unit: view.unit, stretch: view.stretch },
  };
}

/** Two while layers are compared, and else one. */
export function panelsInView(): MapPanel[] {
  const view = useMapView();
  return view.panes.map((stack, side) => ({
    kind: "map",
    title: view.compared?.[side].layer.name ?? "",
    layers: stack.filter(({ kind }) => kind.display).map(({ layer }) => toFigureLayer(layer)),
    ...placeInView(),
    time: stack.some(({ kind }) => kind.timed) ? useProject().time : undefined,
    scaleBar: true,
    northArrow: true,
  }));
}
