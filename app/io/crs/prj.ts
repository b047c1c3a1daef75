import fs from "node:fs";
import type { Crs } from "../../contract/data.ts";
import { esriWkt } from "./crs.ts";
import { withExtension } from "../system/files.ts";

/** Writes the `.prj` file that goes with a file, if there is a CRS. */
export function writePrj(path: string, crs: Crs | null): void {
  if (crs !== null) fs.writeFileSync(withExtension(path, "prj"), esriWkt(crs));
}
