<script setup lang="ts">
// A titled window over the workspace. `show` and the other attributes are those of NModal.
import { NModal } from "naive-ui";

defineProps<{ title?: string; width: number }>();
</script>

<template>
  <NModal
    preset="card"
    size="small"
    :title
    :aria-label="title"
    :style="{ width: `min(${width}px, 97vw)` }"
  >
    <template v-if="$slots.hint" #header-extra><slot name="hint" /></template>
    <slot />
    <template v-if="$slots.footer" #footer>
      <div class="row"><slot name="footer" /></div>
    </template>
  </NModal>
</template>
