<script setup lang="ts">
// The line of a layer or group in the list. Its icon goes in the slot.
import { ChevronDown, ChevronRight, Ellipsis, History } from "@lucide/vue";
import { useTemplateRef, watch } from "vue";
import MenuButton from "../shell/MenuButton.vue";
import type { Action } from "./actions.ts";

const props = withDefaults(
  defineProps<{
    name: string;
    /** Undefined for what cannot be drawn. */
    visible?: boolean;
    /** Undefined where there is nothing to unfold. */
    expanded?: boolean;
    /** The run that made it, where the list has no line for that. */
    madeBy?: string;
    current: boolean;
    renaming: boolean;
    actions: Action[];
  }>(),
  { visible: undefined, expanded: undefined, madeBy: undefined },
);
const emit = defineEmits<{
  toggle: [];
  expand: [boolean];
  startRenaming: [];
  rename: [string | undefined];
}>();

const line = useTemplateRef("line");
const input = useTemplateRef("input");
watch(input, (element) => element?.select());

function finish(keep: boolean): void {
  if (props.renaming) emit("rename", keep ? input.value?.value.trim() : undefined);
}

const openMenu = () => line.value!.querySelector<HTMLElement>("[aria-haspopup]")!.click();
</script>

<template>
  <div ref="line" class="row line" :class="{ current }" @contextmenu.prevent="openMenu">
    <button
      class="fold muted"
      tabindex="-1"
      :disabled="expanded === undefined"
      :aria-label="expanded ? 'Fold' : 'Unfold'"
      @click="emit('expand', !expanded)"
    >
      <component :is="expanded ? ChevronDown : ChevronRight" :size="14" />
    </button>
    <input
      type="checkbox"
      tabindex="-1"
      :checked="visible"
      :disabled="visible === undefined"
      :aria-label="`Show ${name}`"
      @change="emit('toggle')"
    />
    <span class="icon"><slot /></span>
    <input
      v-if="renaming"
      ref="input"
      class="grow name"
      :value="name"
      aria-label="Name"
      @keydown.enter="finish(true)"
      @keydown.esc="finish(false)"
      @blur="finish(true)"
    />
    <span v-else class="grow two-lines" :title="name" @dblclick="emit('startRenaming')">
      {{ name }}
    </span>
    <History v-if="madeBy" :size="12" class="origin muted" :aria-label="`Made by ${madeBy}`" />
    <span class="menu">
      <MenuButton :icon="Ellipsis" :label="`Actions for ${name}`" :actions="actions" />
    </span>
  </div>
</template>

<style scoped>
.line {
  gap: 4px;
  position: relative;
  min-height: 28px;
  padding-right: 2px;
  user-select: none;
}
.fold {
  display: flex;
  flex: none;
  margin-right: -2px;
  padding: 0;
  border: 0;
  background: none;
  cursor: pointer;
}
:disabled {
  visibility: hidden;
}
[type="checkbox"] {
  flex: none;
  margin: 0;
  accent-color: var(--accent);
}
.icon {
  display: grid;
  flex: none;
  place-content: center;
  width: 22px;
}
.name {
  padding: 1px 4px;
  border: 1px solid var(--accent);
  border-radius: 3px;
  outline: 0;
  background: var(--surface);
  color: inherit;
  font: inherit;
}
.two-lines {
  margin: 3px 0;
  line-height: 1.2;
}
/* The menu takes its place. */
.origin {
  position: absolute;
  right: 10px;
}
.line:is(.current, :hover) .origin {
  display: none;
}
/* Hidden, it is no stop for the Tab key either. */
.line:not(.current, :hover) .menu {
  visibility: hidden;
}
</style>
