<script setup lang="ts">
import { OWN_COLOUR } from "../../../app/contract/services/scene.ts";
import type { CloudStyle } from "../../../app/contract/style.ts";
import {
  attributeOptions,
  toAttribute,
  unitOfAttribute,
} from "../../../app/graphics/cloud-attributes.ts";
import type { Look } from "../../../app/graphics/map/look.ts";
import ChoiceField from "./ChoiceField.vue";
import PointSizeField from "./PointSizeField.vue";
import ScaleForm from "./ScaleForm.vue";
import StyleField from "./StyleField.vue";
import TextInput from "./TextInput.vue";

defineProps<{ look: Look<CloudStyle> }>();
const emit = defineEmits<{ change: [Partial<CloudStyle>] }>();
</script>

<template>
  <ChoiceField
    label="Colour by"
    :value="look.style.attribute"
    :options="attributeOptions(look.info)"
    @change="emit('change', toAttribute($event))"
  />
  <ScaleForm
    v-if="look.style.attribute !== OWN_COLOUR"
    :scale="look.style.scale"
    :statistics="look.statistics.get(look.style.attribute!)"
    @change="emit('change', { scale: $event })"
  />
  <h3>Display</h3>
  <PointSizeField :size="look.style.size" @change="emit('change', { size: $event })" />
  <StyleField v-if="look.style.attribute !== OWN_COLOUR" label="Unit" help="For the legend.">
    <TextInput
      label="Unit"
      :value="look.style.unit"
      :placeholder="unitOfAttribute(look.info, look.style.attribute!)"
      @change="emit('change', { unit: $event })"
    />
  </StyleField>
</template>
