// The menu of a tool's dialog.
import { commandFor } from "../../app/common/command-line.ts";
import { baseName, isSamePath } from "../../app/common/paths.ts";
import { Refusal } from "../../app/common/errors.ts";
import { isRecord } from "../../app/common/json.ts";
import { namedPaths } from "../../app/common/layer-readings.ts";
import { OWN_PREFIX } from "../../app/common/workflows/check.ts";
import type { ToolCall } from "../../app/contract/tool.ts";
import { chooseFiles, readJson, saveFile } from "../platform/files.ts";
import { useProject } from "../project/store.ts";
import { useApplication } from "../shell/application.ts";
import { showDone } from "../shell/notices.ts";
import { exportWorkflow, ownWorkflowActions } from "../workflows/own-actions.ts";
import type { Form } from "./form.ts";

/** @param inputs the files that the call reads, whose declared CRSs the command needs */
export async function copyCommand(call: ToolCall, inputs: { path: string }[]): Promise<void> {
  const application = useApplication();
  const declared = Object.fromEntries(
    Object.entries(call.declared ?? {}).filter(([file]) =>
      inputs.some(({ path }) => isSamePath(path, file)),
    ),
  );
  const specs = application.toolOf(call)?.params ?? {};
  // The command line knows a user's own workflow only as a file.
  const own = call.tool.startsWith(OWN_PREFIX) ? call.workflow : undefined;
  const file = own && (await exportWorkflow(own, "Save the workflow that the command will run"));
  if (own && !file) return;
  await navigator.clipboard.writeText(
    commandFor({ ...call, declared, file }, specs, application.shell, application.program),
  );
  showDone("Copied the command.");
}

function copyDialog(form: Form): Promise<void> {
  const call = form.call();
  const named = namedPaths(form.tool.params, call.params);
  // A file that is no layer, such as an ini, may name others.
  const layers = useProject().project.layers.map(({ source }) => source);
  const areLayers = named.every(({ path }) =>
    layers.some((source) => isSamePath(source.path, path)),
  );
  return copyCommand(call, areLayers && !call.workflow ? named : layers);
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
  const { title } = form.tool;
  /** An empty field may be filled in later, but a wrong one is not passed on. */
  function checked() {
    const params = form.params.value;
    const errors = Object.keys(params).map((name) => form.errorOf(name));
    const error = form.canRun.value ? undefined : errors.find(Boolean);
    if (error) throw new Refusal(error);
    return params;
  }
  function copy() {
    checked();
    return copyDialog(form);
  }
  function saveSettings() {
    const json = JSON.stringify(checked(), null, 2);
    return saveFile("Save settings", `${title}.json`, () => json);
  }
  return [
    { label: "Reset to the defaults", run: () => form.load({}) },
    { label: "Copy as a command", run: copy },
    { label: "Save settings…", run: saveSettings },
    { label: "Load settings…", run: () => loadSettings(form) },
    ...ownWorkflowActions(form.tool),
  ];
}
