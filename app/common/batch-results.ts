// The results of one batch as columns and a chart, for the window and the report.
import type { Chart } from "../contract/chart.ts";
import type { Json } from "../contract/data.ts";
import type { ParamSpec } from "../contract/param-spec.ts";
import type { Run } from "../contract/project.ts";
import type { Figure } from "../contract/result.ts";
import { asList } from "./form-values.ts";
import { counted, withUnit } from "./numbers.ts";

export interface Batch {
  runs: Run[];
  /** The name of the parameter that is varied, and its declaration if the tool is still there. */
  parameter: string;
  spec: ParamSpec | undefined;
  /** Words for a value of that parameter which is not a number, such as the name of a layer. */
  describe(value: Json): string;
}

export const variedAxis = ({ parameter, spec }: Batch) => ({
  label: spec?.label ?? parameter,
  unit: spec?.kind === "number" ? spec.unit : undefined,
});

export function variedValue({ parameter, describe }: Batch, { params }: Run): number | string {
  const values = asList(params[parameter]);
  const value = values.length > 1 ? values : (values[0] ?? null);
  return typeof value === "number" ? value : describe(value);
}

export const headerOf = ({ label, unit }: Figure) => withUnit(label, unit);

/** Figures in different units get different columns. The headlines come first. */
export function batchColumns({ runs }: Batch): Figure[] {
  const all = runs
    .flatMap(({ figures }) => figures)
    .filter(({ value }) => typeof value !== "object");
  const distinct = new Map(all.map((figure) => [headerOf(figure), figure]));
  return [...distinct.values()].sort((a, b) => Number(!a.headline) - Number(!b.headline));
}

export const cellOf = ({ figures }: Run, column: Figure) =>
  figures.find((figure) => headerOf(figure) === headerOf(column))?.value ?? null;

/** The first figure against what is varied, without the runs that are out of date. */
export function batchChart(batch: Batch, isStale: (id: string) => boolean): Chart | undefined {
  const current = batch.runs.filter(({ id }) => !isStale(id));
  const column = batchColumns(batch).find(({ value }) => typeof value === "number");
  if (!column || current.length < 2) return undefined;
  const points = current.map((run) => ({
    varied: variedValue(batch, run),
    value: cellOf(run, column) as number | null,
  }));
  const isNumeric = points.every(({ varied }) => typeof varied === "number");
  if (isNumeric) points.sort((a, b) => Number(a.varied) - Number(b.varied));
  const x = points.map(({ varied }) => varied);
  const y = points.map(({ value }) => value);

  const axis = variedAxis(batch);
  const figure = { label: column.label, unit: column.unit };
  const title = `${column.label} by ${axis.label.toLowerCase()}`;
  const left = batch.runs.length - current.length;
  const caption = left > 0 ? `Left out as out of date: ${counted(left, "run")}.` : undefined;
  return isNumeric
    ? {
        title,
        caption,
        x: axis,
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
}
