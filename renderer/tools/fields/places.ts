// Taking places from the map for a field.
import { computed, ref } from "vue";
import { traitsOf, type Point } from "../../../app/contract/data.ts";
import { stem } from "../../../app/common/paths.ts";
import { addLayer } from "../../../app/common/project-edits.ts";
import { useMap, type PickShape } from "../../map/store.ts";
import { useMapView } from "../../map/view.ts";
import { useProject } from "../../project/store.ts";
import { useForm, type Form } from "../form.ts";
import { useInputInfo } from "../input-info.ts";

/** A mouse is not exact to more than a part of a pixel, so further digits would only be clutter. */
function rounded(points: Point[]): Point[] {
  const { view } = useProject();
  const largest = Math.max(...points.flat().map(Math.abs));
  const pixelShare = view
    ? view.resolution / Math.max(...view.centre.map(Math.abs), view.resolution * 1e3)
    : 1e-9;
  const decimals = Math.min(
    15,
    Math.max(0, Math.ceil(-Math.log10((largest || 1) * pixelShare)) + 2),
  );
  return points.map((point) => point.map((value) => Number(value.toFixed(decimals))) as Point);
}

/** Brings an input that is a surface into view, as a layer if it is none yet, and gives its id. */
export function showInput(form: Form, name: string): string | undefined {
  const [store, source] = [useProject(), form.sourceOf(name)];
  if (!source || !traitsOf(source).ownView) return undefined;
  const find = () => form.layerAt(name, source.path)?.id;
  if (!find())
    store.edit("Add a layer", (draft) => void addLayer(draft, { name: stem(source.path), source }));
  const isShown = useMapView().panes.every((stack) => stack.some(({ id }) => id === find()));
  if (!isShown) [useMap().comparison, store.selectedId] = [undefined, find()];
  return find();
}

export function usePlacePicker(of: () => string | undefined) {
  const [map, form] = [useMap(), useForm()];
  const { crs, info } = useInputInfo(form, of);
  const picking = ref(false);

  /** A second call, while the map is waiting, gives up. */
  async function pick(shape: PickShape): Promise<Point[] | undefined> {
    if (picking.value) return void map.cancelPick();
    picking.value = true;
    showInput(form, of() ?? "");
    const points = await map.pick(shape, crs.value).finally(() => (picking.value = false));
    return points && rounded(points);
  }

  return { crs, picking, pick, unit: computed(() => info.value?.unit) };
}
