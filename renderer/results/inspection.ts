// A tool's answer to a click on its output: on the map, in a table or on a chart.
import { defineStore } from "pinia";
import { shallowRef, watch } from "vue";
import { layersOfRun, withDeclared } from "../../app/common/layer-readings.ts";
import type { Run } from "../../app/contract/project.ts";
import type { Probe } from "../../app/contract/tool.ts";
import { useMap } from "../map/store.ts";
import { useAnswer } from "../platform/answer.ts";
import { api } from "../platform/api.ts";
import { useProject } from "../project/store.ts";
import { useApplication } from "../shell/application.ts";
import { useLayout } from "../shell/layout.ts";
import { useSelection } from "../tables/selection.ts";
import { useSketch } from "./sketch.ts";

type Place = Omit<Probe, "output" | "outputs">;

export const useInspection = defineStore("inspection", () => {
  const store = useProject();
  const [map, selection] = [useMap(), useSelection()];
  const asked = shallowRef<{ runId: string; output: string; place: Place }>();

  function question() {
    const run = store.project.runs.find(({ id }) => id === asked.value?.runId);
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
  useSketch(() => glance.value?.sketch);

  function inspect(run: Run, output: string, place: Place): void {
    const canInspect = useApplication().findTool(run.tool)?.assists.includes("inspect");
    if (!canInspect || !run.outputs[output]?.inspect) return;
    asked.value = { runId: run.id, output, place };
    useLayout().bottomOpen = true;
  }

  function inspectLayer(layerId: string, place: Place): void {
    const origin = store.project.layers.find(({ id }) => id === layerId)?.origin;
    const run = store.project.runs.find(({ id }) => id === origin?.run);
    if (run && origin) inspect(run, origin.output, place);
  }

  watch(
    () => map.lastClick,
    (click) => click && inspectLayer(click.layerId, { point: click.point, row: click.row }),
  );
  watch(
    () => selection.current,
    (current) =>
      current?.from === "table" && inspectLayer(current.layerId, { row: current.rows.at(-1) }),
  );
  const close = () => void (asked.value = undefined);
  watch(() => [store.opening, store.project.runs.length].join(), close);

  return { glance, problem, waiting, inspect, close };
});
