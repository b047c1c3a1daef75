// An input that may be a raster or a vector layer.
import { isVectorFile } from "../../io/vector/index.ts";
import { p } from "../params.ts";
import { opened, resolveUse, sourceOf, type InputOptions, type Scope } from "./input.ts";
import { openRasterInput, type RasterInput, type RasterReading } from "./raster.ts";
import { openVectorInput, type VectorInput, type VectorReading } from "./vector.ts";

export type LayerInput = RasterInput | VectorInput;

export const isRaster = (input: LayerInput): input is RasterInput => "file" in input;

/** `band` names the parameter that holds that choice. */
export type LayerOptions = Omit<InputOptions, "tiles"> &
  VectorReading &
  Pick<RasterReading, "keepLayout" | "blended" | "knownCodes" | "missing"> & { band?: string };

/** For a parameter whose way of reading depends on the tool's other parameters. */
export async function openLayerInput(
  path: string,
  options: LayerOptions,
  scope: Scope,
): Promise<LayerInput> {
  const { only, asStored, keepLayout, blended, knownCodes, missing } = options;
  const use = await resolveUse(options.needs, scope);
  if (isVectorFile(path)) {
    const source = sourceOf("vector", path, options, scope);
    return openVectorInput(source, { ...use, only, asStored }, scope.context);
  }
  const band = scope.stored<RasterReading["band"]>(options.band);
  const reading = { band, bandParameter: options.band, keepLayout, blended, knownCodes, missing };
  const source = sourceOf("raster", path, options, scope);
  return openRasterInput(source, { ...use, ...reading }, scope.context);
}

export const layerInput = <const O extends LayerOptions>(options: O) =>
  opened(p.path(["raster", "vector"], options), (path, scope) =>
    openLayerInput(path as string, options, scope),
  );
