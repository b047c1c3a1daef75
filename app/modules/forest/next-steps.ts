// The way from metrics to an inventory. Its model holds only if plots and cells are measured alike.
import type { Params } from "../../contract/param-spec.ts";
import type { NextStep } from "../../contract/result.ts";
import { median } from "../../math/statistics/robust.ts";
import { pathsOf } from "../../sdk/inputs/raster.ts";
import type { Parsed } from "../../sdk/params.ts";
import { metricParams } from "./methods/metrics.ts";
import { heightParams, standParams } from "./params.ts";

const measuringParams = { ...standParams, ...heightParams, ...metricParams };

/** The metrics of cells that have the plots' usual area, from the same points and ground. */
export function gridStep(given: Parsed<typeof measuringParams>, plotAreas: number[]): NextStep {
  const { cloud, terrain } = given;
  const same = { ...given, cloud: cloud.paths, terrain: terrain && pathsOf(terrain) };
  const entries = Object.entries(same).filter(
    ([name, value]) => name in measuringParams && value !== undefined,
  );
  const side = Math.sqrt(median(plotAreas));
  return {
    label: "Map the same metrics on a grid",
    tool: "forest.grid-metrics",
    params: { ...(Object.fromEntries(entries) as Params), cellSize: Number(side.toPrecision(2)) },
  };
}

/** The plots and the raster come from two runs, so each adds its part to the dialog. */
export function inventoryStep(label: string, params: Params): NextStep {
  return { label, tool: "forest.inventory", params, adds: true };
}
