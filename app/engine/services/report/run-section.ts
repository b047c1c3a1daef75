// One run in the report: its answer, pictures, parameters and method.
import fs from "node:fs";
import path from "node:path";
import { baseName, isSamePath, isWithin } from "../../../common/paths.ts";
import { describeValue } from "../../../common/describe.ts";
import { formatFigure, formatNumber } from "../../../common/numbers.ts";
import { messageOf } from "../../../common/errors.ts";
import { mapTexts } from "../../../common/json.ts";
import { applies } from "../../../common/param-rules.ts";
import { isLayerKind, isSameData, runName } from "../../../common/project-edits.ts";
import type { Project, Run } from "../../../contract/project.ts";
import { chartToSvg } from "../../../sdk/chart-svg.ts";
import { previewTable } from "../../../io/table/index.ts";
import { findToolSpec } from "../../installation.ts";
import { dataAddress, html, Markup, type Content } from "./html.ts";
import { layerPicture } from "./layer-picture.ts";

const PICTURE_TYPES: Record<string, string> = { ".svg": "image/svg+xml", ".png": "image/png" };
const MAX_TABLE_ROWS = 15;
const MAX_PICTURES_BY_DEFAULT = 3;

function pairs(rows: [Content, Content][]): Content {
  return (
    rows.length > 0 &&
    html`<table>
      ${rows.map(
        ([name, value]) =>
          html`<tr>
            <th scope="row">${name}</th>
            <td>${value}</td>
          </tr>`,
      )}
    </table>`
  );
}

/** A file by the names that the user knows it by, and not by its place on this computer. */
function nameOfFile(project: Project, file: string): string {
  const [first, ...others] = project.layers.filter(({ source }) => isSamePath(source.path, file));
  const isSole = others.every(({ source }) => isSameData(source, first.source));
  const layer = isSole ? first?.name : undefined;
  const step = project.runs.findIndex(({ folder }) => isWithin(file, folder)) + 1;
  const origin = step > 0 ? `from step ${step}` : baseName(file);
  return layer === undefined && step === 0 ? origin : `${layer ?? baseName(file)} (${origin})`;
}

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
    if (kind === "table") return (layer || show || isEarly) && tableStart(label, file);
    if (!isLayerKind(kind) || !(layer || show)) return undefined;
    return await layerPicture(
      layer?.name ?? label,
      layer?.source ?? { kind, path: file },
      layer?.style ?? style,
    );
  } catch (error) {
    return html`<p class="warning">${label} could not be drawn. ${messageOf(error)}</p>`;
  }
}

export async function runSection(project: Project, run: Run, whyStale?: string): Promise<Markup> {
  const step = project.runs.indexOf(run) + 1;
  const tool = findToolSpec(run.tool);
  const specs = tool?.params ?? {};
  const inputs = new Set(run.inputs.map((input) => input.path));
  const params = mapTexts(run.params, (text) =>
    inputs.has(text) ? nameOfFile(project, text) : text,
  );
  const used = Object.entries(params).filter(
    ([name]) => !specs[name] || applies(specs[name], specs, params),
  );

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
        ${pairs(used.map(([name, value]) => [specs[name]?.label ?? name, describeValue(specs[name], value)]))}
      </div>
    </div>
    <p class="small">
      <code>${run.tool}</code>, run with Thalweg ${run.thalweg} on ${run.startedAt.slice(0, 10)}.
      ${tool && html`<a href="#method-${run.tool}">Method and references</a>.`}
    </p>
  </section>`;
}
