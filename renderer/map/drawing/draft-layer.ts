// A draft on the map, where its vertices and whole features can be dragged.
import Collection from "ol/Collection.js";
import OlFeature from "ol/Feature.js";
import MultiPoint from "ol/geom/MultiPoint.js";
import type SimpleGeometry from "ol/geom/SimpleGeometry.js";
import { Modify, Snap, Translate } from "ol/interaction.js";
import VectorLayer from "ol/layer/Vector.js";
import VectorSource from "ol/source/Vector.js";
import { onScopeDispose, watch, watchEffect, type Ref } from "vue";
import type { Point } from "../../../app/contract/data.ts";
import type { Geometry } from "../../../app/contract/geometry.ts";
import { geoJson, OVERLAY_COLOUR, overlayStyle } from "../overlay.ts";
import { useMapView } from "../view.ts";
import type { Draft } from "./draft.ts";

const PLAIN = overlayStyle("#0f6b78");
const VERTICES = overlayStyle(OVERLAY_COLOUR)[1];
VERTICES.setGeometry((feature) => {
  const shape = feature.getGeometry() as SimpleGeometry;
  return new MultiPoint(shape.getFlatCoordinates(), shape.getLayout());
});
const CHOSEN = [...overlayStyle(OVERLAY_COLOUR), VERTICES];

/** Gives the function that finds the feature at a position, or -1. */
export function useDraftLayer(draft: Draft, changing: Ref<boolean>): (point: Point) => number {
  const [map] = useMapView().maps;
  const source = new VectorSource<OlFeature>();
  const held = new Collection<OlFeature>();
  const layer = new VectorLayer({
    source,
    zIndex: Number.MAX_SAFE_INTEGER - 1,
    style: (feature) => (feature.getId() === draft.chosen.value ? CHOSEN : PLAIN),
  });
  // The last one added sees an event first.
  const [translate, modify] = [
    new Translate({ features: held }),
    new Modify({ source, style: VERTICES }),
  ];
  const interactions = [translate, modify, new Snap({ source, pixelTolerance: 8 })];
  map.addLayer(layer);
  for (const interaction of interactions) map.addInteraction(interaction);
  onScopeDispose(() => {
    map.removeLayer(layer);
    for (const interaction of interactions) map.removeInteraction(interaction);
  });

  function keep({ features }: { features: Collection<OlFeature> }): void {
    const moved = features.getArray().flatMap((feature) => {
      const index = feature.getId() as number;
      const geometry = geoJson.writeGeometryObject(feature.getGeometry()!) as Geometry;
      const same =
        JSON.stringify(geometry) === JSON.stringify(draft.drawing.value.features[index].geometry);
      return same ? [] : [[index, { geometry }] as const];
    });
    if (moved.length > 0) draft.changeFeatures(new Map(moved));
  }
  modify.on("modifyend", keep);
  translate.on("translateend", keep);

  watch(
    () => draft.drawing.value.features,
    (features) => {
      source.clear();
      source.addFeatures(
        features.map(({ geometry }, index) => {
          const feature = new OlFeature(geometry ? geoJson.readGeometry(geometry)! : undefined);
          feature.setId(index);
          return feature;
        }),
      );
    },
    { immediate: true },
  );
  watch([draft.drawing, draft.chosen], ([, chosen]) => {
    held.clear();
    const feature = source.getFeatureById(chosen);
    if (feature) held.push(feature);
    layer.changed();
  });
  watchEffect(() => [modify, translate].forEach((each) => each.setActive(changing.value)));

  return (point) => {
    const options = { layerFilter: (other: unknown) => other === layer, hitTolerance: 5 };
    const [feature] = map.getFeaturesAtPixel(map.getPixelFromCoordinate(point), options);
    return (feature?.getId() as number | undefined) ?? -1;
  };
}
