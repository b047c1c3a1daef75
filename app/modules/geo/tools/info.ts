import { listBands } from "../../../common/bands.ts";
import { bandParam } from "../../../sdk/common-params.ts";
import { defineTool, type ToolResult } from "../../../sdk/tool.ts";
import { isRaster, layerInput } from "../../../sdk/inputs/layer.ts";
import { unitOf } from "../../../io/crs/crs.ts";
import { Ruler } from "../../../io/crs/measure.ts";
import { histogramChart, type RasterFile, summariseCells } from "../../../io/raster/index.ts";
import { storedAs } from "../../../io/raster/relabel.ts";
import { type VectorLayer } from "../../../io/vector/index.ts";
import {
  GeometrySurvey,
  KIND_OF_TYPE,
  linesOf,
  polygonsOf,
} from "../../../math/geometry/geometry.ts";
import { cellSizeOf, extentOf } from "../../../math/grid/grid.ts";
import { inputOptionParams, LAYER_FIELD, SAVED_VALUES } from "../saving.ts";

function describeRaster(file: RasterFile, number: number): ToolResult {
  const band = file.band(number);
  const { unit } = band;
  const { crs, transform: t } = file.grid;
  const { dataType, noData } = storedAs(file, number);
  const summary = summariseCells(band);
  return {
    values: {
      kind: "raster",
      ...summary,
      bands: file.bands,
      bandNames: file.labels.map(({ name }) => name),
      ...(file.labels.some(({ time }) => time) && {
        bandTimes: file.labels.map(({ time }) => time ?? null),
      }),
      ...(file.bands > 1 && { bandList: listBands(file.labels) }),
      dataType,
      crs,
      transform: t,
      extent: extentOf(file.grid),
      cellSize: cellSizeOf(t),
      rotation: ((Math.atan2(-t[4], t[1]) * 180) / Math.PI + 360) % 360,
      southUp: t[1] * t[5] - t[2] * t[4] > 0,
      noData: Number.isFinite(noData ?? 0) ? noData : String(noData).toLowerCase(),
    },
    units: { cellSize: unitOf(crs), min: unit, max: unit, mean: unit, stdDev: unit },
    charts: [
      {
        ...histogramChart(file.path, summary, { label: "Value", unit, band: number }),
        title: "Histogram",
      },
    ],
  };
}

function describeVector(layer: VectorLayer): ToolResult {
  const ruler = new Ruler(layer.crs);
  const survey = new GeometrySurvey();
  let [length, area] = [0, 0];
  for (const { geometry } of layer.features()) {
    survey.add(geometry);
    for (const line of linesOf(geometry)) length += ruler.length(line);
    for (const rings of polygonsOf(geometry)) area += ruler.area(rings);
  }
  const { type, hasZ } = survey.count > 0 ? survey.shape : layer.shape;
  const untyped = survey.count > 0 ? "mixed" : "none";
  return {
    values: {
      kind: "vector",
      layers: layer.layers,
      features: layer.count,
      geometry: type ? KIND_OF_TYPE[type] : untyped,
      geometryDetail: `${type ?? (survey.count > 0 ? "Geometry" : "None")}${hasZ ? " Z" : ""}`,
      fields: layer.fields.map(({ name }) => name),
      fieldTypes: layer.fields.map(({ type }) => type),
      crs: layer.crs,
      extent: survey.extent,
      length,
      area,
    },
    units: { length: ruler.lengthUnit, area: ruler.areaUnit },
  };
}

export const info = defineTool({
  id: "geo.info",
  title: "Layer information",
  summary: "Reports the size, place, coordinate system and statistics of a raster or vector layer.",
  help: "Statistics are computed from all cells or features, and not taken from what the file says of itself. Lengths and areas are in map units, or in metres on the ellipsoid for a layer in degrees.",
  tags: [
    "metadata",
    "statistics",
    "properties",
    "extent",
    "gdalinfo",
    "ogrinfo",
    "get_srs",
    "describe",
  ],
  params: {
    input: layerInput({
      ...LAYER_FIELD,
      needs: { map: "measured" },
      asStored: false,
      band: "band",
    }),
    band: bandParam("input"),
    ...inputOptionParams,
  },
  values: {
    ...SAVED_VALUES,
    cellSize: { label: "Cell width and height" },
    bands: { label: "Bands" },
    bandList: { label: "Names and times of the bands" },
    dataType: { label: "Type of the cells" },
    noData: { label: "No-data value" },
    rotation: { label: "Rotation", unit: "°" },
    southUp: { label: "Stored from the south" },
    geometryDetail: { label: "Geometry" },
    length: { label: "Length of all lines" },
    area: { label: "Area of all polygons" },
    fields: { label: "Fields" },
    fieldTypes: { label: "Types of the fields" },
    layers: { label: "Layers in the file" },
  },
  outputs: {},

  run: ({ input }) =>
    isRaster(input) ? describeRaster(input.file, input.band) : describeVector(input),
});
