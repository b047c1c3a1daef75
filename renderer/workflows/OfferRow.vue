<script setup lang="ts">
// A file or setting with the tick that makes it an input of a workflow.
import { NCheckbox } from "naive-ui";
import type { Offer } from "../../app/common/workflows/input-offers.ts";
import { valueInWords } from "../results/run-summary.ts";

const { offer } = defineProps<{ offer: Offer }>();
const ticked = defineModel<boolean>({ required: true });

const value = offer.value === undefined ? "Empty" : valueInWords(offer.spec, offer.value);
const steps = [...new Set(offer.uses.map(({ step }) => step.title))].join(", ");
</script>

<template>
  <div class="offer" role="group" :aria-label="offer.label">
    <NCheckbox v-model:checked="ticked">{{ offer.label }}</NCheckbox>
    <span class="clipped" :title="value">{{ value }}</span>
    <small class="muted clipped" :title="steps">{{ steps }}</small>
    <small v-if="offer.caution" class="caution" :class="ticked ? 'muted' : 'fixed'">
      {{ offer.caution }}
      <template v-if="!ticked">Without a tick, every run uses it.</template>
    </small>
  </div>
</template>

<style scoped>
.offer {
  display: grid;
  grid-template-columns: minmax(0, 4fr) minmax(0, 3fr) minmax(0, 3fr);
  gap: 0 10px;
  align-items: baseline;
  padding: 3px 0;
}
small {
  font-size: 12px;
}
.caution {
  grid-column: 1 / -1;
  padding-left: 24px;
}
.fixed {
  color: var(--warning);
}
</style>
