// The area, erosion and coefficients of each class of land use.
import { COVER, readOnGrid, ResultFolder, type FileKey } from "../../erosion/index.ts";
import { classOf, LAND_USE_WORDS } from "../land-use.ts";
import { spreadBy, sumsBy } from "./flow.ts";
import type { Run } from "./run.ts";

export const LAND_USE_COLUMNS = [
  ...["land_use", "cells", "area_ha", "area_pct", "erosion_t", "deposition_t"],
  ...["c_mean", "c_sd", "ktc_mean", "ktc_sd"],
];

function inputMap(run: Run, key: FileKey): Float64Array | undefined {
  const constant = run.ini.constant(key);
  if (constant !== undefined) return new Float64Array(run.cover.length).fill(constant);
  return run.ini.findFile(key) ? readOnGrid(run.ini.file(key), run, run.ini.feedback) : undefined;
}

function ktcMap(run: Run): Float64Array | undefined {
  if (!run.ini.get("create ktc map")) return inputMap(run, "ktc map filename");
  // WaTEM/SEDEM writes the map that it makes among the inputs.
  const inputs = new ResultFolder(run.ini.inputDirectory, run.ini.feedback);
  return [run.results, inputs].find((folder) => folder.findRaster("ktc"))?.raster("ktc", run);
}

export function landUseRows(
  run: Run,
  net?: { erosionKg: Float64Array; depositionKg: Float64Array },
) {
  const labels = run.cover.map((code) => (code === COVER.outside ? 0 : 1 + classOf(code)));
  const cells = sumsBy(labels, LAND_USE_WORDS.length);
  const [erosion, deposition] = [net?.erosionKg, net?.depositionKg].map(
    (kg) => kg && sumsBy(labels, LAND_USE_WORDS.length, kg),
  );
  const [c, ktc] = [inputMap(run, "c factor map filename"), ktcMap(run)].map(
    (map) => map && spreadBy(labels, cells, map),
  );
  return LAND_USE_WORDS.map((word, i) => ({
    land_use: word,
    cells: cells[i],
    area_ha: cells[i] * run.cellHa,
    area_pct: (100 * cells[i]) / run.maps.cells,
    erosion_t: erosion && erosion[i] / 1000,
    deposition_t: deposition && deposition[i] / 1000,
    c_mean: c?.means[i],
    c_sd: c?.deviations[i],
    ktc_mean: ktc?.means[i],
    ktc_sd: ktc?.deviations[i],
  }));
}
