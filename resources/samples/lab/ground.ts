// The valley of the river sample, as a backdrop for samples taken in it.
import type { Point } from "../../../app/contract/data.ts";
import type { SampleKit } from "../../sample.ts";
import { CRS, SOUTH, WEST, writeDem } from "../river/data.ts";

export { CRS };

export const onMap = ([x, y]: Point) => [Math.round(WEST + x), Math.round(SOUTH + y)];

export function addGround({ file, addLayer, project }: SampleKit): void {
  const path = writeDem(file("valley.tif"), 0);
  addLayer(
    "Valley (made up)",
    { kind: "raster", path },
    { style: { kind: "raster", mode: "hillshade", relief: { zFactor: 4, altitude: 60 } } },
  );
  project.crs = CRS;
}
