// Messages in the window's words. Every message of the engine is shown through here.
import { withLabels } from "../../app/common/describe.ts";
import { messageOf } from "../../app/common/errors.ts";
import { withLayerNames } from "../../app/common/layer-names.ts";
import type { Params } from "../../app/contract/param-spec.ts";
import { useProject } from "../project/store.ts";
import { useApplication } from "./application.ts";

/**
 * A message or an error's message, with labels in place of the ids that the command line needs.
 * @param tool the id of the tool that it comes from, where that is known
 * @param params what the tool was given, so that results among its inputs go by their layers' names
 */
export function worded(message: unknown, tool = "", params: Params = {}): string {
  const { findTool, tools } = useApplication();
  const text = withLabels(messageOf(message), findTool(tool), tools);
  return withLayerNames(text, useProject().project.layers, params);
}
