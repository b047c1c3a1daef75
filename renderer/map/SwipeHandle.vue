<script setup lang="ts">
import { ChevronsLeftRight } from "@lucide/vue";

/** In percent from the left. */
const divide = defineModel<number>({ required: true });
const moveTo = (percent: number) => (divide.value = Math.min(100, Math.max(0, percent)));

function drag({ currentTarget, pointerId, clientX }: PointerEvent): void {
  const handle = currentTarget as HTMLElement;
  const { left, width } = handle.parentElement!.getBoundingClientRect();
  if (handle.hasPointerCapture(pointerId)) moveTo((100 * (clientX - left)) / width);
}
</script>

<template>
  <div
    class="handle"
    role="slider"
    tabindex="0"
    aria-label="Divide between the two layers"
    :aria-valuenow="Math.round(divide)"
    :style="{ left: `${divide}%` }"
    @pointerdown="($event.currentTarget as HTMLElement).setPointerCapture($event.pointerId)"
    @pointermove="drag"
    @keydown.left="moveTo(divide - 5)"
    @keydown.right="moveTo(divide + 5)"
  >
    <ChevronsLeftRight :size="26" />
  </div>
</template>

<style scoped>
.handle {
  position: absolute;
  top: 0;
  bottom: 0;
  display: grid;
  place-content: center;
  width: 12px;
  margin-left: -6px;
  background: linear-gradient(var(--surface) 0 0) center / 2px 100% no-repeat;
  cursor: ew-resize;
  touch-action: none;
  user-select: none;
}
svg {
  padding: 5px;
  border-radius: 50%;
  background: var(--surface);
  box-shadow: var(--shadow);
}
</style>
