import { vectorStyling } from "../../app/graphics/map/vector-styling.ts";
import type { VectorStyle } from "../../app/contract/style.ts";
import { vectorPainter } from "../map/painting/vector-painter.ts";
import type { Display } from "./display.ts";
import VectorForm from "./style/VectorForm.vue";

export const vectorDisplay: Display<VectorStyle> = {
  ...vectorStyling,
  painter: vectorPainter,
  form: VectorForm,
};
