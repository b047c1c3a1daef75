// What the engine knows of a layer's data, asked once for each state of its file.
import { computed, shallowRef, toValue, watch, type MaybeRefOrGetter } from "vue";
import { LRUCache } from "lru-cache";
import { filesOfSource } from "../../app/common/paths.ts";
import { traitsOf, type Source } from "../../app/contract/data.ts";
import type { SourceInfo } from "../../app/contract/services/map.ts";
import { api } from "../platform/api.ts";
import { useHealth } from "../project/health.ts";
import { worded } from "../shell/wording.ts";

const answers = new LRUCache<string, Promise<unknown>>({ max: 500 });
const revisions = new Map<string, { stamp: string; revision: number }>();

/**
 * A text that changes when a source or its file does. A new layer's stamp arrives a moment after
 * the layer, which is no change, so it is the changes of the stamp that are counted.
 */
export function sourceKey(source: Source): string {
  const health = useHealth();
  const counts = filesOfSource(source).map((file) => {
    const stamp = health.isMissing(file) ? "missing" : health.health.stamps[file];
    let known = revisions.get(file);
    if (stamp !== undefined && stamp !== known?.stamp) {
      known = { stamp, revision: known ? known.revision + 1 : 0 };
      revisions.set(file, known);
    }
    return known?.revision ?? 0;
  });
  return JSON.stringify([source, ...counts]);
}

/** Asks the engine only if the answer under this key is not known. A failure is not kept. */
export function remembered<Answer>(key: string, ask: () => Promise<Answer>): Promise<Answer> {
  let answer = answers.get(key) as Promise<Answer> | undefined;
  if (!answer) {
    answers.set(key, (answer = ask()));
    answer.catch(() => answers.delete(key));
  }
  return answer;
}

/** The service that reads a layer's data. A cloud takes long, and is not to hold up the map. */
export const readerOf = ({ source }: { source: Source }) =>
  traitsOf(source).slow ? api.scene : api.map;

export function describeSource(source: Source): Promise<SourceInfo> {
  return remembered(`describe ${sourceKey(source)}`, () =>
    readerOf({ source }).describe({ source }),
  );
}

/** `info` is undefined while it is being found, and where `problem` says why it cannot be. */
export function useSourceInfo(source: MaybeRefOrGetter<Source | undefined>) {
  const info = shallowRef<SourceInfo>();
  const problem = shallowRef<string>();
  const key = computed(() => {
    const current = toValue(source);
    return current && sourceKey(current);
  });
  watch(
    key,
    (asked) => {
      info.value = problem.value = undefined;
      if (!asked) return;
      describeSource(toValue(source)!).then(
        (answer) => asked === key.value && (info.value = answer),
        (error) => asked === key.value && (problem.value = worded(error)),
      );
    },
    { immediate: true },
  );
  return { info, problem };
}
