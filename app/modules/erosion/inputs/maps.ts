// The model's rasters, checked against the terrain model and against what each may hold.
import { largeArray } from "../../../../native/memory.ts";
import { extensionOf } from "../../../common/paths.ts";
import { sidecarOf } from "../../../io/system/files.ts";
import type { Grid, Window } from "../../../math/grid/grid.ts";
import type { Use } from "../../../sdk/inputs/input.ts";
import { byCover, COVER, coverIndex, isLand } from "../cover.ts";
import type { Ini } from "../ini/ini.ts";
import type { FileKey } from "../ini/keys.ts";
import { CellTally } from "./cell-tally.ts";
import { bandsOf, modelGridOf, requireOnGrid } from "./grid.ts";

const LARGEST_CODE = 2 ** 31 - 1;
const LARGEST_FLOAT = 3e38;

export interface MapRule {
  /** The cells on which it counts. It is 0 on all others. */
  on: "grid" | "domain" | "land" | "fields" | "river";
  min?: number;
  max?: number;
  /** What no-data means. By default it is refused. */
  gaps?: number;
  /** Values below `min` mean "none", and become 0. */
  noneBelow?: boolean;
}

function counts(on: MapRule["on"], code: number): boolean {
  if (on === "land") return isLand(code);
  if (on === "domain") return code !== COVER.outside;
  return on === "fields" ? code > 0 : code === COVER.river;
}

/** Sets to 0 the values on whose cover `isCounted`, a table by cover, is 0. */
function clearUncounted(values: Float64Array, cover: Int32Array, isCounted: Float64Array): void {
  for (let i = 0; i < values.length; i++) if (isCounted[coverIndex(cover[i])] === 0) values[i] = 0;
}

/** The first place from `from` on whose value is not plainly a good one, or else the length. */
function nextDoubt(values: Float64Array, from: number, min: number, max: number, isWhole: boolean) {
  let i = from;
  for (; i < values.length; i++) {
    const value = values[i];
    if (!(value >= min && value <= max) || (isWhole && (value | 0) !== value)) break;
  }
  return i;
}

function countNonZero(codes: Int32Array): number {
  let count = 0;
  for (let cell = 0; cell < codes.length; cell++) if (codes[cell] !== 0) count++;
  return count;
}

/** The grid and the cover, and a reader for the other maps. */
export class ModelMaps {
  readonly grid: Grid;
  readonly cellSize: number;
  readonly cover: Int32Array;
  /** The number of cells in the domain. */
  readonly cells: number;

  /**
   * @param gridKey the map that gives the grid: results can be read without the terrain model
   * @param use what is needed of that map's CRS
   */
  constructor(
    readonly ini: Ini,
    gridKey: FileKey = "dtm filename",
    use: Use = { map: "metres" },
  ) {
    if (ini.constant(gridKey) !== undefined) {
      throw ini.refusal(gridKey, "is a number. Name a raster, which gives the model its grid.");
    }
    this.grid = ini.raster(gridKey, use, modelGridOf);
    this.cellSize = this.grid.transform[1];
    this.cover = this.codes("parcel filename", { on: "grid", min: COVER.strip });
    this.cells = countNonZero(this.cover);
    if (this.cells === 0) {
      throw ini.refusal(
        "parcel filename",
        "is 0 or has no data everywhere. Check that it is the right map.",
      );
    }
  }

  /** NaN where there is none, which is refused in the domain. */
  elevation(): Float32Array {
    const { cover } = this;
    const rule = { on: "grid", min: -LARGEST_FLOAT, gaps: NaN } as const;
    const elevation = this.values("dtm filename", rule);
    const gaps = new CellTally();
    for (let cell = 0; cell < cover.length; cell++) {
      if (Number.isNaN(elevation[cell]) && cover[cell] !== COVER.outside) gaps.add(cell);
    }
    this.refuseGaps("dtm filename", gaps);
    return elevation;
  }

  /** A quantity, by default of 0 or more. */
  values(key: FileKey, rule: MapRule): Float32Array {
    return this.fill(key, rule, largeArray(Float32Array, this.grid.columns * this.grid.rows));
  }

  /** Whole numbers, by default of 0 or more, where no-data is 0. */
  codes(key: FileKey, rule: MapRule): Int32Array {
    const codes = largeArray(Int32Array, this.grid.columns * this.grid.rows);
    return this.fill(key, { gaps: 0, max: LARGEST_CODE, ...rule }, codes);
  }

  private fill<Cells extends Float32Array | Int32Array>(key: FileKey, rule: MapRule, map: Cells) {
    const { on, min = 0, max = LARGEST_FLOAT, gaps: gapValue, noneBelow } = rule;
    const isWhole = map instanceof Int32Array;
    const [gaps, strays] = [new CellTally(), new CellTally()];
    const isCounted = byCover((code) => Number(counts(on, code)));
    this.eachBand(key, (start, values) => {
      if (on !== "grid") clearUncounted(values, this.cover.subarray(start), isCounted);
      for (let i = 0; (i = nextDoubt(values, i, min, max, isWhole)) < values.length; i++) {
        const value = isWhole ? values[i] : Math.fround(values[i]);
        if (Number.isNaN(value)) {
          if (gapValue === undefined) gaps.add(start + i);
          values[i] = gapValue ?? 0;
        } else if (value < min && noneBelow) {
          values[i] = 0;
        } else if (value < min || value > max || (isWhole && !Number.isInteger(value))) {
          strays.add(start + i, value);
        }
      }
      map.set(values, start);
    });
    this.refuseGaps(key, gaps);
    if (strays.count > 0) {
      const range = max >= LARGEST_CODE ? `of ${min} or more` : `from ${min} to ${max}`;
      throw this.ini.refusal(
        key,
        `is out of range ${strays.describe(this.grid)}. ` +
          `It must hold ${isWhole ? "whole numbers" : "values"} ${range}: correct ${this.ini.get(key)}.`,
      );
    }
    return map;
  }

  private refuseGaps(key: FileKey, gaps: CellTally): void {
    if (gaps.count === 0) return;
    throw this.ini.refusal(
      key,
      `has no data ${gaps.describe(this.grid)}. Fill the gaps of ${this.ini.get(key)}, ` +
        "or give those cells the land cover 0 to leave them out.",
    );
  }

  private eachBand(key: FileKey, visit: (start: number, values: Float64Array) => void): void {
    const { ini, grid } = this;
    const bands = bandsOf(grid);
    const room = new Float64Array(bands[0].rows * grid.columns);
    const visitAll = (read: (band: Window, into: Float64Array) => Float64Array) => {
      for (const band of bands) {
        visit(band.row * grid.columns, read(band, room.subarray(0, band.rows * grid.columns)));
      }
    };
    const constant = ini.constant(key);
    if (constant !== undefined) return visitAll((_, into) => into.fill(constant));
    const use: Use = key === "dtm filename" ? { heights: "metres" } : { bounded: true };
    ini.raster(key, use, (raster) => {
      const { path } = raster;
      const header = sidecarOf(path, extensionOf(path) === "sdat" ? "sgrd" : "rdc");
      if (header) ini.feedback.dependsOn?.(header);
      requireOnGrid(grid, raster, "Reproject it, with the terrain model as the grid to match.");
      visitAll(raster.readInto);
    });
  }
}
