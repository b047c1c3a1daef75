// A whole run: from the ini to the result files, values and charts.
import fs from "node:fs";
import { step } from "../../common/feedback.ts";
import type { ToolContext, ToolResult } from "../../sdk/tool.ts";
import { runCharts } from "./display/charts.ts";
import { backdrop, writeLayers } from "./display/layers.ts";
import { stylesFor, type RunOutput } from "./display/outputs.ts";
import { reportCorrections, warnAboutRouting } from "./display/remarks.ts";
import type { Ini } from "./ini/ini.ts";
import { resolvedIni } from "./ini/write.ts";
import { warnOfImplausible } from "./plausibility.ts";
import { RESOLVED_INI } from "./results/files.ts";
import { writeRasters } from "./results/rasters.ts";
import { writeTables } from "./results/tables.ts";
import { writeTextFiles } from "./results/text-files.ts";
import { imbalanceOf } from "./methods/sediment.ts";
import { simulate, type Simulation } from "./simulate.ts";

function valuesOf({ cells, drainage, sediment, loads, tillage, calibration, event }: Simulation) {
  return {
    cells,
    sinks: drainage.sinks.length,
    loops: drainage.loops,
    ...(sediment && { ...sediment.budget, imbalance: imbalanceOf(sediment.budget) }),
    ...(loads && { outletSediment: loads.outletsKg }),
    ...(tillage && { tillageErosion: tillage.erosionKg, tillageDeposition: tillage.depositionKg }),
    ...(calibration && { runs: calibration.runs.length }),
    ...(event && {
      rainfall: event.storm.rain.totalMm,
      rainDuration: event.storm.rain.durationMinutes,
      maxIntensity10: event.storm.rain.maxIntensity10(),
      runoffGenerated: event.generatedM3,
      sewerWater: event.sewerWaterM3,
      outletDischarge: event.outlets.map(({ volumeM3 }) => volumeM3),
      peakDischarge: event.outlets.map(({ peakM3s }) => peakM3s),
    }),
  };
}

/** Where results go: `output` gives each file's path, and `destination` is their final folder. */
export type ResultPlace = Pick<ToolContext, "output" | "destination"> &
  Partial<Pick<ToolContext, "moves">>;

/** Progress and warnings go to the feedback with which the ini was read. */
export function runModel(ini: Ini, { output, destination, moves }: ResultPlace) {
  const { feedback } = ini;
  // Which maps there are is known only afterwards, but every run leaves its ini.
  const resolved = output(RESOLVED_INI);
  const simulation = simulate(ini, step(feedback, 0, 0.7));
  const { drainage } = simulation;
  warnOfImplausible(simulation, feedback);
  const warnings = warnAboutRouting(drainage, ini);
  const { corrections, note } = reportCorrections(drainage.touched, ini);

  const rasters = writeRasters(
    simulation,
    ini,
    output,
    step(feedback, 0.7, 0.9, "Writing the maps"),
  );
  feedback.progress(0.9, "Writing the tables");
  writeTextFiles(simulation, ini, output);
  const layers = writeLayers(simulation, ini, output);
  fs.writeFileSync(resolved, resolvedIni(ini, destination, moves));
  const paths: Partial<Record<RunOutput, string>> = {
    ...rasters,
    ...writeTables(simulation, ini, output),
    ...layers.paths,
    results: output(""),
    ini: resolved,
  };

  const styles = stylesFor(drainage.landscape.cellSize);
  const outputs: ToolResult["outputs"] = {};
  for (const [name, path] of Object.entries(paths)) {
    const style = styles[name as RunOutput];
    outputs[name] = path && style ? { path, style } : path;
  }
  if (paths.deadEnds) outputs.deadEnds = { path: paths.deadEnds, warnings };
  if (!simulation.sediment && paths.upstreamArea) {
    outputs.upstreamArea = { path: paths.upstreamArea, show: true, opacity: 0.8 };
  }
  return {
    values: { ...valuesOf(simulation), corrections },
    outputs,
    charts: runCharts(simulation),
    notes: [note, ...layers.notes],
    context: backdrop(ini),
  };
}
