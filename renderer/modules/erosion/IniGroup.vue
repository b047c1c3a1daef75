<script setup lang="ts">
// A group of an ini's keys, or those of them that a search finds. A numbered one shows one at a time.
import { NPagination } from "naive-ui";
import { computed, ref } from "vue";
import type { IniGroup } from "../../../app/modules/erosion/shared/ini-form.ts";
import FoldedPart from "../../shell/FoldedPart.vue";
import type { IniDraft } from "./ini-draft.ts";
import IniField from "./IniField.vue";

const { draft, group, search } = defineProps<{
  draft: IniDraft;
  group: IniGroup;
  search: string;
}>();

const count = computed(() => {
  const written = group.numbered ? draft.valueOf(group.numbered.countKey) : 1;
  return Number.isInteger(written) ? Number(written) : 0;
});
const page = ref(1);
const prefix = computed(() =>
  group.numbered ? `${group.numbered.prefix} ${Math.min(page.value, count.value)}/` : "",
);

const fields = computed(() => {
  const words = search.toLowerCase().split(/\s+/);
  return Object.entries(group.fields).filter(([key, { label }]) =>
    words.every((word) =>
      `${group.numbered?.prefix ?? ""} ${key} ${label}`.toLowerCase().includes(word),
    ),
  );
});

const changed = computed(
  () =>
    Object.keys(draft.changes.value).filter((key) =>
      group.numbered
        ? key.startsWith(`${group.numbered.prefix} `) && key.includes("/")
        : key in group.fields,
    ).length,
);
</script>

<template>
  <FoldedPart v-if="count > 0 && fields.length > 0" class="group" :open="search !== ''">
    <template #title>
      <span class="grow">{{ group.title }}</span>
      <small v-if="changed > 0" class="changed">{{ changed }} changed</small>
    </template>
    <NPagination
      v-if="group.numbered && count > 1"
      v-model:page="page"
      class="numbers"
      size="small"
      :page-count="count"
      :simple="count > 7"
    />
    <IniField
      v-for="[key, spec] in fields"
      :key="prefix + key"
      :draft="draft"
      :name="prefix + key"
      :spec="spec"
    />
  </FoldedPart>
</template>

<style scoped>
.group {
  border-top: 1px solid var(--line);
}
.group > :deep(summary) {
  padding: 6px 0;
  font-weight: 500;
}
.changed {
  color: var(--accent);
  font-weight: 400;
}
.numbers {
  margin-bottom: 8px;
}
</style>
