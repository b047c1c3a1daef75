import type { NumberSpec } from "../../contract/param-spec.ts";
import { p, type Common } from "../../sdk/params.ts";
import { rasterInput } from "../../sdk/inputs/raster.ts";

/** One number for all cells, or a raster. */
export function numberOrRaster<const Options extends Common>(
  range: Omit<NumberSpec, "kind">,
  options: Options,
) {
  return p.either(
    [
      p.number({ label: "One value", ...range }),
      rasterInput({ label: "A raster", needs: { bounded: true } }),
    ],
    options,
  );
}
