// What the 3D view shows, and what the rest of the window can ask of it. Nothing here loads three.
import { useLocalStorage } from "@vueuse/core";
import { buffer, getSize, intersects } from "ol/extent.js";
import { defineStore } from "pinia";
import { computed, nextTick, ref, shallowRef, watch, watchEffect } from "vue";
import { styleWithBands } from "../../app/common/bands.ts";
import { traitsOf, type Source } from "../../app/contract/data.ts";
import { stem } from "../../app/common/paths.ts";
import { addLayer } from "../../app/common/project-edits.ts";
import type { Layer } from "../../app/contract/project.ts";
import type { Point3 } from "../../app/contract/services/scene.ts";
import type { CloudStyle } from "../../app/contract/style.ts";
import type { ShownLayer } from "../layers/shown-layer.ts";
import { useLayers } from "../layers/store.ts";
import { useMap } from "../map/store.ts";
import { useMapView } from "../map/view.ts";
import { useProject } from "../project/store.ts";
import { onCommand } from "../shell/commands.ts";

/** In place of a layer's id: the surface has the colours of all that the map shows. */
export const AS_MAP = "map";

/** Layers are shown with the lead if they are within so many times its size of it. */
const NEAR = 3;

/** Where the camera is. Angles are in degrees, and lengths in those of the scene. */
export interface Pose {
  target: Point3;
  /** The direction in which it looks, clockwise from north. */
  azimuth: number;
  /** How steeply it looks down. */
  elevation: number;
  distance: number;
}

interface PickRequest {
  /** Only this layer's points count. */
  layerId?: string;
  answer(point?: Point3): void;
}

type Listed = { layer: Layer };
export const isCloud = ({ layer }: Listed) => traitsOf(layer.source).points === true;
export const hasHeights = ({ layer }: Listed) =>
  isCloud({ layer }) || traitsOf(layer.source).cells === true;
const isPicture = ({ info }: ShownLayer) => info?.raster?.isColour === true;
const isHillshade = ({ layer: { style } }: Listed) => styleWithBands(style)?.mode === "hillshade";

export const useScene = defineStore("scene", () => {
  const [store, layers, map, view] = [useProject(), useLayers(), useMap(), useMapView()];
  const open = ref(false);
  /** The layer that the view was opened for, and that the camera frames. */
  const leadId = ref<string>();
  const surfaceId = ref<string>();
  const drapeId = ref<string>();
  const withClouds = ref(true);
  /** Undefined leaves it to the view. */
  const exaggeration = ref<number>();
  /** By layer, what the user has chosen in place of the features' own heights. */
  const heights = ref<Record<string, string | true | undefined>>({});
  const options = useLocalStorage(
    "thalweg.scene",
    { shading: true, axes: true, legend: true, budget: 500_000 },
    { mergeDefaults: true },
  );
  /** Once the user has moved the camera. It is kept while the map is shown. */
  const pose = shallowRef<Pose>();
  const picking = shallowRef<PickRequest>();

  const lead = computed(() => layers.find(leadId.value));
  /** The rasters that lie in the same space as the lead. */
  const rasters = computed(() =>
    layers.all.filter(({ kind }) => kind.cells && !kind.ownView === !lead.value?.kind.ownView),
  );
  const surface = computed(() => rasters.value.find(({ id }) => id === surfaceId.value));
  const drape = computed(
    () => rasters.value.find(({ id }) => id === drapeId.value) ?? surface.value,
  );
  /** A model in its own coordinates is not in one scene with what is on the map. */
  function isNearLead({ look }: ShownLayer): boolean {
    const [own, extent] = [lead.value?.look?.extent, look?.extent];
    if (lead.value?.kind.ownView) return false;
    return !own || !extent || intersects(buffer(own, NEAR * Math.max(...getSize(own))), extent);
  }
  /** The top one first. */
  const vectors = computed(() =>
    layers.onMap.filter((shown) => shown.kind.features && shown.visible && isNearLead(shown)),
  );
  /** The bottom one first. */
  const clouds = computed(() =>
    layers.onMap
      .filter((shown) => withClouds.value && isCloud(shown) && shown.visible)
      .filter(isNearLead)
      .reverse(),
  );
  /** What sets the scene's place and scale. */
  const ground = computed(() => {
    const bodies = [surface.value, ...clouds.value.toReversed()];
    return (
      bodies.find((shown) => shown && shown === lead.value) ??
      bodies.find(Boolean) ??
      vectors.value.find((shown) => shown === lead.value)
    );
  });
  /** The cloud whose style the view's own controls change. */
  const styledCloud = computed(
    () => clouds.value.find(({ id }) => id === store.selectedId) ?? clouds.value.at(-1),
  );
  const cloudStyle = computed(() => styledCloud.value?.look?.style as CloudStyle | undefined);

  function heightsOf({ id, look }: ShownLayer): string | true | undefined {
    if (id in heights.value) return heights.value[id];
    return look && "heightField" in look.style ? look.style.heightField : undefined;
  }

  watchEffect(() => {
    const ids = open.value ? [surface.value?.id, drape.value?.id] : [];
    layers.in3dView = ids.filter((id) => id !== undefined);
  });

  /** A picture, or a see-through layer over a hillshade, is meant to lie on other heights. */
  function heightsUnder(shown: ShownLayer): ShownLayer {
    const others = rasters.value.filter((other) => other !== shown && !isPicture(other));
    const relief = others.find((other) => other.visible && isHillshade(other));
    if (isPicture(shown)) return relief ?? others[0] ?? shown;
    return (shown.layer.opacity < 1 && relief) || shown;
  }

  function aimAt(shown: ShownLayer): void {
    leadId.value = shown.id;
    withClouds.value = isCloud(shown);
    surfaceId.value = shown.kind.cells ? heightsUnder(shown).id : undefined;
    drapeId.value = shown.kind.cells ? shown.id : undefined;
    exaggeration.value = pose.value = undefined;
    if (!store.camera) return;
    const { layer, exaggeration: times, ...saved } = store.camera;
    if (layer === ground.value?.id) [exaggeration.value, pose.value] = [times, saved];
  }

  watch([pose, exaggeration], ([now, times]) => {
    const layer = ground.value?.id;
    if (now && layer) store.camera = { layer, ...now, exaggeration: times };
    else if (layer === store.camera?.layer) store.camera = undefined;
  });

  function show(id: string): void {
    const shown = layers.find(id);
    if (!shown) return;
    if (map.drawing) throw new Error("Save or discard the drawing that is open on the map first.");
    map.cancelPick();
    if (!shown.kind.cells && !shown.visible) {
      store.edit(`Show ${shown.layer.name}`, (draft) => {
        draft.layers.find((layer) => layer.id === id)!.visible = true;
        for (const group of draft.groups) group.visible ||= group.id === shown.layer.group;
      });
    }
    if (id !== leadId.value || ground.value === undefined) aimAt(shown);
    store.selectedId = id;
    open.value = true;
  }

  /** The selected layer if it has heights, or else the topmost that has. */
  const candidate = computed(() => {
    const inSight = view.inSight.filter(hasHeights);
    const selected = layers.selected && hasHeights(layers.selected) ? layers.selected : undefined;
    return inSight.find((shown) => shown === selected) ?? inSight[0] ?? selected;
  });
  onCommand(
    "view3d",
    () => (open.value ? (open.value = false) : show(candidate.value!.id)),
    () => open.value || (candidate.value !== undefined && !map.drawing),
  );

  /**
   * Lets the user click a point of a source, which becomes a layer if it is none, or with no source
   * of any layer. Gives it in that layer's own CRS, or undefined if they gave up.
   */
  async function pickPoint(source?: Source): Promise<Point3 | undefined> {
    picking.value?.answer();
    const find = () =>
      store.project.layers.find(
        (layer) => layer.source.path === source?.path && hasHeights({ layer }),
      );
    if (source && !find()) {
      store.edit(
        "Add a layer",
        (draft) => void addLayer(draft, { name: stem(source.path), source }),
      );
      await nextTick();
    }
    const layerId = find()?.id;
    const id = layerId ?? (open.value ? leadId.value : candidate.value?.id);
    if (!id) throw new Error("There is nothing to pick from. Choose or add a point cloud first.");
    show(id);
    return new Promise((resolve) => {
      const answer = (point?: Point3) => {
        picking.value = undefined;
        resolve(point);
      };
      picking.value = { layerId, answer };
    });
  }

  watch(open, (now) => now || picking.value?.answer());
  watch([() => map.picking, () => map.drawing, () => map.comparison], (asked, before) => {
    if (asked.some((each, i) => each && each !== before[i])) open.value = false;
  });
  watch(lead, (now) => now || (open.value = false));
  // As on the map, selecting a measured surface shows it, and selecting another layer leaves it.
  watch(
    () => view.surface,
    (own) => {
      if (!open.value || (own ? own === lead.value : !lead.value?.kind.ownView)) return;
      if (candidate.value) aimAt(own ?? candidate.value);
      else open.value = false;
    },
  );
  watch([() => layers.all, () => store.opening], ([now, opening], [before, openingBefore]) => {
    if (opening !== openingBefore) return void ([open.value, leadId.value] = [false, undefined]);
    const added = now.filter((shown) => hasHeights(shown) && !before.includes(shown));
    const outputOf = ({ layer: { origin } }: ShownLayer) =>
      store.project.runs.find(({ id }) => id === origin?.run)?.outputs[origin!.output];
    const solid = added.find((shown) => outputOf(shown)?.in3d);
    if (solid && !map.drawing) show(solid.id);
    else if (open.value && added.length > 0) aimAt(added.find(outputOf) ?? added[0]);
  });

  return {
    ...{ open, lead, surfaceId, drapeId, withClouds, exaggeration, heights, options, pose },
    ...{
      picking,
      rasters,
      surface,
      drape,
      clouds,
      vectors,
      ground,
      styledCloud,
      cloudStyle,
      heightsOf,
      show,
      pickPoint,
    },
  };
});
