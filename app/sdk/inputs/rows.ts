// A layer or a table, for the tools that work on rows. It is read whole, column by column.
import { Refusal } from "../../common/errors.ts";
import { counted } from "../../common/numbers.ts";
import { baseName, isTableFile } from "../../common/paths.ts";
import type { Crs, Source } from "../../contract/data.ts";
import type { Field, Geometry } from "../../contract/geometry.ts";
import { declaredCrs } from "../../io/crs/crs.ts";
import { transformerOnto } from "../../io/crs/transform.ts";
import { crsBeside, findCoordinates, openPoints, openTable } from "../../io/table/index.ts";
import type { Column, Table } from "../../io/table/index.ts";
import { findField, isNumeric, uniqueNames } from "../../io/vector/index.ts";
import { isText, type Cells } from "../../math/cells.ts";
import { positionsOf } from "../../math/geometry/geometry.ts";
import type { KeyColumn } from "../../math/keys.ts";
import { sumOf } from "../../math/statistics/statistics.ts";
import { p } from "../params.ts";
import { opened, resolveUse, sourceOf } from "./input.ts";
import type { InputContext, InputOptions, Placed, Use } from "./input.ts";
import { checkMap } from "./map.ts";
import { requireRowMemory } from "./row-memory.ts";
import { openVectorInput } from "./vector.ts";

export interface RowColumn extends Field {
  cells: Cells;
}

export type Geometries = (Geometry | null)[];

export interface Rows {
  length: number;
  columns: RowColumn[];
  geometries?: Geometries;
}

export interface RowsInput extends Placed {
  isTable: boolean;
  /** For a tool that reads the cells in its own way. Its columns are in the order of `names`. */
  table?: Table;
  /** Those of its columns, in order. */
  names: string[];
  /** The columns of a table that hold x and y, if it has points. */
  coordinates?: string[];
  /** A column's own spelling. Refuses one that it does not have. */
  find(name: string, parameter: string): string;
  /** All columns, or the named ones, without geometry. */
  read(names?: readonly string[]): Rows;
  /** Valid, and on the map of the input that it is used with. Refuses a table with no coordinates. */
  geometries(): Geometries;
  keys(names: readonly string[]): KeyColumn[];
  /** For a preview, which sees only the first rows of a long file. */
  previewTitle(): string;
}

const PREVIEWED_ROWS = 5000;
/** No file states its number of vertices, so the memory is judged again after so many. */
const VERTICES_BETWEEN_CHECKS = 2 ** 16;

type Reader = Omit<RowsInput, "find" | "name" | "previewTitle">;

async function layerReader(
  source: Source,
  use: Use,
  most: number,
  context: InputContext,
): Promise<Reader> {
  const layer = await openVectorInput(source, { map: use.map, parameter: use.parameter }, context);
  let whole: Required<Rows> | undefined;

  function readWhole(): Required<Rows> {
    const count = Math.min(layer.count, most);
    const numbers = count * layer.fields.filter(isNumeric).length;
    const counts = { numbers, texts: count * layer.fields.length - numbers, geometries: count };
    const requireRoom = (vertices: number) =>
      requireRowMemory({ ...counts, vertices }, `Reading ${layer.name}`);
    requireRoom(0);
    const columns = layer.fields.map((field): RowColumn => {
      return {
        ...field,
        cells: isNumeric(field) ? new Float64Array(count) : [],
      };
    });
    const geometries: Geometries = [];
    let [vertices, checked] = [0, 0];
    for (const { geometry, attributes } of layer.features()) {
      vertices += positionsOf(geometry).length;
      if (vertices > checked + VERTICES_BETWEEN_CHECKS) requireRoom((checked = vertices));
      for (const { name, cells } of columns) {
        const value = attributes[name] ?? null;
        if (isText(cells)) cells.push(value === null ? null : String(value).normalize() || null);
        else cells[geometries.length] = Number.isFinite(value) ? (value as number) : NaN;
      }
      if (geometries.push(geometry) === most) break;
    }
    return { length: geometries.length, columns, geometries };
  }

  const names = layer.fields.map(({ name }) => name);
  function read(wanted: readonly string[] = names): Rows {
    const { length, columns } = (whole ??= readWhole());
    return { length, columns: wanted.map((name) => columns[names.indexOf(name)]) };
  }
  return {
    isTable: false,
    crs: layer.crs,
    names,
    read,
    geometries: () => (whole ??= readWhole()).geometries,
    keys: (wanted) =>
      read(wanted).columns.map((column) => ({ values: column.cells, numeric: isNumeric(column) })),
  };
}

function tableReader(source: Source, use: Use, most: number, context: InputContext): Reader {
  const { path, encoding, xColumn, yColumn, zColumn } = source;
  const name = baseName(path);
  const tableOptions = { ...(encoding && { encoding }), ...source.tableOptions };
  const table =
    xColumn && yColumn
      ? openPoints(path, { ...source, tableOptions }, { feedback: context }).table
      : openTable(path, { options: tableOptions, feedback: context });
  const crs: Crs | null = declaredCrs(crsBeside(path), source.crs, name, context);
  const names = uniqueNames(table.columns.map(({ header }) => header));
  const columnsOf = (wanted: readonly string[]) =>
    wanted.map((each) => table.columns[names.indexOf(each)]);
  const place = findCoordinates(table, source);

  const filledCells = (columns: Column[]) =>
    sumOf(columns.map((column) => Math.min(table.census(column).filled, most)));

  function read(wanted: readonly string[] = names): Rows {
    const copied = columnsOf(wanted);
    const texts = filledCells(copied.filter((column) => table.typeOf(column) === "text"));
    requireRowMemory({ texts, numbers: filledCells(copied) - texts }, `Reading ${name}`);
    const [data] = table.batches({ copied }, most);
    const columns = copied.map((column, i): RowColumn => {
      const type = table.typeOf(column);
      const cells =
        type === "text" ? data.texts(column).map((text) => text || null) : data.numbers(column);
      return { name: wanted[i], type, cells };
    });
    return { length: data.length, columns };
  }

  function geometries(): Geometries {
    if (!place) {
      throw new Refusal(
        `${name} has no coordinates, and this needs places. Choose its easting and northing columns, or use a layer.`,
        use.parameter,
      );
    }
    // A table without a CRS is taken to be in that of the input that it is used with.
    checkMap({ name, crs: crs ?? use.with?.crs ?? null }, use, context);
    requireRowMemory({ geometries: filledCells([place.x]) }, `Reading ${name}`);
    const height = zColumn ? table.column({ names: [], chosen: zColumn }) : undefined;
    const [data] = table.batches({ numbers: [place.x, place.y, height] }, most);
    const [x, y, z] = [
      data.numbers(place.x),
      data.numbers(place.y),
      height && data.numbers(height),
    ];
    return Array.from(x, (_, i) => {
      if (Number.isNaN(x[i] + y[i])) return null;
      const coordinates = z && !Number.isNaN(z[i]) ? [x[i], y[i], z[i]] : [x[i], y[i]];
      return { type: "Point", coordinates };
    });
  }

  function keys(wanted: readonly string[]): KeyColumn[] {
    const columns = columnsOf(wanted);
    const cells = filledCells(columns);
    requireRowMemory({ texts: cells, numbers: cells }, `Reading ${name}`);
    const [data] = table.batches({ texts: columns, copied: columns }, most);
    return columns.map((column) => {
      if (table.typeOf(column) === "text") return { values: data.texts(column) };
      const numbers = data.numbers(column);
      const values = data
        .texts(column)
        .map((text, row) => (Number.isNaN(numbers[row]) ? null : text));
      return { values, numbers };
    });
  }

  const coordinates =
    place && [place.x, place.y].map((column) => names[table.columns.indexOf(column)]);
  return { isTable: true, table, crs, names, coordinates, read, geometries, keys };
}

/** Nothing is said of a table's CRS, and nothing is transformed, until the geometries are asked for. */
export async function openRowsInput(
  source: Source,
  use: Use,
  context: InputContext,
  most = Infinity,
): Promise<RowsInput> {
  const name = baseName(source.path);
  const reader = isTableFile(source.path)
    ? tableReader(source, use, most, context)
    : await layerReader(source, use, most, context);
  const fields = reader.names.map((each): Field => ({ name: each, type: "text" }));
  let placed: Geometries | undefined;

  function place(): Geometries {
    const own = reader.geometries();
    const transformer = use.with && transformerOnto(reader.crs, use.with.crs, name, context);
    return transformer ? own.map((geometry) => geometry && transformer.geometry(geometry)) : own;
  }
  return {
    ...reader,
    name,
    find: (column, parameter) => findField({ name, fields }, column, { parameter }).name,
    geometries: () => (placed ??= place()),
    previewTitle: () =>
      reader.read([]).length < most ? "Preview" : `Preview from the first ${counted(most, "row")}`,
  };
}

export const rowsInput = <const O extends InputOptions>(options: O) =>
  opened(p.path(["vector", "table"], options), async (path, scope) => {
    const source = sourceOf(isTableFile(path) ? "table" : "vector", path, options, scope);
    const most = scope.context.forDialog ? PREVIEWED_ROWS : Infinity;
    return openRowsInput(source, await resolveUse(options.needs, scope), scope.context, most);
  });
