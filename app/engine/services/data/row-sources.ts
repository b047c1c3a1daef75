// The rows of each kind of layer, for its table.
import type { Source } from "../../../contract/data.ts";
import type { FieldValue, LayerFeature } from "../../../contract/geometry.ts";
import type { TablePage } from "../../../contract/services/data.ts";
import { openCloud, readColumns, storedPoints } from "../../../io/cloud/index.ts";
import { requireMemory } from "../../../io/system/memory.ts";
import { openTable } from "../../../io/table/index.ts";
import { isNumeric, openVector } from "../../../io/vector/index.ts";

export interface RowSource {
  columns: TablePage["columns"];
  count: number;
  /** The cells of these rows. It has to be quick for the first rows of any file. */
  cells(rows: number[]): FieldValue[][];
  /** A whole column, to sort or filter by. No value is `null` or NaN. */
  column(index: number): ArrayLike<FieldValue>;
}

/** Rows this near the start are read from there, which spares a large file a whole pass. */
const NEAR_START = 5000;
const BYTES_PER_CELL = 24;

const cellsAt = (columns: FieldValue[][], rows: number[]) =>
  rows.map((row) => columns.map((values) => values[row]));

export function tableRows({ path, tableOptions }: Source): RowSource {
  const table = openTable(path, { options: tableOptions, headerOptional: true });
  const data = table.read({ copied: table.columns });
  const copied = table.columns.map((column) => data.copied(column));
  const values = copied.map((column) => column.values);
  return {
    columns: table.columns.map(({ header }, i) => ({
      name: header,
      numeric: copied[i].type !== "text",
    })),
    count: data.length,
    cells: (rows) => cellsAt(values, rows),
    column: (index) => values[index],
  };
}

export async function vectorRows(source: Source): Promise<RowSource> {
  const layer = await openVector(source.path, source);
  const { fields, count } = layer;
  const cellsOf = ({ attributes }: LayerFeature) =>
    fields.map(({ name }) => attributes[name] ?? null);
  let loaded: FieldValue[][] | undefined;

  function load(limit: number): FieldValue[][] {
    const cells = limit * fields.length;
    requireMemory(cells * BYTES_PER_CELL, `The table of ${layer.name}`, "Clip the layer first.");
    const columns = fields.map((): FieldValue[] => []);
    for (const feature of layer.features()) {
      if (feature.index >= limit) break;
      cellsOf(feature).forEach((value, i) => columns[i].push(value));
    }
    return columns;
  }

  return {
    columns: fields.map((field) => ({ name: field.name, numeric: isNumeric(field) })),
    count,
    cells(rows) {
      const end = rows.reduce((most, row) => Math.max(most, row + 1), 0);
      return cellsAt(loaded ?? (end < NEAR_START ? load(end) : (loaded = load(count))), rows);
    },
    column: (index) => (loaded ??= load(count))[index],
  };
}

export async function cloudRows(source: Source): Promise<RowSource> {
  const cloud = await openCloud(source.path, source);
  const names = cloud.attributes.map(({ name }) => name);
  let end = 0;
  const ends = cloud.blocks.map(({ points }) => (end += points));
  return {
    columns: names.map((name) => ({ name, numeric: true })),
    count: storedPoints(cloud),
    cells(rows) {
      const blockOf = rows.map((row) => ends.findIndex((blockEnd) => row < blockEnd));
      const cells: FieldValue[][] = [];
      for (const block of new Set(blockOf)) {
        const [batch] = cloud.batches({ blocks: [block] });
        const columns = names.map((name) => batch.column(name));
        for (const [i, row] of rows.entries()) {
          if (blockOf[i] === block)
            cells[i] = columns.map((all) => all[row - (ends[block - 1] ?? 0)]);
        }
      }
      return cells;
    },
    column: (index) => readColumns(cloud, [names[index]])[names[index]],
  };
}
