// A raster as a surface, with the map's own picture of a layer laid over it. From close by, a finer
// patch takes the place of the part that is looked at.
import { BufferAttribute, CanvasTexture, DoubleSide, Mesh, NearestFilter, Raycaster } from "three";
import { ShaderMaterial, Vector2, Vector3, Vector4 } from "three";
import { computed, ref } from "vue";
import { lookWithBands } from "../../app/graphics/map/bands.ts";
import type { Extent, Point } from "../../app/contract/data.ts";
import { unpack } from "../../app/common/packed.ts";
import type { SurfaceMesh } from "../../app/contract/services/scene.ts";
import { exactly } from "../layers/exact-number.ts";
import type { ShownLayer } from "../layers/shown-layer.ts";
import { snapshot } from "../map/painting/snapshot.ts";
import { linesOf } from "../map/tools/hit-lines.ts";
import { extentAt, placeOf } from "../map/view.ts";
import { useAnswer } from "../platform/answer.ts";
import { api, bulk } from "../platform/api.ts";
import { bodyRequest, useBody } from "./bodies.ts";
import { disposing, geometryOf, placed, type Drawing, type Picked } from "./drawing.ts";
import type { Sight } from "./sight.ts";
import { useScene } from "./store.ts";
import { trianglesOf } from "./triangles.ts";

const TEXTURE_SIDE = 1024;
/** A vertex with its two triangles takes about as long to draw as so many points. */
const POINTS_PER_VERTEX = 1.8;
/** While the camera moves, a large surface has only every so many rows and columns. */
const DRAFT_STRIDE = 3;
const REST_MS = 400;

const VERTEX = /* glsl */ `
  varying vec2 place;
  varying vec3 facing;
  void main() {
    place = position.xy;
    facing = normalize(normalMatrix * normal);
    gl_Position = projectionMatrix * (modelViewMatrix * vec4(position, 1.0));
  }`;
// The light comes from the upper left of whoever looks, so that no side is ever in the dark.
const FRAGMENT = /* glsl */ `
  uniform sampler2D drape;
  uniform vec4 draped, hole;
  uniform float shading;
  varying vec2 place;
  varying vec3 facing;
  void main() {
    vec4 colour = texture2D(drape, (place - draped.xy) / (draped.zw - draped.xy));
    if (all(greaterThan(place, hole.xy)) && all(lessThan(place, hole.zw))) discard;
    vec3 towards = normalize(gl_FrontFacing ? facing : -facing);
    float light = 0.35 + 0.85 * max(0.0, dot(towards, vec3(-0.65, 0.6, 0.47)));
    gl_FragColor = vec4((colour.rgb + 0.75 * (1.0 - colour.a)) * mix(1.0, light, shading), 1.0);
  }`;

/** The map's picture of some layers. It covers the extent that is given back. */
async function drapeOf(stack: ShownLayer[], crs: string | null, extent: Extent) {
  const [width, height] = [extent[2] - extent[0], extent[3] - extent[1]];
  const resolution = Math.max(width, height) / TEXTURE_SIDE;
  const size = [width, height].map((side) => Math.max(2, Math.round(side / resolution))) as Point;
  const place = placeOf(extent, size);
  const canvas = await snapshot({ stack, crs, stretch: 1 }, place, size, 1);
  return { canvas, extent: extentAt(place, size) };
}

/** A part of the surface, or with no `extent` all of it. */
function usePatch(
  shown: ShownLayer,
  drapes: () => ShownLayer[],
  extent?: () => Extent | undefined,
) {
  const scene = useScene();
  const request = () => (extent && !extent() ? undefined : bodyRequest(shown));
  const delay = extent ? REST_MS : 0;
  /** A large raster is first seen as it is after a moment's reading, and again once it is all read. */
  const readings = ref(0);
  const mesh = useAnswer(
    () => {
      const vertices = scene.options.budget / POINTS_PER_VERTEX;
      return request() && { ...request()!, vertices, extent: extent?.(), at: readings.value };
    },
    async (asked, signal) => unpack<SurfaceMesh>(await bulk.scene.surface(asked, signal)),
    delay,
  );
  const reading = useAnswer(request, async (asked, signal) => {
    const read = () => api.scene.prepare({ ...asked, variables: [asked.band!] }, signal);
    if (extent || (await read()) === 1) return;
    while ((await read()) < 1);
    readings.value++;
  });
  const drape = useAnswer(
    () => {
      const covered = extent ? extent() : shown.look?.extent;
      if (!request() || !covered || drapes().some(({ look }) => !look)) return undefined;
      const looks = drapes().map(({ look, layer }) => [look!.key, look!.style, layer.opacity]);
      return { covered, crs: request()!.crs, looks };
    },
    ({ covered, crs }) => drapeOf(drapes(), crs, covered),
    delay,
  );

  const shape = disposing(() => {
    const grid = mesh.value.value;
    if (!grid || grid.columns < 2 || grid.rows < 2) return undefined;
    const positions = grid.positions.map((value) => value || 0);
    const [fine, draft] = [1, DRAFT_STRIDE].map((stride) =>
      geometryOf(positions).setIndex(new BufferAttribute(trianglesOf(grid, stride), 1)),
    );
    fine.computeVertexNormals();
    draft.attributes = { ...fine.attributes };
    return { ...grid, fine, draft, dispose: () => [fine, draft].forEach((each) => each.dispose()) };
  });
  const skin = disposing(() => {
    if (!drape.value.value) return undefined;
    const texture = new CanvasTexture(drape.value.value.canvas);
    Object.assign(texture, { magFilter: NearestFilter, premultiplyAlpha: true });
    const uniforms = {
      drape: { value: texture },
      draped: { value: new Vector4() },
      hole: { value: new Vector4() },
      shading: { value: 1 },
    };
    const shaders = { vertexShader: VERTEX, fragmentShader: FRAGMENT };
    const material = new ShaderMaterial({ ...shaders, uniforms, side: DoubleSide });
    const dispose = () => [texture, material].forEach((each) => each.dispose());
    return { extent: drape.value.value.extent, uniforms, material, dispose };
  });
  const made = computed(() => {
    const isMixed = extent && (mesh.waiting.value || drape.waiting.value);
    return shape.value && skin.value && !isMixed
      ? { shape: shape.value, skin: skin.value }
      : undefined;
  });
  return { made, mesh, answers: [mesh, reading, drape] };
}

/** A square about the target, snapped so that a small move keeps it. */
function extentNear({ frame, pose }: Sight, whole: Extent): Extent | undefined {
  const reach = 2 ** (Math.round(2 * Math.log2(0.8 * pose.distance)) / 2);
  const [x, y] = pose.target.map((at) => (reach / 4) * Math.round((4 * at) / reach));
  const [low, high] = [-reach, reach].map((by) => frame.toMap(new Vector3(x + by, y + by, 0)));
  const [west, south] = [0, 1].map((axis) => Math.max(low[axis], whole[axis]));
  const [east, north] = [0, 1].map((axis) => Math.min(high[axis], whole[axis + 2]));
  const share = ((east - west) * (north - south)) / ((whole[2] - whole[0]) * (whole[3] - whole[1]));
  return west < east && south < north && share < 0.6 ? [west, south, east, north] : undefined;
}

export function useSurfaceDrawing(
  shown: ShownLayer,
  drapes: () => ShownLayer[],
  resting: () => Sight | undefined,
): Drawing {
  const body = useBody(() => shown);
  const whole = usePatch(shown, drapes);
  const detail = usePatch(shown, drapes, () => {
    const [sight, extent] = [resting(), shown.look?.extent];
    const isFine = ({ info }: ShownLayer) =>
      !!info?.raster && Math.max(info.raster.columns, info.raster.rows) > TEXTURE_SIDE;
    const hasMore = (whole.mesh.value.value?.step ?? 1) > 1 || drapes().some(isFine);
    return hasMore && extent && sight?.isClose ? extentNear(sight, extent) : undefined;
  });

  function meshesFor({ frame }: Sight, shading = true, draft = Infinity): Mesh[] {
    const patches =
      body.value.value && whole.made.value ? [whole.made.value, detail.made.value] : [];
    return patches.flatMap((patch, i) => {
      if (!patch) return [];
      const { shape, skin } = patch;
      const inside = (extent: number[]) => extent.map((at, k) => at - shape.origin[k % 2]);
      const finer = patches[i + 1]?.skin.extent;
      skin.uniforms.draped.value.fromArray(inside(skin.extent));
      skin.uniforms.hole.value.fromArray(finer ? inside(finer) : [0, 0, 0, 0]);
      skin.uniforms.shading.value = Number(shading);
      const isSlow = POINTS_PER_VERTEX * shape.columns * shape.rows > draft;
      const mesh = new Mesh(isSlow ? shape.draft : shape.fine, skin.material);
      return [placed(mesh, frame.matrix(shape.origin, body.value.value!.lengths[2]))];
    });
  }

  /** The values of the cell that was hit, of the surface and of what lies on it. */
  async function read([x, y, z]: number[], pixelLength: number): Promise<Picked> {
    const layers = [...new Set([shown, ...drapes()])].filter(({ look }) => lookWithBands(look));
    const hits = await Promise.all(
      layers.map(({ look }) => api.map.identify({ ...look!.shown, point: [x, y], tolerance: 0 })),
    );
    const valueOf = (i: number) => {
      const { style } = lookWithBands(layers[i].look)!;
      const [hit] = hits[i];
      const isShown = ([band]: (typeof hit.values)[number]) =>
        (i > 0 && style.mode === "rgb") || band === style.band;
      return hit && { ...hit, values: hit.values.filter(isShown) };
    };
    const own = valueOf(0);
    const isOwnCrs = shown.info!.crs === shown.look!.shown.crs;
    const decimals = isOwnCrs ? Math.max(0, Math.ceil(-Math.log10(pixelLength))) : 8;
    const [ownX, ownY] = (own?.point ?? [x, y]).map((at) =>
      Number(at.toFixed(Math.min(20, decimals))),
    );
    const values = layers.map((layer, i) => {
      const texts = valueOf(i) ? linesOf(layer, valueOf(i)).map(([, text]) => text) : ["–"];
      return [i === 0 ? "z" : layer.layer.name, texts.join(", ")];
    });
    const height = Number(exactly(Number(own?.values[0][1] ?? z)));
    return {
      shown,
      point: [ownX, ownY, height],
      lines: [["x", `${ownX}`], ["y", `${ownY}`], ...values],
    };
  }

  return {
    shown,
    answers: [body, ...whole.answers, ...detail.answers],
    get content() {
      return [body.value.value, whole.made.value, detail.made.value];
    },
    get about() {
      const grid = (detail.made.value ?? whole.made.value)?.shape ?? whole.mesh.value.value;
      if (grid && Math.min(grid.columns, grid.rows) < 2) return "too narrow for a surface";
      return grid && grid.step > 1 ? `1 of every ${grid.step} × ${grid.step} cells` : undefined;
    },
    objectsFor: ({ sight, shading, draft }) => meshesFor(sight, shading, draft),
    pick(sight, [x, y]) {
      const { camera, size, frame, focalLength } = sight;
      const caster = new Raycaster();
      caster.setFromCamera(new Vector2((2 * x) / size[0] - 1, 1 - (2 * y) / size[1]), camera);
      const hit = caster.intersectObjects(meshesFor(sight)).find(({ object, point }) => {
        const hole = ((object as Mesh).material as ShaderMaterial).uniforms.hole.value as Vector4;
        const own = object.worldToLocal(point.clone());
        return !(own.x > hole.x && own.y > hole.y && own.x < hole.z && own.y < hole.w);
      });
      if (!hit) return undefined;
      const depth = -hit.point.clone().applyMatrix4(camera.matrixWorldInverse).z;
      const pixelLength = depth / focalLength / (frame.zoom * frame.body.lengths[0]);
      const onMap = frame.toMap(hit.point, body.value.value!.lengths[2]);
      return { gap: 0, depth, inScene: hit.point, ask: () => read(onMap, pixelLength) };
    },
  };
}
