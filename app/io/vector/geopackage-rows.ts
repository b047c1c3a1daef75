// The features of a large GeoPackage table, a thousand to each query. Asking gdal-async for them one
// by one takes several times as long as SQLite needs to read them.
import type { Attributes, Feature, Field, Geometry } from "../../contract/geometry.ts";
import { queryRows, type Gdal } from "../gdal.ts";
import { fromWkb } from "./wkb.ts";

const BATCH = 1000;
/** A larger geometry is left to GDAL, which bounds the text of a batch. */
const MAX_GEOMETRY_BYTES = 2 ** 16;
/** The bytes of the box before a geometry, by the code in its flags (OGC 12-128, clause 2.1.3). */
const ENVELOPE_BYTES = [0, 32, 48, 48, 64];

const quoted = (name: string) => `"${name.replaceAll('"', '""')}"`;

const SELECTORS: Record<string, (column: string) => string> = {
  string: (column) => `CAST(${column} AS TEXT)`,
  integer: (column) => `CAST(${column} AS INTEGER)`,
  integer64: (column) => `CAST(${column} AS INTEGER)`,
  // As a number in JSON it would keep only 15 digits.
  real: (column) => `CASE WHEN ${column} NOTNULL THEN printf('%!.18e', ${column}) END`,
};

function firstValue(dataset: Gdal.Dataset, statement: string): unknown {
  return queryRows(dataset, statement).at(0)?.get(0);
}

/** The names of the fields that hold a whole number beyond 2⁵³, which a double would round. */
export function longCodeFields(dataset: Gdal.Dataset, layer: Gdal.Layer): string[] {
  const wide = layer.fields.map((field) => field).filter(({ type }) => type === "integer64");
  if (wide.length === 0 || !layer.fidColumn) return [];
  const [least, most] = [Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER];
  const tests = wide.map(({ name }) => {
    const column = quoted(name);
    return `max(${column} NOT BETWEEN ${least} AND ${most} AND typeof(${column}) = 'integer')`;
  });
  const [found] = queryRows(dataset, `SELECT ${tests.join()} FROM ${quoted(layer.name)}`);
  return wide.filter((_, i) => Number(found.get(i)) === 1).map(({ name }) => name);
}

/** Gives a field's value as it is stored, by a feature's id. It reads a batch ahead. */
export function storedTexts(dataset: Gdal.Dataset, layer: Gdal.Layer, field: string) {
  const [table, id, column] = [layer.name, layer.fidColumn, field].map(quoted);
  let batch = new Map<number, string | null>();
  return (wanted: number): string | null => {
    if (!batch.has(wanted)) {
      const query =
        `SELECT json_group_array(json_array(${id}, CAST(${column} AS TEXT))) FROM ` +
        `(SELECT ${id}, ${column} FROM ${table} WHERE ${id} >= ${wanted} ORDER BY ${id} LIMIT ${BATCH})`;
      batch = new Map(
        JSON.parse(firstValue(dataset, query) as string) as [number, string | null][],
      );
    }
    return batch.get(wanted) ?? null;
  };
}

/** Undefined unless it is plain little-endian ISO WKB. */
function geometryOf(hex: string): Geometry | null | undefined {
  if (hex === "") return null;
  const blob = Buffer.from(hex, "hex");
  const start = 8 + ENVELOPE_BYTES[(blob[3] >> 1) & 7];
  const isPlain = start + 5 <= blob.length && blob[start] === 1;
  return isPlain && blob.readUInt32LE(start + 1) < 4000 ? fromWkb(blob.subarray(start)) : undefined;
}

/**
 * Each feature with its id, or undefined for a layer that is small, a view, or has dates or blobs.
 * @param byId reads a feature through GDAL
 */
export function rowsInBatches(
  dataset: Gdal.Dataset,
  layer: Gdal.Layer,
  { fields, count }: { fields: Field[]; count: number },
  byId: (id: number) => Feature,
): Iterable<[id: number, feature: Feature]> | undefined {
  const { name, fidColumn, geomColumn } = layer;
  const selectors = layer.fields
    .map((field) => field)
    .map(({ name, type }, i) => {
      const isLongCode = type === "integer64" && fields[i].type === "text";
      return SELECTORS[isLongCode ? "string" : type]?.(quoted(name));
    });
  // SQLite's functions take up to 127 arguments.
  if (count < BATCH || !fidColumn || !geomColumn || selectors.length > 120) return undefined;
  const kindOf = `SELECT type FROM sqlite_master WHERE name = '${name.replaceAll("'", "''")}'`;
  if (!selectors.every(Boolean) || firstValue(dataset, kindOf) !== "table") return undefined;

  const [id, shape] = [fidColumn, geomColumn].map(quoted);
  const hex = `CASE WHEN length(${shape}) > ${MAX_GEOMETRY_BYTES} THEN NULL ELSE hex(${shape}) END`;
  const query = (condition: string) =>
    `SELECT json_group_array(json_array(${[id, hex, ...selectors].join()})) ` +
    `FROM (SELECT * FROM ${quoted(name)} ${condition} ORDER BY ${id} LIMIT ${BATCH})`;

  type Row = [id: number, hex: string | null, ...values: (string | number | null)[]];
  function featureOf(row: Row): Feature {
    const geometry = row[1] === null ? undefined : geometryOf(row[1]);
    if (geometry === undefined) return byId(row[0]);
    const attributes: Attributes = {};
    for (let i = 0; i < fields.length; i++) {
      const value = row[i + 2];
      const isReal = fields[i].type === "real" && value !== null;
      attributes[fields[i].name] = isReal ? (Number.isFinite(+value) ? +value : null) : value;
    }
    return { geometry, attributes };
  }

  return (function* () {
    for (let condition = ""; ;) {
      const rows = JSON.parse(firstValue(dataset, query(condition)) as string) as Row[];
      for (const row of rows) yield [row[0], featureOf(row)];
      if (rows.length < BATCH) return;
      const next = `WHERE ${id} > ${rows[BATCH - 1][0]}`;
      if (next === condition) throw new Error("its features are out of order");
      condition = next;
    }
  })();
}
