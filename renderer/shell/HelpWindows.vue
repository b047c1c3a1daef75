<script setup lang="ts">
import { ref } from "vue";
import { commandList } from "../../app/common/command-list.ts";
import { useApplication } from "./application.ts";
import { keysLabel, onCommand } from "./commands.ts";
import DialogWindow from "./DialogWindow.vue";

const application = useApplication();
const [shortcuts, about] = [ref(false), ref(false)];
onCommand("shortcuts", () => (shortcuts.value = true));
onCommand("about", () => (about.value = true));
</script>

<template>
  <DialogWindow v-model:show="shortcuts" title="Keyboard shortcuts" :width="420">
    <div
      v-for="{ id, label, keys } in commandList().filter((command) => command.keys)"
      :key="id"
      class="row"
    >
      <span class="grow">{{ label }}</span>
      <kbd>{{ keysLabel(keys) }}</kbd>
    </div>
    <p class="muted">On the map, the arrow keys pan, and + and − zoom.</p>
    <p class="muted">
      In the 3D view, the arrow keys turn, with Shift they pan, and Home shows all.
    </p>
  </DialogWindow>
  <DialogWindow v-model:show="about" :title="`Thalweg ${application.version}`" :width="420">
    <p>
      A GIS for rivers, soil erosion, sediment and forests, with
      {{ application.tools.length }} tools.
    </p>
    <p>
      It works offline and is free software under the MIT licence. Each tool's help names the papers
      to cite.
    </p>
  </DialogWindow>
</template>
