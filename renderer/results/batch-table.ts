// The table, the chart and the export of one batch.
import { computed } from "vue";
import type { Json } from "../../app/contract/data.ts";
import {
  batchChart,
  batchColumns,
  cellOf,
  headerOf,
  variedAxis,
  variedValue,
  type Batch,
} from "../../app/common/batch-results.ts";
import { csvText } from "../../app/common/csv.ts";
import { withUnit } from "../../app/common/numbers.ts";
import type { Run } from "../../app/contract/project.ts";
import { useHealth } from "../project/health.ts";
import { useProject } from "../project/store.ts";
import { useJobs } from "../tools/jobs.ts";
import { specsOf, valueInWords } from "./run-summary.ts";
import { worded } from "../shell/wording.ts";

export function useBatchTable(props: { run: Run; batch: NonNullable<Run["batch"]> }) {
  const store = useProject();
  const health = useHealth();
  const jobs = useJobs();

  const runs = computed(() =>
    store.project.runs.filter(({ batch }) => batch?.id === props.batch.id),
  );
  const failures = computed(() =>
    jobs.batchFailures.filter(({ batch }) => batch === props.batch.id),
  );
  const spec = computed(() => specsOf(props.run)[props.batch.parameter]);
  const inWords = (value: Json) =>
    typeof value === "number" ? value : valueInWords(spec.value, value);
  const batch = computed((): Batch => ({
    runs: runs.value,
    parameter: props.batch.parameter,
    spec: spec.value,
    describe: (value) => valueInWords(spec.value, value),
  }));
  const axis = computed(() => variedAxis(batch.value));
  const columns = computed(() => batchColumns(batch.value));
  const chart = computed(() => batchChart(batch.value, health.isStale));

  function remarksOn({ id, tool, params, warnings }: Run): string {
    const stale = health.isStale(id) ? [`Out of date. ${health.whyStale(id)}`] : [];
    return [...stale, ...warnings.map((warning) => worded(warning, tool, params))].join(" ");
  }

  function csv(): string {
    const cell = (value: Json) =>
      typeof value === "object" ? value && JSON.stringify(value) : value;
    return csvText(
      [withUnit(axis.value.label, axis.value.unit), ...columns.value.map(headerOf), "Remarks"],
      [
        ...runs.value.map((run) => [
          variedValue(batch.value, run),
          ...columns.value.map((column) => cell(cellOf(run, column))),
          remarksOn(run),
        ]),
        ...failures.value.map(({ value, message }) => [
          inWords(value),
          ...columns.value.map(() => null),
          message,
        ]),
      ],
    );
  }

  /** `whyStale` is set for a run that is out of date. */
  const rows = computed(() =>
    runs.value.map((run) => ({
      id: run.id,
      varied: variedValue(batch.value, run),
      values: columns.value.map((column) => cellOf(run, column)),
      whyStale: health.whyStale(run.id),
    })),
  );

  return { rows, failures, axis, columns, chart, headerOf, inWords, csv };
}
