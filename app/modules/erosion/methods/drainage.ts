// The steps that depend on terrain and cover alone, with which every kind of run starts.
import { silent, step } from "../../../common/feedback.ts";
import { upstreamArea } from "./area.ts";
import { untouched, type Touched } from "./corrections.ts";
import { lsFactor } from "./ls.ts";
import type { Landscape } from "../model.ts";
import { route, type Routing } from "../routing/index.ts";
import { adjustSlope, slopeAndAspect, type Terrain } from "./terrain.ts";

export interface Drainage extends Terrain, Routing {
  landscape: Landscape;
  /** Upstream area, m². */
  area: Float64Array;
  ls: Float32Array;
  /** Later steps add to it. */
  touched: Touched;
}

export function drain(landscape: Landscape, feedback = silent): Drainage {
  const touched = untouched();
  feedback.progress(0, "Finding slopes");
  const terrain = slopeAndAspect(landscape);
  const routing = route(landscape, terrain, touched, step(feedback, 0.15, 0.6, "Routing the flow"));
  feedback.progress(0.6, "Summing upstream area");
  const area = upstreamArea(landscape, routing, touched);
  if (landscape.adjustedSlope) adjustSlope(landscape, routing.links, terrain);
  feedback.progress(0.7, "Computing the LS factor");
  const ls = lsFactor(landscape, terrain, area);
  return { landscape, ...terrain, ...routing, area, ls, touched };
}
