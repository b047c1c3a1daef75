// The place that a model is built for: its grid and domain, on which all layers are laid.
import { counted, formatNumber } from "../../../common/numbers.ts";
import { Refusal } from "../../../common/errors.ts";
import type { Feedback } from "../../../common/feedback.ts";
import { requireMemory } from "../../../io/system/memory.ts";
import { unionOf } from "../../../io/vector/overlay.ts";
import type { Grid } from "../../../math/grid/grid.ts";
import { describeCell } from "../../erosion/index.ts";
import { reportCover } from "../../../sdk/inputs/cover.ts";
import type { RasterInput } from "../../../sdk/inputs/raster.ts";
import { Outline } from "../layers/outline.ts";
import { toGrid, type Content } from "../../../io/raster/to-grid.ts";
import { burn } from "../layers/shapes.ts";
import { LAYERS, type AttributesOf, type LayerName } from "../layers/specs.ts";
import { Layer, type LayerSpec } from "../layers/vectors.ts";
import { workingCrs } from "../../../sdk/terrain/terrain-input.ts";
import { gridAround } from "../../../sdk/terrain/working-grid.ts";
import { M2_PER_HA } from "../units.ts";
import type { PrepareParams } from "./params.ts";

const BYTES_PER_CELL = 90;
/** The share of the domain on which a raster may lack data. */
const MOST_GAPS = 0.05;

/** A raster that was clipped to the outline misses a rim of cells, which is no cause for a warning. */
const RIM_SHARE = 0.01;

type RasterName = "dtm" | "k" | "rFactor" | "landUse" | "cFactor" | "pFactor" | "soilGroup";

export type LayerOf<Name extends LayerName> = Layer<AttributesOf<Name>>;

export class Site {
  readonly cellSize: number;
  /** The number of cells in the grid. */
  readonly length: number;
  /** 1 on the cells that the outline touches. */
  readonly domain: Uint8Array;
  readonly domainCells: number;

  constructor(
    readonly params: PrepareParams,
    readonly grid: Grid,
    readonly outline: Outline,
    readonly feedback: Feedback,
  ) {
    this.cellSize = params.cellSize;
    this.length = grid.columns * grid.rows;
    this.domain = burn(new Uint8Array(this.length), grid, [outline]);
    let cells = 0;
    for (let cell = 0; cell < this.length; cell++) cells += this.domain[cell];
    this.domainCells = cells;
  }

  /** Undefined for a layer that is not given, or of which nothing lies within the outline. */
  layer<Name extends LayerName>(name: Name, { clip = true } = {}): LayerOf<Name> | undefined {
    const { params, feedback } = this;
    const input = params[name];
    if (input === undefined) return undefined;
    const layer = new Layer(input, LAYERS[name] as LayerSpec<AttributesOf<Name>>, {
      parameter: name,
      fields: params.fields,
      clipTo: clip ? this.outline : undefined,
    });
    if (layer.shapes.length > 0) return layer;
    feedback.warn(
      `Nothing of ${layer.name} ("${name}") lies within the outline, so it was left out.`,
    );
    return undefined;
  }

  /** NaN where it has no data. */
  raster(given: RasterInput | number, content: Content): Float64Array {
    if (typeof given === "number") return new Float64Array(this.length).fill(given);
    return toGrid(given, this.grid, content, this.feedback);
  }

  /** The area of so many cells, for messages. */
  hectares(cells: number): string {
    return `${formatNumber(Number(((cells * this.cellSize ** 2) / M2_PER_HA).toPrecision(3)))} ha`;
  }

  private nameOf(parameter: RasterName): string {
    const given = this.params[parameter];
    return `${typeof given === "object" ? given.name : given} ("${parameter}")`;
  }

  private countGaps(values: Float64Array): number {
    const { domain } = this;
    let gaps = 0;
    for (let cell = 0; cell < domain.length; cell++)
      if (Number.isNaN(values[cell])) gaps += domain[cell];
    return gaps;
  }

  private reportGaps(gaps: number, parameter: RasterName, rest: string): void {
    const cover = { name: this.nameOf(parameter), area: "the catchment", rest, parameter };
    const share = 1 - gaps / this.domainCells;
    reportCover({ ...cover, share, missing: this.hectares(gaps) }, this.feedback);
  }

  /**
   * Refuses a raster that misses the catchment, and warns of one that covers a part.
   * @param rest a clause that says what is used where it has no data
   */
  judgeCover(values: Float64Array, parameter: RasterName, rest: string): void {
    const gaps = this.countGaps(values);
    if (gaps > RIM_SHARE * this.domainCells) this.reportGaps(gaps, parameter, rest);
  }

  /** Sets the cells outside the domain to 0, in place. */
  clearOutside<Map extends { [cell: number]: number }>(map: Map): Map {
    const { domain } = this;
    for (let cell = 0; cell < domain.length; cell++) if (domain[cell] === 0) map[cell] = 0;
    return map;
  }

  /** Counts a raster's gaps in the domain, and warns of them or refuses too many. */
  judgeGaps(values: Float64Array, parameter: "dtm" | "k" | "rFactor"): number {
    const gaps = this.countGaps(values);
    if (gaps > MOST_GAPS * this.domainCells) {
      throw new Refusal(
        `${this.nameOf(parameter)} has no data on ${formatNumber((100 * gaps) / this.domainCells, 1)} % of the catchment (${this.hectares(gaps)}). ` +
          "Choose a raster that covers the outline, and check that the CRS of each is right.",
        parameter,
      );
    }
    this.reportGaps(
      gaps,
      parameter,
      `the gaps in ${counted(gaps, "cell")} were filled from their rims`,
    );
    return gaps;
  }

  /**
   * Refuses a raster with a value in the domain that is out of range. Gaps pass.
   * @param rule says what it must hold, and what to do
   */
  requireRange(
    values: Float64Array,
    parameter: RasterName,
    [min, max]: number[],
    rule: string,
  ): void {
    const { domain } = this;
    for (let cell = 0; cell < domain.length; cell++) {
      if (domain[cell] && (values[cell] < min || values[cell] > max))
        throw this.refusal(values, cell, parameter, rule);
    }
  }

  refusal(values: Float64Array, cell: number, parameter: RasterName, rule: string): Refusal {
    const value = Number.isNaN(values[cell]) ? "no data" : formatNumber(values[cell]);
    return new Refusal(
      `${this.nameOf(parameter)} gives ${value} at ${describeCell(this.grid, cell)} of the model. ${rule}`,
      parameter,
    );
  }
}

export function openSite(params: PrepareParams, feedback: Feedback): Site {
  const { dtm, fields } = params;
  const crs = workingCrs(dtm, params.crs);
  if (crs === null) {
    throw new Refusal(
      `${dtm.name} has no CRS: give the model a projected CRS in metres ("crs"), such as a UTM zone.`,
      "crs",
    );
  }

  const layer = new Layer(params.outline, LAYERS.outline, { parameter: "outline", fields });
  const united = unionOf(layer.shapes.map(({ geometry }) => geometry));
  if (!united)
    throw new Refusal(`${layer.name} holds no polygon. Choose the catchment's outline.`, "outline");
  const outline = new Outline(united);
  const margin = Math.max(params.margin, 2 * params.cellSize);
  const [west, south, east, north] = outline.bounds;
  const across = Math.max(east - west, north - south);
  if (params.cellSize > across) {
    throw new Refusal(
      `A cell of ${formatNumber(params.cellSize)} m is larger than ${layer.name}, which is ${formatNumber(across)} m across. Choose a smaller cell size ("cellSize").`,
      "cellSize",
    );
  }
  const grid = gridAround(
    [west - margin, south - margin, east + margin, north + margin],
    dtm.grid,
    params.cellSize,
    crs,
  );
  requireMemory(
    BYTES_PER_CELL * grid.columns * grid.rows,
    `A model of ${grid.columns} × ${grid.rows} cells`,
    "Choose larger cells, and check that the outline has no stray parts.",
  );
  return new Site(params, grid, outline, feedback);
}
