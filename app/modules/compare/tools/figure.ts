import fs from "node:fs";
import type { Chart } from "../../../contract/chart.ts";
import { bandParam } from "../../../sdk/common-params.ts";
import { formatNumber, withUnit } from "../../../common/numbers.ts";
import { Refusal } from "../../../common/errors.ts";
import { p, type Parsed } from "../../../sdk/params.ts";
import { RAMP_NAMES, type RampName } from "../../../contract/ramp-names.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { rasterInput } from "../../../sdk/inputs/raster.ts";
import { cutRaster } from "../../../io/raster/cut.ts";
import { histogramOfCells, summariseCells } from "../../../io/raster/index.ts";
import { writeCsvRecords } from "../../../io/table/index.ts";
import { overlapOf, wholeOf, type Window } from "../../../math/grid/grid.ts";
import { windowOfExtent } from "../../../math/grid/sampling.ts";
import { figureScale, MAX_LEGEND_ENTRIES } from "../display/figure/colours.ts";
import { drawMapFigure } from "../display/figure/map-figure.ts";
import { CHART_FONT_SIZE, POINTS_PER_MM } from "../../../graphics/map/svg.ts";
import { requireIncreasing, requireValidCells, SUMMARY_VALUES } from "../single.ts";

const RAMPS = Object.fromEntries(RAMP_NAMES.map((name) => [name, name])) as Record<
  RampName,
  string
>;
const extra = { optional: true, advanced: true } as const;

const params = {
  raster: rasterInput({
    label: "Raster",
    help: "The map to draw.",
    needs: { map: "measured" },
    band: "band",
  }),
  style: p.choice({
    label: "Colouring",
    help: "Categories suit maps of classes, such as land cover.",
    options: {
      continuous: "A smooth ramp",
      classes: "Steps between bounds",
      categories: "A colour for each value",
    },
    default: "continuous",
  }),
  bounds: p.list(p.number({ label: "Bound" }), {
    label: "Bounds",
    help: "In rising order. Values outside them take the end colours.",
    minLength: 2,
    maxLength: MAX_LEGEND_ENTRIES + 1,
    when: { style: ["classes"] },
    optional: true,
  }),
  colours: p.either(
    [
      p.choice({ label: "A ramp", options: RAMPS }),
      p.list(p.text({ label: "Colour" }), { label: "My own colours" }),
    ],
    {
      label: "Colours",
      help: "A ramp, or names or codes such as #1f4e8c. Signed values are red and blue by default.",
      optional: true,
    },
  ),
  zoomExtent: p.extent({
    label: "Area to enlarge",
    help: "Adds a second panel that shows this part of the map.",
    of: "raster",
    optional: true,
  }),
  xLabel: p.text({
    label: "Name of the values",
    help: "For the legend and the histogram's axis, such as Bed change (m).",
    optional: true,
  }),
  zoom: p.list(p.integer({ label: "Cells", unit: "cells" }), {
    label: "Area to enlarge, in cells",
    help: "Counted from the upper left cell, which is 0, 0.",
    places: ["column", "row", "width", "height"],
    ...extra,
  }),
  range: p.list(p.number({ label: "Value" }), {
    label: "Range",
    help: "The ends of the ramp and the histogram. By default the least and greatest value.",
    places: ["low", "high"],
    ...extra,
  }),
  labels: p.list(p.text({ label: "Label" }), {
    label: "Legend entries",
    help: "One for each value or class, in rising order.",
    when: { style: ["classes", "categories"] },
    ...extra,
  }),
  frame: p.boolean({
    label: "Frame with coordinates",
    help: "Draws a box with ticks round each panel.",
    default: true,
    advanced: true,
  }),
  bins: p.integer({
    label: "Bins of the histogram",
    help: "The number of equal bars over the range.",
    min: 1,
    max: 2000,
    default: 60,
    advanced: true,
  }),
  yLabel: p.text({
    label: "Name of the histogram's counts",
    help: "Written along its upright axis.",
    default: "Cells",
    advanced: true,
  }),
  yMax: p.number({
    label: "Top of the histogram",
    help: "The same top makes several histograms comparable.",
    unit: "cells",
    above: 0,
    ...extra,
  }),
  fontSize: p.number({
    label: "Size of the lettering",
    help: "As it will print at the figure's size.",
    unit: "pt",
    min: 3,
    max: 72,
    default: 9,
    advanced: true,
  }),
  size: p.list(p.number({ label: "Length", unit: "mm", min: 20, max: 2000 }), {
    label: "Size of the figures",
    help: "In millimetres.",
    places: ["width", "height"],
    default: [170, 120],
    advanced: true,
  }),
  band: bandParam("raster"),
};

function zoomOf({ raster, zoom, zoomExtent }: Parsed<typeof params>): Window | undefined {
  const { grid, name } = raster;
  if (zoom && zoomExtent) {
    throw new Refusal(
      'Give the area to enlarge ("zoom") in cells or on the map, not both.',
      "zoom",
    );
  }
  const asked = zoom
    ? { column: zoom[0], row: zoom[1], columns: zoom[2], rows: zoom[3] }
    : zoomExtent && windowOfExtent(grid, zoomExtent);
  const window = asked && overlapOf(asked, wholeOf(grid));
  if (!asked || window) return window;
  throw new Refusal(
    `The area to enlarge ("zoom") holds none of the ${grid.columns} × ${grid.rows} cells of ${name}. ` +
      "Choose an area on the raster, with a width and height above 0.",
    zoom ? "zoom" : "zoomExtent",
  );
}

/** A chart's lettering has a fixed size, so it is drawn larger or smaller and scaled to the page. */
async function drawChart(chart: Chart, size: number[], fontSize: number): Promise<string> {
  const { drawSvg } = await import("../../../graphics/charts/engine.ts");
  const pixelsPerMm = (POINTS_PER_MM * CHART_FONT_SIZE) / fontSize;
  const [width, height] = size.map((millimetres) => Math.round(millimetres * pixelsPerMm));
  return drawSvg(chart, { width, height }).replace(
    /width="\d+" height="\d+"/,
    `width="${size[0]}mm" height="${size[1]}mm"`,
  );
}

export const figure = defineTool({
  id: "compare.figure",
  title: "Map figure and histogram",
  summary: "Draws a raster for a report, with a legend, a scale bar and an enlarged window.",
  help: `The map and its histogram are saved as SVG at the size given, and can be edited in a drawing program. With an area to enlarge, the figure has two panels on one colour scale: the whole map with the window outlined, and the window.

Cells are drawn without smoothing, and empty ones are left blank. To compare figures, give them the same range.`,
  tags: ["plot", "export", "svg", "print", "layout", "zoom", "histogram"],
  layerMenu: { label: "Make a figure…", kinds: ["raster"], input: "raster" },
  params,
  values: SUMMARY_VALUES,
  outputs: {
    figure: { label: "Map figure", kind: "figure", show: true },
    histogramFigure: { label: "Histogram figure", kind: "figure" },
    histogram: { label: "Histogram", kind: "table" },
    zoomRaster: { label: "Enlarged window", kind: "raster" },
  },

  async run(given, context) {
    const cells = given.raster;
    const { unit } = cells;
    const zoom = zoomOf(given);
    if (given.range) requireIncreasing(given.range, "range");
    const values = summariseCells(cells);
    requireValidCells(values.cells, cells.name);
    const extremes = [values.min, values.max];
    const scale = figureScale(given, cells, extremes);
    const save = (name: string, svg: string) => {
      fs.writeFileSync(context.output(name), svg);
      return context.output(name);
    };

    context.progress(0.3, "Drawing the map");
    const title = given.xLabel || (unit ? withUnit("Value", unit) : "");
    const map = save("map.svg", drawMapFigure({ ...given, cells, scale, zoom, title }));
    const zoomRaster = zoom && context.output("zoom.tif");
    if (zoomRaster) cutRaster(cells.file, zoomRaster, { window: zoom });

    context.progress(0.7, "Drawing the histogram");
    const { edges, counts } = histogramOfCells(cells, given.bins, given.range ?? extremes);
    const histogram = context.output("histogram.csv");
    const rows = counts.map((count, i) => ({ lower: edges[i], upper: edges[i + 1], cells: count }));
    writeCsvRecords(histogram, ["lower", "upper", "cells"], rows);
    const chart: Chart = {
      title: "Histogram",
      x: { label: title || "Value", min: edges[0], max: edges.at(-1) },
      y: { label: given.yLabel, max: given.yMax },
      series: [{ type: "histogram", edges, counts }],
      rules: [{ axis: "x", value: values.mean, label: `mean ${formatNumber(values.mean, 4)}` }],
    };
    const drawn = await drawChart({ ...chart, title: "" }, given.size, given.fontSize);
    return {
      values,
      units: { min: unit, max: unit, mean: unit, stdDev: unit },
      outputs: {
        figure: map,
        histogramFigure: save("histogram.svg", drawn),
        histogram,
        zoomRaster,
      },
      charts: [chart],
    };
  },
});
