// The result tables, as CSV.
import { writeCsv, writeCsvColumns, type CsvColumn } from "../../../io/table/index.ts";
import type { Hydrograph, StormRun } from "../event/index.ts";
import type { Ini } from "../ini/ini.ts";
import { bufferOutletAt, colRowOf, NO_CELL } from "../model.ts";
import type { Simulation } from "../simulate.ts";
import { RESULT_TEXTS, type OutputPath } from "./files.ts";
import { writeRoutingTable } from "./routing-table.ts";
import { CALIBRATION_COLUMNS, calibrationRow, orderRows, outletColumns } from "./rows.ts";

type Columns = Record<string, number[] | undefined>;

/** The rows are numbered from 1 in a first column. Columns that are undefined are left out. */
function writeNumbered(path: string, site: string, columns: Columns): string {
  const present = Object.entries(columns).filter(([, values]) => values) as CsvColumn[];
  return writeCsvColumns(path, [[site, Array.from(present[0][1], (_, i) => i + 1)], ...present]);
}

function eventColumns(sites: Hydrograph[] | undefined): Columns {
  const hasClay = sites?.[0]?.clayPercent !== undefined;
  return {
    discharge_m3: sites?.map((site) => site.volumeM3),
    peak_m3s: sites?.map((site) => site.peakM3s),
    clay_percent: hasClay ? sites.map((site) => site.clayPercent!) : undefined,
  };
}

function writeHydrographs(path: string, site: string, sites: Hydrograph[], { storm }: StormRun) {
  function* rows() {
    for (const [i, { dischargeM3s, sedimentKg, concentrationGl }] of sites.entries()) {
      for (let step = 0; step <= storm.outputSteps; step++) {
        const time = step * storm.outputSeconds;
        yield [time, i + 1, dischargeM3s[step], sedimentKg[step], concentrationGl[step]];
      }
    }
  }
  const headers = ["time_s", site, "discharge_m3s", "sediment_kg", "concentration_gl"];
  return writeCsv(path, headers, rows());
}

function writeLoads({ drainage, rivers, sediment, loads, event }: Simulation, output: OutputPath) {
  if (!sediment || !loads) return {};
  const { grid, buffers } = drainage.landscape;
  const places = rivers.outlets.map((cell) =>
    cell === NO_CELL ? [NaN, NaN] : colRowOf(grid, cell),
  );
  return {
    outlets: writeNumbered(output("outlets.csv"), "outlet", {
      col: places.map(([col]) => col),
      row: places.map(([, row]) => row),
      sediment_kg: loads.outletsKg,
      ...eventColumns(event?.outlets),
    }),
    segments:
      loads.segmentsKg &&
      writeNumbered(output("segments.csv"), "segment", {
        sediment_kg: loads.segmentsKg,
        cumulative_kg: loads.cumulativeSegmentsKg,
        ...eventColumns(event?.segments),
      }),
    buffers:
      buffers &&
      writeNumbered(output("buffers.csv"), "buffer", {
        trapped_kg: buffers.list.map(({ outlet }) =>
          bufferOutletAt(buffers, outlet) ? sediment.capturedKg(outlet) : 0,
        ),
        spillover_m3: event?.spilloverM3,
      }),
  };
}

/** Gives their paths. */
export function writeTables(simulation: Simulation, ini: Ini, output: OutputPath) {
  const { drainage, calibration, event } = simulation;
  return {
    routing: ini.get("write routing table")
      ? writeRoutingTable(output(RESULT_TEXTS.routing.name), output("routing.csv"), drainage)
      : undefined,
    order: ini.get("write routing column/row")
      ? writeCsv(output("order.csv"), ["col", "row"], orderRows(drainage))
      : undefined,
    ...writeLoads(simulation, output),
    calibration:
      calibration &&
      writeCsv(
        output("calibration.csv"),
        [...CALIBRATION_COLUMNS, ...outletColumns(calibration.runs)],
        calibration.runs.map((run) => [...calibrationRow(run), ...run.outletsKg]),
      ),
    hydrograph: event && writeHydrographs(output("hydrograph.csv"), "outlet", event.outlets, event),
    segmentHydrograph:
      event?.segments &&
      writeHydrographs(output("segment_hydrograph.csv"), "segment", event.segments, event),
  };
}
