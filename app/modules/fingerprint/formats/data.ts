// Reads the table of samples that every fingerprinting tool starts from.
import { isGapCode } from "../../../sdk/inputs/gap-codes.ts";
import {
  isConcentrationUnit,
  NEGATIVE_CONCENTRATION,
  warnOfGapCodes,
  warnOfImpossible,
} from "../../../sdk/inputs/measurements.ts";
import { counted } from "../../../common/numbers.ts";
import { Refusal } from "../../../common/errors.ts";
import { silent, type Feedback } from "../../../common/feedback.ts";
import type { Field, FieldValue } from "../../../contract/geometry.ts";
import { listNames, proposeSheet, quoted } from "../../../io/table/index.ts";
import type { Column, Table, TableData } from "../../../io/table/index.ts";
import { carriedColumns, chosenColumns, readLabels, tracerColumns } from "./columns.ts";
import type { NotTracers } from "./columns.ts";
import { assignLabels, TARGET, targetNames } from "./labels.ts";
import { findSummaryColumns, spreadColumns, statedSpread, type StatedSpread } from "./summaries.ts";
import type { ChosenData, DataParams } from "../data-params.ts";

export const DATA_VALUES = {
  sources: { label: "Sources" },
  tracers: { label: "Tracers" },
  targets: { label: "Targets" },
};

export interface Sample {
  /** Within its group, from 1. */
  number: number;
  /** Its group's. Targets that share one are numbered, and outputs give this as `target`. */
  label: string;
  /** From the name column. */
  givenName?: string;
  /** For charts and messages: its given name, or else its label. No two targets share one. */
  name: string;
  /** By `Catchment.keptFields`. */
  kept: FieldValue[];
  /** The `notTracers`, with NaN for no value. See `extraValues`. */
  extras: Map<Column, number>;
  /** Its position among the table's data rows, and its row as a spreadsheet shows it. */
  position: number;
  row: number;
  /** By tracer. */
  values: number[];
  /** In a table of summary statistics, whose `values` are means. */
  stated?: StatedSpread;
}

export interface Group {
  name: string;
  samples: Sample[];
}

export interface Tracer {
  name: string;
  unit?: string;
  column: Column;
}

export interface Catchment {
  table: Table;
  tracers: Tracer[];
  sources: Group[];
  /** It may be empty. */
  targets: Group;
  targetCount: number;
  keptFields: Field[];
}

export const rowsOf = ({ samples }: Group) => samples.map(({ values }) => values);
export const valuesOf = ({ samples }: Group, tracer: number) =>
  samples.map(({ values }) => values[tracer]);

/** A group's values in a column that was read as one of the `notTracers`. Refuses a gap. */
export function extraValues({ table }: Catchment, { samples }: Group, chosen: string): number[] {
  const column = table.column({ names: [], chosen });
  return samples.map(({ extras, row }) => {
    const value = extras.get(column)!;
    if (!Number.isNaN(value)) return value;
    throw table.refusal(row, column, "gives no value, but this sample needs one. Fill it in.");
  });
}

export function dataValues({ sources, tracers, targetCount }: Catchment) {
  const names = (list: { name: string }[]) => list.map(({ name }) => name);
  return { sources: names(sources), tracers: names(tracers), targets: targetCount };
}

/** The columns and the rows of `data` to go on with. */
function completePart(
  data: TableData,
  columns: Column[],
  rule: DataParams["incomplete"] | "keep",
  feedback: Feedback,
) {
  const all = [...data.rows.keys()];
  const lacks = (i: number, column: Column) => Number.isNaN(data.numbers(column)[i]);
  const gappy = all.filter((i) => columns.some((column) => lacks(i, column)));
  if (rule === "keep" || gappy.length === 0) return { columns, kept: all };
  if (rule === "refuse") {
    throw data.refusal(
      gappy[0],
      columns.find((column) => lacks(gappy[0], column))!,
      'gives no value, but every sample needs every tracer. Fill it in, or choose what to drop under "Where a sample lacks a tracer" ("incomplete").',
    );
  }
  if (rule === "drop-samples") {
    const rows = gappy.map((i) => `row ${data.rows[i]}`).join(", ");
    feedback.warn(
      `${data.table.label}: dropped ${counted(gappy.length, "sample")} for lack of a tracer: ${rows}.`,
    );
    return { columns, kept: all.filter((i) => !columns.some((column) => lacks(i, column))) };
  }
  const dropped = columns.filter((column) => gappy.some((i) => lacks(i, column)));
  if (dropped.length === columns.length) {
    throw new Refusal(
      `${data.table.label}: all tracers have gaps. Drop samples instead.`,
      "incomplete",
    );
  }
  feedback.warn(
    `${data.table.label}: dropped the tracers with gaps: ${listNames(dropped.map(({ name }) => name))}.`,
  );
  return { columns: columns.filter((column) => !dropped.includes(column)), kept: all };
}

/** Isotope ratios, colour coordinates, scores and logarithms, which may have either sign. */
const SIGNED_NAMES =
  /[δΔε‰*]|delta|eps|^d[\s_]?\d|1[358][cno]|[cno]1[358]|^(pc|ld)\d|^(log|ln)|^(cie.?)?[abuv]$/;

/** With no unit to tell, a tracer that is positive in four of five samples is taken for one. */
function isConcentration(data: TableData, column: Column): boolean {
  const unit = data.unit(column);
  if (unit !== undefined && unit !== "%") return isConcentrationUnit(unit);
  // A capital alone is an element, such as boron or vanadium.
  const name = column.name.length > 1 ? column.name.toLowerCase() : column.name;
  const values = data.numbers(column);
  return (
    !SIGNED_NAMES.test(name) && values.filter((value) => value < 0).length <= values.length / 5
  );
}

export interface DataNeeds {
  needsTargets?: boolean;
  /** Missing values stay as NaN, whatever `incomplete` says. */
  keepsGaps?: boolean;
  /** The targets are only counted. Their cells are not judged, and nothing is dropped for them. */
  ignoresTargets?: boolean;
  /** The tool works with the `stated` spreads of a table of summary statistics. */
  usesSpreads?: boolean;
  /** Further columns of numbers to read, such as `{ correctionColumn: [params.correctionColumn] }`. */
  notTracers?: NotTracers;
}

export function readCatchment(
  params: DataParams,
  feedback: Feedback,
  needs: DataNeeds = {},
): Catchment {
  const { table, column, labels, rows } = readLabels(params, feedback);
  const assigned = assignLabels(table.label, labels, params, feedback);
  const inUse = new Set([...assigned.sources, ...(needs.ignoresTargets ? [] : assigned.targets)]);
  const positions = [...labels.keys()].filter((i) => inUse.has(labels[i]));
  const candidates = tracerColumns(table, column, params, feedback, needs.notTracers);
  const extras = chosenColumns(table, needs.notTracers);
  const carried = carriedColumns(table, column, params);
  const summary = findSummaryColumns(table);
  const spreads = spreadColumns(summary);
  const data = table.read({
    numbers: [...candidates, ...spreads, ...extras],
    texts: [carried.name],
    copied: carried.kept,
    isKnownCode: isGapCode,
    onlyRows: new Set(positions.map((i) => rows[i])),
  });
  const { columns, kept } = completePart(
    data,
    candidates,
    needs.keepsGaps ? "keep" : params.incomplete,
    feedback,
  );
  for (const tracer of columns) {
    warnOfGapCodes(data, tracer, feedback);
    if (isConcentration(data, tracer))
      warnOfImpossible(data, tracer, NEGATIVE_CONCENTRATION, feedback);
  }

  for (const extra of extras) if (!columns.includes(extra)) warnOfGapCodes(data, extra, feedback);
  const copies = carried.kept.map((column) => data.copied(column));

  const groupOf = (name: string, members: string[]): Group => {
    const own = kept.filter((i) => members.includes(labels[positions[i]]));
    const ownLabels = own.map((i) => labels[positions[i]]);
    const distinct = (names: string[]) => (name === TARGET ? targetNames(names) : names);
    const numbered = distinct(ownLabels);
    const given = own.map((i) => (carried.name && data.texts(carried.name)[i]) || undefined);
    const names = distinct(given.map((each, k) => each ?? numbered[k]));
    const samples = own.map((i, k) => ({
      number: k + 1,
      label: numbered[k],
      givenName: given[k],
      name: names[k],
      kept: copies.map(({ values }) => values[i]),
      extras: new Map(extras.map((column) => [column, data.numbers(column)[i]])),
      position: positions[i],
      row: data.rows[i],
      values: columns.map((column) => data.numbers(column)[i]),
      stated: spreads.length > 0 ? statedSpread(data, i, columns, summary) : undefined,
    }));
    return { name, samples };
  };
  const sources = assigned.sources.map((name) => groupOf(name, [name]));
  const targets = groupOf(TARGET, assigned.targets);
  const emptied = sources.find(({ samples }) => samples.length === 0);
  if (emptied) {
    throw new Refusal(
      `No sample of ${quoted(emptied.name)} has all tracers. Choose fewer tracers.`,
      "tracers",
    );
  }
  if (needs.needsTargets && targets.samples.length === 0) {
    throw new Refusal(
      `${table.label} has no complete sample of the river's sediment. Label such samples Target, or choose their labels under Targets ("targets").`,
      "targets",
    );
  }
  const unused = spreads.filter((spread) => !columns.includes(spread)).map(({ header }) => header);
  if (unused.length > 0 && !needs.usesSpreads) {
    feedback.warn(
      `${table.label}: ${listNames(unused)} were taken for spreads and numbers of samples, and are no tracers. This tool does not use them, and counts each row as one sample.`,
    );
  }
  const isShared = ({ name }: Column) => columns.filter((other) => other.name === name).length > 1;
  const tracers = columns.map((column) => ({
    name: isShared(column) ? column.header : column.name,
    unit: data.unit(column),
    column,
  }));
  const labelled = labels.filter((label) => assigned.targets.includes(label));
  const targetCount = (needs.ignoresTargets ? labelled : targets.samples).length;
  const keptFields = carried.kept.map(({ header }, c) => ({ name: header, type: copies[c].type }));
  return { table, tracers, sources, targets, targetCount, keptFields };
}

/** The groups and columns that a run would take by default. */
export function proposeData(params: ChosenData, notTracers?: NotTracers) {
  const { table, column, labels } = readLabels(params, silent);
  const { sources, targets } = assignLabels(table.label, labels, params, silent);
  const tracers = tracerColumns(table, column, params, silent, notTracers).map(
    ({ header }) => header,
  );
  const sizeOf = (members: string[]) => labels.filter((label) => members.includes(label)).length;
  return {
    table,
    /** The number of rows of each source, and then of the targets. */
    sizes: [...sources.map((source) => sizeOf([source])), sizeOf(targets)],
    proposal: {
      groupColumn: column.header,
      sources,
      targets: targets.length > 0 ? targets : undefined,
      tracers,
      ...proposeSheet(table),
    },
  };
}

export function requireTwoSamplesEach({ sources }: Catchment): void {
  const lone = sources.find(({ samples }) => samples.length < 2);
  if (!lone) return;
  throw new Refusal(
    `The source ${quoted(lone.name)} has only one sample, and this tool leaves one out in turn. Add samples, or leave the source out.`,
    "sources",
  );
}
