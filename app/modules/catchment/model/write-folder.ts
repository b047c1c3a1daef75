// Writes a model as a folder that WaTEM/SEDEM can run too.
import fs from "node:fs";
import { spatialReference } from "../../../io/crs/crs.ts";
import { writePlainGrid } from "../../../io/raster/plain-grid.ts";
import { writeCsv, writeCsvRecords } from "../../../io/table/index.ts";
import { colRowOf, formatIni, iniEntries, readIni, RESOLVED_INI } from "../../erosion/index.ts";
import type { FileKey, IniKey, IniSettings, OutputPath } from "../../erosion/index.ts";
import type { Model } from "./build.ts";
import type { RiverNetwork } from "./rivers.ts";
import { settingsOf } from "./settings.ts";
import { writeLayers } from "./write-layers.ts";

type CellMap = Float32Array | Int16Array | Uint8Array;

/** By output: its file, the key that names it, and its cells. */
function mapsOf(model: Model): Record<string, [string, FileKey | undefined, CellMap | undefined]> {
  const { rivers, endpoints } = model;
  return {
    dtm: ["dtm", "dtm filename", model.dtm],
    landUse: ["parcels_landuse", "parcel filename", model.cover.codes],
    c: ["cfactor", "c factor map filename", model.c],
    p: ["pfactor", "p factor map filename", model.practice],
    k: ["kfactor", "k factor filename", model.erodibility?.k],
    r: ["rfactor", "r factor map filename", model.erosivity?.map],
    ktc: ["ktc_map", "ktc map filename", model.ktc],
    cn: ["cn", "cn map filename", model.storm?.curveNumbers],
    mask: ["mask", undefined, model.site.domain],
    segments: ["segments", "river segment filename", rivers?.numbers],
    riverRouting: ["routing", "river routing filename", rivers?.directions],
    bufferMap: ["buffers", "buffer map filename", model.basins?.map],
    ditches: ["ditches", "ditch map filename", model.ditches],
    dams: ["conductivedams", "dam map filename", model.dams],
    endpoints: ["sewers", "sewer map filename", endpoints?.captured],
    endpointTypes: ["sewers_id", undefined, endpoints?.types],
    outlets: ["outlet", "outlet map filename", model.outlets],
  };
}

/** The rows of the two tables, without the segments that have no cell. */
function riverTables({ segments }: RiverNetwork) {
  const placed = segments.filter(({ cells }) => cells > 0);
  const numbers = new Set(placed.map(({ number }) => number));
  return {
    adjacent: placed.flatMap(({ number, next }) =>
      next.filter(({ cells }) => cells > 0).map((to) => [number, to.number]),
    ),
    upstream: placed.flatMap(({ number, upstream }) =>
      [...upstream]
        .filter(([from]) => numbers.has(from))
        .sort(([a], [b]) => a - b)
        .map((entry) => [number, ...entry]),
    ),
  };
}

/** Gives the paths of the outputs. */
export function writeFolder(model: Model, output: OutputPath): Record<string, string | undefined> {
  const { grid, params } = model.site;
  const paths: Record<string, string | undefined> = {};
  const files: IniSettings = {};
  function writeText(key: FileKey, name: string, rows: (string | number)[][]): void {
    fs.writeFileSync(output(name), rows.map((row) => `${row.join("\t")}\n`).join(""));
    files[key] = name;
  }

  for (const [id, [name, key, cells]] of Object.entries(mapsOf(model))) {
    if (!cells) continue;
    const dataType = cells instanceof Float32Array ? "float32" : "int16";
    paths[id] = writePlainGrid(output(`${name}.rst`), grid, cells, { dataType, flagged: false });
    if (key) files[key] = `${name}.rst`;
  }
  if (model.rivers) {
    const { adjacent, upstream } = riverTables(model.rivers);
    writeText("adjectant segments", "adjacent_edges.txt", [["from", "to"], ...adjacent]);
    writeText("upstream segments", "up_edges.txt", [
      ["edge", "upstream_edge", "proportion"],
      ...upstream,
    ]);
    paths.adjacent = writeCsv(output("adjacent.csv"), ["from", "to"], adjacent);
    paths.upstream = writeCsv(
      output("upstream.csv"),
      ["segment", "upstream", "proportion"],
      upstream,
    );
  }
  if (model.storm) {
    const { depthsMm, stepMinutes } = model.storm;
    writeText(
      "rainfall filename",
      "rainfall.txt",
      depthsMm.map((mm, step) => [step * stepMinutes, mm]),
    );
  }
  if (model.forcedLinks.length > 0) {
    paths.forcedRouting = writeCsv(
      output("forced_routing.csv"),
      ["from_col", "from_row", "to_col", "to_row"],
      model.forcedLinks.map(({ from, to }) => [...colRowOf(grid, from), ...colRowOf(grid, to)]),
    );
  }
  fs.writeFileSync(output("crs.wkt"), spatialReference(grid.crs!).toWKT());

  const settings = { ...settingsOf(model), ...files, ...params.set };
  paths.ini = output(RESOLVED_INI);
  fs.writeFileSync(paths.ini, formatIni(settings));
  // A value that the user has set is refused now, and not when the model is run.
  const ini = readIni(paths.ini);
  for (const key of ini.texts.keys()) ini.get(key as IniKey);
  paths.settings = writeCsvRecords(
    output("settings.csv"),
    ["section", "key", "value"],
    iniEntries(settings),
  );
  return { ...paths, ...writeLayers(model, output) };
}
