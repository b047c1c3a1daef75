// Reads the five inputs of the degree of clogging, in the units that the model takes.
import { warnOfImpossible } from "../../../sdk/inputs/measurements.ts";
import { tableInput, type TableInput } from "../../../sdk/inputs/table.ts";
import { columnParam, tableOptionsParam } from "../../../sdk/common-params.ts";
import { Refusal } from "../../../common/errors.ts";
import type { Feedback } from "../../../common/feedback.ts";
import { INPUTS, type Input } from "../shared/memberships.ts";
import { p, type Parsed } from "../../../sdk/params.ts";
import { likeliestColumn, proposeSheet } from "../../../io/table/index.ts";
import { listNames, matchingColumns, quoted } from "../../../io/table/index.ts";
import type {
  Column,
  ColumnSearch,
  Table,
  TableData,
  TableRequest,
} from "../../../io/table/index.ts";
import type { Inputs } from "../methods/inference.ts";
import { likeliestSampleColumn, refuseNegative, refuseWhere } from "./samples.ts";
import { sampleColumnParam, sampleNames, sampleQuery } from "./samples.ts";

const DEFAULT_NAMES: Record<Input, string[]> = {
  fines: ["fss", "fsf", "fines"],
  kf: ["kf", "hydraulic conductivity"],
  porosity: ["n", "porosity"],
  oxygen: ["idoc", "oxygen"],
  ratio: ["ratio", "bridging ratio"],
};

/** What a dialog proposes where no default name is found. Electrical conductivity must not pass. */
const TELLING_WORDS: Record<Input, RegExp> = {
  fines: /fine|^fs[sf]/,
  kf: /^kf|^ks(at)?\b|hydraulic|permeab|conductiv.*m\/[sdh]/,
  porosity: /porosit/,
  oxygen: /oxyg|^(i?do|idoc|o2|o₂)(?!\p{L})/u,
  ratio: /bridg/,
};

const METRES_PER_SECOND = new Map([
  ["m/s", 1],
  ["cm/s", 1e-2],
  ["mm/s", 1e-3],
  ["m/d", 1 / 86_400],
  ["m/day", 1 / 86_400],
  ["m/h", 1 / 3600],
  ["cm/h", 1e-2 / 3600],
  ["mm/h", 1e-3 / 3600],
]);

/** In m/s. Clean, open gravel stays below it. */
const MAX_CONDUCTIVITY = 1;

/** Ice-cold water holds 14.6 mg/L, and algae can add about as much again. */
const TOO_MUCH_OXYGEN = {
  test: (value: number) => value > 30,
  what: "over 30 mg/L of oxygen",
  cure: "If they are percent of saturation, convert them to mg/L.",
};

const inputColumn = (input: Input, label: string, meaning: string) =>
  columnParam("samples", label, `${meaning} By default ${DEFAULT_NAMES[input].join(" or ")}.`);

export const inputParams = {
  samples: tableInput({
    label: "Measurements",
    editor: "table",
    help: "A row for each sample and depth: fines, conductivity, porosity, oxygen and bridging ratio.",
    fills: { tableOptions: "tableOptions", crs: "crs", xColumn: "xColumn", yColumn: "yColumn" },
  }),
  properties: tableInput({
    label: "Properties by sample",
    help: "Supplies the inputs that the measurements lack. The result of a sieve analysis fits.",
    optional: true,
  }),
  idColumn: sampleColumnParam("samples"),
  finesColumn: inputColumn("fines", "Fines column", "Percent of the mass finer than 1 mm."),
  kfColumn: inputColumn("kf", "Conductivity column", "In m/s, unless its header says otherwise."),
  porosityColumn: inputColumn("porosity", "Porosity column", "A fraction or a percentage."),
  oxygenColumn: inputColumn("oxygen", "Oxygen column", "Dissolved in the pore water, in mg/L."),
  ratioColumn: inputColumn("ratio", "Bridging ratio column", "After Huston and Fox."),
  porosityUnit: p.choice({
    label: "Porosity is given as",
    help: "Detected from the header, or from whether the values exceed 1.",
    options: { auto: "Detect", fraction: "A fraction (0.21)", percent: "A percentage (21)" },
    default: "auto",
    advanced: true,
  }),
  tableOptions: tableOptionsParam("samples"),
};
type InputParams = Parsed<typeof inputParams>;
type Choices = Partial<InputParams> & Pick<InputParams, "samples">;

function inputQuery(input: Input, params: Choices): ColumnSearch {
  const parameter = `${input}Column` as const;
  return { names: DEFAULT_NAMES[input], chosen: params[parameter], parameter };
}

function holds(table: Table | undefined, query: ColumnSearch): boolean {
  return table !== undefined && matchingColumns(table.columns, query).length > 0;
}

function conductivityFactor({ table }: TableData, { header }: Column, unit = "m/s"): number {
  const plain = unit
    .toLowerCase()
    .replace(/[\s.·*^]/g, "")
    .replace(/(s|day|d|h)(-1|−1|⁻¹)$/, "/$1");
  const factor = METRES_PER_SECOND.get(plain);
  if (factor) return factor;
  throw new Refusal(
    `${table.label}, column ${quoted(header)}: ${quoted(unit)} is not a known unit of conductivity. ` +
      `Use one of ${[...METRES_PER_SECOND.keys()].join(", ")}.`,
    "kfColumn",
  );
}

function porosityIsPercent(data: TableData, column: Column): boolean {
  if (data.unit(column)?.includes("%")) return true;
  const values = data.numbers(column);
  const [large, small] = [values.findIndex((n) => n > 1), values.findIndex((n) => n <= 1)];
  if (large < 0 || small < 0) return large >= 0;
  throw data.refusal(
    large,
    column,
    `looks like a percentage, but row ${data.rows[small]} like a fraction. Correct one of them, or set "Porosity is given as" ("porosityUnit").`,
  );
}

function readInput(input: Input, data: TableData, params: InputParams, feedback: Feedback) {
  const column = data.table.column(inputQuery(input, params));
  const place = `${data.table.label}, column ${quoted(column.header)}`;
  const [values, unit] = [data.numbers(column), data.unit(column)];
  refuseNegative(data, column);
  if (input === "kf") {
    const factor = conductivityFactor(data, column, unit);
    const impossible = {
      test: (value: number) => value * factor > MAX_CONDUCTIVITY,
      what: `a conductivity above ${MAX_CONDUCTIVITY} m/s`,
      cure: "State the right unit in the header, as in kf [m/d].",
    };
    warnOfImpossible(data, column, impossible, feedback);
    return values.map((value) => value * factor);
  }
  if (input === "porosity") {
    const { porosityUnit } = params;
    const percent =
      porosityUnit === "auto" ? porosityIsPercent(data, column) : porosityUnit === "percent";
    const whole = percent ? 100 : 1;
    const problem = `is a porosity above ${percent ? "100 %" : "1"}. Correct it, or set "Porosity is given as" ("porosityUnit").`;
    refuseWhere(data, column, (value) => value > whole, problem);
    return values.map((value) => value / whole);
  }
  if (input === "fines") {
    refuseWhere(data, column, (value) => value > 100, "is above 100 %. Give the fines in percent.");
    if (
      !unit?.includes("%") &&
      values.some((value) => value > 0) &&
      !values.some((value) => value > 1)
    ) {
      feedback.warn(
        `${place}: no value is above 1. They were read as percent, and not as fractions.`,
      );
    }
  }
  if (input === "oxygen" && unit?.includes("%")) {
    throw new Refusal(
      `${place} is in %, but saturation is not a concentration. Give the oxygen in mg/L.`,
      "oxygenColumn",
    );
  }
  if (input === "oxygen" && unit && !/^(mg|ppm|g\/m)/i.test(unit)) {
    feedback.warn(`${place}: the oxygen was read as mg/L, though its unit is given as ${unit}.`);
  }
  if (input === "oxygen") warnOfImpossible(data, column, TOO_MUCH_OXYGEN, feedback);
  return values;
}

function openSamples(params: Choices, request: Pick<TableRequest, "feedback" | "lenient">) {
  const id = sampleQuery(params.idColumn, "idColumn");
  const open = (input: TableInput, required: ColumnSearch[]) =>
    input.open({ options: params.tableOptions, required, ...request });
  const properties = params.properties ? open(params.properties, [id]) : undefined;
  const queries = INPUTS.map((input) => inputQuery(input, params));
  const samples = open(params.samples, [
    id,
    ...queries.filter((query) => !holds(properties, query)),
  ]);
  return { samples, properties, id };
}

/** As many of the columns as can be told. A chosen name holds for the properties too. */
export function proposeInputs(params: Choices) {
  const { samples, properties, id } = openSamples(params, { lenient: true });
  const columns = INPUTS.flatMap((input) => {
    const query = inputQuery(input, params);
    const isLent = holds(properties, query) && !holds(samples, query);
    const column = isLent ? undefined : likeliestColumn(samples, query, TELLING_WORDS[input]);
    return column ? [[`${input}Column`, column.header] as const] : [];
  });
  const forOneTable = {
    idColumn: likeliestSampleColumn(samples, id)?.header,
    ...proposeSheet(samples),
  };
  return {
    table: samples,
    proposal: { ...Object.fromEntries(columns), ...(!properties && forOneTable) },
  };
}

/** Each sample's row in the table of properties, or -1. */
function joinRows(ids: string[], data: TableData, column: Column, feedback: Feedback): number[] {
  const rows = new Map<string, number>();
  sampleNames(data, column).forEach((id, i) => {
    if (rows.has(id)) throw data.refusal(i, column, "occurs twice. Keep one row for each sample.");
    rows.set(id, i);
  });
  const unknown = [...new Set(ids)].filter((id) => !rows.has(id));
  if (unknown.length > 0)
    feedback.warn(`${data.table.label} has no row for ${listNames(unknown)}.`);
  return ids.map((id) => rows.get(id) ?? -1);
}

export interface CloggingSamples {
  table: Table;
  ids: string[];
  inputs: Inputs;
  /** The table's columns that are neither the id nor an input. */
  others: Column[];
  /** The rows that lack an input. */
  incomplete: number;
}

export function readSamples(params: InputParams, feedback: Feedback): CloggingSamples {
  const { samples, properties, id } = openSamples(params, { feedback });
  const columnsOf = (table: Table, inputs: Input[]) =>
    inputs.map((input) => table.column(inputQuery(input, params)));
  const own = INPUTS.filter((input) => holds(samples, inputQuery(input, params)));
  const lent = INPUTS.filter((input) => !own.includes(input));

  const [idColumn, ownColumns] = [samples.column(id), columnsOf(samples, own)];
  const data = samples.read({ texts: [idColumn], numbers: ownColumns });
  const ids = sampleNames(data, idColumn);
  const inputs = {} as Inputs;
  for (const input of own) inputs[input] = readInput(input, data, params, feedback);
  if (properties && lent.length === 0) {
    feedback.warn(`${properties.label} was not used, since ${samples.label} has all five inputs.`);
  } else if (properties) {
    const key = properties.column(id);
    const joined = properties.read({ texts: [key], numbers: columnsOf(properties, lent) });
    const rows = joinRows(ids, joined, key, feedback);
    for (const input of lent) {
      const values = readInput(input, joined, params, feedback);
      inputs[input] = Float64Array.from(rows, (row) => values[row] ?? NaN);
    }
  }

  const incomplete = ids.filter((_, i) =>
    INPUTS.some((input) => Number.isNaN(inputs[input][i])),
  ).length;
  if (incomplete === ids.length) {
    throw new Refusal(
      `${samples.label} has no row with all five inputs: fines, conductivity, porosity, oxygen and ` +
        "bridging ratio. Fill in what is missing, or check the columns and the samples' names.",
    );
  }
  const others = samples.columns.filter((column) => ![idColumn, ...ownColumns].includes(column));
  return { table: samples, ids, inputs, others, incomplete };
}
