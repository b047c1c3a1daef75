// The one way to write a vector layer. The file's ending chooses the format.
import type { Crs, Extent } from "../../contract/data.ts";
import { extensionOf } from "../../common/paths.ts";
import { silent, type Feedback } from "../../common/feedback.ts";
import type { Attributes, Feature, Field, Geometry } from "../../contract/geometry.ts";
import { emptyExtent, extendExtent, surveyOf } from "../../math/geometry/geometry.ts";
import { WGS84 } from "../crs/crs.ts";
import { requireCrs, Transformer } from "../crs/transform.ts";
import { writeCsvRecords } from "../table/write.ts";
import { withUniqueNames } from "./fields.ts";
import { geoPackageSink } from "./ogr-writer.ts";
import { requireFewFields } from "./reader.ts";
import { shapefileSink } from "./shapefile-writer.ts";
import type { LayerSchema, OpenSink, Sink } from "./sink.ts";
import { csvSink, geoJsonSink, kmlSink, kmzSink } from "./text-writers.ts";

const SINKS: Record<string, { open: OpenSink; inDegrees?: boolean }> = {
  gpkg: { open: geoPackageSink },
  shp: { open: shapefileSink },
  csv: { open: csvSink },
  geojson: { open: geoJsonSink, inDegrees: true },
  kml: { open: kmlSink, inDegrees: true },
  kmz: { open: kmzSink, inDegrees: true },
};

/**
 * Writes features one by one; a GeoPackage in one transaction. With a multi-part `type`, single
 * geometries are stored as multi-part ones. Heights are kept only with `hasZ`.
 */
export class VectorWriter {
  /** That of the file: GeoJSON and KML are transformed to EPSG:4326. */
  readonly crs: Crs | null;
  private readonly sink: Sink;
  private readonly transformer?: Transformer;
  private readonly bounds = emptyExtent();
  private count = 0;

  constructor(
    readonly path: string,
    private readonly schema: LayerSchema,
    feedback: Feedback = silent,
  ) {
    const { open, inDegrees } = SINKS[extensionOf(path)];
    this.crs = inDegrees ? WGS84 : schema.crs;
    const { name = "The layer" } = schema;
    if (inDegrees)
      this.transformer = new Transformer(requireCrs(schema.crs, name), WGS84, name, feedback);
    requireFewFields("The result", schema.fields);
    const fields = withUniqueNames(schema.fields);
    this.sink = open(path, { ...schema, fields, crs: this.crs }, feedback);
  }

  /** An attribute that is absent, NaN or infinite is written as no value. */
  add(geometry: Geometry | null, attributes: Partial<Attributes> = {}): void {
    const values = this.schema.fields.map(({ name }) => {
      const value = attributes[name];
      return typeof value === "string" || Number.isFinite(value) ? value! : null;
    });
    const written = geometry && (this.transformer?.geometry(geometry) ?? geometry);
    this.sink.add(written, values);
    extendExtent(this.bounds, written);
    this.count++;
  }

  /** Of what has been written, in the file's CRS. */
  get extent(): Extent | null {
    return this.bounds[0] <= this.bounds[2] ? this.bounds : null;
  }

  /** Gives the number of features. */
  close(): number {
    this.sink.close();
    return this.count;
  }
}

/** Writes features that are all at hand. Their type is found from them; `type` is for when there are none. */
export function writeVector(
  path: string,
  schema: LayerSchema,
  features: readonly Feature[],
  feedback?: Feedback,
): string {
  const survey = surveyOf(features);
  const writer = new VectorWriter(
    path,
    { ...schema, ...(survey.count ? survey.shape : {}) },
    feedback,
  );
  for (const { geometry, attributes } of features) writer.add(geometry, attributes);
  writer.close();
  return path;
}

/** The features' attributes alone, as a CSV table. */
export function writeAttributeTable(
  path: string,
  fields: readonly Field[],
  features: readonly Feature[],
): string {
  const headers = fields.map(({ name }) => name);
  const records = features.map(({ attributes }) => attributes);
  return writeCsvRecords(path, headers, records);
}
