// The gauged catchments, each with the loads of its calibration run.
import fs from "node:fs";
import path from "node:path";
import { counted } from "../../../common/numbers.ts";
import { Refusal } from "../../../common/errors.ts";
import { findInFolder, readCalibration, RESULT_TEXTS, type Reading } from "../../erosion/index.ts";
import type { TableInput } from "../../../sdk/inputs/table.ts";

export interface Pair {
  low: number;
  high: number;
}

export interface Gauge {
  name: string;
  observedT: number;
  areaHa: number;
  /** By the key of each pair. */
  predictions: Map<string, Pair & { tonnes: number }>;
}

export interface GaugeOptions {
  catchments: TableInput;
  predicted: "outlet" | "river";
  endpointPercent: number;
}

const GAUGE_COLUMNS = ["name", "sy", "area", "file"];

export const keyOf = ({ low, high }: Pair) => `${low} ${high}`;

function readPredictions(file: string, { predicted, endpointPercent }: GaugeOptions) {
  const load = predicted === "outlet" ? "outlet_1" : "sed_river";
  // Older versions of WaTEM/SEDEM have no column for the sewers.
  const sewers = endpointPercent > 0 ? (["sed_sewerin"] as const) : [];
  const table = readCalibration(file, ["ktc_low", "ktc_high", load, ...sewers]);
  const predictions: Gauge["predictions"] = new Map();
  table.ktc_low.forEach((low, row) => {
    const pair = { low, high: table.ktc_high[row] };
    if (pair.high < low || predictions.has(keyOf(pair))) return;
    const throughSewers =
      endpointPercent > 0 ? (endpointPercent / 100) * table.sed_sewerin[row] : 0;
    predictions.set(keyOf(pair), { ...pair, tonnes: (table[load][row] + throughSewers) / 1000 });
  });
  return predictions;
}

/** The file itself, or the one in a results folder. */
function findRunFile(table: string, written: string): string | undefined {
  const place = path.resolve(path.dirname(table), written.replaceAll("\\", "/"));
  if (!written || !fs.existsSync(place)) return undefined;
  return fs.statSync(place).isDirectory()
    ? findInFolder(place, RESULT_TEXTS.calibration.name)
    : place;
}

export function readGauges(options: GaugeOptions, feedback: Reading): Gauge[] {
  const table = options.catchments.open({ required: GAUGE_COLUMNS });
  const [name, sy, area, file] = GAUGE_COLUMNS.map((header) => table.column(header));
  const include = table.find("include");
  const choice = include && table.read({ numbers: [include] });
  const onlyRows =
    choice && new Set(choice.rows.filter((_, i) => choice.numbers(include)[i] === 1));
  const data = table.read({ numbers: [sy, area], texts: [name, file], onlyRows });
  if (data.length < 2) {
    throw new Refusal(
      `${table.label} includes ${counted(data.length, "catchment")}. A calibration needs at least two catchments: add rows, or set include to 1.`,
      "catchments",
    );
  }
  return data.texts(name).map((text, i) => {
    const [observedT, areaHa] = [data.numbers(sy)[i], data.numbers(area)[i]];
    if (!(observedT >= 0))
      throw data.refusal(i, sy, "is no yield. Give the observed tonnes a year.");
    if (!(areaHa > 0)) throw data.refusal(i, area, "is no area. Give the hectares, above 0.");
    const found = findRunFile(options.catchments.path, data.texts(file)[i]);
    if (!found) {
      throw data.refusal(
        i,
        file,
        "was not found. Name a calibration.txt or its folder, starting from this table's folder.",
      );
    }
    feedback.dependsOn?.(found);
    return {
      name: text || `Row ${data.rows[i]}`,
      observedT,
      areaHa,
      predictions: readPredictions(found, options),
    };
  });
}

/** The pairs that every catchment has, by rising low and then high. Warns of the others. */
export function commonPairs(gauges: Gauge[], feedback: Reading): Pair[] {
  const all = new Map(gauges.flatMap(({ predictions }) => [...predictions]));
  for (const { name, predictions } of gauges) {
    const lacking = [...all].filter(([key]) => !predictions.has(key));
    if (lacking.length === 0) continue;
    const { low, high } = lacking[0][1];
    feedback.warn(
      `The run of ${name} lacks ${counted(lacking.length, "pair")} of ktc, such as ${low} and ${high}, which no catchment is then scored on. ` +
        "Run all catchments with the same ranges and steps.",
    );
  }
  const pairs = [...all].filter(([key]) => gauges.every(({ predictions }) => predictions.has(key)));
  if (pairs.length === 0) {
    throw new Refusal(
      "The catchments have no pair of ktc in common. Run them all with the same ranges and steps.",
      "catchments",
    );
  }
  return pairs
    .map(([, { low, high }]) => ({ low, high }))
    .sort((a, b) => a.low - b.low || a.high - b.high);
}
