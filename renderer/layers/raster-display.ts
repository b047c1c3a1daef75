import { rasterStyling, surfaceStyling } from "../../app/graphics/map/raster-styling.ts";
import type { RasterStyle } from "../../app/contract/style.ts";
import { rasterPainter } from "../map/painting/raster-painter.ts";
import type { Display } from "./display.ts";
import RasterForm from "./style/RasterForm.vue";

export const rasterDisplay: Display<RasterStyle> = {
  ...rasterStyling,
  painter: rasterPainter,
  form: RasterForm,
};

export const surfaceDisplay: Display<RasterStyle> = { ...rasterDisplay, ...surfaceStyling };
