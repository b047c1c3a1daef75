// A terrain model in any CRS, for the tools that work it on a grid in metres of their own.
import { METRE } from "../../common/length-units.ts";
import type { Crs } from "../../contract/data.ts";
import { RasterFile } from "../../io/raster/index.ts";
import { horizontalCrs, keepingVertical, verticalSystem } from "../../io/crs/vertical.ts";
import { opened } from "../inputs/input.ts";
import { checkMap } from "../inputs/map.ts";
import { openRasterInput, rasterSourcesOf, type RasterInput } from "../inputs/raster.ts";
import { p, type Common } from "../params.ts";
import { metricCrsFor } from "./working-grid.ts";

const NEEDS = { map: "metres", heights: "metres" } as const;

/** Its own CRS has to be in metres only where the tool's parameter `crs` names no other. */
export const terrainInput = (options: Pick<Common, "label" | "help">) =>
  opened(p.path(["raster"], { ...options, needs: NEEDS, tiles: true }), (path, scope) => {
    const { context, parameter } = scope;
    const source = rasterSourcesOf(path, {}, scope);
    const dem = openRasterInput(source, { heights: NEEDS.heights, parameter }, context);
    if (scope.stored("crs") === undefined) {
      const proposed = metricCrsFor(dem.grid);
      const choice = proposed === dem.crs ? "another" : proposed;
      const cure = `choose ${choice} as the coordinate system ("crs"), or reproject it to`;
      checkMap(dem, { map: NEEDS.map, parameter: "crs" }, context, cure);
    }
    return dem;
  });

/** A vertical system in feet is left off, or the converted heights would be converted again. */
export function workingCrs(dem: RasterInput, chosen: Crs | undefined): Crs | null {
  const map = horizontalCrs(chosen ?? dem.crs);
  return map && verticalSystem(dem.crs)?.unit === METRE ? keepingVertical(dem.crs, map) : map;
}

/** For a dialog. The terrain model is opened without the check of its CRS, which may be what is wrong. */
export function proposeCrs(paths: string | string[]): { own: Crs | null; metric: Crs | undefined } {
  using file = new RasterFile(typeof paths === "string" ? paths : paths.map((path) => ({ path })));
  return { own: file.grid.crs, metric: metricCrsFor(file.grid) };
}
