// Taking places from the map for a field.
import { computed, ref } from "vue";
import type { Point } from "../../../app/contract/data.ts";
import { useMap, type PickShape } from "../../map/store.ts";
import { useProject } from "../../project/store.ts";
import { useForm } from "../form.ts";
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

export function usePlacePicker(of: () => string | undefined) {
  const map = useMap();
  const { crs, info } = useInputInfo(useForm(), of);
  const picking = ref(false);

  /** A second call, while the map is waiting, gives up. */
  async function pick(shape: PickShape): Promise<Point[] | undefined> {
    if (picking.value) return void map.cancelPick();
    picking.value = true;
    const points = await map.pick(shape, crs.value).finally(() => (picking.value = false));
    return points && rounded(points);
  }

  return { crs, picking, pick, unit: computed(() => info.value?.unit) };
}
