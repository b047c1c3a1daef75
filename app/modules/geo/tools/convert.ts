import { bandParam, missingParam } from "../../../sdk/common-params.ts";
import { Refusal } from "../../../common/errors.ts";
import { step } from "../../../common/feedback.ts";
import { GEOMETRY_KINDS, type Geometry } from "../../../contract/geometry.ts";
import { p } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { opened } from "../../../sdk/inputs/input.ts";
import { isRaster, layerInput, openLayerInput } from "../../../sdk/inputs/layer.ts";
import { type CellType } from "../../../io/raster/index.ts";
import { relabelRaster, retypeRaster } from "../../../io/raster/relabel.ts";
import { partsOfKind } from "../../../math/geometry/geometry.ts";
import {
  formatParam,
  inputOptionParams,
  LAYER_FIELD,
  SAVED_VALUES,
  saveRaster,
  saveVector,
} from "../saving.ts";

const isGeoTiff = (format = "geotiff") => format === "geotiff";

/** Only a GeoTIFF can keep rows that run from the south. */
const inputParam = opened(layerInput(LAYER_FIELD), (path, scope) => {
  const keepLayout = isGeoTiff(scope.stored<string>("format"));
  const missing = scope.stored<number[]>("missing");
  return openLayerInput(path, { ...LAYER_FIELD, keepLayout, missing, band: "band" }, scope);
});

export const convert = defineTool({
  id: "geo.convert",
  title: "Convert or export",
  summary: "Saves a raster or vector layer in another format, for colleagues and other programs.",
  help: `A raster can become a GeoTIFF, an ESRI ASCII grid, a picture with a world file, or a table of its cells. A picture has one pixel for each cell, and a single band becomes shades of grey. A NetCDF file, a VRT or a folder of tiles becomes one GeoTIFF. If a number such as -9999 stands for gaps and the file does not say so, list it under “Also no-data”.

A vector layer or a table of points can become a GeoPackage, a shapefile, GeoJSON, KML, KMZ or a table. GeoJSON and KML are always in longitude and latitude, so the layer needs a coordinate system. A shapefile holds one kind of geometry, and field names of at most 10 characters.

From KML and KMZ, the tables inside the placemarks' descriptions are read into fields.`,
  tags: [
    "convert",
    "export",
    "save as",
    "shapefile",
    "csv",
    "kml",
    "kmz",
    "google earth",
    "ascii",
    "png",
    "kmx2other",
    "translate",
    "ogr2ogr",
    "geopackage",
    "geojson",
    "geotiff",
  ],
  params: {
    input: inputParam,
    format: { ...formatParam, advanced: false },
    geometry: p.choice({
      label: "Keep only",
      help: "For a vector layer with several kinds of geometry.",
      options: GEOMETRY_KINDS,
      optional: true,
      advanced: true,
    }),
    dataType: p.choice({
      label: "Type of the cells",
      help: "For a GeoTIFF. By default that of the input.",
      options: {
        uint8: "Whole numbers from 0 to 255",
        int16: "Whole numbers, 16 bits",
        uint16: "Whole numbers from 0, 16 bits",
        int32: "Whole numbers, 32 bits",
        uint32: "Whole numbers from 0, 32 bits",
        float32: "Decimals, 7 digits",
        float64: "Decimals, 16 digits",
      } satisfies Record<CellType, string>,
      optional: true,
      advanced: true,
    }),
    noData: p.number({
      label: "No-data value",
      help: "What stands for an empty cell. In an ASCII grid it is -9999 by default.",
      optional: true,
      advanced: true,
    }),
    missing: missingParam,
    decimals: p.integer({
      label: "Decimals",
      help: "By default, values are written in full.",
      min: 0,
      max: 20,
      optional: true,
      when: { format: ["ascii"] },
    }),
    range: p.list(p.number({ label: "Value" }), {
      label: "Values for black and white",
      help: "By default the least and the greatest.",
      places: ["Black", "White"],
      minLength: 2,
      maxLength: 2,
      optional: true,
      when: { format: ["png", "jpeg", "tiff"] },
    }),
    band: { ...bandParam("input"), when: { format: ["ascii", "png", "jpeg", "tiff", "csv"] } },
    ...inputOptionParams,
  },
  values: SAVED_VALUES,
  outputs: { output: { label: "Converted file", kind: "file" } },

  run(params, context) {
    const { input, format, geometry: kind, dataType, noData } = params;
    if (!isRaster(input)) {
      const change =
        kind && ((geometry: Geometry | null) => partsOfKind(geometry, kind) ?? undefined);
      const result = saveVector(input, { format, change }, context);
      if (kind && result.values.features === 0) {
        throw new Refusal(
          `${input.name} holds no ${kind}s. Choose another geometry to keep.`,
          "geometry",
        );
      }
      return result;
    }

    const { file } = input;
    if (!isGeoTiff(format)) return saveRaster(file, { ...params, band: input.band }, context);
    return saveRaster(file, {}, context, (path) =>
      dataType === undefined && noData === undefined
        ? relabelRaster(file, path)
        : retypeRaster(file, path, { dataType, noData }, step(context, 0, 0.8, "Converting")),
    );
  },
});
