// Points and lines among the solids, with the symbols that they have on the map.
import { BufferAttribute, MathUtils, Points, ShaderMaterial, Vector3 } from "three";
import { LineMaterial } from "three/addons/lines/LineMaterial.js";
import { LineSegments2 } from "three/addons/lines/LineSegments2.js";
import { LineSegmentsGeometry } from "three/addons/lines/LineSegmentsGeometry.js";
import { computed, onScopeDispose } from "vue";
import { toRgba } from "../../app/graphics/ramps.ts";
import { unpack } from "../../app/common/packed.ts";
import type { Features, Point3 } from "../../app/contract/services/scene.ts";
import type { VectorStyle } from "../../app/contract/style.ts";
import { PART } from "../../app/common/view-shapes.ts";
import { exactly } from "../layers/exact-number.ts";
import type { Look } from "../../app/graphics/map/look.ts";
import type { ShownLayer } from "../layers/shown-layer.ts";
import { fieldsOf, Marker, SHAPES } from "../../app/graphics/map/marker.ts";
import { useAnswer } from "../platform/answer.ts";
import { api, bulk } from "../platform/api.ts";
import { bodyRequest } from "./bodies.ts";
import { disposing, geometryOf, placed, pointAt, type Drawing } from "./drawing.ts";
import { useScene } from "./store.ts";

/** Marks are drawn this share of their depth nearer, so that what they stand on does not cut them. */
const LIFT = 0.012;
/** Of an arrow's head, as a share of its last piece. */
const HEAD = { length: 0.25, width: 0.1 };
/** With more points than this, their edges would blot out their colours. */
const MAX_EDGED = 3000;
const MAX_LABELLED = 400;
/** Symbols that lie closer are drawn smaller, or they would hide what they stand on. */
const CROWDED_PIXELS = 18;

const VERTEX = /* glsl */ `
  attribute vec3 colour, symbol;
  uniform float pixelRatio;
  varying vec3 tint, form;
  void main() {
    gl_Position = projectionMatrix * vec4(${1 - LIFT} * (modelViewMatrix * vec4(position, 1.0)).xyz, 1.0);
    gl_PointSize = 1.25 * symbol.x * pixelRatio;
    tint = colour;
    form = symbol;
  }`;
// A symbol is its diameter, its place in SHAPES, and whether it is hollow.
const FRAGMENT = /* glsl */ `
  uniform bool isEdged;
  varying vec3 tint, form;
  void main() {
    vec2 at = 2.5 * gl_PointCoord - 1.25, away = abs(at);
    float square = max(away.x, away.y);
    float reach[5] = float[](length(at), square / 0.9, max(at.y / 0.8, 1.43 * away.x - 0.8 * at.y),
      (away.x + away.y) / 1.2, max(square / 1.1, min(away.x, away.y) / 0.4));
    float inside = (1.0 - reach[int(form.y + 0.5)]) * form.x / 2.0;
    if (inside < 0.0 || (form.z > 0.5 && inside > 1.5)) discard;
    gl_FragColor = vec4(isEdged && form.z < 0.5 && inside < 0.9 ? 0.25 * tint : tint, 1.0);
  }`;

/** Two pairs of barbs at right angles, so that it is seen from any side. */
function arrowhead(from: Vector3, tip: Vector3): number[] {
  const shaft = from.clone().sub(tip);
  const sideways = shaft.x || shaft.y ? new Vector3(-shaft.y, shaft.x, 0) : new Vector3(1, 0, 0);
  const base = tip.clone().addScaledVector(shaft, HEAD.length);
  return [sideways, sideways.clone().cross(shaft)].flatMap((side) => {
    side.setLength(HEAD.width * shaft.length());
    return [...tip, ...base.clone().add(side), ...tip, ...base.clone().sub(side)];
  });
}

/** Sorts the paths into points, and pieces of line by their width. */
function marksOf({ positions, paths, values, rows }: Features, look: Look<VectorStyle>) {
  const marker = new Marker(look);
  const shapes = { parts: new Float32Array(), values, count: rows.length, spacing: 0 };
  const points = { positions: [] as number[], colours: [] as number[], symbols: [] as number[] };
  const lines = new Map<number, { positions: number[]; colours: number[] }>();
  const vertices = { features: [] as number[], sizes: [] as number[] };
  const vertex = (index: number) => new Vector3().fromArray(positions, 3 * index);
  for (let path = 0, first = 0; path < paths.length; first += paths[path + 1], path += 2) {
    const [feature, length] = [paths[path], paths[path + 1]];
    const kind = length === 1 ? PART.point : PART.line;
    const mark = marker.markOf({ kind, feature, paths: [] }, shapes);
    const [red, green, blue, alpha] = toRgba(mark.colour).map((channel) => channel / 255);
    for (let i = 0; i < length; i++) {
      vertices.features.push(feature);
      vertices.sizes.push(mark.size);
    }
    if (alpha === 0) continue;
    if (kind === PART.point) {
      points.positions.push(...vertex(first));
      points.colours.push(red, green, blue);
      points.symbols.push(mark.size, SHAPES.indexOf(mark.shape ?? "circle"), Number(!!mark.hollow));
      continue;
    }
    const width = Math.max(1, Math.round(mark.size));
    const own = lines.get(width) ?? lines.set(width, { positions: [], colours: [] }).get(width)!;
    const last = first + length - 1;
    for (let i = first; i < last; i++) own.positions.push(...positions.subarray(3 * i, 3 * i + 6));
    if (mark.arrows) own.positions.push(...arrowhead(vertex(last - 1), vertex(last)));
    while (own.colours.length < own.positions.length) own.colours.push(red, green, blue);
  }
  return { points, lines, vertices };
}

function lineMaterial(): LineMaterial {
  const material = new LineMaterial({ vertexColors: true });
  material.vertexShader = material.vertexShader.replace(
    /(vec4 (start|end) = modelViewMatrix[^;]*;)/g,
    `$1 $2.xyz *= ${1 - LIFT};`,
  );
  return material;
}

export function useFeatureDrawing(shown: ShownLayer): Drawing {
  const scene = useScene();
  const look = () => shown.look as Look<VectorStyle> | undefined;
  const answer = useAnswer(
    () => {
      const [now, ground] = [look(), bodyRequest(scene.surface ?? scene.ground)];
      if (!now || !ground || shown.progress !== undefined) return undefined;
      const { style, key } = now;
      const heights = scene.heightsOf(shown);
      return { ...now.shown, key, fields: fieldsOf(style), ground, heights };
    },
    async (asked, signal) => unpack<Features>(await bulk.scene.features(asked, signal)),
  );
  const styled = computed<{ features: Features; look: Look<VectorStyle> } | undefined>((last) => {
    const [features, now] = [answer.value.value, look()];
    if (!features || !now) return undefined;
    return fieldsOf(now.style).every((name) => name in features.values)
      ? { features, look: now }
      : last;
  });

  const uniforms = { pixelRatio: { value: 1 }, isEdged: { value: true } };
  const material = new ShaderMaterial({ uniforms, vertexShader: VERTEX, fragmentShader: FRAGMENT });
  onScopeDispose(() => material.dispose());
  const made = disposing(() => {
    if (!styled.value) return undefined;
    const { features } = styled.value;
    const { points, lines, vertices } = marksOf(features, styled.value.look);
    const attribute = (values: number[]) => new BufferAttribute(new Float32Array(values), 3);
    const geometry = geometryOf(new Float32Array(points.positions))
      .setAttribute("colour", attribute(points.colours))
      .setAttribute("symbol", attribute(points.symbols));
    const strokes = [...lines].map(([width, { positions, colours }]) => {
      const pieces = new LineSegmentsGeometry().setPositions(positions).setColors(colours);
      return { width, object: new LineSegments2(pieces, lineMaterial()) };
    });
    const held = [geometry, ...strokes.flatMap(({ object }) => [object.geometry, object.material])];
    const dispose = () => held.forEach((each) => each.dispose());
    return { ...features, ...vertices, dots: new Points(geometry, material), strokes, dispose };
  });

  return {
    shown,
    isMark: true,
    answers: [answer],
    get content() {
      return made.value;
    },
    get box() {
      return answer.value.value?.box;
    },
    get about() {
      const step = made.value?.step ?? 1;
      return step > 1 ? `1 of every ${step} features` : undefined;
    },
    objectsFor({ sight, pixelRatio }) {
      if (!made.value) return [];
      const { dots, strokes, origin, rows } = made.value;
      const spacing =
        (sight.focalLength * sight.frame.radius) / sight.pose.distance / Math.sqrt(rows.length);
      const shrinking = MathUtils.clamp(spacing / CROWDED_PIXELS, 0.5, 1);
      uniforms.pixelRatio.value = shrinking * pixelRatio;
      uniforms.isEdged.value = rows.length <= MAX_EDGED;
      for (const { object, width } of strokes) object.material.linewidth = width * pixelRatio;
      const objects = [...strokes.map(({ object }) => object), dots];
      return objects.map((object) => placed(object, sight.frame.matrix(origin)));
    },
    label(sight, labeller) {
      const field = styled.value?.look.style.labelField;
      if (!made.value || field === undefined || made.value.rows.length > MAX_LABELLED) return;
      const { positions, origin, sizes, features, values } = made.value;
      const matrix = sight.frame.matrix(origin);
      features.forEach((feature, i) => {
        if (feature === features[i - 1]) return;
        const pixel = sight.pixelOf(new Vector3().fromArray(positions, 3 * i).applyMatrix4(matrix));
        const part = { kind: PART.point, feature, paths: [Float32Array.from(pixel ?? [])] };
        if (pixel) labeller.add(part, values[field][feature], sizes[i]);
      });
    },
    pick(sight, pixel) {
      if (!made.value) return undefined;
      const { positions, origin, sizes, features, rows } = made.value;
      const matrix = sight.frame.matrix(origin);
      const found = pointAt(positions, matrix, sight, pixel, (index) => sizes[index] + 4);
      if (!found) return undefined;
      const local = new Vector3().fromArray(positions, 3 * found.index);
      return {
        ...found,
        depth: found.depth * (1 - LIFT),
        inScene: local.clone().applyMatrix4(matrix),
        async ask() {
          const { source, crs } = look()!.shown;
          const [x, y, z] = local.toArray().map((at, axis) => origin[axis] + Number(exactly(at)));
          const only = [rows[features[found.index]]];
          const [[own], page] = await Promise.all([
            api.map.transform({ points: [[x, y]], from: crs, to: shown.info!.crs }),
            api.data.tablePage({ source, only, offset: 0, limit: 1 }),
          ]);
          const point = [...own, z].map((at) => Number(at.toPrecision(10))) as Point3;
          const place = point.map((at, axis) => ["xyz"[axis], String(at)]);
          const cells = page.rows[0].cells.map((cell, i) => [
            page.columns[i].name,
            typeof cell === "number" ? exactly(cell) : (cell ?? "–"),
          ]);
          const others = place.filter(([axis]) => !cells.some(([name]) => name === axis));
          return { shown, point, lines: [...cells, ...others] };
        },
      };
    },
  };
}
