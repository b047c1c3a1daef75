import { Refusal } from "../../../common/errors.ts";
import { step, type Feedback } from "../../../common/feedback.ts";
import { counted, formatNumber, roundedRange } from "../../../common/numbers.ts";
import { stem } from "../../../common/paths.ts";
import type { RasterStyle } from "../../../contract/style.ts";
import { unitOf } from "../../../io/crs/crs.ts";
import { RasterWriter } from "../../../io/raster/index.ts";
import { writeCsvColumns } from "../../../io/table/index.ts";
import { blocksOf } from "../../../math/grid/blocks.ts";
import { cellCentre, cellSizeOf, EPSILON, wholeOf } from "../../../math/grid/grid.ts";
import type { Grid, Window } from "../../../math/grid/grid.ts";
import { percentile, sortedValid } from "../../../math/statistics/statistics.ts";
import { SurfaceUnder } from "../../../sdk/clouds/surface-under.ts";
import { bandParam } from "../../../sdk/common-params.ts";
import { reportCover } from "../../../sdk/inputs/cover.ts";
import { rasterInput, type RasterInput } from "../../../sdk/inputs/raster.ts";
import { p } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { RASTER_VALUES, rasterResult } from "../../geo/index.ts";
import { trendChart } from "../display/line-charts.ts";
import { fitSlope, lineLayer, lineParams, sameLine, trackOf } from "../line-input.ts";
import type { LineInput } from "../line-input.ts";
import { fallingTrend, StationSpreader, trendAt } from "../methods/trend.ts";

const TRENDS = {
  falling: "Always falling (ignores bridges and trees)",
  linear: "One straight slope",
  raw: "As sampled",
};
const METHODS = {
  idw: "From the nearest stations, by inverse distance",
  station: "Square to the line",
};

const MOST_STATIONS = 200_000;
/** Gaps of a smaller share, such as boulders in a water surface, are not worth a warning. */
const ENOUGH_COVER = 0.9;
/** About so many cells are looked at for the colours, and for the reach of the line. */
const LOOKED_AT = 10_000;

function sampleRiver(surface: RasterInput, line: LineInput, spacing: number, feedback: Feedback) {
  if (line.length / spacing > MOST_STATIONS || spacing > line.length) {
    throw new Refusal(
      `${line.name} is ${formatNumber(line.length)} long, so a spacing of ${formatNumber(spacing)} makes ` +
        `${spacing > line.length ? "one station only" : `more than ${formatNumber(MOST_STATIONS)} stations`}. Change “Spacing of samples” ("spacing").`,
      "spacing",
    );
  }
  const all = line.stations(spacing);
  const [x, y] = [0, 1].map((axis) => all.map((station) => line.pointAt(station)[axis]));
  const sampled = new SurfaceUnder(surface, line, "bilinear", feedback).valuesAt(x, y);
  const kept = (column: Float64Array) => column.filter((_, i) => !Number.isNaN(sampled[i]));
  const stations = kept(all);
  const share = stations.length < 2 ? 0 : stations.length / all.length;
  if (share < ENOUGH_COVER) {
    const missing = counted(all.length - stations.length, "station");
    const rest = "the river's height there comes from the other stations";
    reportCover(
      { name: surface.name, area: line.name, share, missing, rest, parameter: "line" },
      feedback,
    );
  }
  return { stations, x: kept(x), y: kept(y), heights: kept(sampled) };
}

/** The relative heights and the stations of an even sample of the cells. */
class CellSample {
  readonly heights: number[] = [];
  readonly stations: number[] = [];
  private readonly stride: number;

  constructor(
    private readonly grid: Grid,
    private readonly line: LineInput,
  ) {
    this.stride = Math.ceil(Math.sqrt((grid.columns * grid.rows) / LOOKED_AT));
  }

  add({ column, row, columns, rows }: Window, heights: Float64Array): void {
    for (let j = 0; j < rows; j += this.stride) {
      for (let i = 0; i < columns; i += this.stride) {
        if (Number.isNaN(heights[j * columns + i])) continue;
        this.heights.push(heights[j * columns + i]);
        this.stations.push(
          this.line.locate(...cellCentre(this.grid.transform, column + i, row + j)).station,
        );
      }
    }
  }

  /** The colours go to the lowest heights, where bars and old channels are. */
  style(unit: string): RasterStyle {
    const sorted = sortedValid(this.heights);
    const [min, max] = roundedRange([percentile(sorted, 2), percentile(sorted, 70)]);
    return {
      kind: "raster",
      unit,
      scale: { type: "ramp", ramp: "viridis", ...(min < max && { min, max }) },
    };
  }

  warnIfBeyond(stations: Float64Array, name: string, feedback: Feedback): void {
    const [first, last] = [stations[0], stations[stations.length - 1]];
    const slack = (last - first) / 20;
    const beyond = this.stations.filter(
      (station) => station < first - slack || station > last + slack,
    );
    const share = beyond.length / this.stations.length;
    if (!(share > 0.1)) return;
    feedback.warn(
      `About ${Math.round(100 * share)} % of the cells of ${name} lie upstream or downstream of the sampled part of the line. ` +
        "The river's fall is not known there, so their heights come out too great upstream and too small downstream. " +
        'Draw the line through the whole DEM, or give a “Width of the corridor” ("width").',
    );
  }
}

export const detrend = defineTool({
  id: "river.detrend",
  title: "Height above the river",
  summary: "Takes the river's fall out of a DEM, which shows up bars, terraces and old channels.",
  help: `The result is a relative elevation model. The river's height is sampled along the line, a trend is fitted to it and spread over the valley, and that base is taken off the DEM.

In a lidar DEM the line samples the water surface. In a DEM of the bed it samples the bed: give a water surface to get heights above the water.

The falling trend never rises downstream, and is made of medians, so bridges and trees do not lift it. It needs the line to run downstream. Spreading by inverse distance is smooth everywhere. Spreading square to the line keeps the trend exactly, but makes steps on the inside of tight bends.

Beyond the ends of the line the river's fall is not known, so draw the line through the whole DEM. A tributary's valley is measured against the main river too. The result is no flood map.`,
  tags: [
    "rem",
    "relative elevation model",
    "detrend",
    "floodplain",
    "terrace",
    "har",
    "riverrem",
    "palaeochannel",
    "detrended dem",
  ],
  citations: [
    "Olson, Legg, Abbe, Reinhart and Radloff (2014): relative elevation models.",
    "Robertson and Waltman (1968): isotonic median regression.",
  ],
  params: {
    dem: rasterInput({
      label: "DEM",
      help: "The heights of the valley floor.",
      needs: { map: "projected", heights: "map" },
      tiles: true,
      upright: true,
      band: "band",
    }),
    ...lineParams("dem"),
    surface: rasterInput({
      label: "Water surface",
      help: "Heights of the water, not depths, to sample along the line in place of the DEM.",
      needs: { heights: "other", with: "dem" },
      upright: true,
      optional: true,
    }),
    width: p.number({
      label: "Width of the corridor",
      help: "Keeps only a strip of this full width, between the line's ends. By default all of the DEM.",
      unit: "map units",
      above: 0,
      optional: true,
    }),
    trend: p.choice({
      label: "Trend",
      help: "What is fitted to the heights along the line.",
      options: TRENDS,
      default: "falling",
      advanced: true,
    }),
    method: p.choice({
      label: "Spreading",
      help: "How each cell gets the river's height.",
      options: METHODS,
      default: "idw",
      advanced: true,
    }),
    spacing: p.number({
      label: "Spacing of samples",
      help: "By default the cell size, or a thousandth of the line if that is more.",
      unit: "map units",
      above: 0,
      optional: true,
      advanced: true,
    }),
    neighbours: p.integer({
      label: "Nearest stations",
      help: "So many count for each cell. More make a smoother base.",
      min: 1,
      default: 50,
      when: { method: ["idw"] },
      advanced: true,
    }),
    power: p.number({
      label: "Power",
      help: "The higher it is, the more the nearest stations count.",
      min: 0,
      default: 2,
      when: { method: ["idw"] },
      advanced: true,
    }),
    band: bandParam("dem"),
  },
  values: {
    slope: { label: "Slope of the river", headline: true, shownAs: { unit: "%", factor: 100 } },
    ...RASTER_VALUES,
    mean: { label: "Mean height above the river", headline: true },
    cells: { label: RASTER_VALUES.cells.label },
  },
  outputs: {
    raster: { label: "Height above the river", kind: "raster", show: true, opacity: 0.75 },
    base: { label: "The river's height, spread out", kind: "raster" },
    profile: { label: "Samples and trend", kind: "table" },
  },

  run(params, context) {
    const { dem, line, surface = dem, width } = params;
    const { grid, name } = dem;
    const unit = dem.heights.symbol;
    const spacing = params.spacing ?? Math.max(cellSizeOf(grid.transform)[0], line.length / 1000);
    const { stations, x, y, heights } = sampleRiver(surface, line, spacing, context);
    const { slope, fit } = fitSlope(stations, heights, unit, line, context);
    const trend = {
      falling: () => fallingTrend(heights),
      linear: () => stations.map((station) => fit.intercept + fit.slope * station),
      raw: () => heights,
    }[params.trend]();
    const spreader =
      params.method === "idw" &&
      new StationSpreader({ x, y, z: trend }, params.neighbours, params.power);

    const [relative, base] = ["above-river", "base"].map(
      (ending) =>
        new RasterWriter(context.output(`${stem(name)}-${ending}.tif`), grid, { unit: dem.unit }),
    );
    const sample = new CellSample(grid, line);
    for (const block of blocksOf(
      wholeOf(grid),
      step(context, 0, 0.95, "Taking off the river's height"),
    )) {
      const cells = dem.read(block);
      const along =
        width || !spreader
          ? line.locateCells(grid, block, (width ?? Infinity) / 2).stations
          : undefined;
      if (width) {
        along!.forEach((station, i) => {
          if (!(station >= -EPSILON && station <= line.length + EPSILON)) cells[i] = NaN;
        });
      }
      const levels = spreader
        ? spreader.spread(grid, block, cells)
        : along!.map((station, i) =>
            Number.isNaN(cells[i]) ? NaN : trendAt(stations, trend, station),
          );
      for (let i = 0; i < cells.length; i++) cells[i] -= levels[i];
      base.write(block, levels);
      relative.write(block, cells);
      sample.add(block, cells);
    }
    base.close();
    const written = relative.close();
    if (written.cells === 0) {
      throw new Refusal(
        `${name} does not cover the corridor along ${line.name}: no cell there has a value. Check the line and the width.`,
        width ? "width" : "dem",
      );
    }
    sample.warnIfBeyond(stations, name, context);
    if (surface !== dem && (written.max < 0 || written.min > written.max - written.min)) {
      context.warn(
        `All of ${name} lies ${formatNumber(Math.min(Math.abs(written.min), Math.abs(written.max)))} ${unit} or more ${written.max < 0 ? "below" : "above"} ${surface.name}. ` +
          "Check that it holds heights of the water on the same datum, and not depths.",
      );
    }

    const profile = writeCsvColumns(context.output("profile.csv"), [
      ["station", stations],
      ["z", heights],
      ["trend", trend],
    ]);
    const label = `${stem(name)}, height above the river`;
    const result = rasterResult(relative.path, written, { label, unit, style: sample.style(unit) });
    const hillshade = { kind: "raster", mode: "hillshade", band: dem.band } as const;
    return {
      ...result,
      values: { ...written, slope },
      outputs: { ...result.outputs, base: base.path, profile },
      charts: [
        trendChart({ stations, heights, trend }, unitOf(grid.crs), trackOf(line, grid.crs)),
        ...result.charts!,
      ],
      notes: [
        `${name} minus the river's height, from ${counted(stations.length, "sample")} of ${surface.name}.`,
      ],
      context: [
        lineLayer(line),
        ...(dem.isList
          ? []
          : [
              {
                label: `${stem(name)}, hillshade`,
                source: dem.source,
                style: hillshade,
                place: "below" as const,
              },
            ]),
      ],
      next: [
        {
          label: "Add up change by reach",
          tool: "river.budget",
          params: {
            ...sameLine(line),
            ...(width && { width }),
            ...(!dem.isList && { before: dem.path }),
          },
        },
      ],
    };
  },
});
