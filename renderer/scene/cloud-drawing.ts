// A cloud in 3D: an even sample of all of it, and from close by, the points that are in sight.
import { BufferAttribute, Points, ShaderMaterial, Vector3 } from "three";
import { computed, onScopeDispose } from "vue";
import { pointColours } from "../../app/graphics/cloud-colours.ts";
import { counted, formatNumber } from "../../app/common/numbers.ts";
import { unpack } from "../../app/common/packed.ts";
import { newId } from "../../app/common/project-edits.ts";
import type { CloudPoints, Eye } from "../../app/contract/services/scene.ts";
import type { CloudStyle } from "../../app/contract/style.ts";
import { pointLines, storedNumber } from "../../app/graphics/cloud-attributes.ts";
import type { Look } from "../../app/graphics/map/look.ts";
import type { ShownLayer } from "../layers/shown-layer.ts";
import { useAnswer } from "../platform/answer.ts";
import { api, bulk } from "../platform/api.ts";
import { useBody } from "./bodies.ts";
import { disposing, geometryOf, isBetter, placed, pointAt } from "./drawing.ts";
import type { Candidate, Drawing } from "./drawing.ts";
import type { Sight } from "./sight.ts";
import { useScene } from "./store.ts";

/** In pixels, of points that are sized by their spacing. */
const SIZES = { least: 1.5, most: 7 };
/** Points are so many times as wide as they lie apart. */
const OVERLAP = 1.5;
/** The camera has to rest this long before the engine is asked for what it sees. */
const REST_MS = 250;

const VERTEX = /* glsl */ `
  attribute vec4 colour;
  uniform float atUnitDepth, least, most;
  varying vec3 tint;
  void main() {
    gl_Position = projectionMatrix * (modelViewMatrix * vec4(position, 1.0));
    if (colour.a == 0.0) gl_Position = vec4(2.0, 2.0, 2.0, 1.0);
    gl_PointSize = clamp(atUnitDepth / gl_Position.w, least, most);
    tint = colour.rgb;
  }`;
const FRAGMENT = /* glsl */ `
  varying vec3 tint;
  void main() {
    gl_FragColor = vec4(tint, 1.0);
  }`;

function usePoints(look: () => Look<CloudStyle> | undefined, eye?: () => Eye | undefined) {
  const scene = useScene();
  const asker = newId();
  const answer = useAnswer(
    () => {
      const [now, from] = [look(), eye?.()];
      if (!now || (eye && !from)) return undefined;
      const budget = Math.ceil(scene.options.budget / Math.max(1, scene.clouds.length));
      const attribute = now.style.attribute!;
      return { ...now.shown, key: now.key, attribute, budget, eye: from, asker };
    },
    async (asked, signal) => ({
      ...unpack<CloudPoints>(await bulk.scene.points(asked, signal)),
      asked,
    }),
    eye ? REST_MS : 0,
  );
  // Points keep their colours until the values of a newly chosen attribute have come.
  const coloured = computed<{ points: CloudPoints; look: Look<CloudStyle> } | undefined>((last) => {
    const [points, now] = [answer.value.value, look()];
    if (!points || !now) return undefined;
    const isSame = points === last?.points && now.scale === last.look.scale;
    return isSame || points.asked.attribute !== now.style.attribute ? last : { points, look: now };
  });
  const uniforms = { atUnitDepth: { value: 0 }, least: { value: 1 }, most: { value: 1 } };
  const material = new ShaderMaterial({ uniforms, vertexShader: VERTEX, fragmentShader: FRAGMENT });
  onScopeDispose(() => material.dispose());
  const made = disposing(() => {
    if (!coloured.value) return undefined;
    const { points, look: used } = coloured.value;
    const colours = new BufferAttribute(
      new Uint8Array(pointColours(used, points.values).buffer),
      4,
      true,
    );
    const geometry = geometryOf(points.positions).setAttribute("colour", colours);
    const object = new Points(geometry, material);
    return { ...points, object, uniforms, isDetail: !!eye, dispose: () => geometry.dispose() };
  });
  return { answer, made };
}

export function useCloudDrawing(shown: ShownLayer, resting: () => Sight | undefined): Drawing {
  const look = () => (shown.info?.count ? (shown.look as Look<CloudStyle> | undefined) : undefined);
  const body = useBody(() => (look() ? shown : undefined));
  const heightLength = () => body.value.value?.lengths[2];
  const whole = usePoints(look);
  const detail = usePoints(look, () => {
    const drawn = whole.answer.value.value?.values.length ?? Infinity;
    const sight = drawn < (shown.info?.count ?? 0) ? resting() : undefined;
    return sight?.isClose ? sight.eye(heightLength()) : undefined;
  });
  type Made = NonNullable<typeof whole.made.value>;

  /** The points in sight hold all that is to be seen, as long as the camera has not moved since. */
  function setsFor(sight: Sight): Made[] {
    if (!body.value.value) return [];
    const eye = detail.answer.value.value?.asked.eye;
    const isFresh = JSON.stringify(eye) === JSON.stringify(sight.eye(heightLength()));
    const sets = [isFresh && detail.made.value ? undefined : whole.made.value, detail.made.value];
    return sets.filter((set) => set !== undefined);
  }

  /** A point's size in pixels is `atUnitDepth` over its depth, within limits. */
  function sizesOf({ share, isDetail }: Made, { frame, focalLength }: Sight, drawn = 1) {
    const fixed = look()?.style.size;
    if (fixed) return { atUnitDepth: 0, least: fixed, most: fixed };
    const { min, max } = body.value.value!.box;
    const sides = frame.toScene(max, heightLength()).sub(frame.toScene(min, heightLength()));
    const [longest, next] = sides.toArray().sort((a, b) => b - a);
    const all = OVERLAP * focalLength * Math.sqrt((longest * next) / (drawn * shown.info!.count!));
    const thinned = share === null ? 0 : all / Math.sqrt(share);
    if (!isDetail) return { ...SIZES, atUnitDepth: thinned || all };
    return {
      ...SIZES,
      atUnitDepth: all,
      least: Math.min(SIZES.most, Math.max(SIZES.least, thinned)),
    };
  }

  function candidateOf(set: Made, sight: Sight, pixel: [number, number]): Candidate | undefined {
    const matrix = sight.frame.matrix(set.origin, heightLength());
    const { atUnitDepth, least, most } = sizesOf(set, sight);
    const sizeOf = (_: number, depth: number) =>
      Math.min(most, Math.max(least, atUnitDepth / depth));
    const found = pointAt(set.positions, matrix, sight, pixel, sizeOf);
    if (!found) return undefined;
    return {
      ...found,
      inScene: new Vector3().fromArray(set.positions, 3 * found.index).applyMatrix4(matrix),
      async ask() {
        const hit = await api.scene.point({ ...look()!.shown, index: set.indices[found.index] });
        const [x, y, z] = [...hit.point, hit.z].map(storedNumber);
        const lines = pointLines(shown.info!, [["x", x], ["y", y], ...hit.values]);
        return { shown, point: [x, y, z], lines };
      },
    };
  }

  return {
    shown,
    answers: [body, whole.answer, detail.answer],
    get content() {
      return [body.value.value, whole.made.value, detail.made.value, look()?.style.size];
    },
    get about() {
      const [drawn, count] = [
        (detail.made.value ?? whole.made.value)?.values.length,
        shown.info?.count,
      ];
      if (drawn === undefined || count === undefined) return undefined;
      return `${drawn < count ? `${formatNumber(drawn)} of ` : ""}${counted(count, "point")}`;
    },
    objectsFor({ sight, pixelRatio, draft = Infinity }) {
      const sets = setsFor(sight);
      const drawn = Math.min(1, draft / sets.reduce((sum, set) => sum + set.values.length, 0));
      return sets.map((set) => {
        const sizes = sizesOf(set, sight, drawn);
        for (const name of ["atUnitDepth", "least", "most"] as const) {
          set.uniforms[name].value = sizes[name] * pixelRatio;
        }
        set.object.geometry.setDrawRange(0, Math.ceil(drawn * set.values.length));
        return placed(set.object, sight.frame.matrix(set.origin, heightLength()));
      });
    },
    pick: (sight, pixel) =>
      setsFor(sight)
        .map((set) => candidateOf(set, sight, pixel))
        .reduce((best, each) => (each && isBetter(each, best) ? each : best), undefined),
  };
}
