import type { Crs, Extent, Point } from "../../../contract/data.ts";
import type { Hit, LayerStatistics, SourceInfo, Variable } from "../../../contract/services/map.ts";
import { PART } from "../../../common/view-shapes.ts";
import { crsName, unitOf } from "../../../io/crs/crs.ts";
import { isNumeric, type VectorLayer } from "../../../io/vector/index.ts";
import { NumberList } from "../../../math/arrays.ts";
import { textStatistics } from "../../../math/statistics/value-statistics.ts";
import { FeatureStore } from "./feature-store.ts";
import { layerStatistics, type MapSource } from "./map-source.ts";
import { Progress } from "./pace.ts";
import { movePoint, transformerBetween } from "../../../io/crs/places.ts";

const MAX_HITS = 10;
/** What has been read by then is drawn, while the rest follows. */
const FIRST_PICTURE_MS = 300;

/** From a position to the nearest place on a path, which may be a single point. */
function distanceTo(path: Float64Array, [x, y]: Point): number {
  let nearest = Math.hypot(path[0] - x, path[1] - y);
  for (let i = 2; i < path.length; i += 2) {
    const [dx, dy] = [path[i] - path[i - 2], path[i + 1] - path[i - 1]];
    const [px, py] = [x - path[i - 2], y - path[i - 1]];
    const along = Math.min(1, Math.max(0, (px * dx + py * dy) / (dx * dx + dy * dy) || 0));
    nearest = Math.min(nearest, Math.hypot(px - along * dx, py - along * dy));
  }
  return nearest;
}

/** By the even-odd rule. */
function encloses(rings: Float64Array[], [x, y]: Point): boolean {
  let inside = false;
  for (const ring of rings) {
    for (let i = 2; i < ring.length; i += 2) {
      const [x0, y0, x1, y1] = [ring[i - 2], ring[i - 1], ring[i], ring[i + 1]];
      if (y0 > y !== y1 > y && x < x0 + ((y - y0) * (x1 - x0)) / (y1 - y0)) inside = !inside;
    }
  }
  return inside;
}

export class VectorSource implements MapSource {
  readonly info: SourceInfo;
  private loaded?: { crs: Crs | null; store: FeatureStore; progress: Progress };
  private readonly known = new Map<string, LayerStatistics>();

  constructor(private readonly layer: VectorLayer) {
    const { crs, extent, geometry, count } = layer;
    this.info = {
      crs,
      crsName: crs === null ? undefined : crsName(crs),
      unit: unitOf(crs),
      extent,
      geometry,
      count,
      valueField: layer.valueField,
      fields: layer.fields.map((field) => ({ name: field.name, numeric: isNumeric(field) })),
    };
  }

  get bytes(): number {
    return this.loaded?.store.bytes ?? 0;
  }

  private load(crs: Crs | null) {
    if (this.loaded && this.loaded.crs === crs) return this.loaded;
    this.close();
    const { layer } = this;
    const store = new FeatureStore(layer.fields, transformerBetween(layer.crs, crs));
    function* read() {
      for (const feature of layer.features()) {
        store.add(feature);
        if (store.count % 64 === 0) yield store.count / layer.count;
      }
    }
    return (this.loaded = { crs, store, progress: new Progress(read()) });
  }

  prepare(crs: Crs | null): Promise<number> {
    const { store, progress } = this.load(crs);
    return progress.advance(store.count === 0 ? FIRST_PICTURE_MS : undefined);
  }

  /** With the features that have been read so far. */
  async storeIn(crs: Crs | null): Promise<FeatureStore> {
    const { store, progress } = this.load(crs);
    if (store.count === 0) await progress.advance();
    return store;
  }

  extent(crs: Crs | null, rows?: number[]): Extent | null {
    if (rows) return this.load(crs).store.extentOf(rows);
    const { extent } = this.info;
    const transformer = transformerBetween(this.layer.crs, crs);
    return extent && transformer ? transformer.extent(extent) : extent;
  }

  async statistics(crs: Crs | null, of: Variable): Promise<LayerStatistics> {
    const { name } = this.layer.field(String(of));
    const store = await this.storeIn(crs);
    const column = store.columns.get(name)!;
    const statistics =
      this.known.get(name) ??
      (column instanceof NumberList
        ? layerStatistics(column.filled)
        : layerStatistics([], textStatistics(column)));
    if (store.count === this.layer.count) this.known.set(name, statistics);
    return statistics;
  }

  identify(crs: Crs | null, onMap: Point, tolerance: number): Hit[] {
    const { store } = this.load(crs);
    const [x, y] = onMap;
    const near = store.partsIn([x - tolerance, y - tolerance, x + tolerance, y + tolerance]);
    const reached = Array.from(near.reverse(), (part) => {
      const paths = store.pathsOf(part);
      const inside = store.kindOf(part) === PART.polygon && encloses(paths, onMap);
      const distance = inside ? 0 : Math.min(...paths.map((path) => distanceTo(path, onMap)));
      return { row: store.rowOf(part), distance, inside };
    }).filter(({ distance }) => distance <= tolerance);
    // Inside one polygon, a click is not meant for its neighbours as well.
    const meant = reached.some(({ inside }) => inside) && this.info.geometry === "polygon";
    const ranked = reached
      .filter(({ inside }) => inside || !meant)
      .sort((a, b) => a.distance - b.distance);
    const point = movePoint(onMap, crs, this.layer.crs);
    return [...new Set(ranked.map(({ row }) => row))].slice(0, MAX_HITS).map((row) => ({
      point,
      row,
      values: this.layer.fields.map(({ name }) => [name, store.valueOf(name, row)]),
    }));
  }

  close(): void {
    this.loaded?.progress.abandon();
    this.loaded = undefined;
  }
}
