<script setup lang="ts">
// What the list says under a layer's name: where it came from, what is amiss, and its legend.
import { FileQuestion, History, LocateOff, RefreshCw, TriangleAlert } from "@lucide/vue";
import { NSelect } from "naive-ui";
import { computed } from "vue";
import { baseName } from "../../app/common/paths.ts";
import { runName } from "../../app/common/project-edits.ts";
import { useHealth } from "../project/health.ts";
import { useProject } from "../project/store.ts";
import { useResults } from "../results/store.ts";
import { runCommand } from "../shell/commands.ts";
import { openFor, restyle } from "./actions.ts";
import { bandOptions, toBand, lookWithBands } from "../../app/graphics/map/bands.ts";
import LayerLegend from "./LayerLegend.vue";
import ResultFiles from "./ResultFiles.vue";
import type { ShownLayer } from "./shown-layer.ts";

const { shown } = defineProps<{ shown: ShownLayer; withLegend: boolean; withRun: boolean }>();
const store = useProject();
const health = useHealth();
const results = useResults();

const run = computed(() => store.project.runs.find(({ id }) => id === shown.layer.origin?.run));
const tabindex = computed(() => (store.selectedId === shown.id ? 0 : -1));
const band = computed(() => {
  const { style, info } = lookWithBands(shown.look) ?? {};
  const hasChoice = style && style.mode !== "rgb" && info!.raster!.bands.length > 1;
  return hasChoice ? style.band : undefined;
});
</script>

<template>
  <div class="details">
    <p v-if="run && withRun" class="row muted">
      <History :size="12" />
      <button
        class="link clipped"
        :tabindex
        :title="`Made by ${runName(run)}. Show the run.`"
        @click="results.show(run.id)"
      >
        {{ runName(run) }}
      </button>
    </p>
    <p v-if="shown.missing" class="row danger" :title="shown.fileToRelink">
      <FileQuestion :size="12" />
      {{ shown.fileToRelink === shown.layer.source.path ? "File" : baseName(shown.fileToRelink) }}
      missing
      <button class="link" :tabindex @click="health.relink(shown.fileToRelink)">Relink</button>
    </p>
    <p v-else-if="health.isStale(run?.id)" class="row warning" :title="health.whyStale(run!.id)">
      <RefreshCw :size="12" /> Out of date
      <button class="link" :tabindex @click="runCommand('recompute')">Recompute</button>
    </p>
    <p
      v-if="shown.info?.crs === null && !shown.kind.ownView"
      class="row muted"
      title="It has no coordinate system, so its coordinates are drawn as plain numbers."
    >
      <LocateOff :size="12" /> No CRS
      <button class="link" :tabindex @click="openFor(shown.id, 'crs')">Declare</button>
    </p>
    <p v-if="shown.problem" class="row danger top" role="status">
      <TriangleAlert :size="12" />
      <span class="grow">
        {{ shown.problem }}
        <button v-if="shown.info" class="link" :tabindex @click="shown.retry">Try again</button>
      </span>
    </p>
    <p v-else-if="shown.look && !shown.look.extent && shown.info?.extent" class="row warning top">
      <TriangleAlert :size="12" />
      <span class="grow">It has no place in the map's coordinate system. Check its CRS.</span>
    </p>
    <p v-for="text in shown.info?.warnings" :key="text" class="row warning top" :title="text">
      <TriangleAlert :size="12" />
      <span class="grow two-lines">{{ text }}</span>
    </p>
    <p v-if="shown.progress && shown.progress < 1" class="row muted">
      <progress class="grow" :value="shown.progress" :aria-label="`Reading ${shown.layer.name}`" />
      {{ Math.floor(100 * shown.progress) }}%
    </p>
    <ResultFiles
      v-if="withLegend || shown.missing || shown.problem"
      :layer="shown.layer"
      :tabindex
    />
    <template v-if="withLegend">
      <component
        :is="shown.kind.display.controls"
        v-if="shown.kind.display?.controls && shown.look && shown.info"
        :look="shown.look"
        @change="restyle(shown, $event)"
      />
      <NSelect
        v-if="band && shown.info"
        size="tiny"
        aria-label="Band"
        :value="band"
        :options="bandOptions(shown.info)"
        @update:value="restyle(shown, toBand($event, shown.info))"
      />
      <LayerLegend :sections="shown.legend" />
    </template>
  </div>
</template>

<style scoped>
.details {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 2px;
  padding: 0 12px 0 37px;
  font-size: 12px;
}
.details > :last-child {
  margin-bottom: 5px;
}
p {
  gap: 5px;
  margin: 0;
  overflow-wrap: anywhere;
}
.top {
  align-items: baseline;
}
.danger {
  color: var(--danger);
}
.warning {
  color: var(--warning);
}
.link {
  padding: 0;
  border: 0;
  background: none;
  color: var(--accent);
  font: inherit;
  cursor: pointer;
}
.link:hover {
  text-decoration: underline;
}
progress {
  height: 10px;
  accent-color: var(--accent);
}
</style>
