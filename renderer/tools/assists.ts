import { until } from "@vueuse/core";
import { computed, nextTick, onScopeDispose, ref, watch } from "vue";
import { fillsOf, inputOf } from "../../app/common/param-rules.ts";
import type { Extent, Point } from "../../app/contract/data.ts";
import type { Params } from "../../app/contract/param-spec.ts";
import type { Glance, ToolCall, ToolSpec } from "../../app/contract/tool.ts";
import { useAnswer } from "../platform/answer.ts";
import { api } from "../platform/api.ts";
import { useSketch } from "../results/sketch.ts";
import type { Form } from "./form.ts";
import { useInputInfo } from "./input-info.ts";

const PAUSE_MS = 350;

/** What the tool proposes for the files among these parameters, and for nothing else of them. */
export async function proposalsFor(
  { id: tool, params: specs, assists, workflow }: ToolSpec,
  params: Params,
  declared?: ToolCall["declared"],
): Promise<Params> {
  if (!assists.includes("suggest")) return {};
  const inputs = Object.keys(specs)
    .filter((name) => inputOf(specs[name]))
    .flatMap((name) => [name, ...fillsOf(specs, name).map(([, parameter]) => parameter)]);
  const given = Object.entries(params).filter(([name]) => inputs.includes(name));
  return api.tool
    .suggest({ tool, params: Object.fromEntries(given), declared, workflow })
    .catch(() => ({}));
}

/** Finds which values of an earlier run, now in the dialog, the tool had proposed. */
export function recallProposals(form: Form, params: Params, { hold = false } = {}): void {
  if (!form.tool.assists.includes("suggest")) return;
  const generation = form.generation.value;
  form.recalling = proposalsFor(form.tool, params).then((proposed) => {
    if (generation === form.generation.value) form.recall(params, proposed, hold);
  });
}

/** Gives a function that waits for the proposals for newly chosen inputs. */
export function useSuggestions(form: Form): () => Promise<void> {
  const inputs = () =>
    JSON.stringify([form.inputNames.value.map((name) => form.pathOf(name)), form.suggested.value]);
  let answeredFor = "";

  // The tool is not shown its own proposals, which it would take for the user's choices.
  function question() {
    if (!form.tool.assists.includes("suggest")) return undefined;
    const own = Object.entries(form.params.value).filter(
      ([name, value]) =>
        !form.suggested.value.includes(name) && value !== form.tool.params[name].default,
    );
    return form.call(Object.fromEntries(own));
  }

  const { value: proposed, waiting } = useAnswer(question, api.tool.suggest, PAUSE_MS);
  function apply(proposals: Params = {}): void {
    form.applySuggestions(proposals);
    answeredFor = inputs();
  }
  watch(proposed, (proposals) => apply(proposals), { flush: "sync" });
  const closed = ref(false);
  onScopeDispose(() => (closed.value = true));

  return async () => {
    await form.recalling;
    await nextTick();
    if (answeredFor === inputs()) return;
    await until(() => !waiting.value || closed.value).toBe(true);
    // Closing the dialog drops its question, but not the run that waits for the answer.
    if (waiting.value) apply(await api.tool.suggest(question()!).catch(() => undefined));
  };
}

/** The extents, points and lines that are filled in, so that the user sees them on the map. */
function usePlaces(form: Form) {
  const places = computed(() =>
    Object.entries(form.params.value).flatMap(([name, value]) => {
      const spec = form.tool.params[name];
      const isPlace = spec.kind === "extent" || spec.kind === "point" || spec.kind === "points";
      const isWhole = !(name in form.problems.value) && ![value].flat().includes(null);
      return isPlace && isWhole && !spec.editor ? [{ spec, value }] : [];
    }),
  );
  const { crs } = useInputInfo(form, () => places.value[0]?.spec.of);
  return computed((): Glance["sketch"] => {
    if (places.value.length === 0) return undefined;
    const sketch = { crs: crs.value, lines: [] as Point[][], points: [] as Point[] };
    for (const { spec, value } of places.value) {
      if (spec.of !== places.value[0].spec.of) continue;
      if (spec.kind === "point") sketch.points.push(value as Point);
      else if (spec.kind === "extent") {
        const [west, south, east, north] = value as Extent;
        sketch.lines.push([
          [west, south],
          [east, south],
          [east, north],
          [west, north],
          [west, south],
        ]);
      } else {
        const points = value as Point[];
        if (spec.shape === "points") sketch.points.push(...points);
        else sketch.lines.push(spec.shape === "line" ? points : [...points, points[0]]);
      }
    }
    return sketch;
  });
}

export function usePreview(form: Form) {
  const isReady = () =>
    form.tool.assists.includes("preview") && Object.keys(form.problems.value).length === 0;
  const preview = useAnswer(
    () => (isReady() ? form.call() : undefined),
    api.tool.preview,
    2 * PAUSE_MS,
  );
  watch(preview.value, (glance) => (form.preview.value = glance), { immediate: true });
  const places = usePlaces(form);
  // Once these values have been run, the sketch would only hide their result.
  const isRun = () => form.lastRun.value === JSON.stringify(form.params.value);
  useSketch(() => (isRun() ? undefined : (preview.value.value?.sketch ?? places.value)));
  return preview;
}
