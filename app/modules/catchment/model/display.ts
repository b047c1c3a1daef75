// How a prepared model is shown.
import type { Chart } from "../../../contract/chart.ts";
import { formatNumber } from "../../../common/numbers.ts";
import { inColour } from "../../../graphics/styles.ts";
import type { RasterStyle, Style } from "../../../contract/style.ts";
import type { OutputSpec } from "../../../contract/tool.ts";
import { histogram, percentile } from "../../../math/statistics/statistics.ts";
import { COVER, GAIN_COLOUR, KTC_UNLIMITED, plainStyle, rounded } from "../../erosion/index.ts";
import { BASIN_STYLE, MASK_STYLE, riverStyle, STRIP_STYLE, TERRAIN_STYLE } from "../display.ts";
import { classOf, LAND_USE_STYLE, LAND_USE_WORDS, landUseChart } from "../land-use.ts";
import { M2_PER_HA, R_UNIT } from "../units.ts";
import type { Model } from "./build.ts";
import type { PrepareParams } from "./params.ts";

/** A histogram is drawn from about so many cells. */
const SAMPLED_CELLS = 100_000;
const BINS = 30;
/** Arrows appear once a cell is about this many pixels wide. */
const ARROW_PIXELS = 10;
const K_IN_KG = "kg h MJ⁻¹ mm⁻¹";

const raster = (label: string, style: RasterStyle): OutputSpec => ({
  label,
  kind: "raster",
  style,
});
const vector = (label: string, style?: Style): OutputSpec => ({ label, kind: "vector", style });
const table = (label: string): OutputSpec => ({ label, kind: "table" });

const amounts = (unit?: string): RasterStyle => ({ ...plainStyle(unit), transparent: [0] });
const NUMBERS: RasterStyle = { kind: "raster", scale: { type: "categories" }, transparent: [0] };

function named(...classes: [value: number, label: string, colour: string][]): RasterStyle {
  const entries = classes.map(([value, label, colour]) => ({ value, label, colour }));
  return { ...NUMBERS, scale: { type: "categories", entries } };
}

const DIRECTIONS = named(
  [1, "North", "#0072b2"],
  [3, "East", "#009e73"],
  [5, "South", "#e69f00"],
  [7, "West", "#cc79a7"],
);

export const MODEL_OUTPUTS = {
  rivers: { ...vector("River segments", riverStyle("shreve")), show: true },
  landUse: { ...raster("Land use of the model", LAND_USE_STYLE), show: true, opacity: 0.7 },
  ini: { label: "Prepared model", kind: "file" },
  dtm: raster("Terrain of the model", TERRAIN_STYLE),
  c: raster("Cover factor C", amounts()),
  k: raster("Erodibility K", amounts(K_IN_KG)),
  r: raster("Erosivity R", amounts(R_UNIT)),
  p: raster("Practice factor P", amounts()),
  ktc: raster("Transport coefficient ktc", amounts("m")),
  cn: raster("Curve numbers", amounts()),
  parcels: vector("Parcels of the model", inColour("#4e342e", { hollow: true, size: 1 })),
  grassStrips: vector("Grass strips of the model", STRIP_STYLE),
  buffers: vector("Buffer basins of the model", BASIN_STYLE),
  directions: vector("Directions of flow"),
  mask: { ...raster("Cells of the model", MASK_STYLE), opacity: 0.5 },
  parcelIds: raster("Parcel numbers", NUMBERS),
  stripIds: raster("Strip numbers", NUMBERS),
  segments: raster("Segment numbers", NUMBERS),
  riverRouting: raster("River directions", DIRECTIONS),
  bufferMap: raster("Cells of the basins", NUMBERS),
  ditches: raster("Ditch directions", DIRECTIONS),
  dams: raster("Dam directions", DIRECTIONS),
  endpoints: raster("Part captured by sewers", amounts()),
  endpointTypes: raster(
    "Sewers and outfalls",
    named([1, "Sewer", "#d55e00"], [2, "Ditch", "#0072b2"]),
  ),
  outlets: raster("Outlet numbers", NUMBERS),
  settings: table("Keys of the ini"),
  adjacent: table("Adjacent segments"),
  upstream: table("Upstream segments"),
  forcedRouting: table("Forced routes"),
} satisfies Record<string, OutputSpec>;

/** The styles that depend on the parameters. */
export function stylesFor({
  ktcLow,
  ktcHigh,
  cellSize,
}: PrepareParams): Record<string, Style | undefined> {
  const top = Math.max(ktcLow, ktcHigh, 1);
  const limits = [1, 2, 3, 4].map((quarters) => (top * quarters) / 4);
  return {
    ktc: {
      ...amounts(),
      scale: {
        type: "classes",
        ramp: "viridis",
        breaks: limits.map(Math.fround),
        colours: ["#440154", "#31688e", "#35b779", "#fde725", "#9e9e9e"],
        labels: [
          ...limits.map((limit) => `up to ${formatNumber(limit)} m`),
          `No limit (${KTC_UNLIMITED})`,
        ],
      },
    },
    directions: inColour("#263238", {
      size: 1.5,
      arrows: true,
      maxResolution: cellSize / ARROW_PIXELS,
    }),
  };
}

/** Of the cells in the domain. There is none for a map of one value. */
function histogramOf(
  { site }: Model,
  label: string,
  unit?: string,
  map?: ArrayLike<number>,
): Chart[] {
  if (!map) return [];
  const every = Math.ceil(site.domainCells / SAMPLED_CELLS);
  const sample: number[] = [];
  for (let cell = 0; cell < map.length; cell += every) {
    if (site.domain[cell] && map[cell] !== KTC_UNLIMITED) sample.push(map[cell]);
  }
  const sorted = Float64Array.from(sample).sort();
  if (sorted[0] === sorted.at(-1)) return [];
  const { edges, counts } = histogram(sorted, BINS);
  const quartiles = [25, 50, 75].map((percent) => percentile(sorted, percent));
  const hectares = counts.map((count) => rounded((count * every * site.cellSize ** 2) / M2_PER_HA));
  const chart: Chart = {
    title: label,
    caption: `The quartiles are ${quartiles.map((value) => formatNumber(value)).join(", ")}.`,
    x: { label, unit },
    y: { label: "Area", unit: "ha" },
    series: [{ type: "histogram", edges: edges.map(rounded), counts: hectares }],
    rules: [...new Set(quartiles)].map((value) => ({ axis: "x", value })),
  };
  return [chart];
}

function rainChart({ depthsMm, stepMinutes }: NonNullable<Model["storm"]>): Chart {
  const edges = depthsMm.map((_, step) => step * stepMinutes);
  return {
    title: "Rain",
    x: { label: "Time", unit: "min" },
    y: { label: "Rain", unit: "mm" },
    series: [{ type: "histogram", edges, counts: depthsMm.slice(1), colour: GAIN_COLOUR }],
  };
}

export function modelCharts(model: Model): Chart[] {
  const { cover, site, storm } = model;
  const cells = new Float64Array(LAND_USE_WORDS.length);
  for (let cell = 0; cell < cover.codes.length; cell++) {
    if (cover.codes[cell] !== COVER.outside) cells[classOf(cover.codes[cell])]++;
  }
  return [
    landUseChart(
      cells.map((count) => (count * site.cellSize ** 2) / M2_PER_HA),
      "ha",
    ),
    ...(storm && storm.depthsMm.length < 2000 ? [rainChart(storm)] : []),
    ...histogramOf(model, "Height", "m", model.dtm),
    ...histogramOf(model, "Cover factor C", undefined, model.c),
    ...histogramOf(model, "Erodibility K", K_IN_KG, model.erodibility?.k),
    ...histogramOf(model, "Erosivity R", R_UNIT, model.erosivity?.map),
    ...histogramOf(model, "Practice factor P", undefined, model.practice),
    ...histogramOf(model, "Transport coefficient ktc", "m", model.ktc),
    ...histogramOf(model, "Curve number", undefined, storm?.curveNumbers),
  ];
}
