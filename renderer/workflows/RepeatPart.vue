<script setup lang="ts">
// At the top of a workflow's dialog: the switch between one run and a run for each row.
import { NCheckbox } from "naive-ui";
import { eachId, workflowOfEach } from "../../app/common/workflows/each-spec.ts";
import { useApplication } from "../shell/application.ts";
import { useForm } from "../tools/form.ts";
import { useToolDialog } from "../tools/store.ts";
import RowsField from "./RowsField.vue";

const form = useForm();
const single = workflowOfEach(form.tool.id);

/** The two are tools of their own, so the other's dialog opens with the values of this one. */
function toggle(): void {
  const inputs = useApplication().specsOf(single ?? form.tool.id);
  const values = Object.entries(form.params.value).filter(([name]) => name in inputs);
  useToolDialog().open(single ?? eachId(form.tool.id), Object.fromEntries(values));
}
</script>

<template>
  <div class="repeat">
    <NCheckbox :checked="single !== undefined" class="switch" @update:checked="toggle">
      Repeat for each row of a table or layer
    </NCheckbox>
    <RowsField v-if="single" />
  </div>
</template>

<style scoped>
.repeat {
  margin-bottom: 12px;
  padding: 6px 10px 1px;
  border-radius: 6px;
  background: var(--hover);
}
.switch {
  margin-bottom: 5px;
}
</style>
