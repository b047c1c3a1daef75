import TileLayer from "ol/layer/Tile.js";
import ImageTileSource from "ol/source/ImageTile.js";
import TileGrid from "ol/tilegrid/TileGrid.js";
import type { Extent } from "../../../app/contract/data.ts";
import { MAP_TILE } from "../../../app/contract/services/map.ts";
import type { RasterStyle } from "../../../app/contract/style.ts";
import type { Look } from "../../../app/graphics/map/look.ts";
import type { Painter, PaintOptions } from "./painter.ts";
import {
  colourCells,
  isHatched,
  readCellValues,
} from "../../../app/graphics/map/raster-colours.ts";
import { tileValues } from "./tile-values.ts";

/** Cells are cut this much finer to keep lines thin, or edges straight that lie askew on the map. */
const OVERSAMPLING = 256;
/** Coloured tiles that a layer keeps besides those in view. They are quickly made again. */
const COLOURED_TILES = 64;

/** Has a value for each pixel of the device, and not only of the page. */
class DeviceTileGrid extends TileGrid {
  constructor(
    extent: Extent,
    resolutions: number[],
    private readonly pixelRatio: number,
  ) {
    super({ extent, resolutions, tileSize: MAP_TILE });
  }

  override getZForResolution(resolution: number): number {
    return super.getZForResolution(resolution / this.pixelRatio);
  }
}

/** Halvings from one tile for all. Where it can, the finest has exactly the raster's own cells. */
function resolutionsOf(
  [west, south, east, north]: Extent,
  { info, shown, style }: Look<RasterStyle>,
): number[] {
  const { columns, rows, cellSize } = info.raster!;
  const [width, height] = [(east - west) / columns, (north - south) / rows];
  const isMoved = info.crs !== null && shown.crs !== null && info.crs !== shown.crs;
  const near = (a: number, b: number) => Math.abs(a / b - 1) * Math.max(columns, rows) < 1e-3;
  const isSquare = !isMoved && near(width, height) && near(width, cellSize[0]);
  const hasLines = style.contours || isHatched(style);
  const resolutions = [isSquare && !hasLines ? width : Math.min(width, height) / OVERSAMPLING];
  // Lines would thin out in a tile that is shown at less than its size.
  const coarsest = hasLines ? MAP_TILE / 8 : MAP_TILE;
  while (resolutions[0] * coarsest < Math.max(east - west, north - south)) {
    resolutions.unshift(2 * resolutions[0]);
  }
  return resolutions;
}

async function paintTile(
  look: Look<RasterStyle>,
  extent: Extent,
  pixelRatio: number,
  signal: AbortSignal,
) {
  const cells = await readCellValues(look, (what) =>
    tileValues(look.key, { ...look.shown, extent, ...what }, signal),
  );
  const image = new ImageData(MAP_TILE, MAP_TILE);
  // With a power of two, hatching joins across tiles.
  const dots = 2 ** Math.round(Math.log2(pixelRatio));
  colourCells(look, cells, image.data, { columns: MAP_TILE, dots });
  return createImageBitmap(image);
}

class RasterTiles extends ImageTileSource {
  private drawing = new AbortController();
  private looks = 0;

  constructor(
    private readonly grid: TileGrid,
    private readonly options: PaintOptions,
  ) {
    super({
      tileGrid: grid,
      projection: null as never,
      interpolate: false,
      transition: 0,
      wrapX: false,
    });
  }

  show(look: Look<RasterStyle>): void {
    this.drawing.abort();
    const { signal } = (this.drawing = new AbortController());
    const { stretch, pixelRatio, fail } = this.options;
    this.setLoader(async (z, x, y, tile) => {
      const [west, south, east, north] = this.grid.getTileCoordExtent([z, x, y]);
      const extent: Extent = [west, south / stretch, east, north / stretch];
      try {
        return await paintTile(look, extent, pixelRatio, AbortSignal.any([signal, tile.signal]));
      } catch (error) {
        if (!signal.aborted && !tile.signal.aborted) fail(error);
        throw error;
      }
    });
    this.setKey(String(++this.looks));
    // A source that was made without a loader draws nothing until it is told that it has one.
    this.setState("ready");
  }

  override dispose(): void {
    this.drawing.abort();
    super.dispose();
  }
}

export function rasterPainter(options: PaintOptions): Painter<RasterStyle> {
  const layer = new TileLayer<RasterTiles>({ cacheSize: COLOURED_TILES });
  let layout = "";
  return {
    layer,
    show(look) {
      if (!look.extent) return layer.setSource(null);
      const [west, south, east, north] = look.extent;
      const extent: Extent = [west, south * options.stretch, east, north * options.stretch];
      const resolutions = resolutionsOf(extent, look);
      if (layout !== (layout = JSON.stringify([extent, resolutions])) || !layer.getSource()) {
        layer.getSource()?.dispose();
        const grid = new DeviceTileGrid(extent, resolutions, options.pixelRatio);
        layer.setSource(new RasterTiles(grid, options));
      }
      layer.getSource()!.show(look);
    },
    dispose() {
      layer.getSource()?.dispose();
      layer.dispose();
    },
  };
}
