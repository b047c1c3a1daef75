import { step } from "../../../common/feedback.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { readThinned, thinnedGrid } from "../../../io/raster/display.ts";
import { extentOf, wholeOf } from "../../../math/grid/grid.ts";
import { sumOf } from "../../../math/statistics/statistics.ts";
import type { RasterInput } from "../../../sdk/inputs/raster.ts";
import { isGapCode } from "../../../sdk/inputs/gap-codes.ts";
import { reliefUnder } from "../display.ts";
import { areaOf, lengthOf } from "../layers/shapes.ts";
import { buildModel, type Model } from "../model/build.ts";
import { MODEL_OUTPUTS, modelCharts, stylesFor } from "../model/display.ts";
import { prepareParams } from "../model/params.ts";
import { meanErosivity } from "../model/settings.ts";
import { writeFolder } from "../model/write-folder.ts";
import { proposeCrs } from "../../../sdk/terrain/terrain-input.ts";
import { M2_PER_HA, R_UNIT } from "../units.ts";

/** No soil has a K of 1 in tonnes. */
function isInKilograms(k: RasterInput | number): boolean {
  if (typeof k === "number") return k > 1;
  const { file } = k;
  const every = Math.ceil(Math.max(file.grid.columns, file.grid.rows) / 200);
  return readThinned(file, 1, every, wholeOf(thinnedGrid(file.grid, every))).some(
    (value) => value > 1 && !isGapCode(value),
  );
}

function proposedCrs(dtm: string | string[]) {
  const { own, metric } = proposeCrs(dtm);
  return metric === own ? undefined : metric;
}

function valuesOf(model: Model) {
  const { site, storm } = model;
  const segments = model.rivers?.segments ?? [];
  return {
    columns: site.grid.columns,
    rows: site.grid.rows,
    extent: extentOf(site.grid),
    cells: site.domainCells,
    areaHa: (site.domainCells * site.cellSize ** 2) / M2_PER_HA,
    outlineHa: areaOf(site.outline.geometry) / M2_PER_HA,
    riverLengthM: sumOf(segments.map(({ line }) => lengthOf(line))),
    segments: segments.length,
    reversedLines: model.rivers?.reversedLines ?? 0,
    riverMouths: model.rivers?.mouths ?? 0,
    meanR: site.params.model === "routing" ? undefined : meanErosivity(model),
    defaultCPct: model.defaultCPct,
    parcels: model.parcels.list.length,
    grassStrips: model.strips.length,
    expandedCells: model.cover.expandedCells,
    buffers: model.basins?.list.length ?? 0,
    forcedRoutes: model.forcedLinks.length,
    dtmGaps: model.dtmGaps,
    kGaps: model.erodibility?.gaps ?? 0,
    ...(storm && {
      courantLimitS: storm.courantLimitS,
      timeStepS: storm.timeStepS,
      rainMm: storm.rainMm,
      antecedentMm: storm.antecedentMm,
    }),
  };
}

export const prepare = defineTool({
  id: "catchment.prepare",
  title: "Prepare an erosion model",
  summary:
    "Turns a terrain model, an outline and your other layers into a model that is ready to run.",
  help: `Only the terrain model, the outline and K are needed. Rivers are what sediment is delivered to, so give them too. Layers may be on any grid and in any coordinate system, and are clipped to the outline. Heights in another unit are converted to metres. A layer that misses the catchment is refused, and the result says where a raster covers only a part of it, or where a layer overrides much of the mapped land use.

Where layers claim the same cell, the order is: river, open water, road or building, grass strip, parcel, and the map of land use. Narrow things take every cell that they touch, so that they are not lost.

Attributes come from fields with the usual names, or with those of pywatemsedem. Under each layer, "Fields" lets you choose others. A field that is absent or empty gives the default. The parcels keep all their columns, so that results can be summed by farm or crop.

A table of crops gives each parcel its C by its crop code. It has the columns crop, group and c, of which a row needs one of the last two. The groups are cereal, maize, rice, root-crop, oilseed, arable, vineyard, orchard and olive, with European means for C, and grass and forest, which set the land use. A parcel's own C and land use come first.

Rivers are judged by whole networks. One with a single mouth at its lowest end is left as it is drawn. With "Downhill", the lines of any other are led to its lowest end.

The result is a folder that WaTEM/SEDEM can run too. To try a grass strip or a basin, draw it with "Try a measure". For other scenarios, reopen this run from the history and change a layer.`,
  tags: [
    "watem",
    "sedem",
    "pywatemsedem",
    "cn-ws",
    "preprocess",
    "build",
    "ini",
    "model setup",
    "erosion",
  ],
  citations: [
    "Deproost et al. (2018): the sediment model of Flanders, which pywatemsedem prepares.",
    "Zhang et al. (2010): a review of vegetated buffers and their efficacy.",
    "Panagos et al. (2015): the cover factor of European crops.",
    "Van Oost (2003): the curve-number runoff model.",
  ],
  params: prepareParams,
  values: {
    areaHa: { label: "Area of the model", unit: "ha", headline: true },
    riverLengthM: { label: "Length of the rivers", unit: "m", decimals: 0, headline: true },
    rainMm: { label: "Rain", unit: "mm", headline: true },
    antecedentMm: { label: "Rain in the days before", unit: "mm" },
    timeStepS: { label: "Time step", unit: "s" },
    courantLimitS: { label: "Courant limit", unit: "s" },
    outlineHa: { label: "Area of the outline", unit: "ha" },
    cells: { label: "Cells in the model" },
    columns: { label: "Columns" },
    rows: { label: "Rows" },
    segments: { label: "River segments" },
    reversedLines: { label: "River lines that were turned" },
    riverMouths: { label: "River mouths" },
    meanR: { label: "Mean erosivity R", unit: R_UNIT },
    parcels: { label: "Parcels" },
    defaultCPct: { label: "Field parcels with the default C", unit: "%", decimals: 1 },
    grassStrips: { label: "Grass strips" },
    expandedCells: { label: "Cells given back to strips" },
    buffers: { label: "Buffer basins" },
    forcedRoutes: { label: "Forced routes" },
    dtmGaps: { label: "Gaps filled in the terrain" },
    kGaps: { label: "Gaps filled in K" },
  },
  outputs: MODEL_OUTPUTS,

  async suggest({ dtm }, open) {
    const k = await open("k");
    return {
      crs: dtm && proposedCrs(dtm),
      kUnit: k && isInKilograms(k) ? ("kg" as const) : undefined,
    };
  },

  run(params, context) {
    const model = buildModel(params, step(context, 0, 0.7));
    context.progress(0.7, "Writing the model");
    const paths = writeFolder(model, context.output);
    const styles = stylesFor(params);
    const outputs = Object.entries(paths).map(([name, path]) => [
      name,
      path && styles[name] ? { path, style: styles[name] } : path,
    ]);
    return {
      values: valuesOf(model),
      outputs: Object.fromEntries(outputs),
      charts: modelCharts(model),
      context: [reliefUnder(paths.dtm!)],
      next: [{ label: "Run the model", tool: "erosion.run", params: { ini: paths.ini! } }],
    };
  },
});
