<script setup lang="ts">
import { useEventListener } from "@vueuse/core";
import { NConfigProvider } from "naive-ui";
import { watch } from "vue";
import FileBrowser from "./platform/FileBrowser.vue";
import { useLifecycle } from "./project/lifecycle.ts";
import { useProject } from "./project/store.ts";
import { useApplication } from "./shell/application.ts";
import BusyCurtain from "./shell/BusyCurtain.vue";
import CommandPalette from "./shell/CommandPalette.vue";
import { listenForCommands } from "./shell/commands.ts";
import { doubleClickGuard } from "./shell/double-click.ts";
import HelpWindows from "./shell/HelpWindows.vue";
import { ageErrors, closeErrors } from "./shell/notices.ts";
import { themeProps } from "./shell/theme.ts";
import WelcomeScreen from "./shell/WelcomeScreen.vue";
import WorkspaceLayout from "./shell/WorkspaceLayout.vue";

const application = useApplication();
const store = useProject();
listenForCommands();
useEventListener("click", doubleClickGuard(), { capture: true });
useEventListener(["pointerdown", "keydown"], ageErrors, { capture: true });
// At the start, an error says why the empty project is shown in place of the one that was asked for.
watch(
  () => store.opening,
  () => application.ready && closeErrors(),
  { flush: "sync" },
);
void useLifecycle().start();
</script>

<template>
  <NConfigProvider v-bind="themeProps" abstract>
    <WorkspaceLayout v-if="application.ready" />
    <WelcomeScreen />
    <CommandPalette />
    <HelpWindows />
    <FileBrowser />
    <BusyCurtain />
  </NConfigProvider>
</template>
