// Soil erosion and sediment delivery, and what a module that builds on the model may use of it.
//
//   const ini = readIni(path, { "r factor": 880 }, context);  // ini.get("ktc low"), ini.file(key)
//   const maps = new ModelMaps(ini);                          // grid, cover, values(key, rule)
//   const results = new ResultFolder(folder, context);        // raster("sedimentOut", maps), totals()
//   fs.writeFileSync(file, formatIni({ ...STARTING_VALUES, "dtm filename": "dtm.rst" }));
//   simulate(ini);  // in memory; runModel(ini, context) also writes the results
import { defineModule } from "../../sdk/tool.ts";
import { connectivity } from "./tools/connectivity.ts";
import { run } from "./tools/run.ts";
import { sources } from "./tools/sources.ts";

export { COVER, DIRECTION_STEPS, isLand } from "./cover.ts";
export { budgetChart, topBars } from "./display/charts.ts";
export { stormCharts } from "./display/storm-charts.ts";
export { backdrop, centreOf, openLayer } from "./display/layers.ts";
export { rounded } from "./display/rounding.ts";
export * from "./display/styles.ts";
export { Rain } from "./event/rain.ts";
export { OVERLAND_VELOCITY } from "./event/storm.ts";
export { FILE_KEYS } from "./ini/file-keys.ts";
export { Ini, readIni, type Reading } from "./ini/ini.ts";
export { STARTING_VALUES } from "./ini/keys.ts";
export type { FileKey, IniKey, IniSettings } from "./ini/keys.ts";
export { filesOfIni, movedIni } from "./ini/move.ts";
export { MAX_BUFFERS } from "./ini/number-keys.ts";
export { findInFolder } from "./ini/paths.ts";
export { OUTPUT_KEYS } from "./ini/switch-keys.ts";
export { formatIni, iniEntries, settingsFor } from "./ini/write.ts";
export { isOnGrid } from "./inputs/grid.ts";
export { ModelMaps } from "./inputs/maps.ts";
export { readSegments } from "./inputs/rivers.ts";
export { readRain } from "./inputs/storm.ts";
export { EXTENSION_OFFSET, readBuffers } from "./inputs/works.ts";
export { bufferOutletAt, colRowOf, describeCell, NO_CELL, type CellPair } from "./model.ts";
export * from "./results/files.ts";
export { readOnGrid, ResultFolder } from "./results/folder.ts";
export { readCalibration } from "./results/read-texts.ts";
export type { RoutingTable } from "./results/read-routing.ts";
export { warnOfYearlyR } from "./plausibility.ts";
export { runModel } from "./run-model.ts";
export { C_TOLERANCE, KTC_UNLIMITED } from "./methods/sediment.ts";
export { simulate } from "./simulate.ts";
export { modelParams } from "./tools/model-params.ts";

export default defineModule({
  title: "Soil erosion",
  summary: "The WaTEM/SEDEM model of erosion and sediment delivery.",
  tools: [run, sources, connectivity],
});
