<script setup lang="ts">
import { Moon, Plus, Redo2, Save, Search, Sun, Undo2 } from "@lucide/vue";
import { NButton, NDropdown, type DropdownOption } from "naive-ui";
import { h } from "vue";
import { COMMANDS, MENUS } from "../../app/contract/commands.ts";
import { commandList } from "../../app/common/command-list.ts";
import icon from "../../resources/icon.svg";
import { desktop } from "../platform/api.ts";
import { useProject } from "../project/store.ts";
import { isEnabled, keysLabel, onCommand, runCommand } from "./commands.ts";
import IconButton from "./IconButton.vue";
import { isDark } from "./theme.ts";

const store = useProject();
onCommand("toggleTheme", () => (isDark.value = !isDark.value));

function optionsOf(menu: string): DropdownOption[] {
  return commandList()
    .filter((command) => command.menu === menu)
    .flatMap(({ id, label, keys, divider }) => [
      ...(divider ? [{ type: "divider", key: `before ${id}` }] : []),
      {
        key: id,
        disabled: !isEnabled(id),
        props: { role: "menuitem" },
        label: () =>
          h("span", { class: "row" }, [
            h("span", { class: "grow" }, label),
            h("kbd", { style: "margin-left: 20px" }, keysLabel(keys)),
          ]),
      },
    ]);
}
</script>

<template>
  <header class="row">
    <img :src="icon" alt="" width="22" height="22" />
    <nav v-if="!desktop" aria-label="Menus">
      <NDropdown
        v-for="menu in MENUS"
        :key="menu"
        trigger="click"
        placement="bottom-start"
        size="small"
        :options="optionsOf(menu)"
        @select="runCommand"
      >
        <NButton size="small" quaternary aria-haspopup="menu">{{ menu }}</NButton>
      </NDropdown>
    </nav>
    <NButton size="small" type="primary" secondary @click="runCommand('addData')">
      <template #icon><Plus :size="16" /></template>
      Add data
    </NButton>
    <IconButton :icon="Save" label="Save the project" @click="runCommand('save')" />
    <IconButton
      :icon="Undo2"
      :label="store.undoLabel ? `Undo: ${store.undoLabel}` : 'Undo'"
      :disabled="!isEnabled('undo')"
      @click="runCommand('undo')"
    />
    <IconButton
      :icon="Redo2"
      :label="store.redoLabel ? `Redo: ${store.redoLabel}` : 'Redo'"
      :disabled="!isEnabled('redo')"
      @click="runCommand('redo')"
    />
    <h1 class="grow clipped" :title="store.file.draft ? undefined : store.file.path">
      {{ store.name }} <span v-if="store.unsaved" class="muted">· not saved</span>
    </h1>
    <NButton size="small" secondary @click="runCommand('palette')">
      <template #icon><Search :size="14" /></template>
      Find anything&ensp;<kbd>{{ keysLabel(COMMANDS.palette.keys) }}</kbd>
    </NButton>
    <IconButton
      :icon="isDark ? Sun : Moon"
      :label="COMMANDS.toggleTheme.label"
      @click="runCommand('toggleTheme')"
    />
  </header>
</template>

<style scoped>
header {
  flex: none;
  gap: 4px;
  height: 40px;
  padding: 0 8px 0 12px;
  border-bottom: 1px solid var(--line);
  background: var(--surface-raised);
}
nav {
  display: flex;
  margin: 0 6px;
}
h1 {
  margin: 0;
  font-size: 13px;
  font-weight: 600;
  text-align: center;
}
h1 span {
  font-weight: 400;
}
</style>
