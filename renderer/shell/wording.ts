// Messages in the window's words. Every message of the engine is shown through here.
import { withLabels } from "../../app/common/describe.ts";
import { messageOf } from "../../app/common/errors.ts";
import { useApplication } from "./application.ts";

/**
 * A message or an error's message, with labels in place of the ids that the command line needs.
 * @param tool the id of the tool that it comes from, where that is known
 */
export function worded(message: unknown, tool = ""): string {
  const { findTool, tools } = useApplication();
  return withLabels(messageOf(message), findTool(tool), tools);
}
