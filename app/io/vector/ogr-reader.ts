// GeoPackage, shapefile and GPX, read through GDAL.
import type { Crs, Extent } from "../../contract/data.ts";
import { baseName } from "../../common/paths.ts";
import { messageOf, Refusal } from "../../common/errors.ts";
import { silent, type Feedback } from "../../common/feedback.ts";
import type {
  Attributes,
  Feature,
  Field,
  FieldValue,
  LayerFeature,
} from "../../contract/geometry.ts";
import type { LayerShape } from "../../math/geometry/geometry.ts";
import { crsOfText, WGS84 } from "../crs/crs.ts";
import { gdal, openDataset, queryRows, withSettings, type Gdal } from "../gdal.ts";
import { withUniqueNames } from "./fields.ts";
import { longCodeFields, rowsInBatches, storedTexts } from "./geopackage-rows.ts";
import { damaged, noSuchLayer, readerOf, roundedCodes, type LayerReader } from "./reader.ts";
import { fromWkb, WKB_TYPES } from "./wkb.ts";

export interface OgrSource {
  path: string;
  open(): Gdal.Dataset;
  layer?: string;
  /** Found without the layer's `srs`, for the reason given in `crs.ts`. */
  crsOf(dataset: Gdal.Dataset, layer: string): Crs | null;
  /** Turns the text that GDAL gives into the text that was meant. */
  decode?: (text: string) => string;
  /** Records that GDAL counts, but does not give. */
  deleted?: number;
  /** SQL gives its features more quickly, and the values that gdal-async would round. */
  isGeoPackage?: boolean;
  feedback?: Feedback;
}

/** GDAL's flag on a geometry type with heights. */
export const Z_FLAG = 0x80000000;

const plainCode = (layer: Gdal.Layer) => ((layer.geomType >>> 0) % Z_FLAG) % 1000;

function shapeOf(layer: Gdal.Layer): LayerShape {
  const code = layer.geomType >>> 0;
  const hasZ = code >= Z_FLAG || Math.floor(code / 1000) % 2 === 1;
  return { type: WKB_TYPES[plainCode(layer) - 1], hasZ };
}

function extentOf(layer: Gdal.Layer): Extent | undefined {
  try {
    const { minX, minY, maxX, maxY } = layer.getExtent(false);
    return Number.isFinite(minX + minY + maxX + maxY) ? [minX, minY, maxX, maxY] : undefined;
  } catch {
    return undefined;
  }
}

function fieldOf({ name, type }: Gdal.FieldDefn): Field {
  if (type === "integer" || type === "integer64") return { name, type: "integer" };
  if (type === "real" || type === "date") return { name, type };
  return type === "dateTime" ? { name, type: "date", withTime: true } : { name, type: "text" };
}

type Moment = Partial<
  Record<"year" | "month" | "day" | "hour" | "minute" | "second" | "timezone", number>
>;

function isoText(moment: Moment, field: Field): string {
  const pad = (value = 0, digits = 2) => String(value).padStart(digits, "0");
  const date = `${pad(moment.year, 4)}-${pad(moment.month)}-${pad(moment.day)}`;
  const time = `${pad(moment.hour)}:${pad(moment.minute)}:${pad(moment.second)}`;
  if (field.type === "text") return time;
  if (!field.withTime) return date;
  // GDAL counts quarters of an hour from UTC, which is 100. Below 2 the zone is not known.
  const { timezone = 0 } = moment;
  const minutes = Math.abs(timezone - 100) * 15;
  const offset = `${timezone < 100 ? "-" : "+"}${pad(Math.floor(minutes / 60))}:${pad(minutes % 60)}`;
  return `${date}T${time}${timezone < 2 ? "" : minutes ? offset : "Z"}`;
}

function valueOf(value: unknown, field: Field, decode: OgrSource["decode"]): FieldValue {
  if (value === null || value === undefined) return null;
  if (typeof value === "number") return Number.isFinite(value) ? value : null;
  if (typeof value === "string") return decode ? decode(value) : value;
  if (Buffer.isBuffer(value)) return value.toString("hex");
  return Array.isArray(value) ? value.join(", ") : isoText(value as Moment, field);
}

/** Puts back what gdal-async loses of a GeoPackage's values: fractions of seconds, and long codes. */
function restorerOf(dataset: Gdal.Dataset, layer: Gdal.Layer, fields: Field[]) {
  const lossy = fields.flatMap(({ name, type, withTime }, i) => {
    const own = layer.fields.get(i);
    const isLossy = withTime || (own.type === "integer64" && type === "text");
    if (!isLossy || !layer.fidColumn) return [];
    return { name, withTime, textOf: storedTexts(dataset, layer, own.name) };
  });
  return (attributes: Attributes, id: number) => {
    for (const { name, withTime, textOf } of lossy) {
      const value = attributes[name];
      if (value === null) continue;
      const stored = textOf(id);
      const fraction = /:\d\d(\.\d*[1-9]\d*)/.exec(stored ?? "")?.[1] ?? "";
      attributes[name] = withTime ? String(value).replace(/T[\d:]{8}/, `$&${fraction}`) : stored;
    }
  };
}

/** GDAL's own errors are about the file, so they become refusals. */
function refusalOf(error: unknown, path: string): Refusal {
  if (error instanceof Refusal) return error;
  return damaged(path, messageOf(error).replaceAll(path, baseName(path)) || "it is damaged");
}

function chooseLayer(dataset: Gdal.Dataset, { path, layer }: OgrSource) {
  const all = dataset.layers.map((one) => one);
  const layers = all.map((one) => one.name);
  if (all.length === 0) {
    throw new Refusal(`${baseName(path)} holds no vector layer. Choose a file with features.`);
  }
  if (layer !== undefined && !layers.includes(layer)) throw noSuchLayer(path, layer, layers);
  // A table with no geometry, such as the styles that QGIS saves, is not what is meant by "first".
  const first = all.find((one) => one.geomType !== gdal().wkbNone) ?? all[0];
  return { layers, chosen: layer === undefined ? first : all[layers.indexOf(layer)] };
}

function describe(
  source: OgrSource,
): Omit<LayerReader, "read"> & { curved: boolean; longCodes: string[] } {
  const dataset = source.open();
  try {
    const { layers, chosen } = chooseLayer(dataset, source);
    const longCodes = source.isGeoPackage ? longCodeFields(dataset, chosen) : [];
    const fields = chosen.fields
      .map(fieldOf)
      .map((field): Field => (longCodes.includes(field.name) ? { ...field, type: "text" } : field))
      .map((field) => ({ ...field, name: source.decode?.(field.name) ?? field.name }));
    const count = chosen.features.count() - (source.deleted ?? 0);
    if (!(count >= 0)) throw damaged(source.path, "its features cannot be counted");
    return {
      layer: chosen.name,
      layers,
      crs: source.crsOf(dataset, chosen.name),
      fields: withUniqueNames(fields),
      count,
      shape: shapeOf(chosen),
      extent: extentOf(chosen),
      curved: plainCode(chosen) >= 8 && plainCode(chosen) <= 14,
      longCodes,
    };
  } catch (error) {
    throw refusalOf(error, source.path);
  } finally {
    dataset.close();
  }
}

/** A copy of a layer in which arcs are short straight pieces. */
function straightened(source: OgrSource, layer: string): LayerReader {
  const path = "/vsimem/straightened.gpkg";
  const original = source.open();
  try {
    gdal().vectorTranslate(path, original, ["-nlt", "CONVERT_TO_LINEAR", layer]).close();
  } catch (error) {
    throw refusalOf(error, source.path);
  } finally {
    original.close();
  }
  const driver = gdal().drivers.get("GPKG");
  try {
    return inMemory(streamed({ ...source, open: () => driver.open(path, "r") }));
  } finally {
    driver.deleteDataset(path);
  }
}

const inMemory = (reader: LayerReader) => readerOf([...reader.read()], reader);

/** No file stays open: each pass has a handle of its own, so passes may be interleaved. */
function streamed(source: OgrSource, about = describe(source)): LayerReader {
  const { fields, count } = about;
  /** GDAL's ids by position, known after one whole pass. */
  let knownIds: number[] | undefined;
  const unrounded = new Set(
    fields.filter(({ type }) => type === "integer").map(({ name }) => name),
  );

  function convert(feature: Gdal.Feature, restore?: ReturnType<typeof restorerOf>): Feature {
    const attributes: Attributes = {};
    const values = fields.length ? feature.fields.toArray() : [];
    fields.forEach(
      (field, i) => (attributes[field.name] = valueOf(values[i], field, source.decode)),
    );
    restore?.(attributes, feature.fid);
    for (const name of unrounded) {
      if (Number.isSafeInteger(attributes[name] ?? 0)) continue;
      unrounded.delete(name);
      source.feedback?.warn(roundedCodes(source.path, name));
    }
    const wkb = (feature.getGeometry() as Gdal.Geometry | null)?.toWKB("LSB", "ISO");
    feature.destroy();
    return { geometry: wkb ? fromWkb(wkb) : null, attributes };
  }

  function* oneByOne({ features }: Gdal.Layer, take: typeof convert): Generator<[number, Feature]> {
    for (let one = features.first(); one; one = features.next()) yield [one.fid, take(one)];
  }

  function* read(indices?: Iterable<number>): Generator<LayerFeature> {
    const dataset = source.open();
    try {
      const layer = dataset.layers.get(about.layer);
      const restore = source.isGeoPackage ? restorerOf(dataset, layer, fields) : undefined;
      const take = (feature: Gdal.Feature) => convert(feature, restore);
      const byId = (id: number) => take(layer.features.get(id));
      if (!indices || !knownIds) {
        const ids: number[] = [];
        const batched = source.isGeoPackage
          ? rowsInBatches(dataset, layer, about, byId)
          : undefined;
        const rows = batched ?? oneByOne(layer, take);
        for (const [id, { geometry, attributes }] of rows) {
          const index = ids.push(id) - 1;
          if (!indices) yield { index, geometry, attributes };
        }
        if (ids.length < count) {
          throw damaged(source.path, `it ends after ${ids.length} of its ${count} features`);
        }
        knownIds = ids;
      }
      for (const index of indices ?? []) yield { index, ...byId(knownIds[index]) };
    } catch (error) {
      throw refusalOf(error, source.path);
    } finally {
      dataset.close();
    }
  }
  return { ...about, read };
}

export function openOgr(source: OgrSource): LayerReader {
  const about = describe(source);
  for (const name of about.longCodes) {
    source.feedback?.warn(
      `${baseName(source.path)}: the field "${name}" has whole numbers too long to calculate with. It was read as text, which keeps every digit.`,
    );
  }
  if (!about.curved) return streamed(source, about);
  return { ...straightened(source, about.layer), layers: about.layers };
}

function crsInGeoPackage(dataset: Gdal.Dataset, layer: string): Crs | null {
  const row = queryRows(
    dataset,
    "SELECT s.* FROM gpkg_spatial_ref_sys s JOIN gpkg_geometry_columns g USING (srs_id) " +
      `WHERE lower(g.table_name) = lower('${layer.replaceAll("'", "''")}')`,
  )
    .at(0)
    ?.toObject() as Attributes | undefined;
  if (!row) return null;
  const code = `${row.organization}:${row.organization_coordsys_id}`;
  const texts = [code, row.definition_12_063, row.definition];
  return texts.reduce<Crs | null>((crs, text) => crs ?? crsOfText(String(text)), null);
}

export function openGeoPackage(
  path: string,
  layer?: string,
  feedback: Feedback = silent,
): LayerReader {
  const open = () => openDataset(path, ["GPKG"], "a GeoPackage");
  return openOgr({ path, layer, open, crsOf: crsInGeoPackage, isGeoPackage: true, feedback });
}

export function holdsOnlyTiles(path: string): boolean {
  const dataset = openDataset(path, ["GPKG"], "a GeoPackage");
  try {
    return dataset.layers.count() === 0 && dataset.bands.count() > 0;
  } finally {
    dataset.close();
  }
}

/** By default, the first of the waypoints, routes and tracks that the file has. */
export function openGpx(path: string, layer?: string): LayerReader {
  const open = () => openDataset(path, ["GPX"], "a GPX file");
  const load = (name: string) =>
    withSettings({ GPX_ELE_AS_25D: "YES" }, () =>
      inMemory(openOgr({ path, layer: name, open, crsOf: () => WGS84 })),
    );
  let reader = load(layer ?? "waypoints");
  for (const name of layer === undefined ? ["routes", "tracks"] : []) {
    if (reader.count === 0) reader = load(name);
  }
  // GDAL lists every field that the format allows.
  const features = [...reader.read()];
  const fields = reader.fields.filter(({ name }) =>
    features.some(({ attributes }) => attributes[name] !== null),
  );
  return { ...reader, fields };
}
