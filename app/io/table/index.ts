// The one reader of tables, and the one writer of CSV. All of it is synchronous. See docs/tables.md.
//
//   const kfQuery = { names: ["kf"], chosen: params.kfColumn, parameter: "kfColumn" };
//   const table = openTable(path, { options: params.tableOptions, required: [kfQuery], feedback });
//   const [kf, id] = [table.column(kfQuery), table.find(["id", "sample"])];
//   const data = table.read({ numbers: [kf], texts: [id], copied: table.columns });
//   if (data.numbers(kf)[i] < 0) throw data.refusal(i, kf, "is negative. Correct the cell.");
//
//   const points = openPoints(path, params, { feedback });
//   for (const { x, y, z, data } of points.batches({ z: "needed" })) …
export { looseName, matchingColumns, type Column, type ColumnSearch } from "./columns.ts";
export { readText } from "../text/encoded-text.ts";
export { dateAt, isMonth, parseTime, readTimes } from "./dates.ts";
export { readMatrix, type Matrix } from "./matrix.ts";
export {
  crsBeside,
  findCoordinates,
  openPoints,
  prjBeside,
  type Coordinates,
  type PointOptions,
  type PointTable,
} from "./points.ts";
export { previewTable } from "./preview.ts";
export { likeliestColumn, proposeSheet } from "./propose.ts";
export { listNames, quoted } from "./row.ts";
export { typedColumns } from "./survey.ts";
export {
  openTable,
  type ColumnUse,
  type Table,
  type TableData,
  type TableRequest,
} from "./table.ts";
export { CsvWriter, writeCsv, writeCsvColumns, writeCsvRecords, type CsvColumn } from "./write.ts";
