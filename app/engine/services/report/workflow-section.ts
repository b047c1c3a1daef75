// The steps of a workflow's run in the report, each with its parameters and results.
import path from "node:path";
import { mapTexts } from "../../../common/json.ts";
import { formatFigure } from "../../../common/numbers.ts";
import { baseName, isWithin } from "../../../common/paths.ts";
import {
  mapReferences,
  orderOfSteps,
  referencesIn,
  targetOf,
} from "../../../common/workflows/references.ts";
import type { ParamSpecs } from "../../../contract/param-spec.ts";
import type { Project, Run } from "../../../contract/project.ts";
import type { Reference, Workflow } from "../../../contract/workflow.ts";
import { findToolSpec } from "../../installation.ts";
import { html, pairs, type Content } from "./html.ts";
import { describeParams, paramsWithNames } from "./steps.ts";

function referenceInWords(reference: Reference): string {
  if ("$input" in reference) return `the input "${reference.$input}"`;
  const { step, name } = targetOf(reference)!;
  return `"${name}" of the step "${step}"`;
}

/** A run over rows has no one value for a reference, so it is given in words. */
function stepParams(project: Project, run: Run, workflow: Workflow, name: string) {
  const { tool, params } = workflow.steps[name];
  const specs: ParamSpecs = { ...findToolSpec(tool)?.params };
  const received = run.steps?.find((step) => step.name === name)?.params;
  for (const [key, value] of Object.entries(received ? {} : params)) {
    if (referencesIn(value).length === 0) continue;
    specs[key] = { kind: "text", label: specs[key]?.label ?? key };
  }
  const named = paramsWithNames(project, {
    ...run,
    params: received ?? mapReferences(params, referenceInWords),
  });
  const withMakers = mapTexts(named, (text) => {
    const makes = (step: string) => isWithin(text, path.join(run.folder, step));
    const maker = Object.keys(workflow.steps).find(makes);
    return maker ? `${baseName(text)} (from "${maker}")` : text;
  });
  return describeParams(specs, withMakers);
}

export function workflowSection(project: Project, run: Run): Content {
  const { workflow } = run;
  if (!workflow) return undefined;
  return orderOfSteps(workflow).map((name) => {
    const { tool, title = findToolSpec(tool)?.title ?? tool } = workflow.steps[name];
    const figures = run.steps?.find((step) => step.name === name)?.figures ?? [];
    const params = stepParams(project, run, workflow, name);
    return html`<h3>Step "${name}": ${title}</h3>
      <div class="columns">
        <div>${pairs(figures.map((figure) => [figure.label, formatFigure(figure)]))}</div>
        <div>${pairs(params.map(({ label, text }) => [label, text]))}</div>
      </div>
      <p class="small">
        <code>${tool}</code>. <a href="#method-${tool}">Method and references</a>.
      </p>`;
  });
}
