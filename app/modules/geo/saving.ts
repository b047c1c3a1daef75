// Saving a whole raster or vector in the format that was asked for.
import { VECTOR_FILLS, vectorParams } from "../../sdk/common-params.ts";
import type { Crs } from "../../contract/data.ts";
import { stem } from "../../common/paths.ts";
import { Refusal } from "../../common/errors.ts";
import { step, type Feedback } from "../../common/feedback.ts";
import type { Geometry } from "../../contract/geometry.ts";
import { p } from "../../sdk/params.ts";
import type { Output } from "../../contract/result.ts";
import type { ToolContext, ToolResult } from "../../sdk/tool.ts";
import {
  writeAsciiGrid,
  writeCellTable,
  writePicture,
  type PictureOptions,
} from "../../io/raster/export.ts";
import { RasterFile, summariseCells, type RasterValues } from "../../io/raster/index.ts";
import { VectorWriter, type VectorLayer } from "../../io/vector/index.ts";
import { GeometrySurvey } from "../../math/geometry/geometry.ts";
import { extentOf } from "../../math/grid/grid.ts";
import { GrowingHistogram } from "../../math/statistics/growing-histogram.ts";
import { RASTER_VALUES, rasterResult } from "./raster-result.ts";
import { warnIfUnitIsLost } from "./carried-heights.ts";

const RASTER_ENDINGS = {
  geotiff: "tif",
  ascii: "asc",
  png: "png",
  jpeg: "jpg",
  tiff: "tif",
  csv: "csv",
};
export const VECTOR_ENDINGS = {
  gpkg: "gpkg",
  shapefile: "shp",
  geojson: "geojson",
  kml: "kml",
  kmz: "kmz",
  csv: "csv",
};
type Format = keyof typeof RASTER_ENDINGS | keyof typeof VECTOR_ENDINGS;

export const formatParam = p.choice({
  label: "Format",
  help: "By default GeoTIFF for a raster, and GeoPackage for a vector layer.",
  options: {
    geotiff: "GeoTIFF (raster)",
    ascii: "ESRI ASCII grid (raster)",
    png: "PNG picture (raster)",
    jpeg: "JPEG picture (raster)",
    tiff: "TIFF picture (raster)",
    gpkg: "GeoPackage (vector)",
    shapefile: "Shapefile (vector)",
    geojson: "GeoJSON (vector)",
    kml: "KML for Google Earth (vector)",
    kmz: "KMZ for Google Earth (vector)",
    csv: "CSV table (either)",
  } satisfies Record<Format, string>,
  optional: true,
  advanced: true,
});

/** What the tools that copy or describe a whole layer declare alike. */
export const LAYER_FIELD = {
  label: "Layer",
  help: "A raster, a vector layer or a table of points.",
  needs: { map: "placed" },
  fills: VECTOR_FILLS,
  asStored: true,
  keepLayout: true,
} as const;
export const inputOptionParams = vectorParams("input");
const { crs: _crs, ...withoutCrs } = inputOptionParams;
/** For a tool that declares `crs` in its own words. */
export const inputReadingParams = withoutCrs;

/** Whichever of these a run has are shown. */
export const SAVED_VALUES = {
  crs: { label: "Coordinate system" },
  features: { label: "Features", headline: true },
  ...RASTER_VALUES,
  extent: { label: "Extent (west, south, east, north)" },
};

function endingOf(
  format: Format,
  endings: Record<string, string>,
  name: string,
  kind: string,
): string {
  if (format in endings) return endings[format];
  throw new Refusal(
    `${name} is a ${kind}, which cannot be saved in the format "${format}". Choose one of: ${Object.keys(endings).join(", ")}.`,
    "format",
  );
}

export interface Saving {
  format?: Format;
  /** What was done, as in "shifted". It goes into the output's name. */
  done?: string;
}

function outputFor(
  name: string,
  ending: string,
  kind: Output["kind"],
  done: string | undefined,
  context: ToolContext,
) {
  const path = context.output(`${[stem(name), done].filter(Boolean).join("-")}.${ending}`);
  return ending === "csv"
    ? {
        path,
        label: [stem(name), done].filter(Boolean).join(", "),
        kind: "table" as const,
        show: false,
      }
    : { path, label: [stem(name), done].filter(Boolean).join(", "), kind };
}

export interface RasterSaving extends Saving, PictureOptions {
  noData?: number;
  decimals?: number;
}

/**
 * @param writeGeoTiff makes the result, and may fill the histogram. Without it, the file is
 *   exported as it is, which needs another format than GeoTIFF.
 */
export function saveRaster(
  file: RasterFile,
  { format = "geotiff", done, ...options }: RasterSaving,
  context: ToolContext,
  writeGeoTiff?: (path: string, histogram: GrowingHistogram) => RasterValues,
): ToolResult {
  const ending = endingOf(format, RASTER_ENDINGS, file.name, "raster");
  const output = outputFor(file.name, ending, "raster", done, context);
  const isFinal = format === "geotiff";
  const tiff = isFinal ? output.path : context.scratch(`${stem(file.name)}.tif`);
  const histogram = new GrowingHistogram();
  const written = writeGeoTiff?.(tiff, histogram);
  using made = written && new RasterFile(tiff, { keepLayout: isFinal });
  const source = made ?? file;
  const band = source.band(options.band);
  const values = written ?? summariseCells(band);

  const feedback = step(context, written ? 0.8 : 0.2, 1, "Writing");
  if (format === "ascii") writeAsciiGrid(output.path, band, options, feedback);
  else if (format === "csv") writeCellTable(output.path, band, feedback);
  else if (!isFinal)
    writePicture(output.path, context.scratch("painted/picture.tif"), source, options, feedback);
  if (
    source.bands > 1 &&
    !isFinal &&
    (!source.isColour || format === "ascii" || format === "csv")
  ) {
    context.warn(
      `Only band ${options.band ?? 1} of the ${source.bands} in ${file.name} was saved. A GeoTIFF keeps them all.`,
    );
  }

  const { crs, transform } = source.grid;
  if (format === "ascii" || format === "csv") {
    const data = { name: file.name, crs, unit: band.unit };
    warnIfUnitIsLost(data, crs, "A GeoTIFF keeps the unit.", context);
  }
  const shown =
    isFinal && !source.isColour
      ? rasterResult(tiff, values, { ...output, unit: band.unit, histogram })
      : {};
  return {
    ...shown,
    values: { ...values, crs, transform, extent: extentOf(source.grid) },
    outputs: { output },
  };
}

export interface VectorSaving extends Saving {
  /** That of the changed geometries. */
  crs?: Crs;
  /** Gives a feature's new geometry, or `undefined` to leave the feature out. */
  change?(geometry: Geometry | null): Geometry | null | undefined;
}

/** A file's header needs the type of all its geometries, which may take a pass of its own. */
function shapeAfter(
  layer: VectorLayer,
  change: NonNullable<VectorSaving["change"]>,
  feedback: Feedback,
) {
  const { type } = layer.declaredShape;
  if (type === "Point" || type?.startsWith("Multi")) return layer.declaredShape;
  const survey = new GeometrySurvey();
  for (const { geometry, index } of layer.features()) {
    survey.add(change(geometry) ?? null);
    feedback.progress(index / layer.count);
  }
  return survey.count > 0 ? survey.shape : layer.shape;
}

export function saveVector(
  layer: VectorLayer,
  { format = "gpkg", done, crs, change = (geometry) => geometry }: VectorSaving,
  context: ToolContext,
): ToolResult<{ features: number }> {
  const ending = endingOf(format, VECTOR_ENDINGS, layer.name, "vector layer");
  const output = outputFor(layer.name, ending, "vector", done, context);
  const shape = shapeAfter(layer, change, step(context, 0, 0.3, "Reading"));
  const schema = { ...shape, crs: crs ?? layer.crs, fields: layer.fields, name: layer.name };
  const writer = new VectorWriter(output.path, schema, context);
  if (shape.hasZ) {
    warnIfUnitIsLost(layer, writer.crs, "A GeoPackage keeps the unit.", context);
  }
  const writing = step(context, 0.3, 1, "Writing");
  for (const { geometry, attributes, index } of layer.features()) {
    const changed = change(geometry);
    if (changed !== undefined) writer.add(changed, attributes);
    writing.progress(index / layer.count);
  }
  const values = { features: writer.close(), crs: writer.crs, extent: writer.extent };
  return { values, outputs: { output } };
}
