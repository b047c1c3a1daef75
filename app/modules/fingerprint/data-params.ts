// The parameters that name the table of samples, its groups and its tracers.
import { tableInput } from "../../sdk/inputs/table.ts";
import { columnParam, tableOptionsParam } from "../../sdk/common-params.ts";
import { p, type Parsed } from "../../sdk/params.ts";
import type { PlaceParams } from "../../sdk/sample-points.ts";

/** The name of a group, which the dialog offers from the table. */
export const groupParam = p.text({ label: "Group", editor: "group" });

export const dataParams = {
  samples: tableInput({
    label: "Samples",
    editor: "table",
    help: "A row for each sample, with its group and a column for each tracer.",
    fills: { tableOptions: "tableOptions" },
  }),
  sources: p.list(groupParam, {
    label: "Sources",
    help: "The groups that the sediment may come from. By default all but the targets.",
    editor: "group",
    valuesFrom: "samples",
    optional: true,
  }),
  targets: p.list(groupParam, {
    label: "Targets",
    help: "The groups of river sediment. By default those whose label starts with Target, Mix or Mixture.",
    editor: "group",
    valuesFrom: "samples",
    single: true,
    optional: true,
  }),
  tracers: p.list(p.field({ label: "Tracer", of: "samples", numeric: true }), {
    label: "Tracers",
    help: "By default all columns of numbers, but for ids, dates and coordinates.",
    single: true,
    optional: true,
  }),
  groupColumn: columnParam(
    "samples",
    "Group column",
    "By default group, source or landuse, and else the first.",
  ),
  nameColumn: columnParam(
    "samples",
    "Name column",
    "Names the targets in tables and charts. By default sample, name or id.",
  ),
  keepColumns: p.list(p.field({ label: "Column", of: "samples" }), {
    label: "Columns to keep",
    help: "Copied beside each target's results, such as a depth or a date.",
    single: true,
    optional: true,
    advanced: true,
  }),
  incomplete: p.choice({
    label: "Where a sample lacks a tracer",
    help: "What is dropped is named in a warning.",
    options: {
      refuse: "Stop and say where",
      "drop-samples": "Drop the sample",
      "drop-tracers": "Drop the tracer",
    },
    default: "refuse",
    advanced: true,
  }),
  tableOptions: tableOptionsParam("samples"),
};
export type DataParams = Parsed<typeof dataParams> & PlaceParams;
/** What a dialog has been given so far, once it has a table. */
export type ChosenData = Partial<DataParams> & Pick<DataParams, "samples">;
