import fs from "node:fs";
import path from "node:path";
import { inColour } from "../../../graphics/styles.ts";
import { Refusal } from "../../../common/errors.ts";
import { step } from "../../../common/feedback.ts";
import type { NextStep } from "../../../contract/result.ts";
import { defineTool, type ToolContext, nameOutputs } from "../../../sdk/tool.ts";
import { sumOf } from "../../../math/statistics/statistics.ts";
import {
  formatIni,
  netErosionStyle,
  readIni,
  RESOLVED_INI,
  runModel,
  settingsFor,
} from "../../erosion/index.ts";
import type { Ini, IniSettings, Reading } from "../../erosion/index.ts";
import { writeBasins, writeStrips } from "../model/write-layers.ts";
import { RunArchive, SIDE_FILES } from "../reading/archive.ts";
import { findSideFile, placeOfModel, Run } from "../reading/run.ts";
import { CHANGE_OUTPUTS, CHANGE_VALUES, compareRuns } from "../scenario/changes.ts";
import { ModelEdits } from "../scenario/edits.ts";
import { readMeasures } from "../scenario/measures.ts";
import { scenarioParams } from "../scenario/params.ts";

/** The maps that are compared. */
const COMPARED = { "write water erosion": true, "write sediment export": true };
/** What the baseline need not write, since only its differences are kept. */
const UNWANTED = Object.fromEntries(
  [
    "slope",
    "aspect",
    "upstream area",
    "ls factor",
    "rusle",
    "routing table",
    "routing column/row",
  ].map((name) => [`write ${name}`, false]),
);

/** The baseline is run again, so that the measures are all that differs between the two runs. */
function runBaseline(file: string, context: ToolContext, feedback: Reading, set: IniSettings = {}) {
  const folder = fs.mkdtempSync(context.scratch("baseline-"));
  const ini = readIni(file, { ...COMPARED, ...UNWANTED, ...set }, { ...feedback, warn() {} });
  const output = (name: string) => path.join(folder, name);
  const { values } = runModel(ini, { output, destination: folder });
  const reading = { ...context, dependsOn: undefined };
  return { values, run: new Run({ results: folder, ini: file }, reading) };
}

/**
 * Strips put ktc into a file, with which WaTEM/SEDEM 5 lets dams trap everything. A baseline that
 * made its own map is then run from that file too, or the strips would be credited with the dams.
 */
function withKtcAsFile(baseline: ReturnType<typeof runBaseline>, context: ToolContext) {
  const { ini, results } = baseline.run;
  const changesDams =
    ini.get("create ktc map") && ini.get("include dams") && ini.get("compatibility") !== "none";
  if (!changesDams) return baseline;
  context.warn(
    "A strip needs ktc as a map, with which WaTEM/SEDEM 5 lets dams trap all sediment. " +
      `Both runs were made so, and the baseline's load can differ from that of ${ini.name}. ` +
      "Choose the corrected model for the baseline to keep its dams as they are.",
  );
  return runBaseline(ini.path, context, step(context, 0.35, 0.45, "Running the baseline"), {
    "create ktc map": false,
    "ktc map filename": results.rasterPath("ktc"),
  });
}

/** Copies the changed model to the folder `input` among the outputs, and gives its settings. */
function copyModel(baseline: Ini, edits: ModelEdits, context: ToolContext): IniSettings {
  const copy = new RunArchive();
  for (const name of SIDE_FILES.filter((each) => !each.startsWith("ktcmap"))) {
    const file = edits.sideFiles.has(name)
      ? edits.sideFiles.get(name)
      : findSideFile(baseline, name);
    if (file) copy.addInput(file);
  }
  const iniFile = context.scratch(RESOLVED_INI);
  copy.addModel(readIni(baseline.path, { ...edits.settings, ...COMPARED }), iniFile);
  for (const [name, file] of copy.entries)
    if (file !== iniFile) fs.copyFileSync(file, context.output(name));
  return { ...Object.fromEntries(readIni(iniFile).texts), "input directory": "input" };
}

function runScenario(settings: IniSettings, context: ToolContext) {
  const file = context.output(RESOLVED_INI);
  const folder = path.dirname(file);
  fs.writeFileSync(file, formatIni(settings));
  const ini = readIni(file, {}, step(context, 0.45, 0.9, "Running the scenario"));
  const { values, outputs } = runModel(ini, { output: context.output, destination: folder });
  // The run's own ini would remember the folder in which it is made, and not where it will lie.
  fs.writeFileSync(file, formatIni(settingsFor(ini, folder)));
  const reading = { ...context, dependsOn: undefined };
  return { values, outputs, file, run: new Run({ results: folder }, reading) };
}

/** The model sends all of a basin's upstream area through its outlet, which raises LS from there down. */
function warnOfGatheredFlow(
  baseline: Ini,
  change: { riverChangeT: number; erosionChangeT: number },
  context: ToolContext,
) {
  if (!(change.riverChangeT > 0 && change.erosionChangeT > 0)) return;
  const option = baseline.get("buffer reduce area")
    ? ""
    : ' If it holds the water back too, turn on “Basins reduce the upstream area” ("buffer reduce area") in the baseline.';
  context.warn(
    "The river's load rises with the basin. The model lets all of a basin's water out through its lowest cell, " +
      "and that gathered flow erodes more below it than the basin traps. " +
      `Put the basin where the water already gathers, or nearer the river.${option}`,
  );
}

export const scenario = defineTool({
  id: "catchment.scenario",
  title: "Try a measure",
  summary:
    "Draw a grass strip or a basin on a model, and see how much sediment it keeps from the river.",
  help: `The baseline's model is copied, the measures are put into the copy, and both are run. The map shows where net erosion changes: blue cells lose less soil or gain more, such as those of a strip in which sediment settles.

A strip takes the field cells that its line passes through, or more if it is wider than a cell. Its width decides how much it traps and how far it lowers C. A basin takes the land cells that it touches, and traps its percentage of what reaches its lowest cell.

Water that is cleared of sediment can pick up more below the measure, so one far from the river often saves less than it traps. A basin also gathers all its water into one outlet. On an even slope that makes a line of strong erosion below it, which can outweigh what it traps: put basins where the water already gathers.

The scenario is a whole run: the tools that read runs take its folder, and it can be the baseline for a further measure.`,
  tags: ["scenario", "what if", "grass strip", "buffer", "basin", "draw", "savings", "erosion"],
  citations: ["Zhang et al. (2010): a review of vegetated buffers and their efficacy."],
  params: scenarioParams,
  values: {
    savedT: { label: "Sediment kept from the river", unit: "t", headline: true },
    ...CHANGE_VALUES,
    baselinePeakM3s: { label: "Peak discharge in the baseline", unit: "m³/s" },
    scenarioPeakM3s: { label: "Peak discharge in the scenario", unit: "m³/s" },
    stripCells: { label: "Cells of the new strips" },
    basinCells: { label: "Cells of the new basins" },
  },
  outputs: {
    strips: {
      label: "New grass strips",
      kind: "vector",
      style: inColour("#1b7f1b", { hollow: true, size: 2 }),
      show: true,
    },
    basins: {
      label: "New basins",
      kind: "vector",
      style: inColour("#8e24aa", { hollow: true, size: 2 }),
      show: true,
    },
    ...CHANGE_OUTPUTS,
    netErosion: {
      label: "Net erosion with the measures",
      kind: "raster",
      style: netErosionStyle(),
      opacity: 0.8,
    },
    ini: { label: "Ini file of the scenario", kind: "file" },
    results: { label: "Folder of all results", kind: "folder" },
  },

  suggest: ({ baseline }) =>
    baseline ? { crs: placeOfModel(readIni(baseline)).crs ?? undefined } : {},

  async run(params, context) {
    if (!(params.strip || params.basin || params.grassStrips || params.buffers)) {
      throw new Refusal(
        'There is no measure to try. Draw a grass strip ("strip") or a basin ("basin"), or choose a layer of them.',
        "strip",
      );
    }
    const ini = readIni(params.baseline, {}, context);
    if (ini.get("only routing") || ini.get("calibrate")) {
      throw new Refusal(
        `${ini.name} only routes water or calibrates, and gives no load to compare. Choose the model of a year or a storm.`,
        "baseline",
      );
    }
    nameOutputs(context, RESOLVED_INI);
    const measures = await readMeasures(
      params,
      placeOfModel(ini),
      ini.get("curve number"),
      context,
    );
    const asGiven = runBaseline(params.baseline, context, {
      ...step(context, 0, 0.35, "Running the baseline"),
      dependsOn: context.dependsOn,
    });

    context.progress(0.35, "Placing the measures");
    const { grid } = asGiven.run;
    const edits = new ModelEdits(asGiven.run, (name) =>
      context.scratch(path.join("changed", name)),
    );
    const added =
      params.strip || params.grassStrips ? edits.addStrips(measures.strips, params) : undefined;
    const basins =
      params.basin || params.buffers
        ? edits.addBasins(measures.basins, params.basin ? "basin" : "buffers")
        : [];
    const before = added ? withKtcAsFile(asGiven, context) : asGiven;
    const after = runScenario(copyModel(ini, edits, context), context);

    const changes = compareRuns([before.run, after.run], context);
    if (basins.length > 0) warnOfGatheredFlow(ini, changes.values, context);
    const results = path.dirname(after.file);
    const next: NextStep[] = [
      {
        label: "Add another measure",
        tool: "catchment.scenario",
        params: { baseline: after.file },
      },
      { label: "Summarise the scenario", tool: "catchment.summary", params: { results } },
    ];
    return {
      ...changes,
      values: {
        ...changes.values,
        savedT: 0 - changes.values.riverChangeT,
        baselinePeakM3s: before.values.peakDischarge,
        scenarioPeakM3s: after.values.peakDischarge,
        stripCells: added && sumOf(added.cells),
        basinCells: basins.length > 0 ? basins.flatMap(({ cells }) => cells).length : undefined,
      },
      outputs: {
        ...changes.outputs,
        strips:
          added &&
          writeStrips(
            context.output("new_strips.gpkg"),
            grid,
            added.strips,
            added.cells,
            measures.stripFields,
          ),
        basins: writeBasins(context.output("new_basins.gpkg"), grid, basins, measures.basinFields),
        netErosion: after.outputs.netErosion,
        ini: after.file,
        results,
      },
      // The baseline's rivers and relief are the same, and are likely to be on the map already.
      context: before.run.backdrop.filter(({ place }) => place !== "beside"),
      next,
    };
  },
});
