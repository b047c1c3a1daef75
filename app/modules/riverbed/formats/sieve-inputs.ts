// Reads sieve data, in a row for each sample or a row for each sieve.
import { tableInput } from "../../../sdk/inputs/table.ts";
import { columnParam, tableOptionsParam } from "../../../sdk/common-params.ts";
import { Refusal } from "../../../common/errors.ts";
import type { Feedback } from "../../../common/feedback.ts";
import { p, type Parsed } from "../../../sdk/params.ts";
import { listNames, looseName, matchingColumns, quoted } from "../../../io/table/index.ts";
import type { Column, Table, TableData } from "../../../io/table/index.ts";
import { positionsByName, refuseNegative, refuseWhere } from "./samples.ts";
import { sampleColumnParam, sampleNames, sampleQuery } from "./samples.ts";
import { PASSING_TOLERANCE, type SieveAmounts, type Sieved } from "../methods/sieve-curve.ts";

const LONG = { when: { layout: ["long"] } };

export const sieveParams = {
  table: tableInput({
    label: "Sieve data",
    editor: "table",
    help: "The amounts by sample and sieve. Sizes are in mm, unless a header says µm, cm or m.",
    fills: { tableOptions: "tableOptions", crs: "crs", xColumn: "xColumn", yColumn: "yColumn" },
  }),
  amounts: p.choice({
    label: "Kind of amounts",
    help: "Masses may be in any unit.",
    options: { passing: "Percent passing each sieve", retained: "Mass caught on each sieve" },
  }),
  layout: p.choice({
    label: "The table has",
    help: "With a row for each sample, the headers are the sieve sizes, and perhaps a pan.",
    options: { wide: "A row for each sample", long: "A row for each sample and sieve" },
    default: "wide",
  }),
  sampleColumn: sampleColumnParam("table"),
  sizeColumn: {
    ...columnParam("table", "Size column", "0 or pan for the pan. By default size or sieve."),
    ...LONG,
  },
  amountColumn: {
    ...columnParam("table", "Amount column", "By default mass, weight, retained or passing."),
    ...LONG,
  },
  tableOptions: tableOptionsParam("table"),
};
type SieveParams = Parsed<typeof sieveParams>;

export interface SievedSample {
  name: string;
  sieved: Sieved[];
  /** Its rows among the table's data. */
  rows: number[];
}

/** As powers of ten. Micro may be written with the micro sign or the Greek letter. */
const MILLIMETRES = new Map(
  Object.entries({ mm: 0, µm: -3, μm: -3, um: -3, micron: -3, microns: -3, cm: 1, m: 3 }),
);
/** Scales of size that are not converted. Any other unit in a sieve's header is that of the amounts. */
const OTHER_SCALES = /^(in\.?|inch(es)?|"|phi|φ|ϕ|mesh)$/i;

const inMillimetres = (size: number, power: number) =>
  power < 0 ? size / 10 ** -power : size * 10 ** power;

/** A column of sizes in mm. A stated unit is converted, or refused if it is no length. */
export function sizesOf(data: TableData, column: Column): Float64Array {
  const unit = data.unit(column) ?? "mm";
  const power = MILLIMETRES.get(unit.toLowerCase());
  if (power !== undefined) return data.numbers(column).map((size) => inMillimetres(size, power));
  throw new Refusal(
    `${data.table.label}, column ${quoted(column.header)}: ${quoted(unit)} is not a known unit of size. Use mm, µm, cm or m.`,
    "sizeColumn",
  );
}

/** The size in a header such as `0,5 mm`, `63 [µm]` or `>8`, 0 for `pan` or `<0.063`, and NaN for `2,000 µm`. */
export function sieveSize({ name, unit = "" }: Pick<Column, "name" | "unit">): number | undefined {
  if (looseName(name) === "pan") return 0;
  const [, side, digits, stated] =
    /^([<≤>≥]?)\s*(\d*[.,]?\d+(?:e[+-]?\d+)?)\s*(\p{L}*)$/iu.exec(name) ?? [];
  if (!digits) return undefined;
  const power = stated
    ? MILLIMETRES.get(stated.toLowerCase())
    : (MILLIMETRES.get(unit.toLowerCase()) ?? 0);
  if (power === undefined) return undefined;
  if (side === "<" || side === "≤") return 0;
  if (power < 0 && /^[1-9][.,]\d00$/.test(digits)) return NaN;
  return inMillimetres(Number(digits.replace(",", ".")), power);
}

/** A negative whole number is a size in φ. */
function isOnOtherScale({ name, unit = "" }: Column): boolean {
  const size = Number(name.replace("−", "-").replace(",", "."));
  return OTHER_SCALES.test(unit)
    ? !Number.isNaN(size)
    : !unit && size < 0 && Number.isInteger(size);
}

function checkAmounts(data: TableData, column: Column, amounts: SieveAmounts): void {
  refuseNegative(data, column);
  if (amounts !== "passing") return;
  const problem =
    'is above 100 % passing. If these are masses, choose "Mass caught on each sieve" ("retained").';
  refuseWhere(data, column, (value) => value > 100 + PASSING_TOLERANCE, problem);
}

/** The position of a sieve that was listed before. */
const repeatIn = (sieved: Sieved[]) =>
  sieved.findIndex(([size], i) => sieved.findIndex(([other]) => other === size) < i);

const LISTED_TWICE = "is for a sieve that is listed twice for this sample. Remove one of the two.";

/** A pan under another name stands beside the finest sieve, and its mass would be lost. */
function warnOfUnnamedPan(
  table: Table,
  sieves: { column: Column; size: number }[],
  others: Column[],
  feedback: Feedback,
): void {
  const finest = sieves.reduce((a, b) => (b.size < a.size ? b : a));
  const beside = others.find(
    (column) => Math.abs(column.index - finest.column.index) === 1 && table.mostlyNumbers(column),
  );
  if (finest.size === 0 || !beside) return;
  feedback.warn(
    `${table.label} has no pan, so nothing counts as finer than ${finest.size} mm. If ${quoted(beside.header)} holds that mass, rename it to pan.`,
  );
}

/** Such as `4-8`, or a size typed with the letter O or l. */
const looksLikeSize = ({ name }: Column) => /^([<>≤≥+\d]|[OoIl]?[.,]\d)/.test(name);

/** A mass that is left out changes every percentage. A passing value that is left out does not. */
function checkUnreadHeaders(
  table: Table,
  sieves: Column[],
  others: Column[],
  amounts: SieveAmounts,
  feedback: Feedback,
): void {
  const [first, last] = [sieves[0].index, sieves.at(-1)!.index];
  const isAmong = (column: Column) => {
    const reach = looksLikeSize(column) ? 1 : 0;
    const { index } = column;
    return index >= first - reach && index <= last + reach && table.census(column).numbers > 0;
  };
  const lost = others.find(isAmong);
  if (lost && amounts === "retained") {
    throw new Refusal(
      `${table.label}: the column ${quoted(lost.header)} stands among the sieves, but its header is not one size, so its mass would be lost. ` +
        "Correct the header, or move the column away from the sieves.",
    );
  }
  const doubtful = others.filter((column) => looksLikeSize(column) || isAmong(column));
  if (doubtful.length === 0) return;
  const headers = listNames(doubtful.map(({ header }) => header));
  feedback.warn(
    `${table.label}: ${headers} were not taken for sieves, whose header must be one size.`,
  );
}

/** `>8` is what the 8 mm sieve caught. Beside `8`, it shows that the other headers are upper bounds. */
function checkOversize(
  table: Table,
  sieves: { column: Column; size: number }[],
  amounts: SieveAmounts,
): void {
  for (const { column, size } of sieves.filter(({ column }) => /^[>≥]/.test(column.name))) {
    const isRepeated = sieves.some((other) => other.column !== column && other.size === size);
    if (amounts === "retained" && !isRepeated) continue;
    const cure = isRepeated
      ? "Head each column with the size of the sieve that caught it, and the finest with pan."
      : 'Remove it, or choose "Mass caught on each sieve" ("retained").';
    throw new Refusal(
      `${table.label}: ${quoted(column.header)} is what did not pass ${size} mm, which does not fit the other columns. ${cure}`,
    );
  }
}

function readWide(table: Table, sample: Column, amounts: SieveAmounts, feedback: Feedback) {
  const candidates = table.columns.filter((column) => column !== sample);
  const foreign = candidates.find(isOnOtherScale);
  if (foreign) {
    throw new Refusal(
      `${table.label}: the sieve ${quoted(foreign.header)} seems to be in φ, inches or a mesh number. Give the sizes in mm.`,
    );
  }
  const sieves = candidates.flatMap((column) => {
    const size = sieveSize(column);
    return size === undefined || (size === 0 && amounts === "passing") ? [] : [{ column, size }];
  });
  const unclear = sieves.find(({ size }) => Number.isNaN(size))?.column;
  if (unclear) {
    throw new Refusal(
      `${table.label}: the size ${quoted(unclear.header)} is ambiguous, since its mark may part thousands or decimals. Write it in mm.`,
    );
  }
  if (sieves.length < 2) {
    const down = table.firstCells();
    const sizesDown = new Set(down.map((name) => sieveSize({ name })).filter((size) => size));
    const isLong = longQueries({}).every(
      (query) => matchingColumns(table.columns, query).length > 0,
    );
    if (sizesDown.size > down.length / 2 && !isLong) throw table.turnedRefusal();
    throw new Refusal(
      `${table.label} has fewer than two columns whose header is a sieve size. If it has a row for each sieve, choose "A row for each sample and sieve" ("layout").`,
      "layout",
    );
  }
  const others = candidates.filter((column) => sieveSize(column) === undefined);
  if (amounts === "retained") warnOfUnnamedPan(table, sieves, others, feedback);
  const columns = sieves.map(({ column }) => column);
  checkUnreadHeaders(table, columns, others, amounts, feedback);
  checkOversize(table, sieves, amounts);
  const data = table.read({ texts: [sample], numbers: columns });
  for (const { column } of sieves) checkAmounts(data, column, amounts);
  return sampleNames(data, sample).map((name, row): SievedSample => {
    const used = sieves.filter(({ column }) => !Number.isNaN(data.numbers(column)[row]));
    const sieved = used.map(({ column, size }): Sieved => [size, data.numbers(column)[row]]);
    const repeat = repeatIn(sieved);
    if (repeat >= 0) throw data.refusal(row, used[repeat].column, LISTED_TWICE);
    return { name, sieved, rows: [row] };
  });
}

const isPan = (name: string) => sieveSize({ name }) === 0;

function readLong(table: Table, [sample, size, amount]: Column[], amounts: SieveAmounts) {
  const data = table.read({ texts: [sample, size], numbers: [amount] });
  checkAmounts(data, amount, amounts);
  const [labels, values] = [data.texts(size), data.numbers(amount)];
  const sieveRows = data.rows.filter((_, i) => !isPan(labels[i]));
  const sieves = table.read({ numbers: [size], onlyRows: new Set(sieveRows) });
  refuseNegative(sieves, size);
  const sizeInRow = new Map(Array.from(sizesOf(sieves, size), (mm, i) => [sieveRows[i], mm]));
  const sizes = Array.from(data.rows, (row) => sizeInRow.get(row) ?? 0);
  const unsized = sizes.findIndex((value, i) => Number.isNaN(value) && !Number.isNaN(values[i]));
  if (unsized >= 0)
    throw data.refusal(unsized, size, "gives no size for this amount. Enter one, or pan.");
  return Array.from(positionsByName(sampleNames(data, sample)), ([name, rows]): SievedSample => {
    const used = rows.filter((i) => !Number.isNaN(values[i]));
    const sieved = used.map((i): Sieved => [sizes[i], values[i]]);
    const repeat = repeatIn(sieved);
    if (repeat >= 0) throw data.refusal(used[repeat], size, LISTED_TWICE);
    return { name, sieved, rows };
  });
}

export function longQueries({
  sizeColumn,
  amountColumn,
  amounts,
}: Partial<Omit<SieveParams, "table">>) {
  const masses = ["mass", "weight", "retained"];
  return [
    { names: ["size", "sieve"], chosen: sizeColumn, parameter: "sizeColumn" },
    {
      names: amounts === "passing" ? ["passing", ...masses] : [...masses, "passing"],
      chosen: amountColumn,
      parameter: "amountColumn",
    },
  ];
}

/** In mm. The largest templates for boulders are 512 mm wide. */
const LARGEST_SIEVE = 600;

/** Amounts that never fall as the size grows, and end at or near the whole. */
function looksCumulative({ sieved }: SievedSample): boolean {
  const amounts = sieved.toSorted(([a], [b]) => a - b).map(([, amount]) => amount);
  const top = amounts.at(-1)!;
  const rises = amounts.every((amount, i) => i === 0 || amount >= amounts[i - 1]);
  const endsWhole = top === 100 || top === 1 || (amounts.length >= 5 && top >= 80 && top < 100);
  return amounts.length >= 3 && rises && amounts[0] < top && endsWhole;
}

function warnOfWrongScale(
  table: Table,
  samples: SievedSample[],
  amounts: SieveAmounts,
  feedback: Feedback,
): void {
  const sieved = samples.flatMap((sample) => sample.sieved);
  const largest = sieved.reduce((most, [size]) => Math.max(most, size), 0);
  const finest = sieved.reduce((least, [size]) => Math.min(least, size || Infinity), Infinity);
  if (largest > LARGEST_SIEVE && finest >= 20) {
    feedback.warn(
      `${table.label}: the sieves were read as ${finest} to ${largest} mm, and no sieve is that large. ` +
        "If they are in µm, all sizes are 1,000 times too large: state the unit in the header, as in 63 µm or size [µm].",
    );
  }
  const namesWhere = (holds: (sample: SievedSample) => boolean) =>
    samples.filter(holds).map(({ name }) => name);
  const fractions = namesWhere((sample) => {
    const most = Math.max(...sample.sieved.map(([, amount]) => amount));
    return most > 0 && most <= 1;
  });
  if (amounts === "passing" && fractions.length > 0) {
    feedback.warn(
      `${table.label}: no amount is above 1 for ${listNames(fractions)}, and they were read as percent. If they are fractions, multiply them by 100.`,
    );
  }
  const cumulative = namesWhere(looksCumulative);
  if (amounts === "retained" && cumulative.length >= samples.length / 2) {
    feedback.warn(
      `${table.label}: the amounts of ${listNames(cumulative)} rise with the size as percent passing does, and were read as masses. ` +
        'If they are cumulative, choose "Percent passing each sieve" under “Kind of amounts” ("amounts").',
    );
  }
}

export function readSieves(params: SieveParams, feedback: Feedback) {
  const { layout, amounts, tableOptions } = params;
  const required = [
    sampleQuery(params.sampleColumn),
    ...(layout === "long" ? longQueries(params) : []),
  ];
  // The word must not make a first row of data pass for a row of units.
  const options = { missing: [...(tableOptions?.missing ?? []), "pan"] };
  const table = params.table.open({ options, required, feedback });
  const columns = required.map((query) => table.column(query));
  const samples =
    layout === "long"
      ? readLong(table, columns, amounts)
      : readWide(table, columns[0], amounts, feedback);
  warnOfWrongScale(table, samples, amounts, feedback);
  return { table, samples };
}
