// The tools that have more to tell about a run.
import { toJson } from "../../../common/json.ts";
import type { Params } from "../../../contract/param-spec.ts";
import type { NextStep } from "../../../contract/result.ts";
import { COVER } from "../../erosion/index.ts";
import type { Run, RunChoice } from "./run.ts";

/** Those whose files the run has written. */
export function furtherReadings(run: Run, { results, ini, crs }: RunChoice): NextStep[] {
  const has = {
    links: run.results.findText("routing") !== undefined,
    segments: run.results.findText("segments") !== undefined,
  };
  const steps = [
    ["Erosion by parcel", "parcel-budget", run.results.findRaster("netErosionKg") !== undefined],
    ["Where it enters the river", "sinks", has.links],
    ["Priority areas", "priority-areas", has.links],
    ["Loads by segment", "segments", has.links && has.segments],
    ["What the basins trap", "buffers", has.links && run.ini.get("include buffers")],
    ["What the strips trap", "strip-efficiency", has.links && run.cover.includes(COVER.strip)],
  ] as const;
  const params = toJson<Params>({ results, ini, crs });
  return steps.flatMap(([label, tool, fits]) =>
    fits ? { label, tool: `catchment.${tool}`, params } : [],
  );
}
