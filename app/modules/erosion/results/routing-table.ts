// The table of links, as WaTEM/SEDEM's `routing.txt` and as CSV. It has a row for every cell, so it
// is written as bytes, once for both files: rows of strings would take longer than the model.
import fs from "node:fs";
import type { Drainage } from "../methods/drainage.ts";
import { distanceBetween, NO_CELL } from "../model.ts";
import { figure, ROUTING_COLUMNS } from "./rows.ts";

const [TAB, NEW_LINE, COMMA, POINT, ZERO] = Buffer.from("\t\n,.0");
const FLUSH_BYTES = 2 ** 16;
const MAX_ROW_BYTES = 256;

/** The column, row, share and distance of a link that is absent. */
const NO_LINK = "-99\t-99\t0\t0";

class TwinTables {
  private readonly bytes = Buffer.alloc(FLUSH_BYTES + MAX_ROW_BYTES);
  private length = 0;
  private readonly tabbed: number;
  private readonly csv: number;

  constructor(tabbedPath: string, csvPath: string) {
    [this.tabbed, this.csv] = [fs.openSync(tabbedPath, "w"), fs.openSync(csvPath, "w")];
  }

  addText(text: string): void {
    for (let i = 0; i < text.length; i++) this.bytes[this.length++] = text.charCodeAt(i);
    this.bytes[this.length++] = TAB;
  }

  /** A whole number of 1 or more. */
  addCount(count: number): void {
    const start = this.length;
    for (let rest = count; rest > 0; rest = (rest / 10) | 0) this.length++;
    this.putDigits(count, start, this.length);
    this.bytes[this.length++] = TAB;
  }

  /** With up to 15 decimals, or as many digits if it is only a remnant of rounding. */
  addShare(share: number): void {
    const units = Math.round(share * 1e15);
    if (share < 1e-4 || units >= 1e15) return this.addText(figure(share));
    const [start, upper] = [this.length + 2, Math.floor(units / 1e8)];
    this.bytes[start - 2] = ZERO;
    this.bytes[start - 1] = POINT;
    this.putDigits(upper, start, start + 7);
    this.putDigits(units - upper * 1e8, start + 7, start + 15);
    for (this.length = start + 15; this.bytes[this.length - 1] === ZERO;) this.length--;
    this.bytes[this.length++] = TAB;
  }

  private putDigits(whole: number, start: number, end: number): void {
    for (let rest = whole | 0, at = end - 1; at >= start; at--, rest = (rest / 10) | 0) {
      this.bytes[at] = ZERO + (rest % 10);
    }
  }

  endRow(): void {
    this.bytes[this.length - 1] = NEW_LINE;
    if (this.length >= FLUSH_BYTES) this.flush();
  }

  close(): void {
    this.flush();
    for (const file of [this.tabbed, this.csv]) fs.closeSync(file);
  }

  private flush(): void {
    const rows = this.bytes.subarray(0, this.length);
    fs.writeFileSync(this.tabbed, rows);
    for (let i = 0; i < rows.length; i++) if (rows[i] === TAB) rows[i] = COMMA;
    fs.writeFileSync(this.csv, rows);
    this.length = 0;
  }
}

/** One row for each cell that has a link, in raster order. Gives the path of the CSV. */
export function writeRoutingTable(tabbedPath: string, csvPath: string, drainage: Drainage): string {
  const { links, landscape } = drainage;
  const { columns } = landscape.grid;
  const sideText = figure(landscape.cellSize);
  const table = new TwinTables(tabbedPath, csvPath);
  const addPlace = (cell: number) => {
    table.addCount((cell % columns) + 1);
    table.addCount(Math.floor(cell / columns) + 1);
  };
  table.addText(ROUTING_COLUMNS.join("\t"));
  table.endRow();
  for (let cell = 0; cell < links.cells; cell++) {
    if (!links.hasAny(cell)) continue;
    addPlace(cell);
    for (let slot = 0; slot < 2; slot++) {
      const target = links.target(cell, slot);
      if (target === NO_CELL) {
        table.addText(NO_LINK);
        continue;
      }
      addPlace(target);
      table.addShare(links.share(cell, slot));
      table.addText(
        links.isSplit(cell) ? sideText : figure(distanceBetween(landscape, cell, target)),
      );
    }
    table.endRow();
  }
  table.close();
  return csvPath;
}
