// A tool's answer to a click on its output: on the map, in a table or on a chart.
import { useEventListener } from "@vueuse/core";
import { defineStore } from "pinia";
import { computed, shallowRef, watch } from "vue";
import { layersOfRun, withDeclared } from "../../app/common/layer-readings.ts";
import type { Run } from "../../app/contract/project.ts";
import type { Probe } from "../../app/contract/tool.ts";
import { useMap } from "../map/store.ts";
import { useIdentify } from "../map/tools/identify.ts";
import { useAnswer } from "../platform/answer.ts";
import { api } from "../platform/api.ts";
import { useProject } from "../project/store.ts";
import { useApplication } from "../shell/application.ts";
import { useLayout } from "../shell/layout.ts";
import { useSelection } from "../tables/selection.ts";
import { useSketch } from "./sketch.ts";
import { useResults } from "./store.ts";

type Place = Omit<Probe, "output" | "outputs">;

const STEP_KEYS: Record<string, number | undefined> = { ArrowLeft: -1, ArrowRight: 1 };
/** These have their own use for the arrow keys. */
const TAKES_ARROWS =
  "input, textarea, table, [role=application], [role=grid], [role=menu], [role=slider], [role=tree]";

const steppedOutput = (run?: Run) =>
  Object.entries(run?.outputs ?? {}).find(([, { stepped }]) => stepped)?.[0];

export const useInspection = defineStore("inspection", () => {
  const store = useProject();
  const [map, selection, layout, results] = [useMap(), useSelection(), useLayout(), useResults()];
  const asked = shallowRef<{ runId: string; output: string; place: Place }>();

  const askedRun = computed(() => store.project.runs.find(({ id }) => id === asked.value?.runId));

  function question() {
    const run = askedRun.value;
    if (!run || !asked.value) return undefined;
    const outputs = Object.fromEntries(
      Object.entries(run.outputs).map(([name, { path }]) => [name, path]),
    );
    const probe = { output: asked.value.output, outputs, ...asked.value.place };
    // The inputs are read as they were for this result, whatever has been declared since.
    const specs = useApplication().specsOf(run.tool);
    return { ...withDeclared(layersOfRun([], run), specs, run), probe };
  }
  const { value: glance, problem, waiting } = useAnswer(question, api.tool.inspect, 60);
  useSketch(() => (layout.bottomOpen ? glance.value?.sketch : undefined));

  function inspect(run: Run, output: string, place: Place): void {
    const canInspect = useApplication().findTool(run.tool)?.assists.includes("inspect");
    if (!canInspect || !run.outputs[output]?.inspect) return;
    asked.value = { runId: run.id, output, place };
    layout.bottomOpen = true;
  }

  function inspectLayer(layerId: string, place: Place): void {
    const origin = store.project.layers.find(({ id }) => id === layerId)?.origin;
    const run = store.project.runs.find(({ id }) => id === origin?.run);
    if (run && origin) inspect(run, origin.output, place);
  }

  watch(
    () => map.lastClick,
    (click) => {
      const before = asked.value;
      if (click) inspectLayer(click.layerId, { point: click.point, row: click.row });
      // The map gives up the arrow keys, which now step on from the feature that was clicked.
      if (asked.value !== before && steppedOutput(askedRun.value))
        (document.activeElement as HTMLElement | null)?.blur();
    },
  );
  watch(
    () => selection.current,
    (current) =>
      current?.from === "table" && inspectLayer(current.layerId, { row: current.rows.at(-1) }),
  );
  const close = () => void (asked.value = undefined);

  function showFirst(): void {
    const output = steppedOutput(results.run);
    if (output) asked.value = { runId: results.run!.id, output, place: {} };
  }
  watch(
    () => [store.opening, store.project.runs.length, results.run?.id].join(),
    () => {
      close();
      showFirst();
    },
    { immediate: true },
  );
  watch(
    () => layout.bottomTab === "result" && !asked.value,
    (isVacant) => isVacant && showFirst(),
  );

  /** The rows of a stepped output are a part of their result, and stand among its charts. */
  const isInResult = computed(
    () =>
      layout.bottomTab === "result" &&
      askedRun.value?.id === results.run?.id &&
      steppedOutput(askedRun.value) !== undefined,
  );

  function step(by: number): void {
    const [output, shown] = [steppedOutput(askedRun.value), glance.value?.step];
    if (!output || !shown || !asked.value) return;
    // A key that is held down runs ahead of the answers.
    const ahead =
      waiting.value && asked.value.output === output ? asked.value.place.row : undefined;
    const row = (ahead ?? shown.row) + by;
    if (row < 0 || row >= shown.count) return;
    asked.value = { ...asked.value, output, place: { row } };
    // The row that was clicked would stay marked beside the one that is shown.
    const selected = store.project.layers.find(({ id }) => id === selection.current?.layerId);
    if (selected?.origin?.run !== asked.value.runId) return;
    selection.current = undefined;
    useIdentify().clear();
  }

  useEventListener("keydown", (event) => {
    const by = STEP_KEYS[event.key];
    const isPlain = !(event.altKey || event.ctrlKey || event.metaKey || event.shiftKey);
    if (!by || !isPlain || event.defaultPrevented || !glance.value?.step) return;
    if (!layout.bottomOpen || (event.target as Element).closest(TAKES_ARROWS)) return;
    event.preventDefault();
    step(by);
  });

  return { glance, problem, waiting, isInResult, inspect, step, close };
});
