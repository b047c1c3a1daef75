// The tools that read a finished run, in the toolbox's order.
import { archive } from "./tools/archive.ts";
import { buffers } from "./tools/buffers.ts";
import { parcelBudget } from "./tools/parcel-budget.ts";
import { priorityAreas } from "./tools/priority-areas.ts";
import { routing } from "./tools/routing.ts";
import { segments } from "./tools/segments.ts";
import { sinks } from "./tools/sinks.ts";
import { stripEfficiency } from "./tools/strip-efficiency.ts";
import { summary } from "./tools/summary.ts";
import { timeSeries } from "./tools/time-series.ts";
import { zonal } from "./tools/zonal.ts";

export const readingTools = [
  summary,
  parcelBudget,
  routing,
  sinks,
  priorityAreas,
  buffers,
  stripEfficiency,
  segments,
  zonal,
  timeSeries,
  archive,
] as const;
