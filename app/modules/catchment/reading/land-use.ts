// The area, erosion and coefficients of each class of land use.
import type { Chart } from "../../../contract/chart.ts";
import { COVER, readOnGrid, ResultFolder, rounded, type FileKey } from "../../erosion/index.ts";
import { spreadBy, sumsBy } from "./flow.ts";
import type { Run } from "./run.ts";

/** Label 1 is a field, and the others follow the codes from −1 down. */
const CLASSES = [
  ["field", "#a47158"],
  ["river", "#00bfff"],
  ["infrastructure", "#000000"],
  ["forest", "#387b00"],
  ["pasture", "#71b651"],
  ["water", "#3b7db4"],
  ["strip", "#64cf1b"],
];

export const LAND_USE_COLUMNS = [
  ...["land_use", "cells", "area_ha", "area_pct", "erosion_t", "deposition_t"],
  ...["c_mean", "c_sd", "ktc_mean", "ktc_sd"],
];

function inputMap(run: Run, key: FileKey): Float64Array | undefined {
  const constant = run.ini.constant(key);
  if (constant !== undefined) return new Float64Array(run.cover.length).fill(constant);
  return run.ini.findFile(key) ? readOnGrid(run.ini.file(key), run) : undefined;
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
  const labels = run.cover.map((code) => (code === COVER.outside ? 0 : 1 - Math.min(code, 0)));
  const cells = sumsBy(labels, CLASSES.length);
  const [erosion, deposition] = [net?.erosionKg, net?.depositionKg].map(
    (kg) => kg && sumsBy(labels, CLASSES.length, kg),
  );
  const [c, ktc] = [inputMap(run, "c factor map filename"), ktcMap(run)].map(
    (map) => map && spreadBy(labels, cells, map),
  );
  return CLASSES.map(([word], i) => ({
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

export function landUseChart(rows: { area_ha: number }[]): Chart {
  return {
    title: "Land use",
    x: { label: "Area", unit: "ha" },
    y: { label: "", categories: CLASSES.map(([word]) => word), reverse: true },
    series: [
      {
        type: "bars",
        values: rows.map(({ area_ha }) => rounded(area_ha)),
        colours: CLASSES.map(([, colour]) => colour),
      },
    ],
  };
}
