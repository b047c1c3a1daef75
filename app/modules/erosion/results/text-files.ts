// The text files of WaTEM/SEDEM, whose titles, blank lines and trailing tabs users' scripts rely on.
import { TextFile } from "../../../io/text/text-file.ts";
import type { CalibrationRun } from "../methods/calibration.ts";
import type { Hydrograph, StormRun } from "../event/index.ts";
import type { Storm } from "../event/storm.ts";
import type { Ini } from "../ini/ini.ts";
import { colRowOf, type Landscape } from "../model.ts";
import type { RiverLoads } from "../methods/rivers.ts";
import type { Budget } from "../methods/sediment.ts";
import type { Simulation } from "../simulate.ts";
import {
  RESULT_TEXTS,
  TOTAL_LABELS,
  type OutputPath,
  type ResultText,
  type TotalName,
} from "./files.ts";
import {
  CALIBRATION_COLUMNS,
  calibrationRow,
  figure,
  orderRows,
  outletColumns,
  ROUTING_COLUMNS,
} from "./rows.ts";

type Texts = Partial<Record<ResultText, Iterable<string>>>;

function* tabbed(header: string[], rows: Iterable<number[]>): Generator<string> {
  yield header.join("\t");
  for (const row of rows) yield row.map(figure).join("\t");
}

/** A title, a header, and one value for each of the numbers from 1. */
function numbered(title: string, header: string[], values: number[]): string[] {
  const rows = values.map((value, i) => [i + 1, value]);
  return [title, ...tabbed(header, rows)];
}

function totalLines(budget: Budget, { outletsKg }: RiverLoads, landscape: Landscape): string[] {
  const absent = [!landscape.buffers && "inBuffers", !landscape.sewers && "inSewers"];
  const names = (Object.keys(TOTAL_LABELS) as TotalName[]).filter((name) => !absent.includes(name));
  return [
    ...names.map((name) => `${TOTAL_LABELS[name]}: ${Number(budget[name].toFixed(2))} (kg)`),
    Array(28).fill("_").join(" "),
    "",
    ...numbered("Total sediment passing at each outlet [kg]", ["Outlet ID", "Sediment"], outletsKg),
  ];
}

function segmentTexts({ segmentsKg, cumulativeSegmentsKg }: RiverLoads): Texts {
  const header = ["segment_id", "Sediment"];
  const lines = (kind: string, loads?: number[]) =>
    loads && numbered(`${kind} sediment flowing into each river segment [kg]`, header, loads);
  return {
    segments: lines("Total", segmentsKg),
    cumulativeSegments: lines("Cumulative", cumulativeSegmentsKg),
  };
}

function calibrationLines(runs: CalibrationRun[]): string[] {
  const rows = runs.map((run) => [
    ...calibrationRow(run).map((value) => value.toFixed(2)),
    "",
    ...run.outletsKg.map(figure),
  ]);
  const header = [...CALIBRATION_COLUMNS, "sed_openwater", ...outletColumns(runs)];
  return [header, ...rows].map((row) => row.join(";"));
}

/** One column for each site. Every line ends in a tab. */
function* seriesLines(title: string, storm: Storm, site: string, series: Float64Array[]) {
  const header = [
    storm.inMinutes ? "Time (min)" : "Time (sec)",
    ...series.map((_, i) => `${site} ${i + 1}`),
  ];
  yield title;
  yield `${header.join("\t")}\t`;
  for (let step = 0; step <= storm.outputSteps; step++) {
    const time = (step * storm.outputSeconds) / (storm.inMinutes ? 60 : 1);
    yield `${[time, ...series.map((values) => values[step])].map(figure).join("\t")}\t`;
  }
}

function stepWords({ inMinutes, outputSeconds }: Storm): string {
  const length = inMinutes ? `${figure(outputSeconds / 60)} minutes` : `${outputSeconds} seconds`;
  return `with ${length} timestep`;
}

function siteTexts(storm: Storm, sites: Hydrograph[], [site, id]: string[]) {
  const clays = sites.map((each) => each.clayPercent!);
  const hasClay = storm.parentClayPercent !== undefined;
  return {
    series(title: string, name: "dischargeM3s" | "sedimentKg" | "concentrationGl") {
      const columns = sites.map((each) => each[name]);
      return seriesLines(title, storm, site, columns);
    },
    clay: (title: string) =>
      hasClay ? numbered(title, [id, "Clay content (%)"], clays) : undefined,
  };
}

function outletEventTexts({ storm, outlets }: StormRun): Texts {
  const { series, clay } = siteTexts(storm, outlets, ["Outlet", "Outlet ID"]);
  const volumes = outlets.map(({ volumeM3 }) => volumeM3);
  return {
    outletDischarge: series("Discharge at each outlet [m³/s]", "dischargeM3s"),
    outletSediment: series(
      `Sediment passing at each outlet [kg] ${stepWords(storm)}`,
      "sedimentKg",
    ),
    outletConcentration: series("Sediment concentration at each outlet [g/l]", "concentrationGl"),
    outletClay: clay("Clay content of sediment at each outlet [%]"),
    totalDischarge: numbered(
      "Total discharge at each outlet [m³]",
      ["Outlet ID", "Discharge"],
      volumes,
    ),
  };
}

function segmentEventTexts({ storm, segments }: StormRun): Texts {
  if (!segments) return {};
  const { series, clay } = siteTexts(storm, segments, ["segment", "segment_id"]);
  return {
    segmentDischarge: series("Discharge to each river segment [m³/s]", "dischargeM3s"),
    segmentSediment: series(
      `Sediment flowing in each river segment [kg] ${stepWords(storm)}`,
      "sedimentKg",
    ),
    segmentConcentration: series(
      "Sediment concentration for each river segment [g/l]",
      "concentrationGl",
    ),
    segmentClay: clay("Clay content of sediment flowing in each river segment [%]"),
  };
}

function eventTexts(event: StormRun, { buffers }: Landscape): Texts {
  const spillTitle = "Amount of water flowing over dam for each buffer [m³]";
  return {
    ...outletEventTexts(event),
    ...segmentEventTexts(event),
    spillover: buffers && numbered(spillTitle, ["Buffer ID", "Spillover"], event.spilloverM3),
    sewerWater: [
      "Amount of water flowing out of the system through the sewer network [m³]",
      figure(event.sewerWaterM3),
    ],
  };
}

export function writeTextFiles(simulation: Simulation, ini: Ini, output: OutputPath): void {
  const { drainage, sediment, loads, calibration, event } = simulation;
  const { landscape } = drainage;
  const cutRows = drainage.cutLinks.map(({ from, to }) =>
    [from, to].flatMap((cell) => colRowOf(landscape.grid, cell)),
  );
  const texts: Texts = {
    ...(ini.get("write routing table") && {
      cutLinks: tabbed(ROUTING_COLUMNS, cutRows),
    }),
    ...(ini.get("write routing column/row") && {
      order: tabbed(["col", "row"], orderRows(drainage)),
    }),
    ...(loads && segmentTexts(loads)),
    ...(event && eventTexts(event, landscape)),
    totals: sediment && loads && totalLines(sediment.budget, loads, landscape),
    calibration: calibration && calibrationLines(calibration.runs),
  };
  for (const [id, lines] of Object.entries(texts)) {
    if (!lines) continue;
    const file = new TextFile(output(RESULT_TEXTS[id as ResultText].name));
    for (const line of lines) file.write(`${line}\n`);
    file.close();
  }
}
