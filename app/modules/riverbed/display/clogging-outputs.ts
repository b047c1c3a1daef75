// The tables and figures that the degree of clogging is written as.
import fs from "node:fs";
import { Refusal } from "../../../common/errors.ts";
import { INPUTS, SIGMOID_KEYS, sigmoidOf } from "../shared/memberships.ts";
import type { ToolContext } from "../../../sdk/tool.ts";
import type { Probe } from "../../../contract/tool.ts";
import { chartToSvg } from "../../../sdk/chart-svg.ts";
import type { SampleField } from "../../../sdk/sample-points.ts";
import { openTable, writeCsv, writeCsvColumns } from "../../../io/table/index.ts";
import { openVector, uniqueNames } from "../../../io/vector/index.ts";
import { aggregationCharts } from "./clogging-charts.ts";
import type { CloggingSamples } from "../formats/clogging-inputs.ts";
import {
  GRADES,
  type Assessment,
  type CloggingModel,
  type Strengths,
} from "../methods/inference.ts";

const MAX_FIGURE_ROWS = 2000;

export function strengthsAt({ strengths }: Assessment, row: number): Strengths {
  return {
    none: strengths.none[row],
    moderate: strengths.moderate[row],
    strong: strengths.strong[row],
  };
}

/** The results, and then the input's other columns, but for those whose name a result has taken. */
export function resultFields(samples: CloggingSamples, assessment: Assessment): SampleField[] {
  const { table, ids, inputs } = samples;
  const { fines: fss, kf, porosity: n, oxygen: idoc, ratio } = inputs;
  const { degree, centroid, strengths, memberships } = assessment;
  const numbers = [
    ...Object.entries({ fss, kf, n, idoc, ratio, degree, centroid }),
    ...GRADES.map((grade) => [`mu_${grade}`, strengths[grade]] as const),
    ...INPUTS.flatMap((input) => [
      [`mu_${input}_low`, memberships[`${input}Low`]] as const,
      [`mu_${input}_high`, memberships[`${input}High`]] as const,
    ]),
  ];
  const results: SampleField[] = [
    { name: "id", type: "text", values: ids },
    ...numbers.map(([name, values]) => ({ name, type: "real" as const, values })),
  ];
  const others = samples.others.filter(
    ({ header }) => !results.some(({ name }) => name === header),
  );
  if (others.length === 0) return results;
  const data = table.read({ copied: others });
  const names = uniqueNames(others.map(({ header }) => header));
  return [...results, ...others.map((column, i) => ({ name: names[i], ...data.copied(column) }))];
}

export function writeCurves(path: string, { memberships }: CloggingModel): string {
  const rows = SIGMOID_KEYS.map((key) => {
    const { b, c } = sigmoidOf(memberships[key]);
    return [key, b, c];
  });
  return writeCsv(path, ["curve", "b", "c"], rows);
}

export function writeAggregation(path: string, model: CloggingModel, strengths: Strengths): string {
  return writeCsvColumns(path, [
    ["x", model.nodes],
    ...Object.entries(model.aggregation(strengths)),
  ]);
}

/** The two aggregation charts of every row with a result, as SVG files. Gives their folder. */
export async function writeFigures(
  model: CloggingModel,
  ids: string[],
  assessment: Assessment,
  context: ToolContext,
): Promise<string> {
  if (ids.length > MAX_FIGURE_ROWS) {
    throw new Refusal(
      `Figures can be saved for up to ${MAX_FIGURE_ROWS} rows, and the table has ${ids.length}. Split it, or do without them.`,
      "figures",
    );
  }
  for (const [row, id] of ids.entries()) {
    context.progress(row / ids.length, "Drawing");
    const number = String(row + 1).padStart(String(ids.length).length, "0");
    const stem = `figures/${number}-${id.replace(/[^\p{L}\d]+/gu, "-").slice(0, 40)}`;
    const charts = aggregationCharts(model, strengthsAt(assessment, row), `${id} (row ${row + 1})`);
    for (const [i, chart] of charts.entries()) {
      fs.writeFileSync(
        context.output(`${stem}-${["rules", "degree"][i]}.svg`),
        await chartToSvg(chart),
      );
    }
  }
  return context.output("figures");
}

/** A clicked row, from the run's own outputs: its inputs may have changed since. */
export async function probedRow({ output, outputs, row = 0 }: Probe) {
  const names = [...GRADES.map((grade) => `mu_${grade}`)];
  let id: string;
  let values: number[];
  if (output === "points") {
    const [{ attributes }] = (await openVector(outputs.points)).features([row]);
    [id, values] = [String(attributes.id), names.map((name) => Number(attributes[name] ?? NaN))];
  } else {
    const table = openTable(outputs.samples, { required: ["id", ...names] });
    const [idColumn, ...columns] = ["id", ...names].map((name) => table.column(name));
    const data = table.read({ texts: [idColumn], numbers: columns });
    [id, values] = [data.texts(idColumn)[row], columns.map((column) => data.numbers(column)[row])];
  }
  const [none, moderate, strong] = values;
  return { id, strengths: { none, moderate, strong } };
}
