// The size and units of the layers that give the scene its shape.
import { styleWithBands } from "../../app/common/bands.ts";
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
  const bands = styleWithBands(style);
  if (bands) return { ...request, key, band: bands.band, unit: unitOfBand(info, bands) };
  if (!shown.kind.features) return { ...request, key };
  const heights = useScene().heightsOf(shown);
  const isColoured = heights && heights === shown.kind.display!.colouredBy(style);
  return { ...request, key, heights, unit: isColoured ? style.unit : undefined };
}

export function useBody(shown: () => ShownLayer | undefined) {
  return useAnswer(() => bodyRequest(shown()), api.scene.body);
}
