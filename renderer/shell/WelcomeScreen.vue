<script setup lang="ts">
import { FilePlus, FolderOpen, LifeBuoy } from "@lucide/vue";
import { NButton, NModal } from "naive-ui";
import { shallowRef, watch } from "vue";
import { stem, folderOf } from "../../app/common/paths.ts";
import type { Overview } from "../../app/contract/services/host.ts";
import icon from "../../resources/icon.svg";
import { api } from "../platform/api.ts";
import { useLifecycle } from "../project/lifecycle.ts";
import { useProject } from "../project/store.ts";
import { useApplication } from "./application.ts";
import { ask } from "./notices.ts";

const application = useApplication();
const lifecycle = useLifecycle();
const store = useProject();
const overview = shallowRef<Overview>({ recent: [], recoveries: [] });

async function refresh(): Promise<void> {
  const { recent, recoveries } = await api.host.overview();
  overview.value = {
    recent,
    recoveries: recoveries.filter(({ id }) => id !== store.file.recoveryId),
  };
}
watch(
  () => lifecycle.welcoming,
  (shown) => shown && refresh(),
);

async function discard(id: string): Promise<void> {
  if (!(await ask("Discard this unsaved work?", "It cannot be brought back.", ["Discard"]))) return;
  await api.host.discardRecovery({ id });
  await refresh();
}

const when = (time: string) =>
  new Date(time).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" });
</script>

<template>
  <NModal
    v-model:show="lifecycle.welcoming"
    preset="card"
    style="width: 1040px"
    transform-origin="center"
    aria-label="Welcome"
  >
    <template #header>
      <div class="row"><img :src="icon" alt="" width="30" height="30" /> Welcome to Thalweg</div>
    </template>
    <div class="scrolls">
      <div
        v-for="recovery in overview.recoveries"
        :key="recovery.id"
        class="row recovery"
        role="status"
      >
        <LifeBuoy :size="18" />
        <span class="grow"
          >Unsaved work on <b>{{ stem(recovery.path) }}</b> was kept, from
          {{ when(recovery.savedAt) }}.</span
        >
        <NButton size="small" @click="discard(recovery.id)">Discard</NButton>
        <NButton size="small" type="primary" @click="lifecycle.recover(recovery.id)"
          >Recover</NButton
        >
      </div>
      <div class="columns">
        <section>
          <h2>Your own data</h2>
          <div class="row">
            <NButton type="primary" @click="lifecycle.newProject">
              <template #icon><FilePlus :size="16" /></template>
              New project
            </NButton>
            <NButton @click="lifecycle.chooseAndOpen">
              <template #icon><FolderOpen :size="16" /></template>
              Open…
            </NButton>
          </div>
          <h2>Recent projects</h2>
          <button
            v-for="{ path } in overview.recent"
            :key="path"
            class="list-item"
            :title="path"
            @click="lifecycle.openPath(path)"
          >
            <div class="clipped">{{ stem(path) }}</div>
            <div class="clipped muted">{{ folderOf(path) }}</div>
          </button>
          <p v-if="overview.recent.length === 0" class="muted">
            The projects that you save will be listed here.
          </p>
        </section>
        <section>
          <h2>Sample projects, with made-up data</h2>
          <div class="samples">
            <button
              v-for="sample in application.samples"
              :key="sample.id"
              class="list-item"
              @click="lifecycle.openSample(sample.id)"
            >
              <div class="picture" :style="{ backgroundImage: `url(samples/${sample.id}.svg)` }" />
              <b>{{ sample.title }}</b>
              <div class="muted">{{ sample.summary }}</div>
            </button>
          </div>
        </section>
      </div>
    </div>
  </NModal>
</template>

<style scoped>
.scrolls {
  max-height: calc(100vh - 150px);
  overflow: auto;
}
.columns {
  display: grid;
  grid-template-columns: 260px 1fr;
  gap: 28px;
}
section {
  min-width: 0;
}
h2 {
  margin: 0 0 10px;
  font-size: 13px;
  font-weight: 600;
}
.row + h2 {
  margin-top: 24px;
}
.samples {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: 8px;
}
.samples button {
  display: grid;
  grid-template: auto 1fr / 88px 1fr;
  column-gap: 10px;
  padding: 8px;
  border: 1px solid var(--line);
  border-radius: 6px;
}
.picture {
  grid-row: 1 / 3;
  height: 88px;
  border-radius: 4px;
  background: var(--line) center / cover;
}
.samples b {
  color: var(--accent);
}
.recovery {
  margin-bottom: 14px;
  padding: 8px 12px;
  border: 1px solid var(--warning);
  border-radius: 6px;
}
</style>
