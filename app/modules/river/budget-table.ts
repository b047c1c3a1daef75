// The rows of a budget, as a table and on the polygons of their zones.
import { withUnit } from "../../common/numbers.ts";
import type { Crs } from "../../contract/data.ts";
import type { Field } from "../../contract/geometry.ts";
import { withUniqueNames, writeAttributeTable, writeVector } from "../../io/vector/index.ts";
import type { ToolContext } from "../../sdk/tool.ts";
import type { Zone } from "./budget-zones.ts";

export type Measure = "length" | "area" | "volume";

/** In the table's order, by the names of the values. A header is such a name in snake case. */
export const BUDGET_COLUMNS = {
  fromStation: { label: "From station", measure: "length" },
  toStation: { label: "To station", measure: "length" },
  area: { label: "Area in both surveys", measure: "area" },
  erosionArea: { label: "Area of erosion", measure: "area" },
  erosionVolume: { label: "Erosion", measure: "volume" },
  erosionError: { label: "Error of the erosion", measure: "volume" },
  depositionArea: { label: "Area of deposition", measure: "area" },
  depositionVolume: { label: "Deposition", measure: "volume" },
  depositionError: { label: "Error of the deposition", measure: "volume" },
  netVolume: { label: "Net of the detected change", measure: "volume" },
  rawNetVolume: { label: "Net volume", measure: "volume" },
  margin: { label: "Margin of the net volume", measure: "volume" },
  cumulativeVolume: { label: "Cumulative net volume", measure: "volume" },
  cumulativeMargin: { label: "Cumulative margin", measure: "volume" },
  outflow: { label: "Outflow", measure: "volume" },
} satisfies Record<string, { label: string; measure: Measure }>;

type Column = keyof typeof BUDGET_COLUMNS;

const headerOf = (name: string) => name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);

/** @param rows one for each zone, all with the same columns */
export function writeBudget(
  zones: readonly Zone[],
  rows: readonly Partial<Record<Column, number>>[],
  {
    crs,
    ownFields = [],
    units,
  }: { crs: Crs | null; ownFields?: Field[]; units: Record<Measure, string> },
  context: ToolContext,
) {
  const names = (Object.keys(BUDGET_COLUMNS) as Column[]).filter((name) => name in rows[0]);
  const copied = withUniqueNames(ownFields, ["zone", ...names.map(headerOf)]);
  const fields: Field[] = [
    { name: "zone", type: "integer" },
    ...copied,
    ...names.map((name): Field => ({ name: headerOf(name), type: "real" })),
  ];
  const features = zones.map(({ geometry, attributes: own }, index) => ({
    geometry,
    attributes: {
      zone: index + 1,
      ...Object.fromEntries(copied.map(({ name }, i) => [name, own![ownFields[i].name]])),
      ...Object.fromEntries(names.map((name) => [headerOf(name), rows[index][name]!])),
    },
  }));
  const table = writeAttributeTable(context.output("budget.csv"), fields, features);
  const polygons = writeVector(context.output("zones.gpkg"), { crs, fields }, features, context);
  const columns = {
    zone: { label: "Zone" },
    ...Object.fromEntries(
      names.map((name) => {
        const { label, measure } = BUDGET_COLUMNS[name];
        return [headerOf(name), { label: withUnit(label, units[measure]) }];
      }),
    ),
  };
  return { table: { path: table, columns }, zones: { path: polygons, columns } };
}
