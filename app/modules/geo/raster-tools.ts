import { calculate } from "./tools/calculate.ts";
import { clip } from "./tools/clip.ts";
import { contours } from "./tools/contours.ts";
import { coregister } from "./tools/coregister.ts";
import { demDifference } from "./tools/dem-difference.ts";
import { hydrology } from "./tools/hydrology.ts";
import { locate } from "./tools/locate.ts";
import { polygonize } from "./tools/polygonize.ts";
import { rasterToLines } from "./tools/raster-to-lines.ts";
import { rasterize } from "./tools/rasterize.ts";
import { terrain } from "./tools/terrain.ts";
import { toInteger } from "./tools/to-integer.ts";
import { zonal } from "./tools/zonal.ts";

export const rasterTools = [
  terrain,
  contours,
  hydrology,
  coregister,
  demDifference,
  clip,
  calculate,
  zonal,
  locate,
  rasterize,
  polygonize,
  rasterToLines,
  toInteger,
] as const;
