// Thalweg's version, samples and tools. The open project's own workflows are among the tools.
import { defineStore } from "pinia";
import { computed, shallowRef } from "vue";
import { workflowOfEach } from "../../app/common/workflows/each-spec.ts";
import { isWorkflowId, specOfCall } from "../../app/common/workflows/spec.ts";
import type { HostService } from "../../app/contract/services/host.ts";
import type { ToolCall, ToolSpec } from "../../app/contract/tool.ts";
import type { Workflow } from "../../app/contract/workflow.ts";
import { useProject } from "../project/store.ts";

type Started = ReturnType<HostService["start"]>;

export const useApplication = defineStore("application", () => {
  const started = shallowRef<Started>();
  const store = useProject();
  const shipped = computed(() => started.value?.catalogue ?? []);
  const shippedTools = computed(() => shipped.value.flatMap((module) => module.tools));
  const findShipped = (id: string) => shippedTools.value.find((tool) => tool.id === id);
  const workflows = computed(() => store.project.workflows ?? {});

  const known = new WeakMap<Workflow, Map<string, ToolSpec | undefined>>();
  function workflowTool(tool: string, workflow: Workflow): ToolSpec | undefined {
    if (!started.value) return undefined;
    const byId = known.get(workflow) ?? new Map<string, ToolSpec | undefined>();
    if (!byId.has(tool)) byId.set(tool, specOfCall({ tool, workflow }, findShipped));
    known.set(workflow, byId);
    return byId.get(tool);
  }

  function findTool(id: string): ToolSpec | undefined {
    const single = workflowOfEach(id);
    const workflow = single ? findTool(single)?.workflow : workflows.value[id];
    return workflow ? workflowTool(id, workflow) : findShipped(id);
  }

  /** A workflow's run goes by the definition of its time, which may have been changed or removed. */
  const toolOf = ({ tool, workflow }: Pick<ToolCall, "tool" | "workflow">) =>
    workflow && isWorkflowId(tool) ? workflowTool(tool, workflow) : findTool(tool);

  const catalogue = computed(() => {
    const own = Object.keys(workflows.value).flatMap((id) => findTool(id) ?? []);
    return shipped.value.map((module) =>
      module.id === "workflow" ? { ...module, tools: [...own, ...module.tools] } : module,
    );
  });
  const tools = computed(() => catalogue.value.flatMap((module) => module.tools));
  return {
    ready: computed(() => started.value !== undefined),
    version: computed(() => started.value?.version),
    program: computed(() => started.value?.program),
    /** The shell in which a copied command will be run. */
    shell: computed(() => (started.value?.windows ? ("powershell" as const) : ("posix" as const))),
    samples: computed(() => started.value?.samples ?? []),
    catalogue,
    tools,
    findTool,
    toolOf,
    moduleOf: (tool: string) => catalogue.value.find(({ id }) => tool.startsWith(`${id}.`)),
    specsOf: (tool: string) => findTool(tool)?.params ?? {},
    begin: (answer: Started) => void (started.value = answer),
  };
});
