<script setup lang="ts">
import { Info, Layers, Palette, PencilLine, Plus, ScanSearch, Table2 } from "@lucide/vue";
import { NButton } from "naive-ui";
import { watch } from "vue";
import { useMap } from "../map/store.ts";
import { runCommand } from "../shell/commands.ts";
import EmptyHint from "../shell/EmptyHint.vue";
import IconButton from "../shell/IconButton.vue";
import { useTables } from "../tables/store.ts";
import DeclareCrs from "./DeclareCrs.vue";
import LayerProperties from "./LayerProperties.vue";
import LayerTree from "./LayerTree.vue";
import OpacitySlider from "./OpacitySlider.vue";
import { useLayers } from "./store.ts";
import StylePanel from "./style/StylePanel.vue";

const layers = useLayers();
const map = useMap();
const tables = useTables();
watch(
  () => layers.selected,
  () => (layers.open = undefined),
  { flush: "sync" },
);
</script>

<template>
  <StylePanel v-if="layers.open === 'style' && layers.selected" :shown="layers.selected" />
  <section v-else class="panel" aria-label="Layers">
    <header class="panel-head">
      <h2>Layers</h2>
      <IconButton :icon="PencilLine" label="Draw a new layer" @click="runCommand('drawLayer')" />
      <IconButton :icon="Plus" label="Add a layer from a file" @click="runCommand('addData')" />
    </header>
    <LayerTree v-if="layers.all.length > 0" class="panel-body" />
    <EmptyHint v-else :icon="Layers" text="No layers yet. Add a file, or drop it on the window.">
      <NButton size="small" @click="runCommand('addData')">Choose files…</NButton>
    </EmptyHint>
    <footer v-if="layers.selected" class="row" role="toolbar" aria-label="Selected layer">
      <OpacitySlider v-if="layers.selected.kind.display" :layer="layers.selected.layer" />
      <span v-else class="grow" />
      <IconButton
        :icon="ScanSearch"
        label="Zoom to the layer"
        :disabled="!layers.selected.info"
        @click="map.zoomToLayer(layers.selected.id)"
      />
      <IconButton
        :icon="Palette"
        label="Style"
        :disabled="!layers.selected.info"
        @click="layers.open = 'style'"
      />
      <IconButton
        :icon="Table2"
        label="Open table"
        :disabled="!layers.selected.kind.hasTable"
        @click="tables.open(layers.selected.id)"
      />
      <IconButton :icon="Info" label="Properties" @click="layers.open = 'properties'" />
    </footer>
    <template v-if="layers.selected">
      <LayerProperties v-if="layers.open === 'properties'" :shown="layers.selected" />
      <DeclareCrs v-if="layers.open === 'crs'" :shown="layers.selected" />
    </template>
  </section>
</template>

<style scoped>
footer {
  flex: none;
  gap: 0;
  height: 32px;
  padding: 0 6px 0 12px;
  border-top: 1px solid var(--line);
}
</style>
