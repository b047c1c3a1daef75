// Reading the results of a run, whether Thalweg or WaTEM/SEDEM wrote them.
import fs from "node:fs";
import path from "node:path";
import { baseName, extensionOf } from "../../../common/paths.ts";
import { Refusal } from "../../../common/errors.ts";
import { silent } from "../../../common/feedback.ts";
import { COVER } from "../cover.ts";
import type { Reading } from "../ini/ini.ts";
import { findInFolder } from "../ini/paths.ts";
import { requireOnGrid } from "../inputs/grid.ts";
import type { ModelMaps } from "../inputs/maps.ts";
import { withRaster } from "../inputs/open-raster.ts";
import {
  RESULT_RASTERS,
  RESULT_TEXTS,
  type ResultFile,
  type ResultRaster,
  type ResultText,
} from "./files.ts";
import { readCutLinks, readRouting } from "./read-routing.ts";
import { readSegmentLoads, readSeries, readTotals } from "./read-texts.ts";

type Domain = Pick<ModelMaps, "grid" | "cover">;

/** A raster on the model's grid, with 0 for no-data and outside the domain. */
export function readOnGrid(path: string, { grid, cover }: Domain, reading: Reading): Float64Array {
  const values = withRaster(path, {}, reading, (raster) => {
    requireOnGrid(grid, raster, "Choose the ini of this run.");
    return raster.read();
  });
  for (let cell = 0; cell < values.length; cell++) {
    if (Number.isNaN(values[cell]) || cover[cell] === COVER.outside) values[cell] = 0;
  }
  return values;
}

export class ResultFolder {
  /** @param name for messages */
  constructor(
    readonly path: string,
    private readonly feedback: Reading = silent,
    readonly name = baseName(path),
  ) {}

  /** The folder's ini, if it has exactly one. */
  findIni(): string | undefined {
    const names = fs.readdirSync(this.path).filter((name) => extensionOf(name) === "ini");
    return names.length === 1 ? path.join(this.path, names[0]) : undefined;
  }

  findRaster(id: ResultRaster): string | undefined {
    const { name } = RESULT_RASTERS[id];
    return findInFolder(this.path, `${name}.rst`) ?? findInFolder(this.path, `${name}.sdat`);
  }

  findText(id: ResultText): string | undefined {
    return findInFolder(this.path, RESULT_TEXTS[id].name);
  }

  /** Refuses a file that is missing, and names the key that writes it. */
  private require(file: string | undefined, { name, key }: ResultFile): string {
    if (file) {
      this.feedback.dependsOn?.(file);
      return file;
    }
    const cure = key
      ? `Run the model again with "${key}" on.`
      : "Choose the results of a full run.";
    throw new Refusal(`The results in ${this.name} have no ${name}. ${cure}`);
  }

  rasterPath(id: ResultRaster): string {
    return this.require(this.findRaster(id), RESULT_RASTERS[id]);
  }

  textPath(id: ResultText): string {
    return this.require(this.findText(id), RESULT_TEXTS[id]);
  }

  /** With 0 for no-data and outside the domain. */
  raster(id: ResultRaster, model: Domain): Float64Array {
    return readOnGrid(this.rasterPath(id), model, this.feedback);
  }

  totals() {
    return readTotals(this.textPath("totals"));
  }

  segmentLoads(id: "segments" | "cumulativeSegments"): number[] {
    return readSegmentLoads(this.textPath(id));
  }

  series(id: `${"outlet" | "segment"}${"Discharge" | "Sediment" | "Concentration"}`) {
    return readSeries(this.textPath(id));
  }

  routing({ grid }: Pick<ModelMaps, "grid">) {
    return readRouting(this.textPath("routing"), grid);
  }

  /** The links of `routing_missing.txt`, or none if that is absent. */
  cutLinks({ grid }: Pick<ModelMaps, "grid">) {
    return this.findText("cutLinks") ? readCutLinks(this.textPath("cutLinks"), grid) : [];
  }
}
