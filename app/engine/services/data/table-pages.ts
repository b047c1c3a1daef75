// Pages of a layer's table. The latest tables stay open, each with its latest order.
import path from "node:path";
import { LRUCache } from "lru-cache";
import { Refusal } from "../../../common/errors.ts";
import { baseName, isTableFile } from "../../../common/paths.ts";
import { writeRowRanges } from "../../../common/row-ranges.ts";
import { traitsOf, type Source } from "../../../contract/data.ts";
import type { DataService, RowQuery, TablePage } from "../../../contract/services/data.ts";
import { writeCsv } from "../../../io/table/index.ts";
import { stampOf } from "../../../project/fingerprint.ts";
import { openRowsInput } from "../../../sdk/inputs/rows.ts";
import { quietContext } from "../../../sdk/run.ts";
import { ENGINE_KINDS } from "../layer-kinds.ts";
import { orderRows } from "./row-order.ts";
import type { RowSource } from "./row-sources.ts";
import { replaces, writeBeside } from "../../../project/replace-files.ts";

const MAX_OPEN = 3;
const EXPORTED_AT_ONCE = 50_000;

async function openRows(source: Source): Promise<RowSource> {
  const { rows } = ENGINE_KINDS[source.kind];
  if (!rows) throw new Refusal(`${baseName(source.path)} is a ${source.kind}, which has no table.`);
  return rows(source);
}

interface OpenTable {
  table: RowSource;
  order?: { key: string; rows: Uint32Array | undefined };
}

const open = new LRUCache<string, OpenTable>({ max: MAX_OPEN });

async function select({ source, filter, sort, only }: RowQuery) {
  const name = JSON.stringify([source, await stampOf(source.path)]);
  const entry = open.get(name) ?? { table: await openRows(source) };
  open.set(name, entry);

  const { table } = entry;
  const key = JSON.stringify([filter, sort, only]);
  if (entry.order?.key !== key)
    entry.order = { key, rows: orderRows(table, { filter, sort, only }) };
  const order = entry.order.rows;
  const matching = order?.length ?? table.count;
  return {
    table,
    matching,
    placeOf: (row: number) => order?.indexOf(row) ?? row,
    rowsFrom: (offset: number, limit: number) =>
      Array.from(
        { length: Math.min(limit, matching - offset) },
        (_, i) => order?.[offset + i] ?? offset + i,
      ),
  };
}

export async function tablePage(args: Parameters<DataService["tablePage"]>[0]): Promise<TablePage> {
  const { table, matching, placeOf, rowsFrom } = await select(args);
  const revealed = args.reveal === undefined ? -1 : placeOf(args.reveal);
  const place = Math.max(0, Math.min(revealed < 0 ? args.offset : revealed, matching - 1));
  const offset = place - (place % args.limit);
  const rows = rowsFrom(offset, args.limit);
  return {
    columns: table.columns,
    rows: table.cells(rows).map((cells, i) => ({ row: rows[i], cells })),
    offset,
    matching,
    total: table.count,
  };
}

/** A table's rows that have no position are no features of its layer, but a tool counts them. */
export async function rowRanges(query: RowQuery): Promise<string> {
  const { source } = query;
  const { table, matching, rowsFrom } = await select(query);
  const rows = rowsFrom(0, matching);
  if (!isTableFile(source.path)) return writeRowRanges(rows);
  const input = await openRowsInput(source, {}, { ...quietContext(), afterRun() {} });
  const points = traitsOf(source).features && input.coordinates ? input.geometries() : undefined;
  const shown = [...Array(input.read([]).length).keys()].filter((row) => !points || points[row]);
  if (shown.length === table.count) return writeRowRanges(rows.map((row) => shown[row]));
  throw new Refusal(
    `${input.name} has lines that are not shown here, so its rows cannot be chosen by number. Save these rows as CSV instead.`,
  );
}

export async function exportRows({ to, ...query }: RowQuery & { to: string }): Promise<void> {
  if (replaces(to, query.source.path)) {
    throw new Refusal("That is the layer's own file, which is never changed. Choose another name.");
  }
  const { table, matching, rowsFrom } = await select(query);
  function* rows() {
    for (let offset = 0; offset < matching; offset += EXPORTED_AT_ONCE) {
      yield* table.cells(rowsFrom(offset, EXPORTED_AT_ONCE));
    }
  }
  const headers = table.columns.map(({ name }) => name);
  await writeBeside(to, (staging) =>
    writeCsv(path.join(staging, path.basename(to)), headers, rows()),
  );
}
