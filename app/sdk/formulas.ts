// Works out expressions on an input's rows, and shows their first results.
import { Refusal } from "../common/errors.ts";
import { formatNumber } from "../common/numbers.ts";
import type { Geometry } from "../contract/geometry.ts";
import type { Figure } from "../contract/result.ts";
import { Ruler } from "../io/crs/measure.ts";
import { centroidOf } from "../io/vector/overlay.ts";
import { cellAt, type Cells } from "../math/cells.ts";
import type { Property } from "../math/expression/parse.ts";
import type { RowData } from "../math/expression/rows.ts";
import { linesOf, polygonsOf } from "../math/geometry/geometry.ts";
import { sumOf } from "../math/statistics/statistics.ts";
import type { Rows, RowsInput } from "./inputs/rows.ts";

export const areaOf = (geometry: Geometry | null, ruler: Ruler) =>
  sumOf(polygonsOf(geometry).map((rings) => ruler.area(rings)));

/** For polygons, that of all rings. */
export const lengthOf = (geometry: Geometry | null, ruler: Ruler) =>
  sumOf([...linesOf(geometry), ...polygonsOf(geometry).flat()].map((line) => ruler.length(line)));

/** Later changes to `rows.columns` are seen. The geometries are read only if they are asked about. */
export function rowData(input: RowsInput, rows: Rows): RowData {
  const measured = new Map<Property, Float64Array>();
  function measure(name: Property): Float64Array {
    if (name === "row") return new Float64Array(rows.length).map((_, row) => row + 1);
    const ruler = new Ruler(input.crs);
    return Float64Array.from(input.geometries(), (geometry) => {
      if (!geometry) return NaN;
      if (name === "area") return areaOf(geometry, ruler);
      if (name === "length") return lengthOf(geometry, ruler);
      return centroidOf(geometry)?.[name === "x" ? 0 : 1] ?? NaN;
    });
  }
  return {
    length: rows.length,
    column: (name) => rows.columns.find((column) => column.name === name)!.cells,
    property: (name) => measured.get(name) ?? measured.set(name, measure(name)).get(name)!,
  };
}

/** The pairs of a new column's name and its expression. */
export function namedFormulas(formulas: Record<string, string>, parameter: string) {
  return Object.entries(formulas).map(([name, text]) => {
    if (name.trim()) return { name: name.trim().normalize(), text };
    throw new Refusal(`The expression ${text} has no name. Give one for its column.`, parameter);
  });
}

const SHOWN_RESULTS = 4;

export function firstResults(label: string, cells: Cells): Figure {
  const shown = Array.from({ length: Math.min(cells.length, SHOWN_RESULTS) }, (_, row) => {
    const value = cellAt(cells, row);
    return typeof value === "number" ? formatNumber(value) : (value ?? "(empty)");
  });
  return { label, value: shown.join("; ") + (cells.length > SHOWN_RESULTS ? "; …" : "") };
}
