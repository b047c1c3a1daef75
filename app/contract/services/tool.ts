import type { Params } from "../param-spec.ts";
import type { Glance, Probe, ToolCall } from "../tool.ts";

/** The optional functions of a tool, which serve its dialog and its result. */
export interface ToolService {
  suggest(args: ToolCall): Params;
  preview(args: ToolCall): Glance;
  inspect(args: ToolCall & { probe: Probe }): Glance;
}
