<script setup lang="ts">
import { Pane, Splitpanes } from "splitpanes";
import "splitpanes/dist/splitpanes.css";
import { defineAsyncComponent } from "vue";
import AddData from "../data/AddData.vue";
import LayerPanel from "../layers/LayerPanel.vue";
import MapPanel from "../map/MapPanel.vue";
import BottomPanel from "../results/BottomPanel.vue";
import { useScene } from "../scene/store.ts";
import ToolPanel from "../tools/ToolPanel.vue";
import WorkflowWindows from "../workflows/WorkflowWindows.vue";
import { onCommand } from "./commands.ts";
import { useLayout } from "./layout.ts";
import TopBar from "./TopBar.vue";

type Resized = { panes: { size: number }[] };

const ScenePanel = defineAsyncComponent(() => import("../scene/ScenePanel.vue"));

const scene = useScene();
const layout = useLayout();
onCommand("toggleBottom", () => (layout.bottomOpen = !layout.bottomOpen));
</script>

<template>
  <div class="panel">
    <TopBar />
    <Splitpanes
      class="panes"
      :maximize-panes="false"
      @resized="({ panes }: Resized) => (layout.sizes.right = panes[1].size)"
    >
      <Pane :size="100 - layout.sizes.right" :min-size="30">
        <Splitpanes
          horizontal
          :class="{ folded: !layout.bottomOpen }"
          :maximize-panes="false"
          @resized="({ panes }: Resized) => (layout.bottomSize = panes[1].size)"
        >
          <Pane :size="100 - layout.bottomSize" :min-size="15">
            <Splitpanes
              :maximize-panes="false"
              @resized="({ panes }: Resized) => (layout.sizes.left = panes[0].size)"
            >
              <Pane :size="layout.sizes.left" :min-size="12"><LayerPanel /></Pane>
              <Pane :size="100 - layout.sizes.left" :min-size="25"
                ><MapPanel v-show="!scene.open" /><ScenePanel v-if="scene.open"
              /></Pane>
            </Splitpanes>
          </Pane>
          <Pane :size="layout.bottomSize" :min-size="15"><BottomPanel /></Pane>
        </Splitpanes>
      </Pane>
      <Pane :size="layout.sizes.right" :min-size="15"><ToolPanel /></Pane>
    </Splitpanes>
    <AddData />
    <WorkflowWindows />
  </div>
</template>

<style scoped>
.panes {
  flex: 1;
  min-height: 0;
}
.panes :deep(.splitpanes__pane) {
  transition: none;
}
.panes :deep(.splitpanes__splitter) {
  position: relative;
  z-index: 2;
  flex: none;
  background: var(--line);
}
/* A wider grip than the line that is seen. */
.panes :deep(.splitpanes__splitter)::before {
  content: "";
  position: absolute;
  inset: -3px;
}
.panes :deep(.splitpanes__splitter):is(:hover, :focus-visible) {
  background: var(--accent);
}
/* Folded, the bottom panel shows only its row of tabs. */
.folded > :deep(.splitpanes__pane:first-child) {
  flex: 1;
}
.folded > :deep(.splitpanes__pane:last-child) {
  height: 36px !important;
}
.folded > :deep(.splitpanes__splitter) {
  pointer-events: none;
}
</style>
