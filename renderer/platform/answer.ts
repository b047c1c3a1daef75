// An answer from the engine that follows reactive state.
import { ref, shallowRef, watch, type Ref, type ShallowRef } from "vue";
import { worded } from "../shell/wording.ts";

export interface Answer<Value> {
  /** The last answer stays while the next is on its way. */
  value: ShallowRef<Value | undefined>;
  /** Why there is no answer. */
  problem: Ref<string | undefined>;
  waiting: Ref<boolean>;
}

/**
 * Asks again whenever the question changes as JSON, and drops answers that come too late.
 * An undefined question has no answer. `delayMs` waits for a pause in typing.
 */
export function useAnswer<Question, Value>(
  question: () => Question | undefined,
  ask: (question: Question, signal: AbortSignal) => Promise<Value>,
  delayMs = 0,
): Answer<Value> {
  const value = shallowRef<Value>();
  const problem = ref<string>();
  const waiting = ref(false);

  function settle(answer?: Value, why?: string): void {
    [value.value, problem.value, waiting.value] = [answer, why, false];
  }

  watch(
    () => JSON.stringify(question()),
    (_now, before, onCleanup) => {
      const asked = question();
      if (asked === undefined) return settle();
      const controller = new AbortController();
      const { signal } = controller;
      waiting.value = true;
      const send = () =>
        ask(asked, signal).then(
          (answer) => signal.aborted || settle(answer),
          (error: unknown) => signal.aborted || settle(undefined, worded(error)),
        );
      const timer = setTimeout(send, before === undefined ? 0 : delayMs);
      onCleanup(() => {
        clearTimeout(timer);
        controller.abort();
      });
    },
    { immediate: true },
  );
  return { value, problem, waiting };
}
