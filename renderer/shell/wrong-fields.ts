// Lets a form know that one of its fields is wrong, so that it does not save the value from before.
import { computed, inject, provide, shallowReactive, watchEffect, type InjectionKey } from "vue";

const PROBLEMS: InjectionKey<Map<symbol, string>> = Symbol("problems");

/** For a form: what is wrong with the first of its wrong fields. */
export function useWrongField() {
  const problems = shallowReactive(new Map<symbol, string>());
  provide(PROBLEMS, problems);
  return computed((): string | undefined => [...problems.values()][0]);
}

/** For a field: tells the form around it, if there is one. */
export function reportProblem(problem: () => string | undefined): void {
  const problems = inject(PROBLEMS, undefined);
  const field = Symbol();
  watchEffect((onCleanup) => {
    const sentence = problem();
    if (sentence) problems?.set(field, sentence);
    onCleanup(() => problems?.delete(field));
  });
}
