<script setup lang="ts">
import { useEventListener } from "@vueuse/core";
import { NSpin } from "naive-ui";
import { busyWith } from "./notices.ts";

// The curtain stops only the mouse. Keys would still reach whatever has the focus behind it.
function holdBack(event: KeyboardEvent): void {
  if (!busyWith.value) return;
  event.stopImmediatePropagation();
  // The shortcuts of the system, such as Alt+F4, stay in use.
  if (!event.altKey && !event.metaKey) event.preventDefault();
}
useEventListener(window, "keydown", holdBack, { capture: true });
</script>

<template>
  <div v-if="busyWith" class="curtain" role="status" aria-busy="true">
    <div class="row note"><NSpin size="small" /> {{ busyWith }}</div>
  </div>
</template>

<style scoped>
.curtain {
  position: fixed;
  inset: 0;
  z-index: 5000;
  display: grid;
  place-items: center;
  background: color-mix(in srgb, var(--surface) 60%, transparent);
  /* Quick actions end before it shows. */
  animation: appear 0.2s 0.25s both;
}
.note {
  gap: 14px;
  padding: 18px 26px;
  border-radius: 8px;
  background: var(--surface);
  box-shadow: var(--shadow);
}
@keyframes appear {
  from {
    opacity: 0;
  }
}
</style>
