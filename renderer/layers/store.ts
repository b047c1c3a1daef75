// The project's layers as they are shown, and the CRS that the map is in.
import { defineStore } from "pinia";
import { computed, effectScope, ref, shallowRef, watch } from "vue";
import type { EffectScope, ShallowRef } from "vue";
import type { Crs } from "../../app/contract/data.ts";
import type { Layer } from "../../app/contract/project.ts";
import { useMap } from "../map/store.ts";
import { useProject } from "../project/store.ts";
import { useShownLayer, type ShownLayer } from "./shown-layer.ts";

interface Followed {
  scope: EffectScope;
  layer: ShallowRef<Layer>;
  shown: ShownLayer;
}

export const useLayers = defineStore("layers", () => {
  const store = useProject();
  const map = useMap();
  /** The first lies on top. */
  const all = shallowRef<ShownLayer[]>([]);
  /** Undefined until the layers that decide it have been described. */
  const crs = shallowRef<Crs | null>();
  const followed = new Map<string, Followed>();
  let opening = store.opening;

  function follow(first: Layer): Followed {
    const [scope, layer] = [effectScope(true), shallowRef(first)];
    const isCompared = () => wanted.value.includes(first.id);
    return { scope, layer, shown: scope.run(() => useShownLayer(layer, crs, isCompared))! };
  }

  /** The layers that are looked at even if they are switched off, besides the selected one. */
  const wanted = computed(() => [
    map.comparison?.left,
    map.comparison?.right,
    ...inOwnView.value,
    ...in3dView.value,
  ]);
  /** The layers that a surface's view is showing. */
  const inOwnView = shallowRef<string[]>([]);
  /** Those that give the 3D view its heights and colours. */
  const in3dView = shallowRef<string[]>([]);

  function followProject(): void {
    const { layers } = store.project;
    const isAnother = opening !== store.opening;
    opening = store.opening;
    if (isAnother) crs.value = undefined;
    for (const [id, { scope }] of followed) {
      if (!isAnother && layers.some((layer) => layer.id === id)) continue;
      scope.stop();
      followed.delete(id);
    }
    all.value = layers.map((layer) => {
      const entry = followed.get(layer.id) ?? follow(layer);
      followed.set(layer.id, entry);
      entry.layer.value = layer;
      return entry.shown;
    });
  }
  watch([() => store.project.layers, () => store.opening], followProject, { immediate: true });

  const onMap = computed(() => all.value.filter(({ kind }) => kind.display && !kind.ownView));

  /** It stays while any layer is in it, so that adding or moving a layer does not turn the map. */
  function chooseCrs(): Crs | null | undefined {
    if (map.drawing && crs.value !== undefined) return crs.value;
    if (store.project.crs) return store.project.crs;
    const current = crs.value ?? store.view?.crs;
    if (current && onMap.value.some(({ info }) => info?.crs === current)) return current;
    if (onMap.value.some(({ pending }) => pending)) return crs.value ?? undefined;
    return onMap.value.findLast(({ info }) => info?.crs)?.info!.crs ?? null;
  }
  watch([chooseCrs, all], ([chosen]) => (crs.value = chosen), { immediate: true });

  const find = (id: string | undefined) => all.value.find((each) => each.id === id);

  return {
    all,
    onMap,
    crs,
    inOwnView,
    in3dView,
    find,
    selected: computed(() => find(store.selectedId)),
    /** What is open for the selected layer, in place of the list or over the window. */
    open: ref<"style" | "properties" | "crs">(),
    /** The layer or group whose name is being typed. */
    renaming: ref<string>(),
  };
});
