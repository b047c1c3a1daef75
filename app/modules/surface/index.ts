import { defineModule } from "../../sdk/tool.ts";
import { align } from "./tools/align.ts";
import { calculate } from "./tools/calculate.ts";
import { crop } from "./tools/crop.ts";
import { exportSurface } from "./tools/export.ts";
import { fill } from "./tools/fill.ts";
import { filter } from "./tools/filter.ts";
import { importSurface } from "./tools/import.ts";
import { level } from "./tools/level.ts";
import { merge } from "./tools/merge.ts";
import { profile } from "./tools/profile.ts";
import { projection } from "./tools/projection.ts";
import { psd } from "./tools/psd.ts";
import { radialPsd } from "./tools/radial-psd.ts";
import { outliers } from "./tools/remove-outliers.ts";
import { resample } from "./tools/resample.ts";
import { slope } from "./tools/slope.ts";
import { statistics } from "./tools/statistics.ts";
import { texture } from "./tools/texture.ts";
import { transform } from "./tools/transform.ts";

export default defineModule({
  title: "Measured surfaces",
  summary: "Height maps from profilometers and interferometers.",
  headings: {
    "surface.import": "Files",
    "surface.level": "Clean",
    "surface.transform": "Move and combine",
    "surface.statistics": "Measure",
  },
  tools: [
    importSurface,
    exportSurface,
    level,
    crop,
    outliers,
    fill,
    filter,
    transform,
    resample,
    align,
    merge,
    calculate,
    statistics,
    texture,
    slope,
    profile,
    projection,
    psd,
    radialPsd,
  ],
});
