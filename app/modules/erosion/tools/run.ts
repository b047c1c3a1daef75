import type { NextStep } from "../../../contract/result.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { inspectCell } from "../display/inspect.ts";
import { loss, mass } from "../display/masses.ts";
import { RUN_OUTPUTS } from "../display/outputs.ts";
import { RESOLVED_INI } from "../results/files.ts";
import { runModel } from "../run-model.ts";
import { MODEL_CITATIONS, modelAssists, modelParams, openModel } from "./model-params.ts";

export const run = defineTool({
  id: "erosion.run",
  title: "Run an erosion model",
  summary:
    "Maps soil erosion and deposition, and the sediment that reaches the river (WaTEM/SEDEM).",
  help: `Water is routed from cell to cell, held by field borders and led by rivers, ditches and dams. Each cell erodes by the RUSLE and passes sediment on up to its transport capacity; the rest settles. Extensions add buffer basins, sewers, tillage erosion, a calibration of ktc, and the hydrograph of a storm. Masses are for a year, or for the storm if R is a storm's erosivity. They are shown in positive tonnes. The values that scripts get are in kilograms, with erosion negative, as in WaTEM/SEDEM.

An ini of WaTEM/SEDEM runs unchanged, and the results keep that program's file names. A map may be Idrisi, SAGA, GeoTIFF or an ASCII grid, and a number may stand in place of any but the terrain model. On the command line, "set" overrides keys: {"r factor": 880, "buffer 2/trapping efficiency": 50}.

By default six errors of WaTEM/SEDEM 5 are corrected, and the result says which of them touched your model. Coefficients that were calibrated with that program contain its errors: to get its figures, choose to reproduce it under Model version. In either version, ktc holds only for the region and the cell size for which it was calibrated.`,
  tags: [
    "watem/sedem",
    "rusle",
    "usle",
    "erosion",
    "soil loss",
    "soil erosion",
    "cn-ws",
    "sediment yield",
    "tillage",
    "runoff",
    "ls factor",
  ],
  citations: [
    ...MODEL_CITATIONS,
    "Desmet & Govers (1996): the LS factor on complex terrain.",
    "Verstraeten et al. (2007): transport capacity from upstream area and slope.",
    "Van Oost (2003): the curve-number runoff model.",
  ],
  imports: { kind: "file", input: "ini" },
  params: modelParams,
  values: {
    toRiver: mass("Sediment to the river", true),
    erosion: loss("Erosion", true),
    deposition: mass("Deposition", true),
    inBuffers: mass("Trapped in buffer basins"),
    inSewers: mass("Into sewers"),
    inSinks: mass("Left in sinks"),
    toOutside: mass("Over the model's edge"),
    imbalance: { label: "Gap in the balance", unit: "kg", decimals: 0 },
    outletSediment: mass("Load at each outlet"),
    tillageErosion: loss("Tillage erosion"),
    tillageDeposition: mass("Tillage deposition"),
    runs: { label: "Pairs of ktc tried" },
    peakDischarge: { label: "Peak discharge at each outlet", unit: "m³/s" },
    outletDischarge: { label: "Runoff at each outlet", unit: "m³" },
    runoffGenerated: { label: "Runoff generated", unit: "m³" },
    sewerWater: { label: "Water into sewers", unit: "m³" },
    rainfall: { label: "Rain", unit: "mm" },
    rainDuration: { label: "Duration of the rain", unit: "min" },
    maxIntensity10: { label: "Highest intensity in 10 minutes", unit: "mm/h" },
    cells: { label: "Cells in the model" },
    sinks: { label: "Sinks" },
    loops: { label: "Loops that were cut" },
  },
  outputs: RUN_OUTPUTS,
  ...modelAssists,

  run(params, context) {
    const result = runModel(openModel(params, context), context);
    const next: NextStep[] = [];
    if (result.values.corrections.length > 0) {
      const original = { ...params, compatibility: "watem-sedem-5" };
      next.push({ label: "Run as WaTEM/SEDEM 5", tool: "erosion.run", params: original });
    }
    if (result.values.erosion) {
      const baseline = context.output(RESOLVED_INI);
      next.push({ label: "Try a measure", tool: "catchment.scenario", params: { baseline } });
    }
    if (result.values.toRiver) {
      next.push({ label: "Find the sources", tool: "erosion.sources", params });
    }
    const results = { results: context.destination };
    if (result.values.erosion) {
      next.push({ label: "Summarise the run", tool: "catchment.summary", params: results });
    }
    if (result.outputs.routing && result.outputs.sedimentOut) {
      next.push({ label: "Draw the routing arrows", tool: "catchment.routing", params: results });
    }
    if (result.values.rainfall) {
      next.push({ label: "Hydrographs by site", tool: "catchment.time-series", params: results });
    }
    return { ...result, next };
  },

  inspect: (_params, probe) => inspectCell(probe),
});
