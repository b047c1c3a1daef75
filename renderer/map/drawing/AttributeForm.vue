<script setup lang="ts">
// The attributes of the chosen feature of a drawing, and the fields that all its features have.
import { ChevronLeft, ChevronRight, Plus, X } from "@lucide/vue";
import { NButton, NInput, NPopover, NRadioButton, NRadioGroup, type InputInst } from "naive-ui";
import { computed, ref, useTemplateRef, watch } from "vue";
import { FIELD_TYPES, type Field, type FieldType } from "../../../app/contract/geometry.ts";
import NumberInput from "../../layers/style/NumberInput.vue";
import IconButton from "../../shell/IconButton.vue";
import type { Draft } from "./draft.ts";

const { draft } = defineProps<{ draft: Draft }>();
const { drawing, chosen } = draft;
const count = computed(() => drawing.value.features.length);
const attributes = computed(() => drawing.value.features[chosen.value]?.attributes);

function valueOf({ name }: Field) {
  return attributes.value && Object.hasOwn(attributes.value, name) ? attributes.value[name] : null;
}

function enter({ name }: Field, { target }: Event): void {
  const input = target as HTMLInputElement;
  if (input.reportValidity()) draft.setValue(name, input.value || null);
}

const nameInput = useTemplateRef<InputInst>("nameInput");
watch(nameInput, (input) => input?.focus());
const adding = ref(false);
const [newName, newType] = [ref(""), ref<FieldType>("real")];
const isTaken = computed(() =>
  drawing.value.fields.some(
    ({ name }) => name.toLowerCase() === newName.value.trim().toLowerCase(),
  ),
);

function addField(): void {
  if (!newName.value.trim() || isTaken.value) return;
  draft.addField({ name: newName.value.trim(), type: newType.value });
  [adding.value, newName.value] = [false, ""];
}
</script>

<template>
  <div class="row attributes">
    <div class="row stepper">
      <IconButton
        :icon="ChevronLeft"
        label="Previous shape"
        :disabled="chosen < 1"
        @click="chosen--"
      />
      <output aria-label="Chosen shape">{{ attributes ? chosen + 1 : "–" }} of {{ count }}</output>
      <IconButton
        :icon="ChevronRight"
        label="Next shape"
        :disabled="chosen >= count - 1"
        @click="chosen++"
      />
    </div>
    <div v-for="field in drawing.fields" :key="field.name" class="field">
      <span class="row muted">
        <span class="grow clipped" :title="FIELD_TYPES[field.type]">{{ field.name }}</span>
        <button
          :aria-label="`Remove the field ${field.name}`"
          title="Remove this field"
          @click="draft.removeField(field.name)"
        >
          <X :size="11" />
        </button>
      </span>
      <NumberInput
        v-if="field.type === 'integer' || field.type === 'real'"
        :key="`number ${chosen}`"
        :label="field.name"
        :value="(valueOf(field) as number | null) ?? undefined"
        :integer="field.type === 'integer'"
        :disabled="!attributes"
        @change="draft.setValue(field.name, $event ?? null)"
      />
      <input
        v-else
        :key="chosen"
        :type="field.type"
        :aria-label="field.name"
        :value="valueOf(field)"
        :disabled="!attributes"
        @change="enter(field, $event)"
      />
    </div>
    <NPopover v-model:show="adding" trigger="click">
      <template #trigger>
        <NButton size="small" quaternary><Plus :size="14" />&nbsp;Add a field</NButton>
      </template>
      <form class="new-field" @submit.prevent="addField">
        <NInput
          ref="nameInput"
          v-model:value="newName"
          size="small"
          placeholder="Its name"
          :input-props="{ 'aria-label': 'Name of the field' }"
        />
        <NRadioGroup v-model:value="newType" size="small">
          <NRadioButton v-for="(label, type) in FIELD_TYPES" :key="type" :value="type" :label />
        </NRadioGroup>
        <p v-if="isTaken" class="problem">There is a field of this name already.</p>
        <NButton
          size="small"
          type="primary"
          attr-type="submit"
          :disabled="!newName.trim() || isTaken"
          >Add</NButton
        >
      </form>
    </NPopover>
  </div>
</template>

<style scoped>
.attributes {
  align-items: end;
  height: 54px;
  padding-bottom: 6px;
  overflow: auto hidden;
  scrollbar-width: thin;
}
.stepper {
  flex: none;
  gap: 0;
}
.field {
  flex: none;
  width: 110px;
  font-size: 11px;
}
.field button {
  display: flex;
  padding: 1px;
  border: 0;
  background: none;
  color: inherit;
  cursor: pointer;
}
.field > input {
  width: 100%;
  height: 28px;
  padding: 0 6px;
  border: 1px solid var(--line);
  border-radius: 4px;
  background: var(--surface);
  color: inherit;
  font: inherit;
  font-size: 13px;
}
.field input:invalid {
  border-color: var(--danger);
}
.new-field {
  display: grid;
  gap: 8px;
}
</style>
