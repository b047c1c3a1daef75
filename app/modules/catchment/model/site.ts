// The place that a model is built for: its grid and domain, on which all layers are laid.
import { baseName } from "../../../common/paths.ts";
import { counted, formatNumber } from "../../../common/numbers.ts";
import { Refusal } from "../../../common/errors.ts";
import type { Feedback } from "../../../common/feedback.ts";
import { parseCrs, requireMetres } from "../../../io/crs/crs.ts";
import { requireMemory } from "../../../io/system/memory.ts";
import { RasterFile } from "../../../io/raster/index.ts";
import { unionOf } from "../../../io/vector/overlay.ts";
import type { Grid } from "../../../math/grid/grid.ts";
import { describeCell } from "../../erosion/index.ts";
import { Outline } from "../layers/outline.ts";
import { readParameter, type Content } from "../layers/rasters.ts";
import { burn } from "../layers/shapes.ts";
import { LAYERS, type AttributesOf, type LayerName } from "../layers/specs.ts";
import { layerRequest, readLayer, type Layer, type LayerSpec } from "../layers/vectors.ts";
import { gridAround, metricCrsFor, warnIfWorkedInMercator } from "../terrain/working-grid.ts";
import type { PrepareParams } from "./params.ts";

const BYTES_PER_CELL = 90;
/** The share of the domain on which a raster may lack data. */
const MOST_GAPS = 0.05;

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
  async layer<Name extends LayerName>(
    name: Name,
    { clip = true } = {},
  ): Promise<LayerOf<Name> | undefined> {
    const { params, feedback } = this;
    if (params[name] === undefined) return undefined;
    const layer = await readLayer(LAYERS[name] as LayerSpec<AttributesOf<Name>>, {
      ...layerRequest<LayerName>(params, name, feedback),
      toCrs: this.grid.crs,
      clipTo: clip ? this.outline : undefined,
    });
    if (layer.shapes.length > 0) return layer;
    feedback.warn(
      `Nothing of ${layer.name} ("${name}") lies within the outline, so it was left out.`,
    );
    return undefined;
  }

  /** NaN where it has no data. */
  raster(given: string | number, parameter: string, content: Content): Float64Array {
    return readParameter(given, parameter, { grid: this.grid, content, feedback: this.feedback });
  }

  /** Sets the cells outside the domain to 0, in place. */
  clearOutside<Map extends { [cell: number]: number }>(map: Map): Map {
    const { domain } = this;
    for (let cell = 0; cell < domain.length; cell++) if (domain[cell] === 0) map[cell] = 0;
    return map;
  }

  /** Counts a raster's gaps in the domain, and warns of them or refuses too many. */
  judgeGaps(values: Float64Array, parameter: "dtm" | "k"): number {
    const { domain } = this;
    let gaps = 0;
    for (let cell = 0; cell < domain.length; cell++)
      if (Number.isNaN(values[cell])) gaps += domain[cell];
    const name = `${baseName(String(this.params[parameter]))} ("${parameter}")`;
    if (gaps > MOST_GAPS * this.domainCells) {
      throw new Refusal(
        `${name} has no data on ${formatNumber((100 * gaps) / this.domainCells, 1)} % of the catchment. ` +
          "Choose a raster that covers the outline, and check that the CRS of each is right.",
        parameter,
      );
    }
    if (gaps > 0) {
      this.feedback.warn(
        `${name} has gaps in ${counted(gaps, "cell")} of the catchment, which were filled from their rims.`,
      );
    }
    return gaps;
  }

  /**
   * Refuses a raster with a value in the domain that is out of range. Gaps pass.
   * @param rule says what it must hold, and what to do
   */
  requireRange(
    values: Float64Array,
    parameter: keyof PrepareParams,
    [min, max]: number[],
    rule: string,
  ): void {
    const { domain } = this;
    for (let cell = 0; cell < domain.length; cell++) {
      if (domain[cell] && (values[cell] < min || values[cell] > max))
        throw this.refusal(values, cell, parameter, rule);
    }
  }

  refusal(
    values: Float64Array,
    cell: number,
    parameter: keyof PrepareParams,
    rule: string,
  ): Refusal {
    const value = Number.isNaN(values[cell]) ? "no data" : formatNumber(values[cell]);
    return new Refusal(
      `${baseName(String(this.params[parameter]))} ("${parameter}") gives ${value} at ${describeCell(this.grid, cell)} of the model. ${rule}`,
      parameter,
    );
  }
}

export async function openSite(params: PrepareParams, feedback: Feedback): Promise<Site> {
  using dtm = new RasterFile(params.dtm);
  const crs = params.crs ? parseCrs(params.crs) : dtm.grid.crs;
  const cure = `give the model a projected CRS in metres ("crs"), such as ${metricCrsFor(dtm.grid) ?? "a UTM zone"}`;
  if (crs === null) throw new Refusal(`${dtm.name} has no CRS: ${cure}.`, "crs");
  requireMetres(crs, params.crs ? "The chosen system" : dtm.name, cure, "crs");
  warnIfWorkedInMercator(dtm, crs, feedback);

  const layer = await readLayer(LAYERS.outline, {
    ...layerRequest(params, "outline", feedback),
    toCrs: crs,
  });
  const united = unionOf(layer.shapes.map(({ geometry }) => geometry));
  if (!united)
    throw new Refusal(`${layer.name} holds no polygon. Choose the catchment's outline.`, "outline");
  const outline = new Outline(united);
  const margin = Math.max(params.margin, 2 * params.cellSize);
  const [west, south, east, north] = outline.bounds;
  const across = Math.max(east - west, north - south);
  if (params.cellSize > across) {
    throw new Refusal(
      `A cell of ${formatNumber(params.cellSize)} m is larger than ${layer.name}, which is ${formatNumber(across)} m across. Choose a smaller cellSize.`,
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
