// The layers that the tools for reading a run write.
import type {
  Attributes,
  Field,
  FieldType,
  Geometry,
  GeometryType,
} from "../../../contract/geometry.ts";
import { RasterWriter } from "../../../io/raster/index.ts";
import { stripsOf, type Grid } from "../../../math/grid/grid.ts";
import { polygonize } from "../../../math/grid/polygonize.ts";
import { carriedFields, VectorWriter } from "../../../io/vector/index.ts";

const WHOLE_COLUMNS =
  /^(nr|buffer|segment|priority|group|rank|class|selected|jump|.*(cells|col|row|land_use))$/;

/** The fields of these names. Numbers, counts and codes are whole, and amounts are real. */
export function fieldsOf(columns: readonly string[]): Record<string, FieldType> {
  return Object.fromEntries(
    columns.map((name) => [
      name,
      name === "kind" ? "text" : WHOLE_COLUMNS.test(name) ? "integer" : "real",
    ]),
  );
}

/** The cells of label 1, 2 and so on as polygons along their edges; `null` for one with none. */
export function outlinesOf(grid: Grid, labels: Int32Array, count: number): (Geometry | null)[] {
  const values = new Float64Array(labels);
  for (let cell = 0; cell < values.length; cell++) if (labels[cell] === 0) values[cell] = NaN;
  const outlines = new Array<(Geometry & { type: "MultiPolygon" }) | null>(count).fill(null);
  for (const { value, polygons } of polygonize({ ...grid, values })) {
    (outlines[value - 1] ??= { type: "MultiPolygon", coordinates: [] }).coordinates.push(
      ...polygons,
    );
  }
  return outlines;
}

/** The columns of the features that a result's rows stand for. */
export interface KeptColumns<Row> {
  fields: Field[];
  of(row: Row): Attributes | undefined;
}

/** The rows have the columns as keys, beside their geometry. The `kept` ones follow. */
export function writeShapes<Row extends { geometry: Geometry | null }>(
  path: string,
  grid: Grid,
  columns: readonly string[],
  rows: readonly Row[],
  type: GeometryType = "MultiPolygon",
  kept?: KeptColumns<NoInfer<Row>>,
): string {
  const carried = carriedFields(kept?.fields ?? [], columns);
  const own = Object.entries(fieldsOf(columns)).map(([name, type]) => ({ name, type }));
  const layer = new VectorWriter(path, {
    type,
    crs: grid.crs,
    fields: [...own, ...carried.fields],
  });
  for (const row of rows) {
    const { geometry, ...values } = row;
    layer.add(geometry, { ...(values as Attributes), ...carried.valuesOf(kept?.of(row)) });
  }
  layer.close();
  return path;
}

/** A map of source areas, with no-data where there is none. */
export function writeAreaMap(path: string, grid: Grid, labels: Int32Array): string {
  const writer = new RasterWriter(path, grid, { dataType: "int32", noData: 0 });
  for (const strip of stripsOf(grid)) {
    const start = strip.row * grid.columns;
    const values = new Float64Array(labels.subarray(start, start + strip.rows * grid.columns));
    for (let i = 0; i < values.length; i++) if (values[i] === 0) values[i] = NaN;
    writer.write(strip, values);
  }
  writer.close();
  return path;
}
