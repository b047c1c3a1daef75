<script setup lang="ts">
// The 3D view, which takes the map's place while it is open.
import { Box } from "@lucide/vue";
import { onKeyStroke, useElementSize } from "@vueuse/core";
import { NButton } from "naive-ui";
import { computed, onMounted, onScopeDispose, ref, shallowRef, useTemplateRef, watch } from "vue";
import type { Point } from "../../app/contract/data.ts";
import type { Point3 } from "../../app/contract/services/scene.ts";
import { useLayers } from "../layers/store.ts";
import MapLegend from "../map/MapLegend.vue";
import { useMap } from "../map/store.ts";
import ReadoutCard from "../map/tools/ReadoutCard.vue";
import { onCommand } from "../shell/commands.ts";
import EmptyHint from "../shell/EmptyHint.vue";
import { useContents } from "./contents.ts";
import type { Picked } from "./drawing.ts";
import { limited, stepFor, useOrbit } from "./orbit.ts";
import SavePicture from "./SavePicture.vue";
import SceneSettings from "./SceneSettings.vue";
import SceneToolbar from "./SceneToolbar.vue";
import { useShowing } from "./showing.ts";
import { focusedAt } from "./sight.ts";
import { Stage } from "./stage.ts";
import { hasHeights, useScene, type Pose } from "./store.ts";
import { worded } from "../shell/wording.ts";

/** A press that moves further, in pixels, is a drag and no click. */
const CLICK_SLACK = 4;
/** The crosshair is for the keyboard only. */
const BY_MOUSE = { preventScroll: true, focusVisible: false };

const [scene, map, layers] = [useScene(), useMap(), useLayers()];
const [target, canvas, overlay] = [
  useTemplateRef("target"),
  useTemplateRef("canvas"),
  useTemplateRef("overlay"),
];
const { width, height } = useElementSize(target);
const size = computed((): Point => [Math.round(width.value), Math.round(height.value)]);
const contents = useContents(size);
const { sight, drawings, busy, problem, legends, scaleNote } = contents;

const picked = shallowRef<Picked & { onMap: Point3; side: "left" | "right" }>();
const marker = computed(() => picked.value && sight.value?.frame.toScene(picked.value.onMap));
watch(() => scene.ground, dropPick);

const move = (changes: Partial<Pose>) =>
  (scene.pose = limited(sight.value!, { ...sight.value!.pose, ...changes }));

const stage = shallowRef<Stage>();
const showing = shallowRef<ReturnType<typeof useShowing>>();
const failure = ref<string>();
onMounted(() => {
  try {
    stage.value = new Stage(canvas.value!);
  } catch (error) {
    return void (failure.value = worded(error));
  }
  showing.value = useShowing(stage.value, overlay.value!, contents, () => marker.value);
  useOrbit(target.value!, () => sight.value, move);
  target.value!.focus();
});
onScopeDispose(() => stage.value?.dispose());

let clicks = 0;
async function pickAt(pixel: Point): Promise<void> {
  const [click, request] = [++clicks, scene.picking];
  const candidate = contents.candidateAt(pixel, request?.layerId);
  if (!candidate) return void (picked.value = undefined);
  const onMap = sight.value!.frame.toMap(candidate.inScene);
  const found = await candidate.ask();
  if (click !== clicks) return;
  picked.value = { ...found, onMap, side: pixel[0] < size.value[0] / 2 ? "right" : "left" };
  if (request === scene.picking) request?.answer(found.point);
}

/** Also one whose answer is still on its way. */
function dropPick(): void {
  clicks++;
  picked.value = undefined;
}

function flyTo(pixel: Point): void {
  const candidate = contents.candidateAt(pixel);
  if (candidate) move({ target: candidate.inScene.toArray(), distance: candidate.depth / 2.5 });
}

/** A zoom closes in on the target. With that as far off as what is seen, it never passes through. */
function focusOn(pixel: Point): void {
  const candidate = contents.isMoving.value ? undefined : contents.candidateAt(pixel);
  if (candidate) move(focusedAt(sight.value!.pose, candidate.depth));
}

let pressedAt: Point = [0, 0];
const pixelOf = ({ clientX, clientY }: MouseEvent): Point => {
  const { left, top } = target.value!.getBoundingClientRect();
  return [clientX - left, clientY - top];
};
function onPress(event: MouseEvent): void {
  pressedAt = pixelOf(event);
  target.value!.focus(BY_MOUSE);
}
function onClick(event: MouseEvent): Promise<void> | undefined {
  const [x, y] = pixelOf(event);
  const isDrag = Math.hypot(x - pressedAt[0], y - pressedAt[1]) > CLICK_SLACK;
  return isDrag || event.detail > 1 ? undefined : pickAt([x, y]);
}

function onKey(event: KeyboardEvent): unknown {
  if (!sight.value || event.ctrlKey || event.metaKey || event.altKey) return;
  const centre = size.value.map((side) => side / 2) as Point;
  if (event.key === "+" || event.key === "=") focusOn(centre);
  const step = stepFor(event, sight.value);
  const keys: Record<string, () => unknown> = {
    " ": () => pickAt(centre),
    Enter: () => (scene.picking ? pickAt(centre) : flyTo(centre)),
    Home: () => (scene.pose = undefined),
    Escape: dropPick,
  };
  if (!step && !(event.key in keys)) return;
  event.preventDefault();
  return step ? move(step) : keys[event.key]();
}
onKeyStroke("Escape", () => scene.picking?.answer());
watch(
  () => scene.picking,
  (request) => request && target.value!.focus(),
);

onCommand("zoomToAll", () => (scene.pose = undefined));
watch(
  () => map.zoomRequest,
  (request) => {
    const shown = layers.find(request?.layerId);
    if (shown && hasHeights(shown)) scene.show(shown.id);
    scene.pose = undefined;
  },
);

const settings = ref(false);
const isBusy = computed(() => busy.value || showing.value?.isDue.value === true);
const hint = computed(() => {
  if (!scene.ground) return "Switch on a point cloud, or choose a surface in the settings.";
  return failure.value ?? (sight.value ? undefined : (problem.value ?? "Reading…"));
});
const status = computed(() =>
  [scaleNote.value, ...drawings.value.map(({ about }) => about)].filter(Boolean).join(" · "),
);
</script>

<template>
  <section class="panel scene-panel" aria-label="3D">
    <SceneToolbar v-model:settings="settings" :sight />
    <div class="room">
      <div class="stage">
        <div
          ref="target"
          class="target"
          :class="{ picking: scene.picking }"
          tabindex="0"
          role="application"
          aria-label="3D view"
          aria-description="The arrow keys turn, and with Shift they pan. + and − zoom, Home shows all, the space bar reads the point at the centre, and Enter goes to it."
          :aria-busy="isBusy"
          :data-eye="sight && JSON.stringify(sight.eye())"
          @pointerdown="onPress"
          @click="onClick"
          @dblclick="flyTo(pixelOf($event))"
          @wheel.capture.passive="$event.deltaY < 0 && focusOn(pixelOf($event))"
          @keydown="onKey"
        >
          <canvas v-show="sight" ref="canvas" />
          <canvas ref="overlay" />
        </div>
        <div class="crosshair" />
        <div v-if="isBusy" class="working" />
        <EmptyHint v-if="hint" class="hint" :icon="Box" :text="hint" />
        <p v-else-if="problem" class="map-card map-prompt problem" role="alert">{{ problem }}</p>
        <MapLegend v-if="scene.options.legend && sight" :stack="legends" :faded="!!scene.picking" />
        <ReadoutCard
          v-if="picked && !scene.picking"
          place="Picked point"
          :readings="[{ name: picked.shown.layer.name, hits: [picked.lines] }]"
          :style="{ [picked.side]: '8px', top: '8px' }"
          @close="picked = undefined"
        />
        <div v-if="scene.picking" class="map-card map-prompt row" role="status">
          Click the point. Scroll to get closer.
          <NButton size="small" @click="scene.picking.answer()">Cancel</NButton>
        </div>
      </div>
      <SceneSettings v-if="settings" :sight :features="contents.features.value" @move="move" />
    </div>
    <footer class="row muted">
      <output class="clipped" aria-label="Shown" :title="status">{{ status }}</output>
      <span class="grow clipped help">
        Drag turns · right-drag pans · scroll zooms · double-click goes closer
      </span>
    </footer>
    <SavePicture v-if="stage" :stage :contents @drawn="showing!.redraw()" />
  </section>
</template>

<style scoped>
.room {
  display: flex;
  flex: 1;
  min-height: 0;
}
.stage {
  position: relative;
  flex: 1;
  overflow: hidden;
  background: var(--map-background);
}
.target,
canvas,
.hint {
  position: absolute;
  inset: 0;
  width: 100%;
  height: 100%;
}
.target {
  cursor: grab;
}
.picking {
  cursor: crosshair;
}
footer {
  flex: none;
  height: 24px;
  padding: 0 12px;
  border-top: 1px solid var(--line);
  font-size: 12px;
}
.help {
  text-align: right;
}
</style>
