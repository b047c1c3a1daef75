<script setup lang="ts">
// The classes of a land-cover map, each with its land use and C. The tool's preview lists them as
// the legend and the table have them, and the parameter holds the rows that the user has changed.
import { Undo2 } from "@lucide/vue";
import { computed } from "vue";
import type { Json } from "../../../app/contract/data.ts";
import { formatNumber } from "../../../app/common/numbers.ts";
import { withEntry } from "../../../app/common/form-values.ts";
import type { ParamSpec } from "../../../app/contract/param-spec.ts";
import type {
  ChangedClass,
  ListedClass,
} from "../../../app/modules/catchment/shared/cover-classes.ts";
import IconButton from "../../shell/IconButton.vue";
import type { ControlEmits, ControlProps } from "../../tools/fields/control.ts";
import ParamControl from "../../tools/fields/ParamControl.vue";
import { useForm } from "../../tools/form.ts";
import { rowsOf, usePreviewData } from "../../tools/editors/typed-data.ts";

const props = defineProps<ControlProps<"list">>();
const emit = defineEmits<ControlEmits>();

/** More are better given in a table. */
const MAX_ROWS = 100;

const form = useForm();
const { fields } = props.spec.item as ParamSpec & { kind: "object" };

const lastListed = usePreviewData<ListedClass[]>({ keep: true });
const listed = computed(() => (form.pathOf("landCover") && lastListed.value) || []);

const changed = computed(() => rowsOf<ChangedClass>(props.modelValue));
const rows = computed(() =>
  listed.value.slice(0, MAX_ROWS).map((row) => {
    const own = changed.value.find(({ code }) => code === row.code);
    const { landUse, c } = own ?? row;
    const name = [row.code, row.name].join(" ").trim();
    return {
      code: row.code,
      name,
      percent: row.percent,
      own,
      landUse,
      c,
      rough: !own && row.rough,
    };
  }),
);

const without = (code: number) => changed.value.filter((row) => row.code !== code);

function put(row: (typeof rows.value)[number], key: string, value: Json | undefined): void {
  const start = withEntry({ code: row.code, landUse: row.landUse ?? "field" }, "c", row.c);
  emit("update:modelValue", [...without(row.code), withEntry(start, key, value)]);
}
</script>

<template>
  <div>
    <p v-if="rows.length === 0" class="aside muted">
      The map's classes are listed here once it is chosen.
    </p>
    <div v-for="row in rows" :key="row.name" class="class" role="group" :aria-label="row.name">
      <div class="row">
        <span class="grow clipped" :title="row.name">{{ row.name }}</span>
        <small v-if="row.rough" class="rough" title="No published source gives this C."
          >rough</small
        >
        <small class="muted">{{ formatNumber(row.percent, 1) }} %</small>
      </div>
      <div class="row">
        <ParamControl
          class="grow"
          :spec="fields.landUse"
          :model-value="row.landUse"
          @update:model-value="put(row, 'landUse', $event)"
        />
        <span class="muted">C</span>
        <ParamControl
          class="c"
          :spec="fields.c"
          :model-value="row.c"
          @update:model-value="put(row, 'c', $event)"
        />
        <IconButton
          :icon="Undo2"
          label="Undo the changes to this class"
          :disabled="!row.own"
          @click="emit('update:modelValue', without(row.code))"
        />
      </div>
    </div>
    <p v-if="listed.length > MAX_ROWS" class="aside">
      These are the first {{ MAX_ROWS }} of {{ listed.length }} classes. Give the others in a table.
    </p>
  </div>
</template>

<style scoped>
.class {
  margin-bottom: 6px;
}
.c {
  flex: none;
  width: 72px;
}
.rough {
  color: var(--warning);
}
small {
  flex: none;
}
</style>
