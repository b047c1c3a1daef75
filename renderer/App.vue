<script setup lang="ts">
import { NConfigProvider } from "naive-ui";
import FileBrowser from "./platform/FileBrowser.vue";
import { useLifecycle } from "./project/lifecycle.ts";
import { useApplication } from "./shell/application.ts";
import BusyCurtain from "./shell/BusyCurtain.vue";
import CommandPalette from "./shell/CommandPalette.vue";
import { listenForCommands } from "./shell/commands.ts";
import HelpWindows from "./shell/HelpWindows.vue";
import { themeProps } from "./shell/theme.ts";
import WelcomeScreen from "./shell/WelcomeScreen.vue";
import WorkspaceLayout from "./shell/WorkspaceLayout.vue";

const application = useApplication();
listenForCommands();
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
