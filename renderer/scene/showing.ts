// Puts the scene on the screen, and only when something has changed: a frame may cost half a second
// on a computer that has no graphics card.
import { useDevicePixelRatio, useEventListener } from "@vueuse/core";
import type { Vector3 } from "three";
import { onScopeDispose, ref, watch } from "vue";
import { isDark } from "../shell/theme.ts";
import type { Contents } from "./contents.ts";
import { paintFurniture, type Inks } from "./furniture.ts";
import type { Stage } from "./stage.ts";
import { useScene } from "./store.ts";

/** While the camera moves, the number of points is steered between these to keep frames this short. */
const DRAFT = { least: 30_000, first: 120_000, most: 1e7, milliseconds: 50 };

function pageInks(): Inks {
  const style = getComputedStyle(document.documentElement);
  const [text, background] = ["--muted", "--map-background"].map((name) =>
    style.getPropertyValue(name).trim(),
  );
  return { text, background };
}

/** Gives whether a frame is still to come. */
export function useShowing(
  stage: Stage,
  overlay: HTMLCanvasElement,
  { sight, drawings, isMoving }: Contents,
  marker: () => Vector3 | undefined,
) {
  const scene = useScene();
  const { pixelRatio } = useDevicePixelRatio();
  const isDue = ref(false);
  let [request, draft, isStale, isClosed] = [0, DRAFT.first, false, false];

  function paintOverlay(): void {
    const [width, height] = (sight.value?.size ?? [0, 0]).map((side) => side * pixelRatio.value);
    const context = Object.assign(overlay, { width, height }).getContext("2d")!;
    if (!sight.value) return;
    context.scale(pixelRatio.value, pixelRatio.value);
    paintFurniture(context, sight.value, drawings.value, pageInks(), marker());
  }

  /** The browser holds back the next frame until this one is drawn, which tells what it cost. */
  async function drawFrame(): Promise<void> {
    const [started, isDraft] = [performance.now(), isMoving.value];
    isStale = false;
    if (sight.value) {
      const pass = {
        sight: sight.value,
        pixelRatio: pixelRatio.value,
        shading: scene.options.shading,
      };
      const show = stage.prepare(
        drawings.value,
        { ...pass, draft: isDraft ? draft : undefined },
        pageInks().background,
      );
      if (!isDraft) await stage.drawn();
      if (isClosed) return;
      show();
    }
    paintOverlay();
    request = requestAnimationFrame(() => {
      const factor = Math.min(
        1.3,
        Math.max(0.6, DRAFT.milliseconds / (performance.now() - started)),
      );
      if (isDraft) draft = Math.min(DRAFT.most, Math.max(DRAFT.least, draft * factor));
      if (isStale) void drawFrame();
      else isDue.value = false;
    });
  }

  function redraw(): void {
    isStale = true;
    if (isDue.value) return;
    isDue.value = true;
    request = requestAnimationFrame(drawFrame);
  }

  const contents = () => drawings.value.flatMap(({ content }) => content);
  watch(
    () => [
      sight.value,
      isMoving.value,
      isDark.value,
      pixelRatio.value,
      scene.options.shading,
      ...contents(),
    ],
    (now, before = []) => {
      if (now.length !== before.length || now.some((each, i) => each !== before[i])) redraw();
    },
    { immediate: true },
  );
  watch([marker, () => scene.options.axes], paintOverlay);
  useEventListener(stage.canvas, "webglcontextrestored", redraw);
  onScopeDispose(() => {
    isClosed = true;
    cancelAnimationFrame(request);
  });
  return { isDue, redraw };
}
