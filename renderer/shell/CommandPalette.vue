<script setup lang="ts">
// One search over commands, tools and layers.
import { NInput, NModal } from "naive-ui";
import { computed, nextTick, ref, watch } from "vue";
import { commandList } from "../../app/common/command-list.ts";
import { searchTools } from "../../app/common/tool-search.ts";
import { useMap } from "../map/store.ts";
import { useProject } from "../project/store.ts";
import { useToolDialog } from "../tools/store.ts";
import { useApplication } from "./application.ts";
import { isEnabled, keysLabel, onCommand, runCommand } from "./commands.ts";

const application = useApplication();
const store = useProject();
const open = ref(false);
const query = ref("");
const current = ref(0);

onCommand("palette", () => {
  query.value = "";
  open.value = true;
});

const matches = computed(() => {
  const words = query.value.toLowerCase().split(/\s+/);
  const has = (text: string) => words.every((word) => text.toLowerCase().includes(word));
  const commands = commandList()
    .filter(({ id, label }) => id !== "palette" && isEnabled(id) && has(label))
    .map(({ id, label, keys }) => ({ label, note: keysLabel(keys), run: () => runCommand(id) }));
  const tools = searchTools(application.tools, query.value).map(({ id, title }) => ({
    label: title,
    note: application.moduleOf(id)?.title,
    run: () => useToolDialog().open(id),
  }));
  const layers = store.project.layers
    .filter(({ name }) => has(name))
    .map(({ id, name }) => ({
      label: name,
      note: "Layer",
      run: () => useMap().zoomToLayer((store.selectedId = id)),
    }));
  return [...commands, ...tools, ...layers];
});
watch(query, () => (current.value = 0));

async function move(by: number): Promise<void> {
  current.value = (current.value + by + matches.value.length) % matches.value.length || 0;
  await nextTick();
  document.getElementById(`match-${current.value}`)?.scrollIntoView({ block: "nearest" });
}

function choose(index: number): void {
  const match = matches.value[index];
  open.value = !match;
  void match?.run();
}
</script>

<template>
  <NModal v-model:show="open" transform-origin="center">
    <div class="palette" role="dialog" aria-label="Find a command or tool">
      <NInput
        v-model:value="query"
        size="large"
        placeholder="Type a command, a tool or a layer"
        :input-props="{
          role: 'combobox',
          'aria-controls': 'matches',
          'aria-activedescendant': `match-${current}`,
        }"
        @keydown.down.prevent="move(1)"
        @keydown.up.prevent="move(-1)"
        @keydown.enter.prevent="choose(current)"
        @keydown.esc="open = false"
      />
      <div id="matches" role="listbox">
        <div
          v-for="(match, index) in matches"
          :id="`match-${index}`"
          :key="index"
          class="list-item row"
          role="option"
          :aria-selected="index === current"
          @click="choose(index)"
        >
          <span class="grow clipped">{{ match.label }}</span>
          <kbd>{{ match.note }}</kbd>
        </div>
        <p v-if="matches.length === 0" class="muted">Nothing matches. Try fewer words.</p>
      </div>
    </div>
  </NModal>
</template>

<style scoped>
.palette {
  width: 560px;
  margin-top: 12vh;
  padding: 10px;
  border-radius: 8px;
  background: var(--surface);
  box-shadow: var(--shadow);
}
#matches {
  max-height: 50vh;
  margin-top: 8px;
  overflow: auto;
}
</style>
