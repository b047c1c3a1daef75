// How a fuzzy comparison is shown.
import type { ContextLayer } from "../../../contract/result.ts";
import type { RasterStyle } from "../../../contract/style.ts";
import type { RasterInput } from "../../../sdk/inputs/raster.ts";
import type { PairSample } from "../../../sdk/pair-chart.ts";
import { sharedScale } from "../../../math/statistics/value-statistics.ts";

/** Fixed from 0 to 1, so that runs can be compared. */
export const SIMILARITY_STYLE: RasterStyle = {
  kind: "raster",
  scale: {
    type: "ramp",
    ramp: "inferno",
    min: 0,
    max: 1,
    below: { colour: "#35b5d6", label: "Below 0: opposite signs" },
  },
};

/** The two inputs on one colour scale, which diverges about 0 if they have both signs. */
export function inputsSideBySide(
  maps: { a: RasterInput; b: RasterInput },
  sample: PairSample,
): ContextLayer[] {
  const scale = sharedScale([...sample.a, ...sample.b]);
  const layer = (label: string, { source, file, unit, band }: RasterInput): ContextLayer => ({
    label,
    source,
    place: "beside",
    // A layer shows the values of its file, which a scale in a converted unit does not fit.
    style: { kind: "raster", band, scale: file.band(band).unit === unit ? scale : undefined },
  });
  return [layer("Map under test", maps.a), layer("Reference map", maps.b)];
}
