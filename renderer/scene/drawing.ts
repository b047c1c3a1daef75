// What draws one layer in the 3D view.
import { BufferAttribute, BufferGeometry, Sphere, type Matrix4, type Object3D } from "three";
import type { Vector3 } from "three";
import { computed, watch, type Ref } from "vue";
import type { Point } from "../../app/contract/data.ts";
import type { Box3, Point3 } from "../../app/contract/services/scene.ts";
import type { ShownLayer } from "../layers/shown-layer.ts";
import type { Labeller } from "../../app/graphics/map/labels.ts";
import type { Answer } from "../platform/answer.ts";
import type { Sight } from "./sight.ts";

export interface Pass {
  sight: Sight;
  /** Dots to a pixel of the page. */
  pixelRatio: number;
  shading: boolean;
  /** While the camera moves, about how many points this computer can draw in time. */
  draft?: number;
}

/** What the user has clicked on. */
export interface Picked {
  shown: ShownLayer;
  /** In the layer's own CRS. */
  point: Point3;
  /** Names and texts. */
  lines: string[][];
}

export interface Candidate {
  /** In pixels from the click to its edge: 0 if it is right under it. */
  gap: number;
  depth: number;
  inScene: Vector3;
  ask(): Promise<Picked>;
}

export interface Drawing {
  shown: ShownLayer;
  /** A symbol, which is not shaded and is picked before what it stands on. */
  isMark?: boolean;
  /** It changes whenever the picture would. */
  readonly content: unknown;
  readonly answers: Answer<unknown>[];
  /** Of marks that have heights of their own. */
  readonly box?: Box3;
  /** For the status line. */
  readonly about?: string;
  objectsFor(pass: Pass): Object3D[];
  /** Writes names over the picture. */
  label?(sight: Sight, labeller: Labeller): void;
  pick(sight: Sight, pixel: Point): Candidate | undefined;
}

/** In pixels from a point or line. */
export const REACH = 8;

/** Positions are never culled or sorted by three, which would need a pass over them for its bounds. */
export function geometryOf(positions: Float32Array): BufferGeometry {
  const geometry = new BufferGeometry().setAttribute("position", new BufferAttribute(positions, 3));
  geometry.boundingSphere = new Sphere(undefined, Infinity);
  return geometry;
}

export function placed<O extends Object3D>(object: O, matrix: Matrix4): O {
  object.matrixAutoUpdate = object.frustumCulled = false;
  object.matrix.copy(matrix);
  object.updateMatrixWorld(true);
  return object;
}

/** A computed value that holds graphics memory, which is freed once it has been replaced. */
export function disposing<Value extends { dispose(): void }>(
  make: () => Value | undefined,
): Readonly<Ref<Value | undefined>> {
  const made = computed(make);
  watch(made, (now, _before, onCleanup) => onCleanup(() => now?.dispose()), { immediate: true });
  return made;
}

export const isBetter = (a: Pick<Candidate, "gap" | "depth">, b?: typeof a) =>
  !b || a.gap < b.gap || (a.gap === b.gap && a.depth < b.depth);

/** The point that is seen at a pixel, or else the nearest within reach. */
export function pointAt(
  positions: Float32Array,
  toScene: Matrix4,
  { matrix, camera, size: [width, height] }: Sight,
  [atX, atY]: Point,
  sizeOf: (index: number, depth: number) => number,
): { index: number; gap: number; depth: number } | undefined {
  const m = matrix.clone().multiply(toScene).elements;
  let best: ReturnType<typeof pointAt>;
  for (let index = 0; 3 * index < positions.length; index++) {
    const x = positions[3 * index];
    const y = positions[3 * index + 1];
    const z = positions[3 * index + 2];
    const depth = m[3] * x + m[7] * y + m[11] * z + m[15];
    const dx = ((1 + (m[0] * x + m[4] * y + m[8] * z + m[12]) / depth) * width) / 2 - atX;
    if (depth < camera.near || Math.abs(dx) > 4 * REACH) continue;
    const dy = ((1 - (m[1] * x + m[5] * y + m[9] * z + m[13]) / depth) * height) / 2 - atY;
    const gap = Math.max(0, Math.hypot(dx, dy) - sizeOf(index, depth) / 2);
    if (gap <= REACH && isBetter({ gap, depth }, best)) best = { index, gap, depth };
  }
  return best;
}
