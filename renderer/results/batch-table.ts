// The table, the chart and the export of one batch.
import { computed } from "vue";
import type { Chart } from "../../app/contract/chart.ts";
import type { Json } from "../../app/contract/data.ts";
import { csvText } from "../../app/common/csv.ts";
import { counted, withUnit } from "../../app/common/numbers.ts";
import { asList } from "../../app/common/form-values.ts";
import type { Run } from "../../app/contract/project.ts";
import type { Figure } from "../../app/contract/result.ts";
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
  const current = computed(() => runs.value.filter(({ id }) => !health.isStale(id)));
  const failures = computed(() =>
    jobs.batchFailures.filter(({ batch }) => batch === props.batch.id),
  );
  const spec = computed(() => specsOf(props.run)[props.batch.parameter]);
  const axis = computed(() => ({
    label: spec.value?.label ?? props.batch.parameter,
    unit: spec.value?.kind === "number" ? spec.value.unit : undefined,
  }));
  const inWords = (value: Json) =>
    typeof value === "number" ? value : valueInWords(spec.value, value);
  const variedOf = (run: Run) => inWords(asList(run.params[props.batch.parameter])[0] ?? null);

  /** Figures in different units get different columns. The headlines come first. */
  const headerOf = ({ label, unit }: Figure) => withUnit(label, unit);
  const columns = computed(() => {
    const all = runs.value
      .flatMap(({ figures }) => figures)
      .filter(({ value }) => typeof value !== "object");
    const distinct = new Map(all.map((figure) => [headerOf(figure), figure]));
    return [...distinct.values()].sort((a, b) => Number(!a.headline) - Number(!b.headline));
  });
  const valueOf = (run: Run, column: Figure) =>
    run.figures.find((figure) => headerOf(figure) === headerOf(column))?.value ?? null;

  const chart = computed((): Chart | undefined => {
    const column = columns.value.find(({ value }) => typeof value === "number");
    if (!column || current.value.length < 2) return undefined;
    const isNumeric = current.value.every((run) => typeof variedOf(run) === "number");
    const sorted = isNumeric
      ? current.value.toSorted((a, b) => Number(variedOf(a)) - Number(variedOf(b)))
      : current.value;
    const [x, y] = [
      sorted.map(variedOf),
      sorted.map((run) => valueOf(run, column) as number | null),
    ];
    const figure = { label: column.label, unit: column.unit };
    const title = `${column.label} by ${axis.value.label.toLowerCase()}`;
    const left = runs.value.length - current.value.length;
    const caption = left > 0 ? `Left out as out of date: ${counted(left, "run")}.` : undefined;
    return isNumeric
      ? {
          title,
          caption,
          x: axis.value,
          y: figure,
          series: [{ type: "line", x: x as number[], y, markers: true }],
        }
      : {
          title,
          caption,
          x: figure,
          y: { label: "", categories: x.map(String) },
          series: [{ type: "bars", values: y }],
        };
  });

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
          variedOf(run),
          ...columns.value.map((column) => cell(valueOf(run, column))),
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
      varied: variedOf(run),
      values: columns.value.map((column) => valueOf(run, column)),
      whyStale: health.whyStale(run.id),
    })),
  );

  return { rows, failures, axis, columns, chart, headerOf, inWords, csv };
}
