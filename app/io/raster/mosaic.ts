// Tiles that are read as one raster, window by window, with only a few of their files open.
import { LRUCache } from "lru-cache";
import { bandTitle, type BandLabel } from "../../common/bands.ts";
import type { Feedback } from "../../common/feedback.ts";
import { stem } from "../../common/paths.ts";
import { gridOfWindow, overlapOf, type Grid, type Window } from "../../math/grid/grid.ts";
import { joinPatches, type Overlap } from "../../math/grid/patches.ts";
import type { Gdal } from "../gdal.ts";
import { CELL_TYPES, isFloat, type Storage } from "./cell-types.ts";
import type { Band, Cells } from "./cells.ts";
import { coversAll, layOut, layOutInVrt, requireAlike } from "./tile-layout.ts";
import { requireSizeWithinLimit, type Reach, type TileHeader } from "./tile-layout.ts";
import type { TileList, TileSource } from "./tile-list.ts";

const MAX_OPEN_TILES = 128;
/** A resampled tile may be held whole in memory. */
const MAX_OPEN_RESAMPLED_TILES = 16;

/** What a mosaic needs of a `RasterFile`. */
export interface Tile extends Disposable {
  name: string;
  grid: Grid;
  labels: BandLabel[];
  isAllValid: boolean;
  isColour: boolean;
  tilePaths: string[];
  band(number: number): Band;
  gdalBand(number: number): Gdal.RasterBand;
}

export interface Joining {
  /** By default the last tile wins. With `bands`, each file gives bands of its own. */
  overlap?: Overlap | "bands";
  /** For tiles that do not line up with the first. */
  resampling?: { reach: Reach; onto(grid: Grid, bands: Cells[]): Cells[]; blends: boolean };
}

export interface MosaicBand extends BandLabel {
  unit?: string;
  /** The tiles that give its cells, and their band that does. */
  tiles: number[];
  tileBand: number;
}

function headerOf(tile: Tile, { window }: TileSource): TileHeader {
  const bands = tile.labels.map((label) => {
    const { storage, unit } = tile.band(label.number);
    const { scale, offset } = tile.gdalBand(label.number);
    return { ...label, storage, unit, scale: scale ?? 1, offset: offset ?? 0 };
  });
  return { name: tile.name, grid: tile.grid, isAllValid: tile.isAllValid, bands, window };
}

/** The narrowest type that holds all values, and the no-data value if they share it. */
function sharedStorage(all: Storage[], needsFractions: boolean): Storage {
  const [first] = all;
  const types = all.map(({ dataType }) => dataType);
  if (types.every((type) => type === first.dataType) && (isFloat(types[0]) || !needsFractions)) {
    const isShared = all.every(({ noData }) => Object.is(noData, first.noData));
    return { dataType: first.dataType, noData: isShared ? first.noData : null };
  }
  const isNarrow = types.every((type) => type === "float32" || CELL_TYPES[type].max < 2 ** 24);
  if (needsFractions || types.some(isFloat) || types.includes("uint32"))
    return { dataType: isNarrow ? "float32" : "float64", noData: NaN };
  return { dataType: "int32", noData: null };
}

function stackedBands(headers: TileHeader[]): MosaicBand[] {
  const bands = headers.flatMap(({ name, bands }, tile) =>
    bands.map((band) => {
      const own = bands.length > 1 ? band.name || (band.time ? "" : String(band.number)) : "";
      const title = bandTitle({ name: stem(name), time: own });
      return {
        name: title,
        time: band.time,
        unit: band.unit,
        tiles: [tile],
        tileBand: band.number,
      };
    }),
  );
  return bands.map((band, i) => ({ ...band, number: i + 1 }));
}

/** Files of one area are a series, or a DEM and its masks, far more often than tiles. */
function warnOfTwins(headers: TileHeader[], windows: Window[], feedback: Feedback): void {
  const seen = new Map<string, string>();
  for (const [i, { name }] of headers.entries()) {
    const key = JSON.stringify(windows[i]);
    if (seen.has(key)) {
      return feedback.warn(
        `${seen.get(key)} and ${name} cover the same area, so one hides the other. If they are not tiles of one map, leave one out.`,
      );
    }
    seen.set(key, name);
  }
}

export class Mosaic<File extends Tile> {
  readonly grid: Grid;
  readonly bands: MosaicBand[];
  readonly storage: Storage;
  readonly isAllValid: boolean;
  readonly isColour: boolean;
  /** It stays open, and stands for all in what they share, such as a palette. */
  readonly first: File;
  /** Every file that it reads. */
  readonly paths: string[] = [];
  readonly places: { window: Window; linesUp: boolean }[];
  private readonly opened: LRUCache<number, File>;
  private readonly laid = new WeakMap<File, Cells[]>();
  private readonly rounds: boolean;

  constructor(
    private readonly list: TileList,
    private readonly open: (source: TileSource) => File,
    private readonly joining: Joining,
    feedback: Feedback,
  ) {
    const { overlap = "last", resampling } = joining;
    this.opened = new LRUCache({
      max: resampling ? MAX_OPEN_RESAMPLED_TILES : MAX_OPEN_TILES,
      dispose: (file) => file[Symbol.dispose](),
    });
    this.first = open(list.tiles[0]);
    try {
      const headers = list.tiles.map((source, i) => {
        this.paths.push(source.path, ...this.tile(i).tilePaths);
        return headerOf(this.tile(i), source);
      });
      ({ grid: this.grid, places: this.places } = list.vrt
        ? layOutInVrt(headers, list.vrt)
        : layOut(headers, feedback, resampling?.reach));
      requireSizeWithinLimit(list.name, this.grid);
      const windows = this.places.map(({ window }) => window);
      if (overlap !== "bands") requireAlike(headers, feedback);
      if (overlap === "last" || overlap === "first") warnOfTwins(headers, windows, feedback);

      const tiles = [...headers.keys()];
      this.bands =
        overlap === "bands"
          ? stackedBands(headers)
          : headers[0].bands.map(({ number, name, time, unit }, i) => ({
              number,
              name: list.vrt?.bands[i].name || name,
              time,
              unit: list.vrt?.bands[i].unit ?? unit,
              tiles,
              tileBand: number,
            }));
      const allLineUp = this.places.every(({ linesUp }) => linesUp);
      const blends = overlap === "mean" || (!allLineUp && resampling!.blends);
      this.isColour = overlap !== "bands" && this.first.isColour;
      const stored = headers.flatMap(({ bands }) => bands.map(({ storage }) => storage));
      this.storage = sharedStorage(stored, blends && !this.isColour);
      this.rounds = blends && !isFloat(this.storage.dataType);
      const groups = overlap === "bands" ? windows.map((window) => [window]) : [windows];
      this.isAllValid =
        allLineUp &&
        headers.every(({ isAllValid }) => isAllValid) &&
        groups.every((group) => coversAll(group, this.grid));
    } catch (error) {
      this.close();
      throw error;
    }
  }

  /** It may be closed once another tile is asked for. */
  tile(index: number): File {
    if (index === 0) return this.first;
    if (!this.opened.has(index)) this.opened.set(index, this.open(this.list.tiles[index]));
    return this.opened.get(index)!;
  }

  /** A tile's band on its part of the mosaic's grid. */
  private cellsOf(index: number, number: number): Cells {
    const file = this.tile(index);
    if (!this.laid.has(file)) {
      const { window, linesUp } = this.places[index];
      const bands = file.labels.map((label) => file.band(label.number));
      const grid = gridOfWindow(this.grid, window);
      this.laid.set(file, linesUp ? bands : this.joining.resampling!.onto(grid, bands));
    }
    return this.laid.get(file)![number - 1];
  }

  private *patchesIn(window: Window, { tiles, tileBand }: MosaicBand) {
    const isAlpha = this.isColour && this.first.gdalBand(tileBand).colorInterpretation === "Alpha";
    for (const index of tiles) {
      const place = this.places[index].window;
      const part = overlapOf(window, place);
      if (!part) continue;
      const inTile = { ...part, column: part.column - place.column, row: part.row - place.row };
      const values = this.cellsOf(index, tileBand).read(inTile);
      // A transparent cell must not hide the tile beneath.
      yield { window: part, values: isAlpha ? values.map((alpha) => alpha || NaN) : values };
    }
  }

  /** A window inside the grid. */
  read(number: number, window: Window, into?: Float64Array): Float64Array {
    const { overlap = "last" } = this.joining;
    const patches = this.patchesIn(window, this.bands[number - 1]);
    const values = joinPatches(window, patches, overlap === "bands" ? "last" : overlap, into);
    if (!this.rounds) return values;
    const { min, max } = CELL_TYPES[this.storage.dataType];
    return values.map((value) => Math.min(max, Math.max(min, Math.round(value))));
  }

  close(): void {
    this.opened.clear();
    this.first[Symbol.dispose]();
  }
}
