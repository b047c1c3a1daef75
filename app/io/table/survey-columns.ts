// What the exports of total stations and GNSS receivers hold besides plain x, y and z.
import { cellText } from "./cells.ts";
import { looseName, matchingColumns, type Column } from "./columns.ts";
import type { Row } from "./row.ts";
import type { Table } from "./table.ts";

const HEIGHT_NAMES = [
  ...["z", "alt", "altitude", "elevation", "elev", "height"],
  ...["orthometric height", "ortho height", "reduced level"],
  ...["ellipsoidal height", "ellipsoid height"],
];
/** The heights of the equipment, the quality of a fix, point numbers and other coordinates. */
const NO_HEIGHT = new RegExp(
  [
    "antenna|^(ant|rod|pole|prism|target|reflector|inst|instrument)(h|ht|hgt|height)$|^h[ir]$",
    "^[hv]rms$|^[ghpv]dop$|^satellites$",
    "^(f?id|(point|pt)(id|no|number)?)$",
    "^(lat|latitude|lon|longitude|easting|northing)$",
  ].join("|"),
);

const SAMPLED_ROWS = 200;
/** In metres. A "height" beyond it is a coordinate. */
const HIGHEST_GROUND = 9000;

/** A receiver writes all its columns, and leaves empty those that the job does not use. */
export const holdsNumbers = (table: Table, column: Column) =>
  table.mostlyNumbers(column) || table.census(column).numbers > 0;

/** The chosen column, or one with a height's name, or else the first that may hold a value. */
export function findHeights(table: Table, after: number, chosen?: string): Column | undefined {
  const present = HEIGHT_NAMES.filter((name) => matchingColumns(table.columns, name).length > 0);
  const isFilled = (name: string) => holdsNumbers(table, matchingColumns(table.columns, name)[0]);
  const filled = !chosen && present.length > 1 ? present.find(isFilled) : undefined;
  return (
    table.find({ names: filled ? [filled] : HEIGHT_NAMES, chosen, parameter: "zColumn" }) ??
    table.columns.find(
      (column) =>
        column.index > after &&
        !NO_HEIGHT.test(looseName(column.name)) &&
        table.mostlyNumbers(column),
    )
  );
}

/** Whether the first column names or numbers the points, and the coordinates come after it. */
export function startsWithPointIds(table: Table): boolean {
  const [first, ...others] = table.columns.slice(0, 4);
  const isNumeric = (column?: Column) => column !== undefined && table.mostlyNumbers(column);
  if (!isNumeric(others[0]) || !isNumeric(others[1])) return false;
  if (!isNumeric(first)) return true;
  const rows: string[][] = [];
  for (const row of table.rows()) {
    const cells = [first, others[0], others[1]].map(({ index }) => cellText(row.cell(index)));
    if (rows.push(cells) === SAMPLED_ROWS) break;
  }
  const ids = rows.map(([id]) => id);
  // A point may be measured twice, but the x of a lattice repeats far more often.
  const areNumbers = ids.every((id) => /^\d+$/.test(id)) && new Set(ids).size > 0.8 * ids.length;
  if (!areNumbers || rows.length < 2) return false;
  const hasDecimals = (k: number) => rows.some((cells) => /[.,]\d*[1-9]/.test(cells[k]));
  const isTooHigh = rows.every((cells) => Math.abs(parseFloat(cells[2])) > HIGHEST_GROUND);
  return isTooHigh || (isNumeric(others[2]) && hasDecimals(1) && hasDecimals(2));
}

/** Such as `BM1,5000.125,1000.250,99.8`. Sieve sizes and wavelengths in a header look otherwise. */
export const isNamedPoint = (row: Row) =>
  row.width <= 8 && [1, 2].every((index) => /^-?\d{3,}[.,]\d+$/.test(cellText(row.cell(index))));
