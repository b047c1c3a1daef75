// The one way to read a vector layer, whatever its format.
import { EXTENSIONS, type Crs, type Extent, type Source } from "../../contract/data.ts";
import { baseName, extensionOf, isTableFile, stem } from "../../common/paths.ts";
import { Refusal } from "../../common/errors.ts";
import { silent, type Feedback } from "../../common/feedback.ts";
import type { Field, GeometryKind, LayerFeature } from "../../contract/geometry.ts";
import {
  KIND_OF_TYPE,
  surveyOf,
  type GeometrySurvey,
  type LayerShape,
} from "../../math/geometry/geometry.ts";
import { declaredCrs } from "../crs/crs.ts";
import { requireFile } from "../system/files.ts";
import { transformerOnto, type Transformer } from "../crs/transform.ts";
import { refuseUnreadFormat } from "../unread-formats.ts";
import { isZip, layersInZip, noLayerInZip, unzipLayer } from "../zipped-layers.ts";
import { findField } from "./fields.ts";
import { openGeoJson } from "./geojson.ts";
import { holdsOnlyTiles, openGeoPackage, openGpx } from "./ogr-reader.ts";
import { openTableLayer } from "./point-table.ts";
import { noSuchLayer, requireFewFields, type LayerReader } from "./reader.ts";
import { repairing } from "./repair.ts";
import { openShapefile } from "./shapefile.ts";

/** A `Source`, or a tool's parameters with `vectorParams` among them, can be passed as it is. */
export type VectorOptions = Omit<Source, "kind" | "path">;

export interface VectorUse {
  /**
   * The CRS of the data that the layer is used with, to which it is transformed. If only one of
   * the two has a CRS, the coordinates stay as they are, with a warning.
   */
  toCrs?: Crs | null;
  feedback?: Feedback;
  /** Has invalid polygons repaired as they are read, and is given the positions of their features. */
  repaired?: Set<number>;
}

/** Features are streamed from the file at each pass. Nothing stays open, so there is nothing to close. */
export class VectorLayer {
  /** The file's name, for messages. */
  readonly name: string;
  readonly layer: string;
  readonly layers: string[];
  readonly fields: Field[];
  /** Those of a table's fields that hold x and y. */
  readonly coordinateFields: string[];
  /** The field of a table that holds its heights or values, if one seems to. */
  readonly valueField?: string;
  /** What the file says of its geometries. A single-part type may hide multi-part ones. */
  readonly declaredShape: LayerShape;
  readonly count: number;
  private surveyed?: GeometrySurvey;

  constructor(
    readonly path: string,
    private readonly reader: LayerReader,
    /** That of the coordinates that `features` gives. */
    readonly crs: Crs | null,
    private readonly transformer?: Transformer,
  ) {
    this.name = baseName(path);
    this.layer = reader.layer;
    this.layers = reader.layers;
    this.fields = reader.fields;
    this.coordinateFields = reader.coordinateFields ?? [];
    this.valueField = reader.valueField;
    this.declaredShape = reader.shape ?? {};
    this.count = reader.count;
  }

  /** All features in order, or those at the given positions. */
  *features(indices?: readonly number[]): Generator<LayerFeature> {
    const absent = indices?.find((i) => !(Number.isInteger(i) && i >= 0 && i < this.count));
    if (absent !== undefined) {
      throw new Refusal(`${this.name} has no feature at position ${absent}: it has ${this.count}.`);
    }
    for (const feature of this.reader.read(indices)) {
      const { geometry } = feature;
      const moved = geometry && this.transformer?.geometry(geometry);
      yield moved ? { ...feature, geometry: moved } : feature;
    }
  }

  /** Refuses a field that does not exist, or that is not `numeric` where it has to be. */
  field(name: string, options?: { numeric?: boolean; parameter?: string }): Field {
    return findField(this, name, options);
  }

  /** The type and extent that the geometries really have, which takes a pass over all of them. */
  survey(): GeometrySurvey {
    return (this.surveyed ??= surveyOf(this.features()));
  }

  /** As the file declares it, or else as surveyed. */
  get shape(): LayerShape {
    return this.declaredShape.type ? this.declaredShape : this.survey().shape;
  }

  get geometry(): GeometryKind | "mixed" | "none" {
    const { type } = this.shape;
    return type ? KIND_OF_TYPE[type] : this.survey().count ? "mixed" : "none";
  }

  /** As the file declares it, or else as surveyed. It may be a little too large. */
  get extent(): Extent | null {
    const { extent } = this.reader;
    if (this.count === 0) return null;
    if (!extent) return this.survey().extent;
    return this.transformer ? this.transformer.extent(extent) : extent;
  }
}

/** For an input that may also be a raster. It goes by the ending, but a GeoPackage or a zip can be either. */
export function isVectorFile(path: string): boolean {
  const extension = extensionOf(path);
  if (extension === "gpkg") return !holdsOnlyTiles(path);
  if (isZip(path)) return layersInZip(path).rasters.length === 0;
  return EXTENSIONS.vector.includes(extension) || isTableFile(path);
}

/** Of several files in a zip, each is one layer. */
async function openZipped(path: string, options: VectorOptions, feedback: Feedback) {
  const { vectors } = layersInZip(path);
  if (vectors.length === 0) throw noLayerInZip(path, "shapefile or other vector layer");
  if (vectors.length === 1) return openReader(unzipLayer(path, vectors[0]), options, feedback);
  const stems = vectors.map(stem);
  const layers = new Set(stems).size === stems.length ? stems : vectors;
  const { layer = layers[0] } = options;
  if (!layers.includes(layer)) throw noSuchLayer(path, layer, layers);
  const file = unzipLayer(path, vectors[layers.indexOf(layer)]);
  const reader = await openReader(file, { ...options, layer: undefined }, feedback);
  if (reader.layers.length > 1) {
    feedback.warn(
      `Of ${baseName(file)} in ${baseName(path)}, only the layer "${reader.layer}" was read. Unpack the zip to choose another.`,
    );
  }
  return { ...reader, layer, layers };
}

async function openReader(
  path: string,
  options: VectorOptions,
  feedback: Feedback,
): Promise<LayerReader> {
  switch (extensionOf(path)) {
    case "gpkg":
      return openGeoPackage(path, options.layer, feedback);
    case "shp":
      return openShapefile(path, options.encoding, feedback);
    case "geojson":
    case "json":
      return openGeoJson(path, feedback);
    case "zip":
      return openZipped(path, options, feedback);
    case "gpx":
      return openGpx(path, options.layer);
    case "pbf":
      return (await import("./osm.ts")).openOsm(path, options.layer, feedback);
    case "kml":
    case "kmz":
      return (await import("./kml.ts")).openKml(path, feedback);
  }
  if (isTableFile(path)) return openTableLayer(path, options, feedback);
  refuseUnreadFormat(path);
  throw new Refusal(
    `${baseName(path)} is not a vector file of a known kind. Choose a GeoPackage, a shapefile (.shp), ` +
      "GeoJSON, KML, KMZ, GPX, an OpenStreetMap extract (.osm.pbf) or a table of points.",
  );
}

export async function openVector(
  path: string,
  options: VectorOptions = {},
  { toCrs, feedback = silent, repaired }: VectorUse = {},
): Promise<VectorLayer> {
  requireFile(path);
  const name = baseName(path);
  const reader = await openReader(path, options, feedback);
  if (options.layer !== undefined && options.layer !== reader.layer) {
    throw noSuchLayer(path, options.layer, reader.layers);
  }
  requireFewFields(name, reader.fields);
  const crs = declaredCrs(reader.crs, options.crs, name, feedback);
  const transformer = toCrs === undefined ? undefined : transformerOnto(crs, toCrs, name, feedback);
  return new VectorLayer(
    path,
    repaired ? repairing(reader, repaired) : reader,
    toCrs ?? crs,
    transformer,
  );
}
