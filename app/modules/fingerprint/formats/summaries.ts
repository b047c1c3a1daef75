// Tables that give a group as its mean, standard deviation and number of samples, as fingerPro,
// MixSIAR and most papers do.
import { looseName, type Column, type Table, type TableData } from "../../../io/table/index.ts";

/** What a row states besides its means. NaN stands for whatever it lacks. */
export interface StatedSpread {
  /** Standard deviations, by tracer. */
  deviations: number[];
  /** The number of samples behind the row. */
  count: number;
}

export interface SummaryColumns {
  /** By the column of the means. */
  spreads: Map<Column, { column: Column; isStandardError: boolean }>;
  count?: Column;
}

const affixed = (words: string) =>
  new RegExp(String.raw`^(?:${words})[\s_.-]*(.+)$|^(.+?)[\s_.-]*(?:${words})$`, "i");
const MEAN = affixed("mean|average|avg");
const DEVIATION = affixed(String.raw`st(?:d|andard)?[\s_.]*dev(?:iation)?|std|sd`);
/** Only apart from the tracer's name, since Se is selenium. */
const STANDARD_ERROR = /^(?:sem?|SEM?)[\s_.-]+(.+)$|^(.+?)[\s_.-]+(?:sem?|SEM?)$/;
/** The first versions of fingerPro write DFe beside Fe. */
const FINGERPRO_DEVIATION = /^D(.+)$/;
const COUNT_NAMES = ["n", "count", "nsamples", "samplesize"];

/** The tracer's name within a header such as `sd_Fe` or `Fe (SD)`. */
function tracerIn({ name, unit }: Column, pattern: RegExp): string | undefined {
  const [, after, before] = pattern.exec(name) ?? pattern.exec(`${name} ${unit ?? "?"}`) ?? [];
  return after ?? before;
}

/** A column counts as a spread only if the table also has the tracer that it names. */
export function findSummaryColumns(table: Table): SummaryColumns {
  const { columns } = table;
  const tracerOf = (column: Column) => tracerIn(column, MEAN) ?? column.name;
  const spreads: SummaryColumns["spreads"] = new Map();
  const pairsOf = (pattern: RegExp, spelling: (name: string) => string) =>
    columns.flatMap((column) => {
      const tracer = tracerIn(column, pattern);
      const mean =
        tracer &&
        columns.find((other) => other !== column && spelling(tracerOf(other)) === spelling(tracer));
      return mean ? [{ mean, column, isStandardError: pattern === STANDARD_ERROR }] : [];
    });
  const lettered = columns.some(({ name }) => name === "n")
    ? pairsOf(FINGERPRO_DEVIATION, String)
    : [];
  const pairs = [
    // One such pair may be two tracers, as OC and DOC are.
    ...(lettered.length > 1 ? lettered : []),
    ...pairsOf(STANDARD_ERROR, looseName),
    ...pairsOf(DEVIATION, looseName),
  ];
  for (const { mean, ...spread } of pairs) spreads.set(mean, spread);
  const isSummary = spreads.size > 0 || columns.some((column) => tracerIn(column, MEAN));
  // N with decimals, a unit or a spread of its own is nitrogen.
  const isCount = (column: Column) =>
    COUNT_NAMES.includes(looseName(column.header)) &&
    !spreads.has(column) &&
    (column.name !== "N" || (spreads.size > 0 && table.typeOf(column) === "integer"));
  return { spreads, count: isSummary ? columns.find(isCount) : undefined };
}

/** The columns that hold no tracer. */
export function spreadColumns({ spreads, count }: SummaryColumns): Column[] {
  return [...Array.from(spreads.values(), ({ column }) => column), ...(count ? [count] : [])];
}

/** Of the row at position `i` of `data`, which must hold the `spreadColumns`. */
export function statedSpread(
  data: TableData,
  i: number,
  tracers: Column[],
  summary: SummaryColumns,
): StatedSpread {
  const count = summary.count ? data.numbers(summary.count)[i] : NaN;
  if (count < 1 || count % 1 > 0) {
    throw data.refusal(i, summary.count!, "is not a number of samples. Correct the cell.");
  }
  const deviations = tracers.map((tracer) => {
    const spread = summary.spreads.get(tracer);
    if (!spread) return NaN;
    const value = data.numbers(spread.column)[i];
    if (value < 0) throw data.refusal(i, spread.column, "is a negative spread. Correct the cell.");
    return spread.isStandardError ? value * Math.sqrt(count) : value;
  });
  return { deviations, count };
}
