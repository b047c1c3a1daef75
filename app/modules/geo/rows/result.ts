// What the tools that give rows write and report.
import { stem } from "../../../common/paths.ts";
import { step } from "../../../common/feedback.ts";
import type { Attributes } from "../../../contract/geometry.ts";
import type { ValueSpec } from "../../../contract/tool.ts";
import { Ruler } from "../../../io/crs/measure.ts";
import { writePrj } from "../../../io/crs/prj.ts";
import { writeCsvColumns } from "../../../io/table/index.ts";
import { VectorWriter } from "../../../io/vector/index.ts";
import { GeometrySurvey, linesOf, polygonsOf } from "../../../math/geometry/geometry.ts";
import type { Rows, RowsInput } from "../../../sdk/inputs/rows.ts";
import { p } from "../../../sdk/params.ts";
import type { ToolContext, ToolResult } from "../../../sdk/tool.ts";
import { VECTOR_ENDINGS } from "../saving.ts";

export type RowFormat = keyof typeof VECTOR_ENDINGS;

export const rowFormatParam = p.choice({
  label: "Format",
  help: "By default GeoPackage for a layer, and CSV for a table.",
  options: {
    gpkg: "GeoPackage",
    shapefile: "Shapefile",
    geojson: "GeoJSON",
    kml: "KML for Google Earth",
    kmz: "KMZ for Google Earth",
    csv: "CSV table",
  } satisfies Record<RowFormat, string>,
  optional: true,
  advanced: true,
});

export const ROW_VALUES = {
  features: { label: "Features or rows", headline: true },
  area: { label: "Area of all polygons", omitZero: true },
  length: { label: "Length of all lines", omitZero: true },
  crs: { label: "Coordinate system" },
} satisfies Record<string, ValueSpec>;

/** A table stays a table, unless a format with geometry is asked for. */
export const keepsGeometry = (input: RowsInput, format: RowFormat = "csv") =>
  !input.isTable || format !== "csv";

/** All of an input, with the geometries that its result will need. */
export const readRows = (
  input: RowsInput,
  format?: RowFormat,
  names?: readonly string[],
): Rows => ({
  ...input.read(names),
  geometries: keepsGeometry(input, format) ? input.geometries() : undefined,
});

function writeLayer(path: string, rows: Required<Rows>, input: Origin, context: ToolContext) {
  const survey = new GeometrySurvey();
  for (const geometry of rows.geometries) survey.add(geometry);
  const schema = { ...survey.shape, crs: input.crs, fields: rows.columns, name: input.name };
  const writer = new VectorWriter(path, schema, context);
  const feedback = step(context, 0.7, 1, "Writing");
  const attributes: Attributes = {};
  rows.geometries.forEach((geometry, row) => {
    for (const { name, cells } of rows.columns) attributes[name] = cells[row];
    writer.add(geometry, attributes);
    feedback.progress(row / rows.length);
  });
  writer.close();
  return writer.crs;
}

type Origin = Pick<RowsInput, "name" | "crs" | "coordinates">;

/**
 * Writes the output `output`. Rows without geometries become CSV.
 * @param done goes into the output's name, such as "selected"
 */
export function saveRows(
  rows: Rows,
  input: Origin,
  { format = "gpkg", done }: { format?: RowFormat; done: string },
  context: ToolContext,
) {
  const { geometries, columns, length: features } = rows;
  const ending = geometries ? VECTOR_ENDINGS[format] : "csv";
  const path = context.output(`${stem(input.name)}-${done}.${ending}`);
  let { crs } = input;
  if (geometries) crs = writeLayer(path, { ...rows, geometries }, input, context);
  else {
    writeCsvColumns(
      path,
      columns.map(({ name, cells }) => [name, cells]),
    );
    writePrj(path, crs);
  }
  if (features === 0) {
    context.warn(
      `The result is empty: nothing is left of ${input.name}. Check the settings, and that the layers overlap.`,
    );
  }

  const ruler = new Ruler(input.crs);
  let [length, area] = [0, 0];
  for (const geometry of geometries ?? []) {
    for (const line of linesOf(geometry)) length += ruler.length(line);
    for (const rings of polygonsOf(geometry)) area += ruler.area(rings);
  }
  const hasPoints = input.coordinates?.every((each) => columns.some(({ name }) => name === each));
  const kind = ending !== "csv" || (hasPoints && crs !== null) ? "vector" : "table";
  return {
    values: { features, crs, area, length },
    units: { length: ruler.lengthUnit, area: ruler.areaUnit },
    outputs: { output: { path, label: `${stem(input.name)}, ${done}`, kind, show: features > 0 } },
  } satisfies ToolResult;
}
