// A cloud from above: each pixel has the value of the highest point that covers it.
import { finiteRange } from "../../../../native/cell-passes.ts";
import { narrowed } from "../../../common/packed.ts";
import type { CloudPicture, PictureRequest } from "../../../contract/services/scene.ts";
import type { CloudSource, Placed } from "./cloud-source.ts";
import { coarseLevels } from "./cloud-store.ts";

/** Where the sample's points lie more pixels apart than this, all points are read. */
const MAX_SAMPLE_SPACING = 1.2;
/** The side of the squares in which points are counted to find their spacing, in pixels. */
const SQUARE = 8;
/** Points this many times as wide as their spacing leave about a twentieth of the ground bare. */
const OVERLAP = 1.7;

/** An octree is read down to the level that would bring more points than this for each cell. */
const POINTS_PER_CELL = 4;

/** The highest point of each cell of a grid. */
export class Tops {
  heights: Float64Array;
  values: Float64Array;
  private points = 0;

  constructor(readonly frame: Pick<PictureRequest, "extent" | "columns" | "rows">) {
    this.heights = new Float64Array(frame.columns * frame.rows).fill(-Infinity);
    this.values = new Float64Array(this.heights.length).fill(NaN);
  }

  add({ x, y, z }: Placed, from: Float64Array): void {
    const { heights, values, frame } = this;
    const { columns, rows } = frame;
    const [west, south, east, north] = frame.extent;
    const [perX, perY] = [columns / (east - west), rows / (north - south)];
    for (let i = 0; i < x.length; i++) {
      const column = (x[i] - west) * perX;
      const row = (north - y[i]) * perY;
      if (!(column >= 0 && column < columns && row >= 0 && row < rows)) continue;
      const cell = Math.floor(row) * columns + Math.floor(column);
      this.points++;
      if (z[i] < heights[cell]) continue;
      heights[cell] = z[i];
      values[cell] = Number.isNaN(from[i]) ? Infinity : from[i];
    }
  }

  /** Between points, in cells, over the ground that has any. */
  get spacing(): number {
    const { columns, rows } = this.frame;
    const across = Math.ceil(columns / SQUARE);
    const taken = new Uint8Array(across * Math.ceil(rows / SQUARE));
    for (let row = 0, cell = 0; row < rows; row++) {
      const first = Math.floor(row / SQUARE) * across;
      for (let column = 0; column < columns; column++, cell++) {
        if (this.heights[cell] > -Infinity) taken[first + Math.floor(column / SQUARE)] = 1;
      }
    }
    const squares = taken.reduce((sum, each) => sum + each, 0);
    return this.points > 0 ? SQUARE * Math.sqrt(squares / this.points) : SQUARE;
  }

  /** Makes each point a square of so many cells, one axis at a time. */
  widen(size: number): void {
    const { columns, rows } = this.frame;
    const [before, after] = [Math.floor((size - 1) / 2), Math.floor(size / 2)];
    for (const stride of size > 1 ? [1, columns] : []) {
      const { heights, values } = this;
      const [higher, wider] = [heights.slice(), values.slice()];
      for (let cell = 0; cell < heights.length; cell++) {
        const height = heights[cell];
        if (height === -Infinity) continue;
        const place = stride === 1 ? cell % columns : Math.floor(cell / columns);
        const last = Math.min(after, (stride === 1 ? columns : rows) - 1 - place);
        for (let k = -Math.min(before, place); k <= last; k++) {
          const other = cell + k * stride;
          if (height <= higher[other]) continue;
          higher[other] = height;
          wider[other] = values[cell];
        }
      }
      [this.heights, this.values] = [higher, wider];
    }
  }
}

/** Single precision halves the answer. It will do unless the values differ only in late digits. */
function forColours(values: Float64Array): Float32Array | Float64Array {
  const range = Float64Array.of(Infinity, -Infinity);
  finiteRange({ values, range });
  const [low, high] = range;
  const size = Math.max(-low, high);
  return size < 2 ** 24 && high - low > size / 1000 ? new Float32Array(values) : narrowed(values);
}

export async function pictureOf(
  source: CloudSource,
  request: Omit<PictureRequest, "source">,
  signal?: AbortSignal,
): Promise<CloudPicture> {
  const { store } = source;
  const { extent, crs, size, largest } = request;
  const attribute = source.checkAttribute(request.attribute);
  const blocks = source.blocksIn(extent, crs);
  const isSampled = blocks.every(({ sample }) => sample);
  const hasLevels = blocks[0]?.level !== undefined && (store.share < 1 || !isSampled);
  const crowded = !hasLevels && !store.isReadThrough && !isSampled && !source.canDetail(blocks);
  let tops = new Tops(request);
  const add = (placed: Placed) => tops.add(placed, store.valuesOf(placed.batch, attribute));
  for (const { sample } of crowded ? [] : blocks) if (sample) add(source.place(sample, crs));
  const isThin = !isSampled || tops.spacing > MAX_SAMPLE_SPACING;
  if (isThin && (hasLevels || source.canDetail(blocks))) {
    tops = new Tops(request);
    const most = POINTS_PER_CELL * tops.values.length;
    for await (const part of store.whole(hasLevels ? coarseLevels(blocks, most) : blocks)) {
      signal?.throwIfAborted();
      add(source.place(part, crs));
    }
  }
  tops.widen(Math.round(size ?? Math.min(largest, Math.ceil(OVERLAP * tops.spacing))));
  return { values: forColours(tops.values), footprints: source.footprints(extent, crs), crowded };
}
