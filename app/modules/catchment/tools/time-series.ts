import { Refusal, unlessRefused } from "../../../common/errors.ts";
import { p } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { openTable, writeCsv } from "../../../io/table/index.ts";
import { sumOf } from "../../../math/statistics/statistics.ts";
import { readRain, stormCharts, Rain, type ResultFolder } from "../../erosion/index.ts";
import { openResults, runParams } from "../reading/run.ts";

const SERIES_COLUMNS = ["site", "time_s", "discharge_m3s", "sediment_kg", "concentration_gl"];
const SITE_COLUMNS = ["site", "peak_m3s", "peak_time_s", "volume_m3", "sediment_kg"];
const NOUNS = { outlets: "Outlet", segments: "Segment" };

function readSites(files: ResultFolder, kind: keyof typeof NOUNS) {
  const site = kind === "outlets" ? "outlet" : "segment";
  // A run that is no storm lacks the outlets' series too, whose refusal names the right key.
  if (!files.findText(`${site}Discharge`)) files.textPath("outletDischarge");
  const all = (["Discharge", "Sediment", "Concentration"] as const).map((name) =>
    files.series(`${site}${name}`),
  );
  const [{ seconds, sites: discharges }, sediment, concentration] = all;
  const agree = all.every(
    (each) => each.seconds.length === seconds.length && each.sites.length === discharges.length,
  );
  if (!agree || seconds.length < 2) {
    throw new Refusal(
      `The files of discharge, sediment and concentration in ${files.name} do not hold the same steps and ${kind}. One is cut short: run the model again.`,
    );
  }
  const sites = discharges.map((dischargeM3s, i) => ({
    name: `${NOUNS[kind]} ${i + 1}`,
    dischargeM3s,
    sedimentKg: sediment.sites[i],
    concentrationGl: concentration.sites[i],
  }));
  return { seconds, sites };
}

function writeRain(path: string, rain: Rain): string {
  const rows = rain.minutes.map((minute, i, all) => [
    minute,
    rain.fallenBy(minute) - rain.fallenBy(all[i - 1] ?? 0),
  ]);
  return writeCsv(path, ["minute", "rain_mm"], rows);
}

function columnsOf(path: string): number[][] {
  const table = openTable(path);
  const data = table.read({ numbers: table.columns });
  return table.columns.map((column) => Array.from(data.numbers(column)));
}

export const timeSeries = defineTool({
  id: "catchment.time-series",
  title: "Hydrographs of a storm",
  summary: "Reads the discharge and sediment of a storm run at its outlets or river segments.",
  help: `It gives the series as one table, and for each site the peak, its time, the volume and the sediment. Click a site's row for its own charts. The ini is needed only to draw the rain.

The model spreads a site's load over the storm in step with the water, so the concentration is constant while water flows.`,
  tags: ["event", "curve number", "sedigram", "peak discharge", "runoff", "storm", "erosion"],
  params: {
    results: runParams.results,
    sites: p.choice({
      label: "Sites",
      help: "Segments need a run with loads by river segment.",
      options: { outlets: "Outlets", segments: "River segments" },
      default: "outlets",
    }),
    ini: { ...runParams.ini, help: "Only for the rain on the chart.", advanced: true },
  },
  values: {
    peakM3s: { label: "Highest peak", unit: "m³/s", headline: true },
    sites: { label: "Sites", headline: true },
    steps: { label: "Rows for each site" },
  },
  outputs: {
    sites: { label: "Peak and volume of each site", kind: "table", show: true, inspect: true },
    series: { label: "Time series", kind: "table" },
    rain: { label: "Rain", kind: "table" },
  },

  run(params, context) {
    const { files, ini } = openResults(params, context);
    const { seconds, sites } = readSites(files, params.sites);
    // The rain only adorns a chart, so a run whose inputs are gone is still read.
    const rain = ini && unlessRefused(() => readRain(ini));
    const step = seconds[1] - seconds[0];
    const totals = sites.map(({ dischargeM3s, sedimentKg }, i) => {
      const peak = dischargeM3s.reduce((a, b) => Math.max(a, b));
      return [
        i + 1,
        peak,
        seconds[dischargeM3s.indexOf(peak)],
        sumOf(dischargeM3s) * step,
        sumOf(sedimentKg),
      ];
    });
    function* rows() {
      for (const [i, { dischargeM3s, sedimentKg, concentrationGl }] of sites.entries()) {
        for (const [k, time] of seconds.entries())
          yield [i + 1, time, dischargeM3s[k], sedimentKg[k], concentrationGl[k]];
      }
    }
    return {
      values: {
        sites: sites.length,
        steps: seconds.length,
        peakM3s: totals.reduce((highest, [, peak]) => Math.max(highest, peak), 0),
      },
      outputs: {
        sites: writeCsv(context.output("sites.csv"), SITE_COLUMNS, totals),
        series: writeCsv(context.output("series.csv"), SERIES_COLUMNS, rows()),
        rain: rain && writeRain(context.output("rain.csv"), rain),
      },
      charts: stormCharts(seconds, sites, rain),
    };
  },

  inspect(params, { row, outputs }) {
    if (row === undefined) return {};
    const [numbers, ...columns] = columnsOf(outputs.series);
    const [seconds, dischargeM3s, sedimentKg, concentrationGl] = columns.map((values) =>
      values.filter((_, i) => numbers[i] === row + 1),
    );
    const name = `${NOUNS[params.sites]} ${row + 1}`;
    const [minutes, depths] = outputs.rain ? columnsOf(outputs.rain) : [];
    const rain = minutes && new Rain(minutes, depths);
    return {
      title: name,
      charts: stormCharts(seconds, [{ name, dischargeM3s, sedimentKg, concentrationGl }], rain),
    };
  },
});
