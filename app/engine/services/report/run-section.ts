// One run in the report: its answer, pictures, parameters and method.
import fs from "node:fs";
import path from "node:path";
import { traitsOf } from "../../../contract/data.ts";
import { formatFigure, formatNumber } from "../../../common/numbers.ts";
import { messageOf } from "../../../common/errors.ts";
import { isLayerKind, runName } from "../../../common/project-edits.ts";
import type { Project, Run } from "../../../contract/project.ts";
import { chartToSvg } from "../../../sdk/chart-svg.ts";
import { previewTable } from "../../../io/table/index.ts";
import { toolOf } from "../../jobs/project-runs.ts";
import { dataAddress, html, Markup, pairs, type Content } from "./html.ts";
import { paramsInWords, stepNumber } from "./steps.ts";
import { mapSection } from "./map-section.ts";
import { workflowSection } from "./workflow-section.ts";

const PICTURE_TYPES: Record<string, string> = { ".svg": "image/svg+xml", ".png": "image/png" };
const MAX_TABLE_ROWS = 15;
const MAX_PICTURES_BY_DEFAULT = 3;

function tableStart(label: string, file: string): Content {
  const { columns, rows } = previewTable(file, {}, MAX_TABLE_ROWS + 1);
  const shown = (cell: string) =>
    /^-?\d+\.\d{5,}(e.*)?$/.test(cell) ? formatNumber(Number(cell)) : cell;
  return html`<div class="wide">
    <table>
      <caption>
        ${label}${rows.length > MAX_TABLE_ROWS && `: the first ${MAX_TABLE_ROWS} rows`}
      </caption>
      <tr>
        ${columns.map(({ header }) => html`<th>${header}</th>`)}
      </tr>
      ${rows.slice(0, MAX_TABLE_ROWS).map(
        ({ cells }) =>
          html`<tr>
            ${cells.map((cell) => html`<td>${shown(cell)}</td>`)}
          </tr>`,
      )}
    </table>
  </div>`;
}

/** An output that is on the project's map is drawn as it is there. */
async function outputPicture(project: Project, run: Run, name: string): Promise<Content> {
  const { label, kind, path: file, style, show } = run.outputs[name];
  const layer = project.layers.find(
    ({ origin }) => origin?.run === run.id && origin.output === name,
  );
  const isEarly = Object.keys(run.outputs).indexOf(name) < MAX_PICTURES_BY_DEFAULT;
  const type = PICTURE_TYPES[path.extname(file)];
  try {
    if (kind === "figure" && type) {
      return html`<figure>
        <img src="${dataAddress(type, fs.readFileSync(file))}" alt="${label}" />
      </figure>`;
    }
    if (traitsOf({ kind }).listedOnly) return (layer || show || isEarly) && tableStart(label, file);
    if (!isLayerKind(kind) || !(layer || show)) return undefined;
    const unlisted = { id: name, name: label, source: { kind, path: file }, opacity: 1 };
    return await mapSection({ ...(layer ?? unlisted), style: layer?.style ?? style });
  } catch (error) {
    return html`<p class="warning">${label} could not be drawn. ${messageOf(error)}</p>`;
  }
}

export async function runSection(project: Project, run: Run, whyStale?: string): Promise<Markup> {
  const step = stepNumber(project, run);
  const tool = toolOf(run);

  const pictures: Content[] = [];
  for (const name of Object.keys(run.outputs))
    pictures.push(await outputPicture(project, run, name));
  for (const chart of run.charts)
    pictures.push(html`<figure class="chart">${new Markup(await chartToSvg(chart))}</figure>`);

  return html`<section id="step-${step}">
    <h2>${step}. ${runName(run)}</h2>
    <p>${tool?.summary}</p>
    ${whyStale && html`<p class="warning">Out of date. ${whyStale}</p>`}
    <div class="headlines">
      ${run.figures.filter(({ headline }) => headline).map((figure) => html`<p><b>${formatFigure(figure)}</b> ${figure.label}</p>`)}
    </div>
    ${run.notes.map((note) => html`<p>${note}</p>`)}
    ${run.warnings.map((warning) => html`<p class="warning">${warning}</p>`)} ${pictures}
    <div class="columns">
      <div>
        <h3>Results</h3>
        ${pairs(run.figures.map((figure) => [figure.label, formatFigure(figure)]))}
      </div>
      <div>
        <h3>Parameters</h3>
        ${pairs(paramsInWords(project, run).map(({ label, text }) => [label, text]))}
      </div>
    </div>
    ${workflowSection(project, run)}
    <p class="small">
      <code>${run.tool}</code>, run with Thalweg ${run.thalweg} on ${run.startedAt.slice(0, 10)}.
      ${tool && html`<a href="#method-${run.tool}">Method and references</a>.`}
    </p>
  </section>`;
}
