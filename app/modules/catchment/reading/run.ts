// A finished run of the erosion model, whether Thalweg or WaTEM/SEDEM wrote it.
import fs from "node:fs";
import path from "node:path";
import { crsParam } from "../../../sdk/common-params.ts";
import { baseName, extensionOf } from "../../../common/paths.ts";
import { Refusal } from "../../../common/errors.ts";
import { p } from "../../../sdk/params.ts";
import type { ContextLayer } from "../../../contract/result.ts";
import type { ToolContext } from "../../../sdk/tool.ts";
import { crsOfText, declaredCrs } from "../../../io/crs/crs.ts";
import { readText } from "../../../io/table/index.ts";
import { extentOf, type Grid } from "../../../math/grid/grid.ts";
import {
  backdrop,
  findInFolder,
  ModelMaps,
  readIni,
  readOnGrid,
  ResultFolder,
  type FileKey,
  type Ini,
  type Reading,
  type ResultRaster,
} from "../../erosion/index.ts";
import type { Placed } from "../../../sdk/inputs/input.ts";
import { checkMap } from "../../../sdk/inputs/map.ts";
import { openVectorInput } from "../../../sdk/inputs/vector.ts";
import { unpackRun } from "./archive.ts";

export const resultsParam = (label: string) =>
  p.path(["folder", "file"], {
    label,
    help: "The results folder of an erosion model, from Thalweg or WaTEM/SEDEM, or a zipped run.",
    extensions: ["zip"],
    needs: { map: "metres" },
  });

export const iniParam = (label: string) =>
  p.file({
    label,
    help: "Needed only if the results folder holds none, as with WaTEM/SEDEM.",
    extensions: ["ini"],
    optional: true,
  });

export const runParams = {
  results: resultsParam("Results of the run"),
  ini: iniParam("Ini file of the run"),
  crs: crsParam,
};

export interface RunChoice {
  results: string;
  ini?: string;
  crs?: string;
}

export type RunContext = Reading & Pick<ToolContext, "scratch">;

/** A run's files. A zip is unpacked among the working files, and a file stands for its folder. */
export function openResults({ results, ini }: RunChoice, context: RunContext) {
  const isFolder = fs.statSync(results).isDirectory();
  const isZipped = !isFolder && extensionOf(results) === "zip";
  // Unpacked files are gone after the run, so its history watches the zip alone.
  const reading: Reading = isZipped ? { progress: context.progress, warn: context.warn } : context;
  const folder = isZipped
    ? unpackRun(results, fs.mkdtempSync(context.scratch("run-")))
    : isFolder
      ? results
      : path.dirname(results);
  const files = new ResultFolder(folder, reading, baseName(isZipped ? results : folder));
  const iniPath = ini ?? files.findIni();
  if (iniPath) reading.dependsOn?.(iniPath);
  return {
    files,
    isZipped,
    ini: iniPath === undefined ? undefined : readIni(iniPath, {}, reading),
  };
}

/** As `openResults`, for the tools that cannot do without the ini. */
export function openResultsWithIni(choice: RunChoice, context: RunContext, parameter = "ini") {
  const { ini, ...rest } = openResults(choice, context);
  if (ini) return { ...rest, ini };
  throw new Refusal(
    `${rest.files.name} holds no ini file, or several. Choose the ini with which the model was run.`,
    parameter,
  );
}

/** The file of this name that `catchment.prepare` leaves beside the land-use raster, if it is there. */
export function findSideFile(ini: Ini, name: string): string | undefined {
  const landUse = ini.findFile("parcel filename");
  const file = findInFolder(landUse ? path.dirname(landUse) : ini.inputDirectory, name);
  if (file) ini.feedback.dependsOn?.(file);
  return file;
}

/** The CRS is that of `crs.wkt`, or else of the land use, or else of the terrain model, as the results have. */
export function placeOfModel(ini: Ini): Placed {
  const gridOf = (key: FileKey) =>
    ini.findFile(key) ? ini.raster(key, {}, ({ grid }) => grid) : undefined;
  const wkt = findSideFile(ini, "crs.wkt");
  const grid = gridOf("parcel filename") ?? gridOf("dtm filename");
  return {
    name: "the model",
    crs:
      (wkt ? crsOfText(readText(wkt)) : null) ?? grid?.crs ?? gridOf("dtm filename")?.crs ?? null,
    footprint: () => (grid ? extentOf(grid) : null),
  };
}

/** Opens only the ini and the land use. All else is read when it is asked for. */
export class Run {
  readonly results: ResultFolder;
  readonly ini: Ini;
  readonly maps: ModelMaps;
  readonly grid: Grid;
  readonly cover: Int32Array;
  readonly cellHa: number;
  /** For the layers that are laid on the model. */
  readonly place: Placed;
  /** The rivers, relief and land cover for a result's map. */
  readonly backdrop: ContextLayer[];

  /** @param iniParameter the parameter that names the ini, for a refusal */
  constructor(choice: RunChoice, context: RunContext, iniParameter?: string) {
    const { files, ini, isZipped } = openResultsWithIni(choice, context, iniParameter);
    const isConstant = ini.constant("parcel filename") !== undefined;
    this.results = files;
    this.ini = ini;
    this.maps = new ModelMaps(ini, isConstant ? "dtm filename" : "parcel filename", {});
    this.cover = this.maps.cover;
    this.cellHa = this.maps.cellSize ** 2 / 10_000;

    const own = placeOfModel(ini);
    const crs = declaredCrs(own.crs, choice.crs, files.name, context);
    this.place = { ...own, crs };
    this.grid = { ...this.maps.grid, crs };
    const declared = this.grid.crs === this.maps.grid.crs ? undefined : this.grid.crs!;
    // The maps of WaTEM/SEDEM seldom have a CRS, and are always in metres.
    if (crs !== null) {
      const model = { name: `The model of ${files.name}`, crs };
      checkMap(model, { map: "metres" }, context, "build the model again in");
    }
    this.backdrop = isZipped ? [] : backdrop(ini, declared);
  }

  /** With 0 for no-data and outside the domain. Refuses one that the run did not write. */
  raster(id: ResultRaster): Float64Array {
    return this.results.raster(id, this);
  }

  optionalRaster(id: ResultRaster): Float64Array | undefined {
    return this.results.findRaster(id) ? this.raster(id) : undefined;
  }

  sideRaster(name: string): Float64Array | undefined {
    const file = findSideFile(this.ini, name);
    return file === undefined ? undefined : readOnGrid(file, this, this.ini.feedback);
  }
}

/** A layer that `catchment.prepare` has left beside the model, if it is there. */
export async function openSideLayer({ ini, place }: Run, name: string, context: ToolContext) {
  const file = findSideFile(ini, name);
  if (file === undefined) return undefined;
  return openVectorInput({ kind: "vector", path: file }, { with: place, asStored: true }, context);
}
