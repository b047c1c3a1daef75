// What a point counts as, whatever attributes its cloud has.
import type { Extent } from "../../../contract/data.ts";
import { flatExtent, hasAttribute, surveyCloud } from "../../../io/cloud/index.ts";
import type { Batch, Cloud } from "../../../io/cloud/index.ts";
import { boundsOf } from "../../../math/grid/grid.ts";

/** The bits of a point's mark. An ignored point has no other. */
export const IGNORED = 1;
export const CLASSED_GROUND = 2;
export const FIRST_RETURN = 4;

export interface Marker {
  /** The attributes that `mark` reads. */
  attributes: string[];
  mark(batch: Batch): Uint8Array;
}

const NONE = new Float64Array();

function markLaterReturns(marks: Uint8Array, returns: Float64Array): void {
  for (let i = 0; i < returns.length; i++) marks[i] = FIRST_RETURN * +!(returns[i] > 1);
}

function markClasses(marks: Uint8Array, classes: Float64Array, byClass: Uint8Array): void {
  for (let i = 0; i < classes.length; i++) {
    const value = classes[i];
    // A table may hold anything as a class.
    const mark = (value & 255) === value ? byClass[value & 255] : 0;
    marks[i] = mark === IGNORED ? IGNORED : marks[i] | mark;
  }
}

function markWithheld(marks: Uint8Array, withheld: Float64Array): void {
  for (let i = 0; i < withheld.length; i++) if (withheld[i] > 0) marks[i] = IGNORED;
}

export function markerOf(
  cloud: Cloud,
  classes: { ignoreClasses: readonly number[]; groundClasses?: readonly number[] },
): Marker {
  const byClass = new Uint8Array(256);
  for (const value of classes.groundClasses ?? []) byClass[value] = CLASSED_GROUND;
  for (const value of classes.ignoreClasses) byClass[value] = IGNORED;
  const attributes = ["classification", "withheld", "return_number"].filter((name) =>
    hasAttribute(cloud, name),
  );
  return {
    attributes,
    mark(batch) {
      const marks = new Uint8Array(batch.count).fill(FIRST_RETURN);
      const valuesOf = (name: string) => (attributes.includes(name) ? batch.glance(name) : NONE);
      markLaterReturns(marks, valuesOf("return_number"));
      markClasses(marks, valuesOf("classification"), byClass);
      markWithheld(marks, valuesOf("withheld"));
      return marks;
    },
  };
}

/** 1 for the points that have a bit, or with `has` false for those that lack it. */
export function withMark(marks: Uint8Array, bit: number, has = true): Uint8Array {
  const chosen = new Uint8Array(marks.length);
  const wanted = has ? bit : 0;
  for (let i = 0; i < marks.length; i++) chosen[i] = +((marks[i] & bit) === wanted);
  return chosen;
}

/** The bounds of the points that are not ignored. Only the blocks at the cloud's rim are read. */
export function boundsInUse(cloud: Cloud, { attributes, mark }: Marker): Extent {
  const bounds = boundsOf([], []);
  const unread = new Map(
    surveyCloud(cloud).blocks.map((spread, block) => [block, flatExtent(spread.bounds)]),
  );
  for (let side = 0; side < 4; side++) {
    const outwards = (extent: Extent) => (side < 2 ? -extent[side] : extent[side]);
    for (const [block, extent] of [...unread].sort(([, a], [, b]) => outwards(b) - outwards(a))) {
      if (outwards(extent) <= outwards(bounds)) break;
      unread.delete(block);
      const [all] = cloud.batches({
        blocks: [block],
        attributes: ["x", "y", ...attributes],
        again: true,
      });
      const marks = mark(all);
      const used = all.where((i) => marks[i] !== IGNORED);
      boundsOf(used.column("x"), used.column("y")).forEach(
        (edge, i) => (bounds[i] = (i < 2 ? Math.min : Math.max)(bounds[i], edge)),
      );
    }
  }
  return bounds;
}
