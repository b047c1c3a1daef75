<script setup lang="ts">
import { formatValue, hasAmount } from "../../app/common/numbers.ts";
import type { Figure } from "../../app/contract/result.ts";

defineProps<{ figures: Figure[] }>();

const textOf = ({ value, decimals }: Figure) => formatValue(value, decimals) || "none";
</script>

<template>
  <dl v-if="figures.length > 0">
    <div v-for="(figure, i) in figures" :key="i" :data-figure="figure.label">
      <dt class="muted">{{ figure.label }}</dt>
      <dd :class="{ long: textOf(figure).length > 16 }" :title="String(figure.value ?? '')">
        {{ textOf(figure) }}
        <small
          v-if="figure.unit && hasAmount(figure.value)"
          :class="{ degree: figure.unit === '°' }"
          >{{ figure.unit }}</small
        >
      </dd>
    </div>
  </dl>
</template>

<style scoped>
dl {
  display: flex;
  flex-wrap: wrap;
  gap: 4px 22px;
  margin: 0 0 6px;
}
dt {
  font-size: 12px;
}
dd {
  margin: 0;
  color: var(--accent);
  font-size: 22px;
  font-weight: 600;
  line-height: 1.15;
  overflow-wrap: anywhere;
}
.long {
  font-size: 14px;
}
small {
  font-size: 12px;
  font-weight: 400;
}
.degree {
  margin-left: -0.2em;
  font-size: inherit;
}
</style>
