// A cloud of any size in bounded memory: an even sample of every block, and the blocks last used.
import { setImmediate as nextTurn } from "node:timers/promises";
import { LRUCache } from "lru-cache";
import { OWN_COLOUR } from "../../../contract/services/scene.ts";
import { Batch, colourDivisor, gather, hasAttribute, joinBounds } from "../../../io/cloud/index.ts";
import { octreeOf, rangeOf, RGB, storedPoints } from "../../../io/cloud/index.ts";
import type { Bounds, Cloud } from "../../../io/cloud/index.ts";
import type { Records } from "../../../io/cloud/batch.ts";
import { Progress } from "../map/pace.ts";

export const LIMITS = {
  /** The size of the sample. */
  samplePoints: 2_000_000,
  /** A larger cloud is not read through for its sample, but only where the user looks. */
  readPoints: 100_000_000,
  /** The most that one view may have read. */
  viewPoints: 30_000_000,
  keptBytes: 160 * 2 ** 20,
};

/** Of a cloud that is not read through, so many blocks give the range of its colours. */
const SPREAD_BLOCKS = 32;
/** So many blocks are asked for together, so that all cores can decode them. */
const GROUP = 8;
const EVERYWHERE: Bounds = [-Infinity, -Infinity, -Infinity, Infinity, Infinity, Infinity];

/**
 * A fixed number from 0 to 1 for each point, as if by chance. Every sample is the points below some
 * rank, so a denser one only adds points, and zooming in never swaps one for another.
 */
export function rankOf(index: number): number {
  let hash = Math.imul(index ^ (index >>> 16), 0x21f0aaad);
  hash = Math.imul(hash ^ (hash >>> 15), 0x735a2d97);
  return ((hash ^ (hash >>> 15)) >>> 0) / 2 ** 32;
}

/** Some or all of the points of a block. */
export interface Part {
  block: Block;
  /** Their places in the block. */
  rows: Uint32Array;
  bytes: number;
  /** What it decodes is kept only as long as the batch is. */
  batch(): Batch;
}

export interface Block {
  number: number;
  /** The index of its first point in the cloud. */
  start: number;
  points: number;
  /** Until it has been read, those that its file's header or octree states. */
  bounds: Bounds;
  /** Its depth in the octree, if there is one. */
  level?: number;
  sample?: Part;
}

/** A function of its own, so that what it gives holds on to nothing of the whole block. */
function decoder(
  columns: Record<string, Float64Array>,
  copy?: Uint8Array,
  layout?: Records["layout"],
) {
  return () => (copy ? Batch.ofRecords(copy, layout!).with(columns) : Batch.ofColumns(columns));
}

function copyRecords({ layout, bytes, rows: stored }: Records, rows: Uint32Array): Uint8Array {
  const length = layout.recordLength;
  if (rows.length * length === bytes.length) return new Uint8Array(bytes);
  const copy = new Uint8Array(rows.length * length);
  for (let i = 0, to = 0; i < rows.length; i++) {
    const start = (stored ? stored[rows[i]] : rows[i]) * length;
    for (let at = start; at < start + length; at++) copy[to++] = bytes[at];
  }
  return copy;
}

/** Stored records are several times smaller than columns of doubles, and as exact. */
function partOf(cloud: Cloud, block: Block, whole: Batch, rows: Uint32Array): Part {
  const { records } = whole;
  const names = records ? records.changed : cloud.attributes.map(({ name }) => name);
  const columns = Object.fromEntries(names.map((name) => [name, gather(whole.column(name), rows)]));
  const copy = records && copyRecords(records, rows);
  const bytes = rows.length * (4 + 8 * names.length) + (copy?.length ?? 0);
  return { block, rows, bytes, batch: decoder(columns, copy, records?.layout) };
}

function rowsBelow(share: number, { start }: Block, count: number): Uint32Array {
  const rows = new Uint32Array(count);
  let kept = 0;
  for (let i = 0; i < count; i++) if (share >= 1 || rankOf(start + i) < share) rows[kept++] = i;
  return rows.slice(0, kept);
}

/** Like an interlaced picture: every 64th, then every 32nd, so that early ones lie all over. */
function interlaced(count: number): number[] {
  const order = new Set<number>();
  for (let stride = 2 ** Math.ceil(Math.log2(count + 1)); stride >= 1; stride /= 2) {
    for (let i = 0; i < count; i += stride) order.add(i);
  }
  return [...order];
}

/** Those of an octree's blocks that are of as many whole levels as hold at most so many points. */
export function coarseLevels(blocks: Block[], points: number): Block[] {
  const pointsTo = (deepest: number) =>
    blocks.reduce((sum, block) => sum + (block.level! <= deepest ? block.points : 0), 0);
  const levels = [...new Set(blocks.map(({ level }) => level!))].sort((a, b) => a - b);
  const deepest = levels.findLast((level) => pointsTo(level) <= points) ?? levels[0];
  return blocks.filter(({ level }) => level! <= deepest);
}

export class CloudStore {
  readonly blocks: Block[];
  /** Of each block that is in the sample. */
  readonly share: number;
  /** Whether the sample is to cover every block. */
  readonly isReadThrough: boolean;
  readonly progress: Progress;
  /** Of all points read, so that a rare class is not missed. */
  readonly classes = new Set<number>();
  /** The highest stored colour so far, which tells 8 bits from 16. */
  brightest = 0;
  private readonly kept: LRUCache<Block, Part>;

  constructor(
    readonly cloud: Cloud,
    readonly limits = LIMITS,
  ) {
    this.kept = new LRUCache({
      maxSize: limits.keptBytes,
      sizeCalculation: (part) => Math.max(1, part.bytes),
    });
    const octree = octreeOf(cloud);
    let start = 0;
    this.blocks = cloud.blocks.map(({ file, points }, number) => {
      const stated = cloud.files[file]?.las?.stored?.bounds as Bounds | undefined;
      const place = octree?.[number] ?? { bounds: stated ?? EVERYWHERE };
      return { number, start: (start += points) - points, points, ...place };
    });
    const points = storedPoints(cloud);
    this.share = Math.min(1, limits.samplePoints / points);
    this.isReadThrough = points <= limits.readPoints || !(cloud.isCollection || octree);
    this.progress = new Progress(this.readSample());
  }

  get samples(): Part[] {
    return this.blocks.flatMap(({ sample }) => sample ?? []);
  }

  get bytes(): number {
    return [...this.samples, ...this.kept.values()].reduce((sum, part) => sum + part.bytes, 0);
  }

  /** Of the points read so far, and for a cloud that is not read through, of the headers too. */
  get bounds(): Bounds {
    const known = this.blocks.filter(({ sample }) => sample || !this.isReadThrough);
    return joinBounds(known.map(({ bounds }) => bounds).filter((each) => each !== EVERYWHERE));
  }

  /** Whether a view can have more points than the sample's. It must not hold up the first reading. */
  get hasDetail(): boolean {
    return this.share < 1 && this.progress.fraction === 1;
  }

  private *readSample(): Generator<number> {
    const all = interlaced(this.blocks.length).map((number) => this.blocks[number]);
    all.sort((a, b) => (a.level ?? 0) - (b.level ?? 0));
    const order = this.isReadThrough ? all : all.slice(0, SPREAD_BLOCKS);
    const reading = this.decode(order);
    for (let done = 1; !reading.next().done; done++) yield done / order.length;
  }

  private *decode(blocks: Block[]): Generator<[Block, Batch]> {
    for (let first = 0; first < blocks.length; first += GROUP) {
      const group = blocks.slice(first, first + GROUP).sort((a, b) => a.number - b.number);
      let place = 0;
      for (const batch of this.cloud.batches({ blocks: group.map(({ number }) => number) })) {
        const block = group[place++];
        if (!block.sample) this.learn(block, batch);
        yield [block, batch];
      }
    }
  }

  private learn(block: Block, batch: Batch): void {
    block.bounds = batch.bounds();
    block.sample = partOf(this.cloud, block, batch, rowsBelow(this.share, block, batch.count));
    const classes = batch.find("classification") ?? [];
    for (let i = 0; i < classes.length; i++) {
      if (i === 0 || classes[i] !== classes[i - 1]) this.classes.add(classes[i]);
    }
    if (this.brightest > 255 || !RGB.every((name) => hasAttribute(this.cloud, name))) return;
    const brightest = RGB.map((name) => rangeOf(batch.column(name))[1]);
    this.brightest = Math.max(this.brightest, ...brightest);
  }

  /** All the points of these blocks, in about their order. Other questions get a turn in between. */
  async *whole(blocks: Block[]): AsyncGenerator<Part> {
    const missing: Block[] = [];
    for (const block of blocks) {
      const part = this.share === 1 ? block.sample : this.kept.get(block);
      if (part) yield part;
      else missing.push(block);
    }
    for (const [block, batch] of this.decode(missing)) {
      const part = partOf(this.cloud, block, batch, rowsBelow(1, block, batch.count));
      this.kept.set(block, part);
      yield { ...part, batch: () => batch };
      await nextTurn();
    }
  }

  /** An attribute, or the points' own colours. */
  valuesOf(batch: Batch, attribute: string): Float64Array {
    if (attribute !== OWN_COLOUR) return batch.column(attribute);
    const [red, green, blue] = RGB.map((name) => batch.column(name));
    const divisor = colourDivisor(this.brightest);
    const byte = (value: number) => Math.min(255, Math.max(0, Math.round(value / divisor)));
    const colours = new Float64Array(batch.count);
    for (let i = 0; i < colours.length; i++) {
      colours[i] = (byte(red[i]) << 16) | (byte(green[i]) << 8) | byte(blue[i]);
    }
    return colours;
  }
}
