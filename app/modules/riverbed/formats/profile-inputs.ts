// Reads a table of measurements as depth profiles.
import { isGapCode } from "../../../sdk/inputs/gap-codes.ts";
import {
  isConcentrationUnit,
  NEGATIVE_CONCENTRATION,
  warnOfGapCodes,
  warnOfImpossible,
  type Impossible,
} from "../../../sdk/inputs/measurements.ts";
import { tableInput, type TableInput } from "../../../sdk/inputs/table.ts";
import { columnParam, tableOptionsParam } from "../../../sdk/common-params.ts";
import { counted } from "../../../common/numbers.ts";
import type { Feedback } from "../../../common/feedback.ts";
import { p, type Parsed } from "../../../sdk/params.ts";
import { likeliestColumn, listNames, looseName, proposeSheet } from "../../../io/table/index.ts";
import type { Column, TableData } from "../../../io/table/index.ts";
import { profileOf, type Profile } from "../methods/profiles.ts";
import { likeliestSampleColumn, positionsByName } from "./samples.ts";
import { sampleColumnParam, sampleNames, sampleQuery } from "./samples.ts";

export const DEPTH_NAMES = ["depth", "z"];

export const profileParams = {
  table: tableInput({
    label: "Measurements",
    editor: "table",
    help: "A row for each measurement: its sample, its depth and its value.",
    fills: { tableOptions: "tableOptions" },
  }),
  valueColumn: p.field({
    label: "Quantity",
    help: "The column to follow down the profile, such as oxygen or the degree of clogging.",
    of: "table",
    numeric: true,
  }),
  sampleColumn: sampleColumnParam("table"),
  depthColumn: columnParam(
    "table",
    "Depth column",
    "It grows downward, in any unit. By default depth or z.",
  ),
  tableOptions: tableOptionsParam("table"),
};
type ProfileParams = Parsed<typeof profileParams>;

export interface Quantity {
  label: string;
  unit?: string;
  depthUnit?: string;
  /** The degree of clogging has a fixed range, and conductivity spans decades. */
  kind: "degree" | "conductivity" | "other";
}

export interface ProfileTable {
  profiles: Profile[];
  quantity: Quantity;
  /** By profile: all its rows in `data`, with a measurement or not. */
  rows: number[][];
  data: TableData;
  value: Column;
}

function kindOf({ name }: Column): Quantity["kind"] {
  if (looseName(name) === "degree") return "degree";
  return /^(kf|hydraulicconductivity)/.test(looseName(name)) ? "conductivity" : "other";
}

/** None for a quantity that may have either sign, such as a temperature or a redox potential. */
function impossibleValues(column: Column, unit: string | undefined): Impossible | undefined {
  const cure = 'Correct them, or give a code that stands for no value under "Codes for no value".';
  const name = looseName(column.name);
  if (kindOf(column) === "degree") {
    return { test: (value) => value < 0 || value > 1, what: "a degree outside 0 to 1", cure };
  }
  if (/^(kf|hydraulicconductivity|porosity|fines|fs[sf])$/.test(name)) {
    return { test: (value) => value < 0, what: "a negative value", cure };
  }
  const isConcentration = isConcentrationUnit(unit) || /^(i?do|idoc|o2|oxygen|nitrate)$/.test(name);
  return isConcentration ? NEGATIVE_CONCENTRATION : undefined;
}

const depthQuery = (chosen?: string) => ({ names: DEPTH_NAMES, chosen, parameter: "depthColumn" });

export function readProfiles(params: ProfileParams, feedback: Feedback): ProfileTable {
  const required = [
    sampleQuery(params.sampleColumn),
    depthQuery(params.depthColumn),
    { names: [], chosen: params.valueColumn, parameter: "valueColumn" },
  ];
  const table = params.table.open({ required, feedback });
  const [sample, depth, value] = required.map((query) => table.column(query));
  const data = table.read({ texts: [sample], numbers: [depth, value], isKnownCode: isGapCode });
  const [depths, values] = [data.numbers(depth), data.numbers(value)];
  for (const column of new Set([depth, value])) warnOfGapCodes(data, column, feedback);
  const impossible = impossibleValues(value, data.unit(value));
  if (impossible) warnOfImpossible(data, value, impossible, feedback);
  const groups = positionsByName(sampleNames(data, sample));

  let missing = 0;
  const merged: string[] = [];
  const profiles = Array.from(groups, ([name, rows]) => {
    const measured = rows.filter((i) => !Number.isNaN(depths[i] + values[i]));
    const profile = profileOf(
      name,
      measured.map((i) => [depths[i], values[i]]),
    );
    missing += rows.length - measured.length;
    if (profile.depths.length < measured.length) merged.push(name);
    return profile;
  });
  if (missing > 0)
    feedback.warn(`Left out ${counted(missing, "row")} with a missing depth or value.`);
  if (merged.length > 0) {
    feedback.warn(`Values at the same depth were replaced by their mean in ${listNames(merged)}.`);
  }
  const kind = kindOf(value);
  const label = kind === "degree" ? "Degree of clogging" : value.name;
  const quantity = { label, unit: data.unit(value), depthUnit: depth.unit, kind };
  return { profiles, quantity, rows: [...groups.values()], data, value };
}

/** The columns of a table of profiles. The quantity is the likeliest of its columns of numbers. */
export function proposeColumns(input: TableInput, params: Partial<Omit<ProfileParams, "table">>) {
  const required = [sampleQuery(params.sampleColumn), depthQuery(params.depthColumn)];
  const table = input.open({ required, lenient: true });
  const depth = likeliestColumn(table, required[1], /depth/);
  const numeric = table.columns.filter((column) => table.mostlyNumbers(column));
  const value =
    numeric.find((column) => kindOf(column) === "degree") ??
    numeric.find((column) => kindOf(column) === "conductivity") ??
    numeric.find(({ index }) => depth && index > depth.index);
  const columns = {
    sampleColumn: likeliestSampleColumn(table, required[0])?.header,
    depthColumn: depth?.header,
    valueColumn: value?.header,
  };
  return { table, proposal: { ...columns, ...proposeSheet(table) } };
}
