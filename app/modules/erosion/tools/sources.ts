import { step } from "../../../common/feedback.ts";
import { defineTool, nameOutputs } from "../../../sdk/tool.ts";
import { writeRaster } from "../../../io/raster/index.ts";
import { writeCsv } from "../../../io/table/index.ts";
import { ratio, sortedValid } from "../../../math/statistics/statistics.ts";
import { backdrop } from "../display/layers.ts";
import { mass } from "../display/masses.ts";
import { reportCorrections, warnAboutRouting } from "../display/remarks.ts";
import { concentrationChart, topFieldsChart } from "../display/source-charts.ts";
import { loadStyle, RATIO_STYLE } from "../display/styles.ts";
import { drain } from "../methods/drainage.ts";
import { readKtc, readLandscape, readSoil } from "../inputs/landscape.ts";
import { ModelMaps } from "../inputs/maps.ts";
import { routeSediment } from "../simulate.ts";
import {
  deliveryByCover,
  halfArea,
  runningLoad,
  traceSources,
  type CoverDelivery,
} from "../methods/sources.ts";
import { warnOfImplausible } from "../plausibility.ts";
import { MODEL_CITATIONS, modelAssists, modelParams, openModel } from "./model-params.ts";

function writeParcels(path: string, deliveries: CoverDelivery[], cellSize: number): string {
  const rows = deliveries.map(({ code, cells, grossKg, deliveredKg }) => {
    const hectares = (cells * cellSize ** 2) / 10_000;
    return [code, hectares, grossKg, deliveredKg, deliveredKg / 1000 / hectares];
  });
  return writeCsv(path, ["parcel", "area_ha", "gross_kg", "delivered_kg", "delivered_t_ha"], rows);
}

export const sources = defineTool({
  id: "erosion.sources",
  title: "Sources of a river's sediment",
  summary:
    "Ranks the cells and fields of an erosion model by the soil that they deliver to the river.",
  help: `Net erosion says where soil is lost, not whose soil reaches the river. This follows each cell's own erosion downstream, taking the sediment in a cell as well mixed, so that what settles is taken from all sources alike. What the cells deliver adds up to the river's load. Measures pay most where delivery is highest.

It takes the same model as "Run an erosion model", and routes the sediment once, whatever the ini says about routing only, calibration or a storm.`,
  tags: ["delivery ratio", "hotspots", "critical source areas", "parcels", "watem/sedem"],
  citations: MODEL_CITATIONS,
  params: modelParams,
  values: {
    delivered: mass("Delivered to the river", true),
    deliveryRatio: { label: "Delivered share of gross erosion", headline: true },
    halfArea: { label: "Fraction of the land that delivers half", headline: true },
    gross: mass("Gross erosion"),
  },
  outputs: {
    delivered: {
      label: "Delivered to the river",
      kind: "raster",
      style: loadStyle("kg"),
      show: true,
      opacity: 0.8,
    },
    deliveryRatio: {
      label: "Delivered share of each cell's erosion",
      kind: "raster",
      style: RATIO_STYLE,
    },
    parcels: { label: "Delivery by field and cover", kind: "table" },
  },
  ...modelAssists,

  run(params, context) {
    nameOutputs(context, "delivered.tif", "delivery_ratio.tif", "parcels.csv");
    const ini = openModel(params, context);
    const maps = new ModelMaps(ini);
    const [landscape, soil, ktc] = [readLandscape(maps), readSoil(maps), readKtc(maps)];
    const drainage = drain(landscape, step(context, 0.1, 0.6));
    context.progress(0.6, "Following the sediment");
    const sediment = routeSediment(drainage, soil, ktc);
    const traced = traceSources(sediment);
    warnOfImplausible({ drainage, cells: maps.cells, sediment }, context);
    warnAboutRouting(drainage, ini);
    const { corrections, note } = reportCorrections(drainage.touched, ini);

    const deliveries = deliveryByCover(sediment, traced);
    const gross = deliveries.reduce((sum, { grossKg }) => sum + grossKg, 0);
    const delivered = deliveries.reduce((sum, { deliveredKg }) => sum + deliveredKg, 0);
    const running = runningLoad(sortedValid(traced.deliveredKg));
    const half = halfArea(running);
    const outputs = {
      delivered: context.output("delivered.tif"),
      deliveryRatio: context.output("delivery_ratio.tif"),
      parcels: writeParcels(context.output("parcels.csv"), deliveries, maps.cellSize),
    };
    writeRaster(outputs.delivered, { ...maps.grid, values: traced.deliveredKg }, { unit: "kg" });
    writeRaster(outputs.deliveryRatio, { ...maps.grid, values: traced.deliveryRatio });
    return {
      values: {
        gross,
        delivered,
        deliveryRatio: ratio(delivered, gross),
        halfArea: half,
        corrections,
      },
      outputs,
      charts: delivered > 0 ? [concentrationChart(running, half), topFieldsChart(deliveries)] : [],
      notes: [note],
      context: backdrop(ini),
    };
  },
});
