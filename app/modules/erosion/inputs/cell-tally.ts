import { counted } from "../../../common/numbers.ts";
import type { Grid } from "../../../math/grid/grid.ts";
import { describeCell, NO_CELL } from "../model.ts";

/** Counts cells and keeps the first, for a message about them. */
export class CellTally {
  count = 0;
  first = NO_CELL;
  private value = NaN;

  add(cell: number, value = NaN): void {
    if (this.count++ > 0) return;
    this.first = cell;
    this.value = value;
  }

  describe(grid: Grid): string {
    const value = Number.isNaN(this.value) ? "" : `, with ${Number(this.value.toPrecision(10))}`;
    return `in ${counted(this.count, "cell")}, the first at ${describeCell(grid, this.first)}${value}`;
  }
}
