// One layer of the project, with what the engine has said of it.
import { computed, onScopeDispose, ref, shallowRef, watch, type Ref } from "vue";
import type { Crs } from "../../app/contract/data.ts";
import { resolveScale } from "../../app/graphics/scales.ts";
import { Cancelled } from "../../app/common/errors.ts";
import { filesOfSource } from "../../app/common/paths.ts";
import type { Layer } from "../../app/contract/project.ts";
import type { Shown, SourceInfo, Variable } from "../../app/contract/services/map.ts";
import { useHealth } from "../project/health.ts";
import { useProject } from "../project/store.ts";
import { LAYER_KINDS } from "./kinds.ts";
import type { LayerData, Look } from "../../app/graphics/map/look.ts";
import { readerOf, sourceKey, useSourceInfo } from "./source-info.ts";
import { toolValuesOfLayers } from "./tool-values.ts";
import { worded } from "../shell/wording.ts";

/**
 * A large layer is redrawn after so long while it is being read, and then ever more rarely: each
 * redrawing holds up the reading, and on a slow computer it would cut the one before short.
 */
const REDRAW_MS = 2000;

interface Reading {
  key: string;
  shown: Shown;
  info: SourceInfo;
  variables: Variable[];
}

/** Has the engine read a layer, and gives its data each time that there is more to see. */
async function* read(
  { key, shown, info, variables }: Reading,
  signal: AbortSignal,
): AsyncGenerator<{ done: number; data?: LayerData }> {
  const extent = await readerOf(shown).extent(shown, signal);
  for (let done = 0, shownAt = -Infinity, pause = REDRAW_MS / 1.5; done < 1;) {
    done = await readerOf(shown).prepare({ ...shown, variables }, signal);
    if (done < 1 && performance.now() - shownAt < pause) {
      yield { done };
      continue;
    }
    const found = await Promise.all(
      variables.map(
        async (of) => [of, await readerOf(shown).statistics({ ...shown, of }, signal)] as const,
      ),
    );
    shownAt = performance.now();
    pause *= 1.5;
    yield {
      done,
      data: { key: `${key} ${done}`, shown, info, extent, statistics: new Map(found) },
    };
  }
}

/** @param mapCrs undefined until it is known */
export function useShownLayer(
  layer: Ref<Layer>,
  mapCrs: Ref<Crs | null | undefined>,
  isCompared: () => boolean,
) {
  const [store, health] = [useProject(), useHealth()];
  const { id } = layer.value;
  const kind = LAYER_KINDS[layer.value.source.kind];
  const { display } = kind;
  const missingFile = computed(() => filesOfSource(layer.value.source).find(health.isMissing));
  const missing = computed(() => missingFile.value !== undefined);
  const { info, problem: unreadable } = useSourceInfo(() =>
    missing.value || !display ? undefined : layer.value.source,
  );
  const visible = computed(() => {
    const group = store.project.groups.find((each) => each.id === layer.value.group);
    return layer.value.visible && group?.visible !== false;
  });
  const shown = computed((): Shown | undefined => {
    const crs = kind.ownView ? null : mapCrs.value;
    return info.value && crs !== undefined ? { source: layer.value.source, crs } : undefined;
  });
  const style = computed(() => info.value && display?.styleOf(layer.value, info.value));

  const data = shallowRef<LayerData>();
  /** The share that has been read, while reading goes on. */
  const progress = ref<number>();
  const failure = ref<string>();
  const attempts = ref(0);
  const fail = (error: unknown) => error instanceof Cancelled || (failure.value = worded(error));

  const reading = computed((): Reading | undefined => {
    const wanted = (visible.value && !kind.ownView) || store.selectedId === id || isCompared();
    if (!wanted || !shown.value || !style.value) return undefined;
    const key = `${sourceKey(shown.value.source)} ${shown.value.crs}`;
    const variables = display!.variablesOf(style.value);
    return { key, shown: shown.value, info: info.value!, variables };
  });
  watch(
    () => JSON.stringify([reading.value?.key, reading.value?.variables, attempts.value]),
    async (_now, _before, onCleanup) => {
      progress.value = reading.value && 0;
      if (!reading.value) return;
      const controller = new AbortController();
      onCleanup(() => controller.abort());
      failure.value = undefined;
      try {
        for await (const step of read(reading.value, controller.signal)) {
          progress.value = step.done;
          data.value = step.data ?? data.value;
        }
      } catch (error) {
        if (!controller.signal.aborted) fail(error);
      }
      if (!controller.signal.aborted) progress.value = undefined;
    },
    { immediate: true },
  );

  const problem = computed(() => (missing.value ? undefined : (unreadable.value ?? failure.value)));
  // The last look stays until the next is ready, so that a change of style does not flash.
  const look = computed<Look | undefined>((last) => {
    const now = data.value;
    if (!now || missing.value || problem.value) return undefined;
    if (!kind.ownView && now.shown.crs !== mapCrs.value) return undefined;
    const wanted = style.value;
    if (!wanted || !display!.variablesOf(wanted).every((each) => now.statistics.has(each))) {
      return last;
    }
    const of = now.statistics.get(display!.colouredBy(wanted)!);
    const scale = wanted.scale ?? display!.defaultScale(layer.value, wanted, now.info, of);
    const full = { ...wanted, scale };
    const time = kind.timed ? store.time : undefined;
    const same = now.statistics === last?.statistics && time === last.time;
    if (same && JSON.stringify(full) === JSON.stringify(last.style)) return last;
    return { ...now, style: full, scale: resolveScale(scale, of), time };
  });

  toolValuesOfLayers.set(id, () => look.value && display?.toolValues?.(look.value));
  onScopeDispose(() => toolValuesOfLayers.delete(id));

  return {
    id,
    kind,
    /** For a painter to report that the layer cannot be drawn. */
    fail,
    retry: () => attempts.value++,
    get layer() {
      return layer.value;
    },
    get info() {
      return info.value;
    },
    /** Whether its CRS and extent are still being found. */
    get pending() {
      return display !== undefined && !info.value && !missing.value && !unreadable.value;
    },
    get missing() {
      return missing.value;
    },
    /** The first of its files that is gone, or else its own. */
    get fileToRelink() {
      return missingFile.value ?? layer.value.source.path;
    },
    get problem() {
      return problem.value;
    },
    /** It and its group are switched on. */
    get visible() {
      return visible.value;
    },
    get shown() {
      return shown.value;
    },
    get progress() {
      return progress.value;
    },
    get look() {
      return look.value;
    },
    get legend() {
      return look.value ? display!.legendOf(look.value) : [];
    },
  };
}

export type ShownLayer = ReturnType<typeof useShownLayer>;
