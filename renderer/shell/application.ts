// What does not change while Thalweg runs: its version, tools and samples.
import { defineStore } from "pinia";
import { computed, shallowRef } from "vue";
import type { HostService } from "../../app/contract/services/host.ts";

type Started = ReturnType<HostService["start"]>;

export const useApplication = defineStore("application", () => {
  const started = shallowRef<Started>();
  const catalogue = computed(() => started.value?.catalogue ?? []);
  const tools = computed(() => catalogue.value.flatMap((module) => module.tools));
  const findTool = (id: string) => tools.value.find((tool) => tool.id === id);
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
    specsOf: (tool: string) => findTool(tool)?.params ?? {},
    begin: (answer: Started) => void (started.value = answer),
  };
});
