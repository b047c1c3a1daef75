import { warnOfGapCodes } from "../../../sdk/inputs/measurements.ts";
import { proposeFrom, tableInput } from "../../../sdk/inputs/table.ts";
import { columnParam, tableOptionsParam } from "../../../sdk/common-params.ts";
import { Refusal } from "../../../common/errors.ts";
import type { Feedback } from "../../../common/feedback.ts";
import { formatNumber } from "../../../common/numbers.ts";
import { p } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import {
  likeliestColumn,
  listNames,
  proposeSheet,
  writeCsvRecords,
} from "../../../io/table/index.ts";
import { sortedValid } from "../../../math/statistics/statistics.ts";
import { pebbleChart } from "../display/grain-charts.ts";
import { pebblePercentile } from "../methods/pebbles.ts";
import { positionsByName, refuseWhere, sampleNames, sampleQuery } from "../formats/samples.ts";
import { sizesOf } from "../formats/sieve-inputs.ts";

const sizeQuery = (chosen?: string) => ({
  names: ["size", "b axis", "diameter"],
  chosen,
  parameter: "sizeColumn",
});

/** In mm. Sand ends at 2, and the class of the largest boulders at 4096. */
const STONE_SIZES = { least: 2, most: 4096 };

function warnOfWrongUnit(name: string, sizes: Float64Array, feedback: Feedback): void {
  const largest = sortedValid(sizes).at(-1) ?? NaN;
  if (!(largest < STONE_SIZES.least || largest > STONE_SIZES.most)) return;
  feedback.warn(
    `${name}: the largest stone was read as ${formatNumber(largest)} mm, which no pebble count gives. ` +
      "Check it, or state the unit in the header, as in size [m].",
  );
}

export const pebbleCount = defineTool({
  id: "riverbed.pebble-count",
  title: "Pebble count",
  summary: "Gives grain-size percentiles with confidence limits from a Wolman count.",
  help: `Each row is one stone, with the length of its middle (b) axis. Percentiles are interpolated in the logarithm of the size.

The confidence limits are the sizes of two of the stones, chosen by the binomial distribution, so they assume no shape of the grain-size curve. With few stones a limit may not exist, above all for the finest and coarsest percentiles.`,
  tags: ["wolman", "grain size", "d50", "gravel", "b axis", "d84", "d16"],
  citations: ["Bunte and Abt (2001): sampling particle sizes in gravel and cobble beds."],
  params: {
    table: tableInput({
      label: "Stones",
      editor: "table",
      help: "A row for each stone.",
      fills: { tableOptions: "tableOptions" },
    }),
    sampleColumn: p.field({
      label: "Sample column",
      help: "Such as the reach or the bar. Without it, all stones are one sample.",
      of: "table",
      optional: true,
    }),
    percentiles: p.list(p.number({ label: "Percentile", above: 0, below: 100 }), {
      label: "Percentiles",
      help: "50 gives the median size, d50.",
      default: [16, 50, 84],
      minLength: 1,
      single: true,
    }),
    confidence: p.number({
      label: "Confidence",
      help: "How often the limits enclose the true percentile, at least.",
      unit: "%",
      above: 0,
      below: 100,
      default: 95,
      advanced: true,
    }),
    sizeColumn: columnParam(
      "table",
      "Size column",
      "In mm, unless its header says otherwise. By default size, b axis or diameter.",
    ),
    tableOptions: tableOptionsParam("table"),
  },
  values: {
    stones: { label: "Stones", headline: true },
    samples: { label: "Samples", headline: true },
  },
  outputs: { percentiles: { label: "Percentiles in mm", kind: "table", show: true } },

  run(params, context) {
    const required = [
      sizeQuery(params.sizeColumn),
      ...(params.sampleColumn ? [sampleQuery(params.sampleColumn)] : []),
    ];
    const table = params.table.open({ required });
    const [size, sample] = required.map((query) => table.column(query));
    const data = table.read({ numbers: [size], texts: [sample] });
    refuseWhere(
      data,
      size,
      (value) => value <= 0,
      "is not above 0. Correct the size, or leave it empty.",
    );
    warnOfGapCodes(data, size, context);
    const sizes = sizesOf(data, size);
    warnOfWrongUnit(table.label, sizes, context);
    const names = sample ? sampleNames(data, sample) : Array.from(sizes, () => "all");
    const samples = Array.from(positionsByName(names), ([name, rows]): [string, Float64Array] => [
      name,
      sortedValid(rows.map((row) => sizes[row])),
    ]);
    const stones = samples.reduce((sum, [, sorted]) => sum + sorted.length, 0);
    if (stones === 0)
      throw new Refusal(
        `${table.label} has no sizes. Choose the column that holds them.`,
        "sizeColumn",
      );

    const records = samples.flatMap(([sample, sorted]) =>
      params.percentiles.map((percentile) => ({
        sample,
        count: sorted.length,
        percentile,
        ...pebblePercentile(sorted, percentile, params.confidence),
      })),
    );
    const open = records
      .filter(({ lower, upper }) => Number.isNaN(lower + upper))
      .map(({ sample }) => sample);
    if (open.length > 0) {
      context.warn(
        `There are too few stones for some of the limits of ${listNames([...new Set(open)])}.`,
      );
    }
    const headers = ["sample", "count", "percentile", "size", "lower", "upper"] as const;
    return {
      values: { samples: samples.length, stones },
      outputs: {
        percentiles: writeCsvRecords(context.output("percentiles.csv"), headers, records),
      },
      charts: [pebbleChart(samples, params.confidence)],
    };
  },

  suggest: ({ sizeColumn }, open) =>
    proposeFrom(open("table"), (input) => {
      const table = input.open({ required: [sizeQuery(sizeColumn)], lenient: true });
      const sample = table.columns.find((column) => !table.mostlyNumbers(column));
      const names = sample ? table.read({ texts: [sample] }).texts(sample) : [];
      // A column in which few rows share a text names the stones or holds remarks.
      const groups = !names.includes("") && new Set(names).size <= names.length / 5;
      return {
        sizeColumn: likeliestColumn(table, sizeQuery(sizeColumn), /size|axis|diam|mm/)?.header,
        sampleColumn: groups ? sample?.header : undefined,
        ...proposeSheet(table),
      };
    }),
});
