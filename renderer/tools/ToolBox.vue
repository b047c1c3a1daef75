<script setup lang="ts">
import { Search } from "@lucide/vue";
import { NInput } from "naive-ui";
import { computed, reactive, ref, useTemplateRef, watch } from "vue";
import { searchTools } from "../../app/common/tool-search.ts";
import { useApplication } from "../shell/application.ts";
import FoldedPart from "../shell/FoldedPart.vue";
import { useToolDialog } from "./store.ts";
import ToolEntry from "./ToolEntry.vue";

const application = useApplication();
const dialog = useToolDialog();
const root = useTemplateRef("root");
const query = ref("");
/** The modules that have been opened. To draw the tools of all would slow the start. */
const unfolded = reactive(new Set<string>());
const workflows = computed(() => application.tools.filter((tool) => tool.workflow));
const modules = computed(() =>
  application.catalogue.filter(({ tools }) => tools.some((tool) => !tool.workflow)),
);
const matches = computed(() => searchTools(application.tools, query.value));

function moveFocus(by: number): void {
  const stops = [...root.value!.querySelectorAll<HTMLElement>("input, summary, button")].filter(
    (element) => element.checkVisibility(),
  );
  stops[stops.indexOf(document.activeElement as HTMLElement) + by]?.focus();
}

// On the way back from a dialog, the keyboard is where it was.
watch(
  () => dialog.form,
  (now, before) => {
    if (!now) root.value?.querySelector<HTMLElement>(`[data-tool="${before?.tool.id}"]`)?.focus();
  },
  { flush: "post" },
);
</script>

<template>
  <section
    ref="root"
    class="panel"
    aria-label="Toolbox"
    @keydown.down.prevent="moveFocus(1)"
    @keydown.up.prevent="moveFocus(-1)"
  >
    <header class="panel-head"><h2>Tools</h2></header>
    <div class="search">
      <NInput
        v-model:value="query"
        size="small"
        clearable
        :placeholder="`Search ${application.tools.length} tools`"
        :input-props="{ 'aria-label': 'Search the tools' }"
        @keydown.enter="query && matches[0] && dialog.open(matches[0].id)"
        @keydown.esc="query = ''"
      >
        <template #prefix><Search :size="14" class="muted" /></template>
      </NInput>
    </div>
    <div v-if="query.trim()" class="panel-body">
      <ToolEntry v-for="tool in matches" :key="tool.id" :tool="tool">
        {{ application.moduleOf(tool.id)?.title }}
      </ToolEntry>
      <p v-if="matches.length === 0" class="muted none">
        No tool matches. Try fewer or other words.
      </p>
    </div>
    <div v-show="!query.trim()" class="panel-body">
      <h3>Workflows: a whole study in one run</h3>
      <ToolEntry v-for="tool in workflows" :key="tool.id" :tool="tool" />
      <h3 class="subjects">Tools by subject</h3>
      <FoldedPart
        v-for="module in modules"
        :key="module.id"
        class="module"
        @toggle="unfolded.add(module.id)"
      >
        <template #title>
          <span class="row grow" :title="module.summary">
            <b class="grow">{{ module.title }}</b>
            <small class="muted">{{ module.tools.length }}</small>
          </span>
        </template>
        <template v-if="unfolded.has(module.id)">
          <p class="muted inset about">{{ module.summary }}</p>
          <template v-for="tool in module.tools" :key="tool.id">
            <h4 v-if="module.headings?.[tool.id]" class="inset">{{ module.headings[tool.id] }}</h4>
            <ToolEntry :tool="tool" class="inset" />
          </template>
        </template>
      </FoldedPart>
    </div>
  </section>
</template>

<style scoped>
.search,
.none {
  padding: 8px 12px;
}
h3,
h4 {
  margin: 0;
  padding: 2px 12px;
  color: var(--accent);
  font-size: 12px;
  font-weight: 600;
}
h4 {
  padding-top: 8px;
}
.subjects {
  margin-top: 4px;
  padding-top: 8px;
  border-top: 1px solid var(--line);
}
.module > :deep(summary) {
  padding: 3px 12px 3px 8px;
}
.module > :deep(summary):hover {
  background: var(--hover);
}
b {
  font-weight: 600;
}
small,
.about {
  font-size: 12px;
}
.about {
  margin: 4px 12px 2px 0;
  line-height: 1.3;
}
.module[open] {
  padding-bottom: 6px;
  border-bottom: 1px solid var(--line);
}
.module[open] > :deep(summary) {
  position: sticky;
  top: 0;
  background: var(--surface-raised);
}
.inset {
  padding-left: 28px;
}
</style>
