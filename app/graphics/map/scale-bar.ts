// The length and unit of a scale bar, which are the same on the screen and on a page.
import { formatFigure, roundBelow } from "../../common/numbers.ts";
import type { Ground } from "../../contract/services/map.ts";

/** A round length of at most so many pixels. It is true at the centre of the map. */
export function scaleBarOf({ metres, unit }: Ground, resolution: number, maxPixels: number) {
  const perPixel = resolution * (metres ?? 1);
  const length = roundBelow(perPixel * maxPixels);
  const [size, symbol] =
    metres === null
      ? [1, unit]
      : length >= 1000
        ? [1000, "km"]
        : length < 1
          ? [0.01, "cm"]
          : [1, "m"];
  return {
    pixels: length / perPixel,
    label: formatFigure({ label: "", value: length / size, unit: symbol }),
  };
}
