// The features of a large GeoPackage table, a thousand to each query. Asking gdal-async for them one
// by one takes several times as long as SQLite needs to read them.
import type { Attributes, Feature, Field, FieldValue, Geometry } from "../../contract/geometry.ts";
import { queryRows, type Gdal } from "../gdal.ts";
import { WkbReader } from "./wkb.ts";

const BATCH = 1000;
/** Each is a column of the query, of which SQLite allows 2,000. */
const MAX_FIELDS = 1000;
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

/** Gives a function from a blob's place among these bytes to its geometry, if that is plain little-endian ISO WKB. */
function blobReader(bytes: Buffer) {
  const reader = new WkbReader(bytes);
  return (at: number, end: number): Geometry | undefined | null => {
    const start = at + 8 + ENVELOPE_BYTES[(bytes[at + 3] >> 1) & 7];
    const isPlain = start + 5 <= end && bytes[start] === 1 && bytes.readUInt32LE(start + 1) < 4000;
    return isPlain ? reader.read(start, end) : undefined;
  };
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
  if (count < BATCH || !fidColumn || !geomColumn || selectors.length > MAX_FIELDS) return undefined;
  const kindOf = `SELECT type FROM sqlite_master WHERE name = '${name.replaceAll("'", "''")}'`;
  if (!selectors.every(Boolean) || firstValue(dataset, kindOf) !== "table") return undefined;

  const [id, shape] = [fidColumn, geomColumn].map(quoted);
  const isSmall = `typeof(${shape}) = 'blob' AND length(${shape}) <= ${MAX_GEOMETRY_BYTES}`;
  const size = `CASE WHEN ${isSmall} THEN length(${shape}) WHEN ${shape} ISNULL THEN 0 END`;
  const columns = [
    `group_concat(CASE WHEN ${isSmall} THEN hex(${shape}) END, '')`,
    ...[id, size, ...selectors].map((selector) => `json_group_array(${selector})`),
  ];
  const query = (condition: string) =>
    `SELECT ${columns.map((column, i) => `${column} AS c${i}`).join()} ` +
    `FROM (SELECT * FROM ${quoted(name)} ${condition} ORDER BY ${id} LIMIT ${BATCH})`;

  type Lists = [ids: number[], sizes: (number | null)[], ...values: FieldValue[][]];
  function attributesOf(values: FieldValue[][], row: number): Attributes {
    const attributes: Attributes = {};
    for (let i = 0; i < fields.length; i++) {
      const value = values[i][row];
      const isReal = fields[i].type === "real" && value !== null;
      attributes[fields[i].name] = isReal ? (Number.isFinite(+value) ? +value : null) : value;
    }
    return attributes;
  }

  return (function* () {
    for (let condition = ""; ;) {
      const [hex, ...lists] = queryRows(dataset, query(condition))[0].toArray() as (
        string | null
      )[];
      const [ids, sizes, ...values] = lists.map((list) => JSON.parse(list!) as unknown) as Lists;
      const geometryAt = blobReader(Buffer.from(hex ?? "", "hex"));
      for (let row = 0, at = 0; row < ids.length; row++) {
        const bytes = sizes[row];
        const geometry = bytes ? geometryAt(at, (at += bytes)) : bytes === 0 ? null : undefined;
        if (geometry === undefined) yield [ids[row], byId(ids[row])];
        else yield [ids[row], { geometry, attributes: attributesOf(values, row) }];
      }
      if (ids.length < BATCH) return;
      const next = `WHERE ${id} > ${ids[BATCH - 1]}`;
      if (next === condition) throw new Error("its features are out of order");
      condition = next;
    }
  })();
}
