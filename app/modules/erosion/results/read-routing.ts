// Reading the links of a run back from its text files.
import { largeArray } from "../../../../native/memory.ts";
import { baseName } from "../../../common/paths.ts";
import { Refusal } from "../../../common/errors.ts";
import { openTable } from "../../../io/table/index.ts";
import type { Grid } from "../../../math/grid/grid.ts";
import { NO_CELL, type CellPair } from "../model.ts";
import { numberRows } from "./read-texts.ts";
import { ROUTING_COLUMNS } from "./rows.ts";

/** Entries 2n and 2n + 1 are the two links of cell n. One that is absent has `NO_CELL` and zeros. */
export interface RoutingTable {
  targets: Int32Array;
  parts: Float64Array;
  distancesM: Float32Array;
}

const fits = (value: number, last: number) =>
  Number.isInteger(value) && value >= 1 && value <= last;

function cellAt(file: string, { columns, rows }: Grid, col: number, row: number): number {
  if (fits(col, columns) && fits(row, rows)) return (row - 1) * columns + col - 1;
  throw new Refusal(
    `${baseName(file)} names column ${col}, row ${row}, which is not on the model's grid. Choose the ini of this run, or run the model again.`,
  );
}

/** A link counts if its part and its target's column are above 0. */
export function readRouting(file: string, grid: Grid): RoutingTable {
  const size = 2 * grid.columns * grid.rows;
  const targets = largeArray(Int32Array, size).fill(NO_CELL);
  const [parts, distancesM] = [largeArray(Float64Array, size), largeArray(Float32Array, size)];
  const table = openTable(file, { required: ROUTING_COLUMNS });
  const columns = ROUTING_COLUMNS.map((name) => table.column(name));
  for (const data of table.batches({ numbers: columns })) {
    const values = columns.map((column) => data.numbers(column));
    values.forEach((cells, k) => {
      if (!cells.includes(NaN)) return;
      throw data.refusal(
        cells.findIndex(Number.isNaN),
        columns[k],
        "has no value. Run the model again.",
      );
    });
    const [col, row] = values;
    for (const slot of [0, 1]) {
      const [targetCol, targetRow, part, distance] = values.slice(2 + 4 * slot);
      for (let i = 0; i < data.length; i++) {
        if (part[i] <= 0 || targetCol[i] <= 0) continue;
        const at = 2 * cellAt(file, grid, col[i], row[i]) + slot;
        targets[at] = cellAt(file, grid, targetCol[i], targetRow[i]);
        parts[at] = part[i];
        distancesM[at] = distance[i];
      }
    }
  }
  return { targets, parts, distancesM };
}

/** The file's rows have four fields, under the ten names of `routing.txt`. */
export function readCutLinks(file: string, grid: Grid): CellPair[] {
  return numberRows(file, /^col\b/, 4).map(([col, row, targetCol, targetRow]) => ({
    from: cellAt(file, grid, col, row),
    to: cellAt(file, grid, targetCol, targetRow),
  }));
}
