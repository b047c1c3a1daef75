// Fills a dialog's inputs with what the ranking proposes.
import { traitsOf } from "../../app/contract/data.ts";
import { inputOf } from "../../app/common/param-rules.ts";
import type { Layer, Project } from "../../app/contract/project.ts";
import { describeSource } from "../layers/source-info.ts";
import { useApplication } from "../shell/application.ts";
import { listCandidates, type Candidate } from "./candidates.ts";
import type { Form } from "./form.ts";
import { proposeInputs } from "./ranking.ts";

async function withGeometry(candidate: Candidate): Promise<Candidate> {
  if (!traitsOf(candidate).features) return candidate;
  const source = candidate.layer?.source ?? { kind: "vector", path: candidate.path };
  const { geometry } = await describeSource(source).catch(() => ({ geometry: undefined }));
  return { ...candidate, geometry };
}

export async function prefill(
  form: Form,
  project: Project,
  { selected, isNextStep }: { selected?: Layer; isNextStep?: boolean },
): Promise<void> {
  const before = form.values.value;
  const params = Object.fromEntries(form.shown.value.map((name) => [name, form.tool.params[name]]));
  const takesVectors = form.inputNames.value.some((name) =>
    inputOf(params[name])?.accepts.includes("vector"),
  );
  const listed = listCandidates(project, useApplication().findTool);
  const proposed = proposeInputs({
    tool: { id: form.tool.id, params },
    candidates: takesVectors ? await Promise.all(listed.map(withGeometry)) : listed,
    selected: selected?.id,
    isNextStep,
    held: Object.fromEntries(form.inputNames.value.map((name) => [name, form.pathOf(name)])),
  });
  for (const [name, { path, layer }] of Object.entries(proposed)) {
    const { kind } = params[name];
    // The user may have been quicker, or have given a number or a formula's inputs.
    const isKept = before[name] !== undefined && !form.pathOf(name);
    if (isKept || form.values.value[name] !== before[name]) continue;
    form.set(name, kind === "list" ? [path] : kind === "record" ? { a: path } : path, layer);
  }
}
