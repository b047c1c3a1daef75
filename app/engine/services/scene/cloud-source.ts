// A cloud as a layer of the map.
import type { Crs, Extent, Point, Source } from "../../../contract/data.ts";
import { Refusal } from "../../../common/errors.ts";
import type { Hit, LayerStatistics, SourceInfo, Variable } from "../../../contract/services/map.ts";
import { OWN_COLOUR, type Footprint } from "../../../contract/services/scene.ts";
import { blocksByFile, flatExtent, joinBounds, openCloud } from "../../../io/cloud/index.ts";
import { requireAttribute, RGB, storedPoints, surveyCloud } from "../../../io/cloud/index.ts";
import { unitsOf, XYZ, type Batch, type Cloud } from "../../../io/cloud/index.ts";
import { crsName, unitOf } from "../../../io/crs/crs.ts";
import { extentsMeet } from "../../../math/geometry/geometry.ts";
import { layerStatistics, summariseAll, type MapSource } from "../map/map-source.ts";
import { movePoint, transformerBetween } from "../../../io/crs/places.ts";
import { CloudStore, rankOf, type Block, type Part } from "./cloud-store.ts";
import { placingOf, type Placing } from "./placing.ts";

/** The header of a smaller cloud is not trusted with its extent, since reading it all is quick. */
const MAX_SURVEYED = 500_000;
/** Colour scales come from about so many points. */
const STATISTICS_POINTS = 300_000;

/** Points with x and y in the map's CRS. */
export interface Placed {
  part: Part;
  batch: Batch;
  x: Float64Array;
  y: Float64Array;
  z: Float64Array;
}

export class CloudSource implements MapSource {
  readonly info: SourceInfo;
  readonly cloud: Cloud;
  private readonly known = new Map<string, LayerStatistics>();
  /** By a block's bounds, which are replaced when it is first read. */
  private placings = { crs: null as Crs | null, of: new WeakMap<object, Placing>() };

  static async open(source: Source): Promise<CloudSource> {
    return new CloudSource(new CloudStore(await openCloud(source.path, source)));
  }

  constructor(readonly store: CloudStore) {
    const cloud = (this.cloud = store.cloud);
    const { crs, attributes } = cloud;
    const count = storedPoints(cloud);
    const stated = joinBounds(store.blocks.map(({ bounds }) => bounds));
    const isUsable = count > MAX_SURVEYED && stated.every(Number.isFinite) && stated[0] < stated[3];
    this.info = {
      crs,
      crsName: crs === null ? undefined : crsName(crs),
      unit: unitOf(crs),
      heightUnit: crs === null ? "" : unitsOf(cloud).verticalSymbol,
      extent: count > 0 ? flatExtent(isUsable ? stated : surveyCloud(cloud).bounds) : null,
      count,
      files: cloud.isCollection ? cloud.files.length : undefined,
      fields: attributes.map(({ name }) => ({ name, numeric: true })),
    };
  }

  get bytes(): number {
    return this.store.bytes;
  }

  prepare(): Promise<number> {
    const { progress } = this.store;
    // The first picture should not wait for a long turn.
    return progress.advance(progress.fraction === 0 ? 150 : 500);
  }

  /** Once there is something to show. */
  async begun(): Promise<this> {
    if (this.store.progress.fraction === 0) await this.prepare();
    return this;
  }

  extent(crs: Crs | null): Extent | null {
    const { extent } = this.info;
    const transformer = transformerBetween(this.cloud.crs, crs);
    return extent && transformer ? transformer.extent(extent) : extent;
  }

  checkAttribute(name: string): string {
    if (name !== OWN_COLOUR) return requireAttribute(this.cloud, name);
    for (const channel of RGB) requireAttribute(this.cloud, channel);
    return name;
  }

  placingOf({ bounds }: Block, crs: Crs | null): Placing {
    if (this.placings.crs !== crs) this.placings = { crs, of: new WeakMap() };
    const { of } = this.placings;
    if (!of.has(bounds)) of.set(bounds, placingOf(flatExtent(bounds), this.cloud.crs, crs));
    return of.get(bounds)!;
  }

  place(part: Part, crs: Crs | null): Placed {
    const batch = part.batch();
    const [ownX, ownY, z] = XYZ.map((name) => batch.column(name));
    const [x, y] = this.placingOf(part.block, crs).place(ownX, ownY);
    return { part, batch, x, y, z };
  }

  blocksIn(extent: Extent, crs: Crs | null): Block[] {
    return this.store.blocks.filter((block) =>
      extentsMeet(this.placingOf(block, crs).extent, extent),
    );
  }

  /** Whether it is worth reading all the points of these blocks for one view, and not too slow. */
  canDetail(blocks: Block[]): boolean {
    const points = blocks.reduce((sum, block) => sum + block.points, 0);
    return this.store.hasDetail && points <= this.store.limits.viewPoints;
  }

  footprints(within: Extent, crs: Crs | null): Footprint[] {
    if (!this.cloud.isCollection) return [];
    return [...blocksByFile(this.cloud)].flatMap(([file, numbers]) => {
      const blocks = numbers.map((number) => this.store.blocks[number]);
      const extent = flatExtent(joinBounds(blocks.map(({ bounds }) => bounds)));
      const placing = placingOf(extent, this.cloud.crs, crs);
      if (!extentsMeet(placing.extent, within)) return [];
      const [west, south, east, north] = extent;
      const [x, y] = placing.place(
        Float64Array.of(west, east, east, west),
        Float64Array.of(south, south, north, north),
      );
      const ring = Array.from(x, (_, i): Point => [x[i], y[i]]);
      return [{ name: this.cloud.files[file].name, ring }];
    });
  }

  /** An even sample of an attribute, of at most about so many values. */
  sampleOf(name: string, most: number): Float64Array {
    const { samples, share } = this.store;
    const count = samples.reduce((sum, { rows }) => sum + rows.length, 0);
    const limit = (share * most) / count;
    const values = new Float64Array(count);
    let kept = 0;
    for (const { block, rows, batch } of samples) {
      const column = batch().column(name);
      for (let i = 0; i < rows.length; i++) {
        if (rankOf(block.start + rows[i]) < limit) values[kept++] = column[i];
      }
    }
    return values.slice(0, kept);
  }

  async statistics(_crs: Crs | null, of: Variable, exact: boolean): Promise<LayerStatistics> {
    const { cloud, store } = await this.begun();
    const name = requireAttribute(cloud, String(of));
    const statistics = this.known.get(name) ?? this.estimate(name);
    if (store.progress.fraction === 1) this.known.set(name, statistics);
    if (!exact || !statistics.sampled) return statistics;
    function* columns() {
      for (const batch of cloud.batches({ attributes: [name] })) yield batch.column(name);
    }
    return { ...statistics, ...(await summariseAll(columns)), sampled: false };
  }

  private estimate(name: string): LayerStatistics {
    const statistics = layerStatistics(this.sampleOf(name, STATISTICS_POINTS));
    statistics.sampled = this.info.count! > STATISTICS_POINTS;
    if (name === "classification" && statistics.distinct) {
      const classes = [...this.store.classes].filter((code) => !Number.isNaN(code));
      statistics.distinct = classes.sort((a, b) => a - b);
    }
    return statistics;
  }

  private hitOf(batch: Batch, at: number): Hit & { z: number } {
    const [x, y, z] = XYZ.map((name) => batch.column(name)[at]);
    const others = this.cloud.attributes.filter(({ name }) => name !== "x" && name !== "y");
    const values = others.map(({ name }): Hit["values"][number] => {
      const value = batch.column(name)[at];
      return [name, Number.isNaN(value) ? null : value];
    });
    return { point: [x, y], z, values };
  }

  async pointAt(index: number): Promise<Hit & { z: number }> {
    const block = this.store.blocks.findLast(({ start }) => start <= index);
    for await (const { batch, rows } of this.store.whole(block ? [block] : [])) {
      if (index - block!.start in rows) return this.hitOf(batch(), index - block!.start);
    }
    throw new Refusal(`${this.cloud.name} has no point ${index}.`);
  }

  /** The highest of the points under the mouse, which is the one that is seen, or else the nearest. */
  async identify(crs: Crs | null, [atX, atY]: Point, tolerance: number): Promise<Hit[]> {
    const { store, cloud } = await this.begun();
    const reach: Extent = [atX - tolerance, atY - tolerance, atX + tolerance, atY + tolerance];
    const blocks = this.blocksIn(reach, crs);
    const samples = blocks.flatMap(({ sample }) => sample ?? []);
    let best: { placed: Placed; at: number; distance: number } | undefined;
    for await (const part of this.canDetail(blocks) ? store.whole(blocks) : samples) {
      const placed = this.place(part, crs);
      const { x, y, z } = placed;
      for (let at = 0; at < x.length; at++) {
        if (!(Math.abs(x[at] - atX) <= tolerance)) continue;
        const distance = Math.max(tolerance / 3, Math.hypot(x[at] - atX, y[at] - atY));
        if (!(distance <= (best?.distance ?? tolerance))) continue;
        if (distance !== best?.distance || z[at] > best.placed.z[best.at]) {
          best = { placed, at, distance };
        }
      }
    }
    if (!best) {
      const point = movePoint([atX, atY], crs, cloud.crs);
      const tiles = this.footprints([atX, atY, atX, atY], crs);
      return tiles.map(({ name }) => ({ point, values: [["file", name]] }));
    }
    const { point, values } = this.hitOf(best.placed.batch, best.at);
    const { name } = cloud.files[cloud.blocks[best.placed.part.block.number].file];
    const place: Hit["values"] = [
      ["x", point[0]],
      ["y", point[1]],
    ];
    if (cloud.isCollection) place.unshift(["file", name]);
    return [{ point, values: [...place, ...values] }];
  }

  close(): void {
    this.store.progress.abandon();
  }
}
