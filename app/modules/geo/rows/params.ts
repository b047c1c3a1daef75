// The parameters that the tools for rows share.
import { Refusal } from "../../../common/errors.ts";
import { VECTOR_FILLS, vectorParams } from "../../../sdk/common-params.ts";
import type { InputOptions } from "../../../sdk/inputs/input.ts";
import { rowsInput } from "../../../sdk/inputs/rows.ts";
import { p } from "../../../sdk/params.ts";
import { rowFormatParam } from "./result.ts";

export const inputParam = (help: string) =>
  rowsInput({ label: "Layer or table", help, needs: { map: "measured" }, fills: VECTOR_FILLS });

export const readingParams = { format: rowFormatParam, ...vectorParams("input") };

export const OTHER_FIELD = {
  needs: { with: "input" },
  fills: {
    layer: "otherLayer",
    encoding: "otherEncoding",
    crs: "otherCrs",
    xColumn: "otherXColumn",
    yColumn: "otherYColumn",
    tableOptions: "otherTableOptions",
  },
} as const satisfies Partial<InputOptions>;

const { layer, encoding, crs, xColumn, yColumn, tableOptions } = vectorParams("other");
const labelled = <P extends object>(param: P, label: string): P => ({ ...param, label });

export const otherReadingParams = {
  otherLayer: labelled(layer, "Layer in the other file"),
  otherEncoding: labelled(encoding, "Text encoding of the other"),
  otherCrs: labelled(crs, "Coordinate system of the other"),
  otherXColumn: labelled(xColumn, "Easting column of the other"),
  otherYColumn: labelled(yColumn, "Northing column of the other"),
  otherTableOptions: labelled(tableOptions, "How to read the other table"),
};

export const columnsParam = (of: string, label: string, help: string) =>
  p.list(p.field({ label: "Column", of }), { label, help, single: true, optional: true });

export const expressionField = (over: "rows" | "groups") =>
  ({ editor: "expression", expression: { over, of: "input" } }) as const;

/** A distance that would be ignored is a mistake that the result would not show. */
export function requireUseOfDistance(distance: number | undefined, predicate?: string): void {
  if (!distance || predicate === "intersects" || predicate === "nearest") return;
  throw new Refusal(
    "A distance counts only where rows are to touch, or be nearest to, the features of another layer. Clear it, or change the relation.",
    "distance",
  );
}
