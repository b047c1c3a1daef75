// Small made-up erosion models, written as a user's folder would hold them.
import fs from "node:fs";
import path from "node:path";
import { writePlainGrid } from "../../app/io/raster/plain-grid.ts";
import { formatIni, OUTPUT_KEYS, STARTING_VALUES } from "../../app/modules/erosion/index.ts";
import { scratchFolder } from "./files.ts";
import { rowsOf } from "./run-tool.ts";

export const CELL_SIZE = 10;
export const ALL_OUTPUTS = Object.fromEntries(
  Object.keys(OUTPUT_KEYS).map((key) => [key, key.startsWith("write")]),
);

/**
 * Gives the ini's path. A setting that is rows of numbers becomes an Idrisi raster, and one that is
 * `{ text }` a text file. With `version: false` it is an ini that names no model version.
 */
export function modelFile(dtm, cover, { version = true, crs = "EPSG:32633", ...settings } = {}) {
  const folder = scratchFolder();
  const [columns, rows] = [dtm[0].length, dtm.length];
  const transform = [500000, CELL_SIZE, 0, 5200000 + rows * CELL_SIZE, 0, -CELL_SIZE];
  const all = {
    ...STARTING_VALUES,
    "c factor map filename": 0.4,
    "k factor filename": 40,
    "r factor": 1000,
    "dtm filename": dtm,
    "parcel filename": cover,
    ...settings,
  };
  for (const [key, value] of Object.entries(all)) {
    if (typeof value !== "object") continue;
    all[key] = `${key.replace(/( map)? filename$/, "")}.${value.text ? "txt" : "rst"}`;
    const file = path.join(folder, all[key]);
    if (value.text) fs.writeFileSync(file, value.text);
    else writePlainGrid(file, { columns, rows, transform, crs }, value.flat());
  }
  const ini = path.join(folder, "model.ini");
  fs.writeFileSync(
    ini,
    version ? formatIni(all) : formatIni(all).replace("compatibility = none\n", ""),
  );
  return ini;
}

/** One row of cells that falls to the east by a tenth, as `[dtm, cover]`. */
export const hillside = (cover) => [[cover.map((_, column) => 100 - column)], [cover]];

export const STORM = {
  "curve number": true,
  "cn map filename": 85,
  "rainfall filename": { text: "0\t0\n10\t12\n20\t20\n30\t8\n" },
  alpha: 0.4,
  beta: 0.05,
  "5-day antecedent rainfall": 10,
  "stream velocity": 0.5,
  "desired timestep for model": 20,
  "endtime model": 120,
  "sewer exit": 100,
};

/** A valley whose river runs east in two segments, with fields, a wood, a strip, a basin and a sewer. */
export function valleyFile(settings = {}, side = 24) {
  const middle = side / 2;
  const cells = (valueAt) => rowsOf(side, side, valueAt);
  const coverAt = (column, row) => {
    if (Math.min(column, row) === 0 || Math.max(column, row) === side - 1) return 0;
    if (row === middle) return -1;
    if (row === middle - 2 && column > middle) return -6;
    if (row > middle + 6 && column < 6) return -3;
    return 1 + Math.floor(column / 6) + 100 * Math.floor(row / 6);
  };
  // A rim keeps all water in the model.
  const heightAt = (column, row) =>
    (coverAt(column, row) === 0 ? 62 : 60) -
    0.1 * column +
    Math.abs(row - middle) ** 0.9 * (1 + 0.12 * Math.sin(column / 2));
  const onRiver = (valueAt) =>
    cells((column, row) => (coverAt(column, row) === -1 ? valueAt(column) : 0));
  const basinAt = (column, row) =>
    column !== 4 ? 0 : row === middle - 3 ? 1 : row === middle - 4 ? 16385 : 0;
  return modelFile(cells(heightAt), cells(coverAt), {
    ...ALL_OUTPUTS,
    "c factor map filename": cells((column, row) => (coverAt(column, row) > 0 ? 0.4 : 0.01)),
    "river routing": true,
    "river segment filename": onRiver((column) => (column < middle ? 1 : 2)),
    "river routing filename": onRiver((column) => (column < side - 2 ? 3 : 0)),
    "adjectant segments": { text: "from\tto\n1\t2\n" },
    "upstream segments": { text: "edge\tupstream_edge\tproportion\n2\t1\t1\n" },
    "include buffers": true,
    "number of buffers": 1,
    "buffer map filename": cells(basinAt),
    ...Object.fromEntries(
      Object.entries({
        "trapping efficiency": 75,
        volume: 10,
        "height dam": 1,
        "height opening": 0.2,
        "opening area": 0.01,
        "discharge coefficient": 0.6,
        "width dam": 2,
      }).map(([key, value]) => [`buffer 1/${key}`, value]),
    ),
    "include sewers": true,
    "sewer map filename": cells((column, row) => (column === 15 && row === middle + 3 ? 0.5 : 0)),
    ...settings,
  });
}
