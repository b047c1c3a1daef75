// GeoPackage, written through GDAL.
import { stem } from "../../common/paths.ts";
import type { Geometry } from "../../contract/geometry.ts";
import { KIND_OF_TYPE, partsOfKind } from "../../math/geometry/geometry.ts";
import { spatialReference } from "../crs/crs.ts";
import { gdal, type Gdal } from "../gdal.ts";
import { uniqueNames } from "./fields.ts";
import { Z_FLAG } from "./ogr-reader.ts";
import type { LayerSchema, OpenSink, Sink } from "./sink.ts";
import { toWkb, WKB_TYPES } from "./wkb.ts";

/** GDAL gives the next id to a feature that has this one. */
const NO_ID = -1;

function createLayer(
  dataset: Gdal.Dataset,
  name: string,
  reference: Gdal.SpatialReference | null,
  { type, hasZ, fields, withoutGeometry }: LayerSchema,
  options: string[],
): Gdal.Layer {
  const code = withoutGeometry ? gdal().wkbNone : type ? WKB_TYPES.indexOf(type) + 1 : 0;
  const layer = dataset.layers.create(name, reference, hasZ ? code | Z_FLAG : code, options);
  for (const { name, type, withTime } of fields) {
    const date = withTime ? "dateTime" : "date";
    const ogrType = { text: "string", integer: "integer64", real: "real", date }[type];
    layer.fields.add(new (gdal().FieldDefn)(name, ogrType));
  }
  return layer;
}

function adderFor(layer: Gdal.Layer, schema: LayerSchema): Sink["add"] {
  const { type, hasZ = false, withoutGeometry } = schema;
  const { Feature, Geometry, Point } = gdal();
  const multiKind = type?.startsWith("Multi") ? KIND_OF_TYPE[type] : "mixed";
  const asDeclared = (geometry: Geometry) =>
    multiKind === "mixed"
      ? geometry
      : (partsOfKind({ type: "GeometryCollection", geometries: [geometry] }, multiKind) ??
        geometry);
  // Making one of GDAL's objects costs as much as storing it, so one feature and point serve for all.
  const point = hasZ ? new Point(0, 0, 0) : new Point(0, 0);
  function converted(geometry: Geometry): Gdal.Geometry {
    if (geometry.type !== "Point") return Geometry.fromWKB(toWkb(geometry, hasZ));
    point.x = geometry.coordinates[0];
    point.y = geometry.coordinates[1];
    if (hasZ) point.z = geometry.coordinates[2] ?? 0;
    return point;
  }
  const feature = new Feature(layer);
  const { fields } = feature;
  const { features } = layer;
  return (geometry, values) => {
    feature.fid = NO_ID;
    if (!withoutGeometry) feature.setGeometry(geometry && converted(asDeclared(geometry)));
    if (values.length) fields.set(values);
    features.add(feature);
  };
}

function execute(dataset: Gdal.Dataset, statement: string): void {
  try {
    dataset.executeSQL(statement);
  } catch (error) {
    // gdal-async throws an empty error for a statement that succeeds and returns no rows.
    if ((error as Error).message) throw error;
  }
}

export const geoPackageSink: OpenSink = (path, schema) => {
  // From 3.11, GDAL would write version 1.4, which older QGIS warns of.
  const dataset = gdal().drivers.get("GPKG").create(path, 0, 0, 0, undefined, ["VERSION=1.2"]);
  const [id, geometry] = uniqueNames(
    ["fid", "geom"],
    schema.fields.map(({ name }) => name),
  );
  // With no CRS at all, GDAL 3.6 would declare that the coordinates are degrees.
  const reference = spatialReference(schema.crs ?? 'LOCAL_CS["Undefined Cartesian SRS"]');
  const name = stem(path).replace(/^(?=gpkg|sqlite_|[^\p{L}\d])/iu, "layer_");
  const layer = createLayer(dataset, name, reference, schema, [
    // Before GDAL 3.8, the index takes longer than all the rest. Thalweg itself does not use it.
    `SPATIAL_INDEX=${/^3\.[0-7]\./.test(gdal().version) ? "NO" : "YES"}`,
    `FID=${id}`,
    `GEOMETRY_NAME=${geometry}`,
  ]);
  execute(dataset, "BEGIN");
  return {
    add: adderFor(layer, schema),
    close() {
      execute(dataset, "COMMIT");
      dataset.close();
    },
  };
};
