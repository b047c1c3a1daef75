import { formatNumber } from "../../../common/numbers.ts";
import { Refusal } from "../../../common/errors.ts";
import { p } from "../../../sdk/params.ts";
import type { RasterStyle } from "../../../contract/style.ts";
import { defineTool, type ToolContext, type ToolResult } from "../../../sdk/tool.ts";
import { writeRaster } from "../../../io/raster/index.ts";
import { writeCsv, writeCsvRecords } from "../../../io/table/index.ts";
import { ratio, sumOf } from "../../../math/statistics/statistics.ts";
import {
  budgetChart,
  COVER,
  depositionStyle,
  grossErosionStyle,
  readSegments,
  RESULT_RASTERS,
  type ResultRaster,
} from "../../erosion/index.ts";
import { landUseChart } from "../land-use.ts";
import { fieldsParam } from "../layers/attributes.ts";
import { doublingStyle, inTonnes } from "../reading/display.ts";
import { LAND_USE_COLUMNS, landUseRows } from "../reading/land-use.ts";
import { endpointLoads, splitNet } from "../reading/loads.ts";
import { furtherReadings } from "../reading/next.ts";
import {
  parcelCells,
  parcelParams,
  PARCELS,
  stripCells,
  stripParams,
  STRIPS,
} from "../reading/patches.ts";
import { openSideLayer, Run, runParams } from "../reading/run.ts";

const UNITS = { kg: "kg per cell", t: "t per cell", "t-ha": "t/ha" };

function rasterOrWarning(run: Run, id: ResultRaster): Float64Array | undefined {
  const raster = run.optionalRaster(id);
  const { name, key }: { name: string; key?: string } = RESULT_RASTERS[id];
  if (!raster)
    run.ini.feedback.warn(
      `The run wrote no ${name}, so its maps are left out. "${key}" writes it.`,
    );
  return raster;
}

/** What leaves each land cell, and what has gathered on the river cells of the chosen segments. */
function loadMap(run: Run, segments: number[] | undefined): Float64Array | undefined {
  const load = rasterOrWarning(run, "sedimentOut");
  const cumulative = run.optionalRaster("cumulative");
  if (!load || !cumulative) return load;
  const onRiver = segments?.length ? readSegments(run.maps) : undefined;
  const stray = onRiver && segments!.find((segment) => segment > onRiver.count);
  if (stray) {
    throw new Refusal(
      `The model has no segment ${stray}: its highest is ${onRiver.count}.`,
      "segments",
    );
  }
  for (let cell = 0; cell < load.length; cell++) {
    if (cumulative[cell] === 0 || (onRiver && !segments!.includes(onRiver.numbers[cell]))) continue;
    load[cell] += cumulative[cell];
  }
  return load;
}

function writeMaps(
  run: Run,
  maps: Record<string, Float64Array | undefined>,
  unitName: keyof typeof UNITS,
  context: ToolContext,
): ToolResult["outputs"] {
  const unit = UNITS[unitName];
  const perTonne = { kg: 1000, t: 1, "t-ha": 1 / run.cellHa }[unitName];
  const styles: Record<string, RasterStyle> = {
    erosion: { ...grossErosionStyle(1 / (perTonne * run.cellHa)), transparent: [0] },
    deposition: { ...depositionStyle(1 / (perTonne * run.cellHa)), transparent: [0] },
  };
  const values = new Float32Array(run.cover.length);
  const written = Object.entries(maps).flatMap(([name, kg]) => {
    if (!kg) return [];
    for (let cell = 0; cell < values.length; cell++) {
      values[cell] = run.cover[cell] === COVER.outside ? NaN : (kg[cell] / 1000) * perTonne;
    }
    const path = context.output(`${name}.tif`);
    writeRaster(path, { ...run.grid, values }, { unit });
    return [
      [name, { path, style: styles[name] ?? doublingStyle(run.maps.cellSize, perTonne, unit) }],
    ];
  });
  return Object.fromEntries(written);
}

async function countNoTill(run: Run, context: ToolContext): Promise<number> {
  const layer = await openSideLayer(run, "parcels.gpkg", context);
  if (!layer?.fields.some(({ name }) => name === "no_till")) return NaN;
  return [...layer.features()].filter(({ attributes }) => attributes.no_till === 1).length;
}

export const summary = defineTool({
  id: "catchment.summary",
  title: "Summary of a run",
  summary: "Gives an erosion run's sediment budget, its land use, and maps of erosion and load.",
  help: `It reads a run of Thalweg or of WaTEM/SEDEM. Erosion and deposition are both positive here, in tonnes a year, or an event if R was an event's.

What is unaccounted for is the erosion that no other total holds: sediment that ends in sinks, and in WaTEM/SEDEM also what passes a sewer or is lost between two cells that drain into each other.`,
  tags: ["totals", "sediment budget", "delivery ratio", "land use", "watem", "sedem", "erosion"],
  params: {
    ...runParams,
    unit: p.choice({
      label: "Unit of the maps",
      help: "Tonnes and kilograms are for a whole cell.",
      options: { t: "Tonnes", kg: "Kilograms", "t-ha": "Tonnes per hectare" },
      default: "t",
    }),
    segments: p.list(p.integer({ label: "Segment", min: 1 }), {
      label: "River segments on the load map",
      help: "Those whose gathered load is drawn. By default all.",
      optional: true,
      advanced: true,
    }),
    ...parcelParams,
    ...stripParams,
    fields: fieldsParam({ parcels: PARCELS, grassStrips: STRIPS }),
  },
  values: {
    riverT: inTonnes("Sediment to the river", true),
    erosionT: inTonnes("Erosion", true),
    yieldTHa: { label: "Sediment yield", unit: "t/ha", headline: true },
    depositionT: inTonnes("Deposition"),
    buffersT: inTonnes("Trapped in buffer basins"),
    sewersT: inTonnes("Into sewers"),
    ditchesT: inTonnes("Into ditches"),
    outsideT: inTonnes("Over the model's edge"),
    unaccountedT: { ...inTonnes("Unaccounted for"), decimals: 2 },
    deliveryRatio: { label: "Delivered share of net erosion" },
    areaHa: { label: "Area", unit: "ha" },
    parcels: { label: "Parcels" },
    noTillParcels: { label: "Parcels without ploughing" },
    grassStrips: { label: "Grass strips" },
  },
  outputs: {
    erosion: { label: "Erosion", kind: "raster", show: true, opacity: 0.8 },
    deposition: { label: "Deposition", kind: "raster", show: true, opacity: 0.8 },
    load: { label: "Load on land and river", kind: "raster" },
    inflow: { label: "Sediment into each cell", kind: "raster" },
    export: { label: "Export to the river", kind: "raster" },
    sewers: { label: "Into sewers", kind: "raster" },
    ditches: { label: "Into ditches", kind: "raster" },
    landUse: { label: "Land use", kind: "table" },
    outlets: { label: "Outlets", kind: "table" },
  },

  async run(params, context) {
    const run = new Run(params, context);
    const { outletsKg, ...budget } = run.results.totals();
    const erosionT = Math.abs(budget.erosion) / 1000;
    const unaccountedT = -sumOf(Object.values(budget)) / 1000;
    if (Math.abs(unaccountedT) > 0.01 * erosionT) {
      context.warn(
        `${formatNumber(unaccountedT)} t, or ${formatNumber((100 * unaccountedT) / erosionT)} % of the erosion, is unaccounted for. ` +
          "It ends in sinks, or passes sewers in WaTEM/SEDEM, which loses it. Check the run's routing.",
      );
    }
    const netKg = rasterOrWarning(run, "netErosionKg");
    const net = netKg && splitNet(netKg);
    const endpoints = endpointLoads(run);
    const landUse = landUseRows(run, net);
    const maps = {
      erosion: net?.erosionKg,
      deposition: net?.depositionKg,
      load: loadMap(run, params.segments),
      inflow: rasterOrWarning(run, "sedimentIn"),
      export: rasterOrWarning(run, "sedimentExport"),
      sewers: endpoints?.sewersKg,
      ditches: endpoints?.ditchesKg,
    };
    const [riverT, areaHa] = [budget.toRiver / 1000, run.maps.cells * run.cellHa];
    const outlets = outletsKg.map((kg, i) => [i + 1, kg / 1000]);
    return {
      values: {
        erosionT,
        depositionT: budget.deposition / 1000,
        riverT,
        outsideT: budget.toOutside / 1000,
        buffersT: budget.inBuffers / 1000,
        endpointsT: budget.inSewers / 1000,
        unaccountedT,
        deliveryRatio: ratio(riverT, erosionT),
        areaHa,
        yieldTHa: riverT / areaHa,
        sewersT: sumOf(endpoints?.sewersKg ?? []) / 1000,
        ditchesT: sumOf(endpoints?.ditchesKg ?? []) / 1000,
        parcels: (await parcelCells(run, params)).numbers.length,
        grassStrips: (await stripCells(run, params)).numbers.length,
        noTillParcels: await countNoTill(run, context),
      },
      outputs: {
        ...writeMaps(run, maps, params.unit, context),
        landUse: writeCsvRecords(context.output("land_use.csv"), LAND_USE_COLUMNS, landUse),
        outlets: writeCsv(context.output("outlets.csv"), ["outlet", "load_t"], outlets),
      },
      charts: [
        budgetChart({ ...budget, inSinks: 0 }),
        landUseChart(
          landUse.map((row) => row.area_ha),
          "ha",
        ),
      ],
      context: run.backdrop,
      next: furtherReadings(run, params),
    };
  },
});
