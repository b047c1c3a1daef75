// The size and units of the layers that give the scene its shape.
import type { BodyRequest } from "../../app/contract/services/scene.ts";
import { unitOfBand } from "../../app/graphics/map/bands.ts";
import type { ShownLayer } from "../layers/shown-layer.ts";
import { useAnswer } from "../platform/answer.ts";
import { api } from "../platform/api.ts";
import { useScene } from "./store.ts";

/** `key` changes with the layer's data. */
export function bodyRequest(shown?: ShownLayer): (BodyRequest & { key: string }) | undefined {
  if (!shown?.look) return undefined;
  const { style, info, key, shown: request } = shown.look;
  if (style.kind === "cloud") return { ...request, key };
  if (style.kind === "vector") {
    const heights = useScene().heightsOf(shown);
    return {
      ...request,
      key,
      heights,
      unit: heights && heights === style.field ? style.unit : undefined,
    };
  }
  return { ...request, key, band: style.band, unit: unitOfBand(info, style) };
}

export function useBody(shown: () => ShownLayer | undefined) {
  return useAnswer(() => bodyRequest(shown()), api.scene.body);
}
