// Stray points: a few that lie further from the rest than the rest is wide, as a mistyped
// coordinate or a lost satellite fix does.
import type { Extent } from "../../contract/data.ts";

/** More than this many far points are a second site, and no mistake. */
export function mostStrays(points: number): number {
  return Math.floor(Math.min(points / 10, Math.max(20, Math.min(1000, points / 100))));
}

/** Whether a position is further from a box than the box's longer side is long. */
export function isFarFrom([west, south, east, north]: Extent, x: number, y: number): boolean {
  const dx = Math.max(west - x, 0, x - east);
  const dy = Math.max(south - y, 0, y - north);
  return dx * dx + dy * dy > Math.max(east - west, north - south) ** 2;
}

/**
 * Widens `core`, a box that holds no stray, by each point that is near it, until only far ones are
 * left. Gives their positions in `x` and `y`, or none if there are more than `most`.
 */
export function straysAround(
  core: Extent,
  x: ArrayLike<number>,
  y: ArrayLike<number>,
  most: number,
): number[] {
  const box: Extent = [...core];
  const staysFar = (i: number) => {
    if (isFarFrom(box, x[i], y[i])) return true;
    box[0] = Math.min(box[0], x[i]);
    box[1] = Math.min(box[1], y[i]);
    box[2] = Math.max(box[2], x[i]);
    box[3] = Math.max(box[3], y[i]);
    return false;
  };
  let far: number[] = [];
  for (let i = 0; i < x.length; i++) if (staysFar(i)) far.push(i);
  for (let before = Infinity; far.length < before;) {
    before = far.length;
    far = far.filter(staysFar);
  }
  const hasWidth = box[2] > box[0] || box[3] > box[1];
  return hasWidth && far.length <= most ? far : [];
}

const CORE_SAMPLE = 1000;

/** The box of the middle eight tenths of a sample of the points, each way. */
export function coreOf(x: ArrayLike<number>, y: ArrayLike<number>): Extent {
  const count = Math.min(x.length, CORE_SAMPLE);
  const [xs, ys] = [x, y].map((all) =>
    Float64Array.from(
      { length: count },
      (_, i) => all[Math.floor((i * all.length) / count)],
    ).sort(),
  );
  const low = Math.floor(count / 10);
  const high = count - 1 - low;
  return [xs[low], ys[low], xs[high], ys[high]];
}

/** The positions of the stray points in `x` and `y`, in order. */
export function findStrays(x: ArrayLike<number>, y: ArrayLike<number>): number[] {
  const most = mostStrays(x.length);
  return most === 0 ? [] : straysAround(coreOf(x, y), x, y, most);
}
