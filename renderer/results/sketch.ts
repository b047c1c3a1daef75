import { onScopeDispose, watch } from "vue";
import type { Glance } from "../../app/contract/tool.ts";
import { useMap } from "../map/store.ts";

/** Draws over the map while the caller lives. It never takes away a later sketch of another's. */
export function useSketch(sketch: () => Glance["sketch"]): void {
  const map = useMap();
  let own: Glance["sketch"];
  function show(next: Glance["sketch"]): void {
    if (next || map.sketch === own) map.sketch = next;
    own = next;
  }
  watch(sketch, show, { immediate: true });
  onScopeDispose(() => show(undefined));
}
