import { step } from "../../../common/feedback.ts";
import { p } from "../../../sdk/params.ts";
import { defineTool, nameOutputs } from "../../../sdk/tool.ts";
import { histogramChart, writeRaster } from "../../../io/raster/index.ts";
import { connectivityIndex, deliveryRatioOf } from "../methods/connectivity.ts";
import { isLand } from "../cover.ts";
import { backdrop } from "../display/layers.ts";
import { reportCorrections, warnAboutRouting } from "../display/remarks.ts";
import { RATIO_STYLE } from "../display/styles.ts";
import { drain } from "../methods/drainage.ts";
import { readCoverFactor, readLandscape } from "../inputs/landscape.ts";
import { ModelMaps } from "../inputs/maps.ts";
import { warnOfImplausible } from "../plausibility.ts";
import { modelAssists, modelParams, openModel } from "./model-params.ts";

const FRACTION = { above: 0, max: 1, advanced: true };

export const connectivity = defineTool({
  id: "erosion.connectivity",
  title: "Sediment connectivity",
  summary: "Maps how well each cell is connected to the river, by Borselli's index.",
  help: `The index is the logarithm of a ratio: the area, slope and cover factor C upslope of a cell, over the length of its way to the river, which counts more on flat and well-covered ground. A high index means that eroded soil is likely to arrive. A sigmoid turns it into a sediment delivery ratio, whose three constants should be calibrated.

It follows the links of the erosion model, so it sees field borders, ditches and dams. It needs only the terrain, the land cover, the C factor and the routing parameters of the ini. Cells that do not drain to a river get no value.`,
  tags: ["index of connectivity", "ic", "sdr", "delivery ratio", "sedinconnect", "invest"],
  citations: [
    "Borselli, Cassi & Torri (2008): sediment and flow connectivity in the landscape.",
    "Vigiak et al. (2012): metrics to regionalise the hillslope sediment delivery ratio.",
  ],
  params: {
    ...modelParams,
    minWeight: p.number({
      label: "Least weight",
      help: "A lower C factor counts as this, so that roads do not block the way.",
      default: 0.001,
      ...FRACTION,
    }),
    minSlope: p.number({
      label: "Least slope",
      help: "Flatter ground counts as this.",
      unit: "m/m",
      default: 0.005,
      ...FRACTION,
    }),
    ic0: p.number({
      label: "Index at half delivery",
      help: "Where the delivery ratio is half of its greatest value.",
      default: 0.5,
      advanced: true,
    }),
    k: p.number({
      label: "Width of the sigmoid",
      help: "A larger value makes the delivery ratio rise more gently.",
      above: 0,
      default: 2,
      advanced: true,
    }),
    maxRatio: p.number({
      label: "Greatest delivery ratio",
      help: "About the part of the soil that is finer than coarse sand.",
      default: 0.8,
      ...FRACTION,
    }),
  },
  values: {
    meanIndex: { label: "Mean index of connectivity", headline: true },
    connectedCells: { label: "Cells that drain to a river" },
    unconnectedCells: { label: "Land cells that do not" },
  },
  outputs: {
    index: {
      label: "Index of connectivity",
      kind: "raster",
      style: {
        kind: "raster",
        scale: { type: "classes", ramp: "red-blue", reverse: true, method: "quantile", count: 7 },
      },
      show: true,
      opacity: 0.8,
    },
    deliveryRatio: { label: "Delivery ratio from the index", kind: "raster", style: RATIO_STYLE },
  },
  ...modelAssists,

  run(params, context) {
    nameOutputs(context, "index.tif", "delivery_ratio.tif");
    const ini = openModel(params, context);
    const maps = new ModelMaps(ini);
    const [landscape, c] = [readLandscape(maps, { withSediment: false }), readCoverFactor(maps)];
    const drainage = drain(landscape, step(context, 0.1, 0.6));
    context.progress(0.6, "Computing the index");
    const index = connectivityIndex(drainage, c, params);
    warnOfImplausible({ drainage, cells: maps.cells }, context);
    warnAboutRouting(drainage, ini);
    // The other corrections change only upstream areas and loads, which the index does not use.
    const { corrections, note } = reportCorrections({ cutPairs: drainage.touched.cutPairs }, ini);

    const outputs = {
      index: context.output("index.tif"),
      deliveryRatio: context.output("delivery_ratio.tif"),
    };
    const written = writeRaster(outputs.index, { ...maps.grid, values: index });
    const ratios = index.map((value) => deliveryRatioOf(value, params));
    writeRaster(outputs.deliveryRatio, { ...maps.grid, values: ratios });
    if (written.cells === 0) {
      context.warn(
        "No cell drains to a river, so the maps are empty. Give river cells the land cover -1.",
      );
    }
    const landCells = maps.cover.reduce((count, code) => count + Number(isLand(code)), 0);
    return {
      values: {
        connectedCells: written.cells,
        unconnectedCells: landCells - written.cells,
        meanIndex: written.mean,
        corrections,
      },
      outputs,
      charts: [histogramChart(outputs.index, written, { label: "Index of connectivity" })],
      notes: [note],
      context: backdrop(ini),
    };
  },
});
