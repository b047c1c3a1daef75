import type { NumberSpec } from "../../contract/param-spec.ts";
import { p, type Common } from "../../sdk/params.ts";

/** One number for all cells, or a raster. */
export function numberOrRaster<const Options extends Common>(
  range: Omit<NumberSpec, "kind">,
  options: Options,
) {
  return p.either(
    [p.number({ label: "One value", ...range }), p.raster({ label: "A raster" })],
    options,
  );
}
