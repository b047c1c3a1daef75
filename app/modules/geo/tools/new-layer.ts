import { Refusal } from "../../../common/errors.ts";
import { FIELD_TYPES, GEOMETRY_KINDS } from "../../../contract/geometry.ts";
import { p } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { resultCrsInput } from "../../../sdk/inputs/map.ts";
import { uniqueNames, VectorWriter } from "../../../io/vector/index.ts";
import { VECTOR_ENDINGS } from "../saving.ts";

const TYPES = { point: "Point", line: "LineString", polygon: "Polygon" } as const;

export const newLayer = defineTool({
  id: "geo.new-layer",
  title: "New vector layer",
  summary: "Makes an empty layer of points, lines or polygons to draw in.",
  help: 'To fill it, choose "Draw in a copy" in its menu. Choose the coordinate system of the layers that it will be used with. A GeoPackage keeps field names of any length, and a shapefile cuts them to 10 characters.',
  tags: ["create", "empty", "digitise", "draw", "shapefile", "create_shp"],
  params: {
    geometry: p.choice({
      label: "Geometry",
      help: "What the layer will hold.",
      options: GEOMETRY_KINDS,
    }),
    crs: resultCrsInput({
      label: "Coordinate system",
      help: "That of the new layer.",
      needs: { map: "placed" },
      optional: true,
    }),
    fields: p.list(
      p.object(
        {
          name: p.text({ label: "Name", help: "The heading of the column." }),
          type: p.choice({
            label: "Type",
            help: "What it will hold.",
            options: FIELD_TYPES,
            default: "text",
          }),
        },
        { label: "Field" },
      ),
      { label: "Fields", help: "The columns of its attribute table.", default: [] },
    ),
    format: p.choice({
      label: "Format",
      help: "An empty GeoJSON or KML file keeps neither its fields nor its kind of geometry.",
      options: {
        gpkg: "GeoPackage",
        shapefile: "Shapefile",
        geojson: "GeoJSON",
        kml: "KML",
        kmz: "KMZ",
      },
      default: "gpkg",
      advanced: true,
    }),
  },
  values: { crs: { label: "Coordinate system", headline: true }, fields: { label: "Fields" } },
  outputs: { output: { label: "New layer", kind: "vector", show: true } },

  run({ geometry, fields, format, crs = null }, context) {
    const names = fields.map(({ name }) => name);
    const faulty = uniqueNames(names).findIndex((name, i) => name !== names[i] || !name.trim());
    if (faulty >= 0) {
      throw new Refusal(
        `The name of field ${faulty + 1}, "${names[faulty]}", is empty or used twice. Give each field a name of its own.`,
        "fields",
      );
    }
    const name = "The new layer";
    if (crs === null)
      context.warn(`${name} has no CRS. Choose one to have it line up with other layers.`);
    if (format !== "gpkg" && format !== "shapefile") {
      context.warn(
        "An empty file of this format keeps neither its fields nor its kind of geometry. A GeoPackage does.",
      );
    }
    const path = context.output(`${geometry}s.${VECTOR_ENDINGS[format]}`);
    const writer = new VectorWriter(path, { type: TYPES[geometry], crs, fields, name }, context);
    return {
      values: { features: writer.close(), crs: writer.crs, fields: names },
      outputs: { output: path },
    };
  },
});
