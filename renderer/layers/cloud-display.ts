import { pointLines } from "../../app/graphics/cloud-attributes.ts";
import { cloudStyling } from "../../app/graphics/map/cloud-styling.ts";
import type { CloudStyle } from "../../app/contract/style.ts";
import { cloudPainter } from "../map/painting/cloud-painter.ts";
import type { Display } from "./display.ts";
import CloudForm from "./style/CloudForm.vue";

export const cloudDisplay: Display<CloudStyle> = {
  ...cloudStyling,
  painter: cloudPainter,
  describeHit: ({ info }, { values }) => pointLines(info, values),
  form: CloudForm,
};
