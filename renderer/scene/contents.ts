// The drawings of the 3D view, which follow the project's layers, and the camera that looks at them.
import { watchDebounced } from "@vueuse/core";
import { computed, effectScope, onScopeDispose, shallowRef, watch, watchEffect } from "vue";
import type { EffectScope, Ref } from "vue";
import type { Point } from "../../app/contract/data.ts";
import { formatNumber } from "../../app/common/numbers.ts";
import type { Box3 } from "../../app/contract/services/scene.ts";
import type { ShownLayer } from "../layers/shown-layer.ts";
import { useMapView } from "../map/view.ts";
import { useBody } from "./bodies.ts";
import { useCloudDrawing } from "./cloud-drawing.ts";
import { isBetter, type Candidate, type Drawing } from "./drawing.ts";
import { useFeatureDrawing } from "./feature-drawing.ts";
import { fittingExaggeration, Frame } from "./frame.ts";
import { fittedPose, Sight } from "./sight.ts";
import { AS_MAP, isCloud, useScene } from "./store.ts";
import { useSurfaceDrawing } from "./surface-drawing.ts";

/** The camera counts as moving until it has been still this long. */
const STILL_MS = 180;

function useDrawings(wanted: () => ShownLayer[], draw: (shown: ShownLayer) => Drawing) {
  const running = new Map<ShownLayer, { scope: EffectScope; drawing: Drawing }>();
  const drawings = shallowRef<Drawing[]>([]);
  function follow(layers: ShownLayer[]): void {
    for (const [shown, { scope }] of running) {
      if (!layers.includes(shown) && running.delete(shown)) scope.stop();
    }
    for (const shown of layers.filter((each) => !running.has(each))) {
      const scope = effectScope(true);
      running.set(shown, { scope, drawing: scope.run(() => draw(shown))! });
    }
    drawings.value = layers.map((shown) => running.get(shown)!.drawing);
  }
  watch(wanted, follow, { immediate: true });
  onScopeDispose(() => follow([]));
  return drawings;
}

export function useContents(size: Ref<Point>) {
  const [scene, view] = [useScene(), useMapView()];
  const body = useBody(() => scene.ground);
  const markBoxes = shallowRef<Box3[]>([]);
  const frame = computed(() => {
    const now = body.value.value;
    if (!now) return undefined;
    const { ground } = scene;
    const areValues = ground && (ground.kind.cells || typeof scene.heightsOf(ground) === "string");
    const fitting = areValues ? fittingExaggeration(now) : 1;
    return new Frame(now, scene.exaggeration ?? fitting, markBoxes.value);
  });
  const sight = computed(() => {
    if (!frame.value || !(Math.min(...size.value) > 0)) return undefined;
    return new Sight(frame.value, scene.pose ?? fittedPose(frame.value, size.value), size.value);
  });
  const resting = shallowRef<Sight>();
  watchDebounced(sight, (now) => (resting.value = now), { debounce: STILL_MS });
  // Another body is framed afresh. On the same one, the camera keeps to its place on the ground.
  watch(
    () => scene.ground,
    () => (scene.pose = undefined),
  );
  watch(frame, (now, before) => {
    if (!now || !before || !scene.pose) return;
    const [x, y, z] = scene.pose.target;
    scene.pose = { ...scene.pose, target: [x, y, (z * now.exaggeration) / before.exaggeration] };
  });

  const vectors = computed(() => (scene.ground ? scene.vectors : []));
  /** Areas are painted on a surface. Without one they are outlines, like any other line. */
  const isPainted = (shown: ShownLayer) => !!scene.surface && shown.info?.geometry === "polygon";
  const features = computed(() => vectors.value.filter((shown) => shown.info && !isPainted(shown)));
  /** Takes the drape's place while a series of pictures is made. */
  const standIn = shallowRef<ShownLayer>();
  /** The top one first. */
  const drapes = computed(() => {
    if (!scene.drape) return [];
    const drape = standIn.value ?? scene.drape;
    const opaque = { ...drape, layer: { ...drape.layer, opacity: 1 } };
    const onMap = view.inSight.filter(({ kind }) => kind.cells);
    const rasters = scene.drapeId === AS_MAP && !standIn.value ? onMap : [opaque];
    return [...vectors.value.filter(isPainted), ...rasters].filter(
      ({ missing, problem }) => !missing && !problem,
    );
  });

  const drawings = useDrawings(
    () => [
      ...(scene.surface ? [scene.surface] : []),
      ...scene.clouds,
      ...features.value.toReversed(),
    ],
    (shown) => {
      if (isCloud(shown)) return useCloudDrawing(shown, () => resting.value);
      if (!shown.kind.cells) return useFeatureDrawing(shown);
      return useSurfaceDrawing(
        shown,
        () => drapes.value,
        () => resting.value,
      );
    },
  );
  watchEffect(() => (markBoxes.value = drawings.value.flatMap(({ box }) => box ?? [])));
  const answers = computed(() => [body, ...drawings.value.flatMap((each) => each.answers)]);
  const used = computed(() => [...drawings.value.map(({ shown }) => shown), ...drapes.value]);

  function candidateAt(pixel: Point, layerId?: string): Candidate | undefined {
    const found = drawings.value
      .filter(({ shown }) => layerId === undefined || shown.id === layerId)
      .map((drawing) => sight.value && drawing.pick(sight.value, pixel));
    return found.reduce((best, each) => (each && isBetter(each, best) ? each : best), undefined);
  }

  return {
    sight,
    drawings,
    features,
    candidateAt,
    drapeWith: (shown?: ShownLayer) => void (standIn.value = shown),
    isMoving: computed(() => sight.value?.pose !== resting.value?.pose && !!scene.pose),
    /** Whether more is on its way. */
    busy: computed(
      () =>
        sight.value !== resting.value ||
        answers.value.some(({ waiting }) => waiting.value) ||
        used.value.some(({ pending, progress }) => pending || progress !== undefined),
    ),
    problem: computed(() => {
      const lost = used.value.find(({ missing }) => missing);
      const problems = [
        lost && `The file of ${lost.layer.name} is missing. Relink it in the list of layers.`,
        ...used.value.map(({ problem }) => problem),
        ...answers.value.map(({ problem }) => problem.value),
      ];
      return problems.find(Boolean);
    }),
    /** The layers whose colours are seen, with legends that leave out what only the map has. */
    legends: computed(() => [
      ...features.value,
      ...scene.clouds.toReversed().map((shown) => ({ ...shown, legend: shown.legend.slice(0, 1) })),
      ...drapes.value,
    ]),
    /** What a reader of the picture has to be told about its heights. */
    scaleNote: computed(() => {
      if (!frame.value) return "";
      if (!frame.value.body.isTrue) return "Heights are not lengths, and have no true scale";
      const { exaggeration } = frame.value;
      return exaggeration === 1 ? "True scale" : `Heights × ${formatNumber(exaggeration)}`;
    }),
  };
}

export type Contents = ReturnType<typeof useContents>;
