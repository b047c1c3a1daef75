import { LRUCache } from "lru-cache";
import type { Crs, Extent, Point } from "../../../contract/data.ts";
import { Refusal } from "../../../common/errors.ts";
import type { Hit, LayerStatistics, SourceInfo, Variable } from "../../../contract/services/map.ts";
import { crsName, epsilonOf } from "../../../io/crs/crs.ts";
import { thinnedGrid } from "../../../io/raster/display.ts";
import { readPadded } from "../../../io/raster/index.ts";
import { blocksOf } from "../../../math/grid/blocks.ts";
import {
  cellIndexer,
  cellSizeOf,
  extentOf,
  gridOfWindow,
  wholeOf,
} from "../../../math/grid/grid.ts";
import type { Grid, Raster, Window } from "../../../math/grid/grid.ts";
import { layerStatistics, summariseAll, type MapSource } from "./map-source.ts";
import { movePoint, transformerBetween } from "../../../io/crs/places.ts";
import { QuickLook } from "./quick-look.ts";
import { thinned, type RasterCells } from "./raster-cells.ts";

/** Enough for a colour picture and two more layers of the same file. */
const MAX_QUICK_LOOKS = 6;
/** Statistics of a picture that is still being refined are redone, so they take few of its cells. */
const PROVISIONAL_STRIDE = 17;

export class RasterSource implements MapSource {
  readonly info: SourceInfo;
  readonly grid: Grid;
  private readonly looks = new LRUCache<number, QuickLook>({
    max: MAX_QUICK_LOOKS,
    memoMethod: (band) => new QuickLook(this.cells, band),
  });
  private readonly known = new Map<number, LayerStatistics>();

  constructor(private readonly cells: RasterCells) {
    const { columns, rows, transform, crs } = (this.grid = cells.grid);
    this.info = {
      crs,
      crsName: crs === null ? undefined : crsName(crs),
      unit: cells.unit,
      extent: extentOf(cells.grid),
      raster: { columns, rows, cellSize: cellSizeOf(transform), ...cells.about },
    };
  }

  get bytes(): number {
    return [...this.looks.values()].reduce((sum, { raster }) => sum + raster.values.byteLength, 0);
  }

  private checkBand(band: Variable): number {
    if (typeof band === "number" && band - 1 in this.cells.about.bands) return band;
    throw new Refusal(`${this.cells.name} has no band ${band}. Choose another in its style.`);
  }

  private lookAt(variable: Variable): QuickLook {
    return this.looks.memo(this.checkBand(variable));
  }

  async prepare(_crs: Crs | null, bands: Variable[]): Promise<number> {
    return Math.min(1, ...(await Promise.all(bands.map((band) => this.lookAt(band).refine()))));
  }

  extent(crs: Crs | null): Extent | null {
    const transformer = transformerBetween(this.grid.crs, crs);
    return transformer ? transformer.extent(this.info.extent!) : this.info.extent;
  }

  /** A window of the thinned grid, which may reach past its edges. */
  async read(band: number, step: number, window: Window): Promise<Raster> {
    const look = this.lookAt(band);
    if (step >= look.step) await look.refine(0);
    const grid = thinnedGrid(this.grid, step);
    const values = readPadded(grid, window, (inside) =>
      step >= look.step
        ? thinned(look.raster, step / look.step, inside)
        : this.cells.read(band, step, inside),
    );
    return { ...gridOfWindow(grid, window), values };
  }

  async statistics(_crs: Crs | null, of: Variable, exact: boolean): Promise<LayerStatistics> {
    const [look, band] = [this.lookAt(of), Number(of)];
    await look.refine(exact ? Infinity : 0);
    const { values } = look.raster;
    if (!look.complete) {
      const few = values.filter((_, i) => i % PROVISIONAL_STRIDE === 0);
      return { ...layerStatistics(few), sampled: true };
    }
    const statistics = this.known.get(band) ?? {
      ...layerStatistics(values),
      sampled: look.step > 1,
    };
    this.known.set(band, statistics);
    if (!exact || !statistics.sampled) return statistics;
    const { cells } = this;
    function* blocks() {
      for (const block of blocksOf(wholeOf(cells.grid))) yield cells.read(band, 1, block);
    }
    return { ...statistics, ...(await summariseAll(blocks)), sampled: false };
  }

  identify(crs: Crs | null, onMap: Point): Hit[] {
    const { grid, cells } = this;
    const point = movePoint(onMap, crs, grid.crs);
    const cell = cellIndexer(grid, epsilonOf(grid.crs))(...point);
    if (cell < 0) return [];
    const place = { column: cell % grid.columns, row: Math.floor(cell / grid.columns) };
    const values = cells.about.bands.map((_, i): Hit["values"][number] => {
      const [value] = cells.read(i + 1, 1, { ...place, columns: 1, rows: 1 });
      return [i + 1, Number.isNaN(value) ? null : value];
    });
    return values.some(([, value]) => value !== null) ? [{ point, values }] : [];
  }

  close(): void {
    this.cells.close();
  }
}
