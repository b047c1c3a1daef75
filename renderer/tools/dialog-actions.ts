// The menu of a tool's dialog.
import { commandFor } from "../../app/common/command-line.ts";
import { baseName } from "../../app/common/paths.ts";
import { Refusal } from "../../app/common/errors.ts";
import { isRecord } from "../../app/common/json.ts";
import type { ToolCall } from "../../app/contract/tool.ts";
import { chooseFiles, readJson, saveFile } from "../platform/files.ts";
import { useApplication } from "../shell/application.ts";
import { showDone } from "../shell/notices.ts";
import type { Form } from "./form.ts";

export async function copyCommand(call: ToolCall): Promise<void> {
  const application = useApplication();
  const specs = application.findTool(call.tool)?.params ?? {};
  await navigator.clipboard.writeText(commandFor(call, specs, application.shell));
  showDone("Copied the command.");
}

async function loadSettings(form: Form): Promise<void> {
  const [path] = await chooseFiles({ title: "Load settings", mode: "file", extensions: ["json"] });
  if (!path) return;
  const params = await readJson(path);
  if (!isRecord(params) || Object.keys(params).some((name) => !(name in form.tool.params))) {
    throw new Refusal(
      `${baseName(path)} does not hold settings of "${form.tool.title}". Choose a file that was saved from this dialog.`,
    );
  }
  form.load(params, { loose: false });
}

export function dialogActions(form: Form) {
  const { id, title } = form.tool;
  const asJson = () => JSON.stringify(form.params.value, null, 2);
  return [
    { label: "Reset to the defaults", run: () => form.load({}) },
    { label: "Copy as a command", run: () => copyCommand({ tool: id, params: form.params.value }) },
    { label: "Save settings…", run: () => saveFile("Save settings", `${title}.json`, asJson) },
    { label: "Load settings…", run: () => loadSettings(form) },
  ];
}
