<script setup lang="ts">
// The keys of an erosion model's ini as typed fields. The parameter holds what differs from the file.
import { NButton, NInput } from "naive-ui";
import { computed, ref } from "vue";
import { counted } from "../../../app/common/numbers.ts";
import type { ControlEmits, ControlProps } from "../../tools/fields/control.ts";
import ParamControl from "../../tools/fields/ParamControl.vue";
import { useForm } from "../../tools/form.ts";
import { useIniDraft } from "./ini-draft.ts";
import IniGroup from "./IniGroup.vue";

defineProps<ControlProps<"record">>();
const emit = defineEmits<ControlEmits>();

const form = useForm();
const draft = useIniDraft();
const { ini, changes, isResult, problem } = draft;
const search = ref("");

const changeCount = computed(() => Object.keys(changes.value).length);
const version = computed(() => form.values.value.compatibility ?? draft.valueOf("compatibility"));
const isUnsaved = computed(
  () => changeCount.value > 0 || version.value !== ini.value?.saved.compatibility,
);
const isForeign = computed(
  () => version.value === undefined && Object.keys(ini.value?.saved ?? {}).length > 0,
);
</script>

<template>
  <div v-if="ini">
    <p v-if="isForeign" class="aside caution">
      This ini names no model version, so the corrected model will run. If its ktc was calibrated
      with WaTEM/SEDEM, choose above to reproduce that program.
    </p>
    <div class="row actions">
      <NButton size="small" :disabled="!isUnsaved || isResult || !!problem" @click="draft.save"
        >Save</NButton
      >
      <NButton size="small" :disabled="!!problem" @click="draft.saveAs">Save as…</NButton>
      <span class="grow" />
      <NButton v-if="changeCount > 0" text type="primary" size="small" @click="draft.discard">
        Discard {{ counted(changeCount, "change") }}
      </NButton>
    </div>
    <NInput
      v-model:value="search"
      class="search"
      size="small"
      clearable
      placeholder="Find a setting or a key of the ini"
      :input-props="{ 'aria-label': 'Find a setting' }"
    />
    <IniGroup
      v-for="group in ini.groups"
      :key="group.title"
      :draft="draft"
      :group="group"
      :search="search.trim()"
    />
  </div>
  <div v-else>
    <!-- A key that the model does not have keeps the ini from opening, and must be within reach. -->
    <ParamControl
      v-if="changeCount > 0"
      :spec="{ ...spec, editor: undefined }"
      :model-value="modelValue"
      @update:model-value="emit('update:modelValue', $event)"
    />
    <div v-if="!form.pathOf('ini')" class="row actions">
      <span class="grow muted">Choose an ini above, or</span>
      <NButton size="small" @click="draft.begin">Start a new model…</NButton>
    </div>
  </div>
</template>

<style scoped>
.caution {
  color: var(--warning);
}
.actions {
  margin: 6px 0;
}
.search {
  margin-bottom: 6px;
}
</style>
