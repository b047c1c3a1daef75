// Opens the rasters that an ini names, or that a run has written.
import type { Feedback } from "../../../common/feedback.ts";
import type { InputContext, Use } from "../../../sdk/inputs/input.ts";
import { openRasterInput, type RasterInput } from "../../../sdk/inputs/raster.ts";

/** A tool's context is one. */
export type Reading = Feedback & Partial<Pick<InputContext, "dependsOn" | "declaredCrs">>;

/** WaTEM/SEDEM takes this for no-data in every map, since old headers declare wrong flags. */
const RESERVED_CODE = -9999;

/** The file is closed as soon as `read` returns, since a model has dozens of maps. */
export function withRaster<Content>(
  path: string,
  use: Use,
  reading: Reading,
  read: (raster: RasterInput) => Content,
): Content {
  const finishers: (() => void)[] = [];
  const context = {
    ...reading,
    dependsOn: (file: string) => reading.dependsOn?.(file),
    declaredCrs: (file: string) => reading.declaredCrs?.(file),
    afterRun: (finish: () => void) => void finishers.push(finish),
  };
  try {
    return read(openRasterInput(path, { ...use, reservedCode: RESERVED_CODE }, context));
  } finally {
    for (const finish of finishers) finish();
  }
}
