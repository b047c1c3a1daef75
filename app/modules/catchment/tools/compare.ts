import fs from "node:fs";
import { Refusal } from "../../../common/errors.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { iniParam, resultsParam, Run } from "../reading/run.ts";
import { CHANGE_OUTPUTS, CHANGE_VALUES, compareRuns } from "../scenario/changes.ts";

export const compare = defineTool({
  id: "catchment.compare",
  title: "Compare two runs",
  summary: "Shows what a scenario changes: the totals, maps of the differences, and the land use.",
  help: `Every change is the scenario less the baseline, so a negative change in the river's load is sediment saved. On the map of net erosion, blue cells lose less soil or gain more than they did, red cells the opposite, and cells with no change are clear.

Both runs must be on one grid. Let the same program and version make both: the corrections of Thalweg's model alone can change a load by more than a measure does.`,
  tags: ["scenario", "baseline", "difference", "measures", "delta", "erosion"],
  params: {
    baseline: resultsParam("Baseline run"),
    scenario: resultsParam("Scenario run"),
    baselineIni: { ...iniParam("Ini file of the baseline"), advanced: true },
    scenarioIni: { ...iniParam("Ini file of the scenario"), advanced: true },
  },
  values: {
    riverChangeT: { label: "Change in sediment to the river", unit: "t", headline: true },
    ...CHANGE_VALUES,
    bufferCellsChanged: { label: "Basin cells that differ" },
  },
  outputs: CHANGE_OUTPUTS,

  run(params, context) {
    if (fs.realpathSync(params.baseline) === fs.realpathSync(params.scenario)) {
      throw new Refusal(
        "The scenario is the same run as the baseline, so nothing could differ. Choose another run for one of them.",
        "scenario",
      );
    }
    const open = (side: "baseline" | "scenario") =>
      new Run({ results: params[side], ini: params[`${side}Ini`] }, context, `${side}Ini`);
    const [baseline, scenario] = [open("baseline"), open("scenario")];
    if (baseline.ini.optional("compatibility") !== scenario.ini.optional("compatibility")) {
      context.warn(
        "The two runs were made by different versions of the model, so not all of the change is the scenario's. Run both in the same way.",
      );
    }
    return compareRuns([baseline, scenario], context);
  },
});
