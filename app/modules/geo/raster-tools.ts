import { calculate } from "./tools/calculate.ts";
import { clip } from "./tools/clip.ts";
import { contours } from "./tools/contours.ts";
import { coregister } from "./tools/coregister.ts";
import { demDifference } from "./tools/dem-difference.ts";
import { hydrology } from "./tools/hydrology.ts";
import { polygonize } from "./tools/polygonize.ts";
import { rasterToLines } from "./tools/raster-to-lines.ts";
import { rasterize } from "./tools/rasterize.ts";
import { terrain } from "./tools/terrain.ts";
import { toInteger } from "./tools/to-integer.ts";
import { zonal } from "./tools/zonal.ts";

export const rasterTools = [
  clip,
  calculate,
  coregister,
  demDifference,
  terrain,
  hydrology,
  contours,
  zonal,
  rasterize,
  polygonize,
  rasterToLines,
  toInteger,
] as const;
