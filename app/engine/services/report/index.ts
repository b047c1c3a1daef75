// A project's report: one HTML page that needs no other file and runs no script.
import { stem } from "../../../common/paths.ts";
import { runInWords } from "../../../common/layer-names.ts";
import { formatFigure } from "../../../common/numbers.ts";
import type { Project, Run } from "../../../contract/project.ts";
import type { ToolSpec } from "../../../contract/tool.ts";
import { healthOf } from "../../../project/health.ts";
import { writeAtomically } from "../../../project/safe-files.ts";
import { allToolSpecs, manifest } from "../../installation.ts";
import { toolOf } from "../../jobs/project-runs.ts";
import { batchSection, batchTitle } from "./batch-section.ts";
import { figureSection } from "./figure-section.ts";
import { html, Markup } from "./html.ts";
import { PAGE_STYLE } from "./page-style.ts";
import { runSection } from "./run-section.ts";
import { stepsOf } from "./steps.ts";

function contentsEntry(runs: Run[], index: number): Markup {
  const [{ title, name = title, figures }] = runs;
  const isBatch = runs.length > 1;
  const answer = !isBatch && figures.find(({ headline }) => headline);
  return html`<li>
    <a href="#step-${index + 1}">${isBatch ? batchTitle(runs) : name}</a>
    ${answer && html`<span class="small">${answer.label}: ${formatFigure(answer)}</span>`}
  </li>`;
}

function methodSection({ id, title, help, citations = [] }: ToolSpec): Markup {
  return html`<h3 id="method-${id}">${title}</h3>
    ${help.split("\n\n").map((paragraph) => html`<p>${paragraph}</p>`)}
    <ul class="small">
      ${citations.map((citation) => html`<li>${citation}</li>`)}
    </ul>`;
}

export default {
  async write({
    projectPath,
    project: saved,
    to,
  }: {
    projectPath: string;
    project: Project;
    to: string;
  }) {
    const { reasons } = await healthOf(saved);
    const sections: Markup[] = [];
    const runs = saved.runs.map((run) => runInWords(run, saved.layers, allToolSpecs()));
    const project = { ...saved, runs };
    const steps = stepsOf(project);
    for (const step of steps) {
      if (step.length > 1) sections.push(await batchSection(project, step, reasons));
      else sections.push(await runSection(project, step[0], reasons[step[0].id]));
    }
    const figures: Markup[] = [];
    for (const figure of saved.figures ?? []) figures.push(await figureSection(saved, figure));
    const used = project.runs.flatMap((run) => [run, ...Object.values(run.workflow?.steps ?? {})]);
    const tools = [...new Map(used.map((each) => [each.tool, each])).values()].flatMap(
      (each) => toolOf(each) ?? [],
    );

    const page = html`<!doctype html>
      <html lang="en-GB">
        <head>
          <meta charset="utf-8" />
          <meta name="viewport" content="width=device-width, initial-scale=1" />
          <meta
            http-equiv="Content-Security-Policy"
            content="default-src 'none'; img-src data:; style-src 'unsafe-inline'"
          />
          <title>${stem(projectPath)}</title>
          <style>
            ${new Markup(PAGE_STYLE)}
          </style>
        </head>
        <body>
          <h1>${stem(projectPath)}</h1>
          <p class="small">
            Written by Thalweg ${manifest().version} on ${new Date().toISOString().slice(0, 10)}.
          </p>
          <ol>
            ${steps.map(contentsEntry)}
          </ol>
          ${figures.length > 0 && html`<h2>Figures</h2>`} ${figures} ${sections}
          <h2>Methods</h2>
          ${tools.length > 0 ? tools.map(methodSection) : html`<p>No tool has been run yet.</p>`}
          <h2>Layers</h2>
          <ul>
            ${project.layers.map(({ name }) => html`<li>${name}</li>`)}
          </ul>
        </body>
      </html>`;
    writeAtomically(to, page.text);
  },
};
