<script setup lang="ts">
// Takes a point from the 3D view, of the input named by `of`.
import { Box } from "@lucide/vue";
import { NButton } from "naive-ui";
import { onBeforeUnmount, ref } from "vue";
import type { Point3 } from "../../../app/contract/services/scene.ts";
import { useScene } from "../../scene/store.ts";
import { useForm } from "../form.ts";

const { of } = defineProps<{ of?: string }>();
const emit = defineEmits<{ picked: [Point3] }>();

const [form, scene] = [useForm(), useScene()];
const picking = ref(false);

/** A second click, while the view is waiting, gives up. */
async function pick(): Promise<void> {
  if (picking.value) return scene.picking?.answer();
  picking.value = true;
  try {
    const point = await scene.pickPoint(of === undefined ? undefined : form.sourceOf(of));
    if (point) emit("picked", point);
  } finally {
    picking.value = false;
  }
}
onBeforeUnmount(() => picking.value && scene.picking?.answer());
</script>

<template>
  <NButton
    size="small"
    :type="picking ? 'primary' : 'default'"
    :secondary="picking"
    :aria-pressed="picking"
    @click="pick"
  >
    <template #icon><Box :size="14" /></template>
    Pick in the 3D view
  </NButton>
</template>
