// A batch in the report: one table with a row for each run, and once what all of them share.
import {
  batchChart,
  batchColumns,
  cellOf,
  headerOf,
  variedAxis,
  variedValue,
  type Batch,
} from "../../../common/batch-results.ts";
import { describeValue } from "../../../common/describe.ts";
import { formatFigure, formatValue, withUnit } from "../../../common/numbers.ts";
import type { Project, Run } from "../../../contract/project.ts";
import { chartToSvg } from "../../../sdk/chart-svg.ts";
import { toolOf } from "../../jobs/project-runs.ts";
import { html, Markup, pairs, type Content } from "./html.ts";
import { paramsInWords, paramsWithNames, stepNumber } from "./steps.ts";

export const batchTitle = (runs: Run[]) => `${runs[0].title}: a batch of ${runs.length} runs`;

const isUniform = (values: unknown[]) => values.every((value) => value === values[0]);

/** Each sentence once, with the runs that it is about unless it is about all. */
function remarks(ofRuns: string[][]): string[] {
  return [...new Set(ofRuns.flat())].map((text) => {
    const numbers = ofRuns.flatMap((texts, i) => (texts.includes(text) ? i + 1 : []));
    if (numbers.length === ofRuns.length) return text;
    return `${numbers.length > 1 ? "Runs" : "Run"} ${numbers.join(", ")}: ${text}`;
  });
}

/** The other parameters. One may differ too, as the CRS does that comes with each file. */
function otherParams(project: Project, runs: Run[], varied: string) {
  const all = runs.map((run) => paramsInWords(project, run));
  const labels = new Map(all.flat().map(({ name, label }) => [name, label]));
  labels.delete(varied);
  return [...labels].map(([name, label]) => ({
    label,
    cells: all.map((params) => params.find((each) => each.name === name)?.text ?? "–"),
  }));
}

/** @param whyStale by the id of each run that is out of date */
export async function batchSection(
  project: Project,
  runs: Run[],
  whyStale: Record<string, string>,
): Promise<Markup> {
  const [first] = runs;
  const step = stepNumber(project, first);
  const tool = toolOf(first);
  const { parameter } = first.batch!;
  const spec = tool?.params[parameter];
  const batch: Batch = {
    runs: runs.map((run) => ({ ...run, params: paramsWithNames(project, run) })),
    parameter,
    spec,
    describe: (value) => describeValue(spec, value),
  };
  const { label, unit } = variedAxis(batch);
  const params = otherParams(project, runs, parameter);
  const figures = batchColumns(batch);
  const shared = figures.filter(
    (figure) => !figure.headline && isUniform(runs.map((run) => cellOf(run, figure))),
  );
  const columns: { label: string; cells: Content[] }[] = [
    {
      label: "Run",
      cells: runs.map(({ id }, i) => `${i + 1}${id in whyStale ? " (out of date)" : ""}`),
    },
    { label: withUnit(label, unit), cells: batch.runs.map((run) => variedValue(batch, run)) },
    ...params.filter(({ cells }) => !isUniform(cells)),
    ...figures
      .filter((figure) => !shared.includes(figure))
      .map((figure) => ({
        label: headerOf(figure),
        cells: runs.map((run) => formatValue(cellOf(run, figure), figure.decimals)),
      })),
  ];
  const warnings = runs.map(({ id, warnings }) =>
    id in whyStale ? [`Out of date. ${whyStale[id]}`, ...warnings] : warnings,
  );
  const chart = batchChart(batch, (id) => id in whyStale);
  const made = runs.map(
    ({ thalweg, startedAt }) => `Thalweg ${thalweg} on ${startedAt.slice(0, 10)}`,
  );

  return html`<section id="step-${step}">
    <h2>${step}. ${batchTitle(runs)}</h2>
    <p>${tool?.summary}</p>
    <div class="wide">
      <table>
        <caption>
          Varied: ${label}
        </caption>
        <tr>
          ${columns.map((column) => html`<th>${column.label}</th>`)}
        </tr>
        ${runs.map(
          (_, i) =>
            html`<tr>
              ${columns.map(({ cells }) => html`<td>${cells[i]}</td>`)}
            </tr>`,
        )}
      </table>
    </div>
    ${remarks(runs.map(({ notes }) => notes)).map((note) => html`<p>${note}</p>`)}
    ${remarks(warnings).map((warning) => html`<p class="warning">${warning}</p>`)}
    ${chart && html`<figure class="chart">${new Markup(await chartToSvg(chart))}</figure>`}
    <div class="columns">
      <div>
        <h3>Parameters of every run</h3>
        ${pairs(params.filter(({ cells }) => isUniform(cells)).map((each) => [each.label, each.cells[0]]))}
      </div>
      <div>
        ${shared.length > 0 && html`<h3>Results of every run</h3>`}
        ${pairs(shared.map((figure) => [figure.label, formatFigure(figure)]))}
      </div>
    </div>
    <p class="small">
      <code>${first.tool}</code>, run with ${[...new Set(made)].join(" and ")}.
      ${tool && html`<a href="#method-${first.tool}">Method and references</a>.`}
    </p>
  </section>`;
}
