import { defineModule } from "../../sdk/tool.ts";
import { detrend } from "./tools/detrend.ts";
import { map } from "./tools/map.ts";
import { pointRoughness } from "./tools/point-roughness.ts";
import { ruggedness } from "./tools/ruggedness.ts";
import { smooth } from "./tools/smooth.ts";
import { spectrum } from "./tools/spectrum.ts";
import { variogram } from "./tools/variogram.ts";

export default defineModule({
  title: "Roughness",
  summary: "Spatial and spectral roughness of point clouds.",
  tools: [map, spectrum, detrend, variogram, pointRoughness, smooth, ruggedness],
});
