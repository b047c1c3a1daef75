import type { Chart } from "../../../contract/chart.ts";
import { bandParam } from "../../../sdk/common-params.ts";
import { stem } from "../../../common/paths.ts";
import { roundStep } from "../../../graphics/charts/axes.ts";
import { formatNumber } from "../../../common/numbers.ts";
import { Refusal } from "../../../common/errors.ts";
import { step } from "../../../common/feedback.ts";
import { p, type Parsed } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { rasterInput } from "../../../sdk/inputs/raster.ts";
import { Ruler } from "../../../io/crs/measure.ts";
import { summariseCells, type Cells } from "../../../io/raster/index.ts";
import { writeCsvRecords } from "../../../io/table/index.ts";
import { VectorWriter } from "../../../io/vector/index.ts";
import { traceContours } from "../../../math/grid/marching-squares.ts";

const MAX_LEVELS = 10_000;
const MAX_CHARTED_LEVELS = 1000;
/** A larger raster takes too long to read while a dialog is being filled in. */
const MAX_CELLS_TO_SUGGEST = 25e6;

const params = {
  raster: rasterInput({
    label: "Raster",
    help: "Heights, depths or any other smooth values.",
    needs: { map: "measured" },
    band: "band",
    blended: true,
  }),
  interval: p.number({
    label: "Interval",
    help: "The step between contours, in the unit of the values. Give this or a list of levels.",
    above: 0,
    optional: true,
  }),
  base: p.number({
    label: "Base level",
    help: "The contours lie at this level and whole intervals above and below it.",
    default: 0,
    advanced: true,
  }),
  levels: p.list(p.number({ label: "Level" }), {
    label: "Levels",
    help: "Just these contours, in place of an interval.",
    minLength: 1,
    maxLength: MAX_LEVELS,
    single: true,
    optional: true,
    advanced: true,
  }),
  band: bandParam("raster"),
};

/** In rising order. Every fifth is an index contour, drawn thicker and labelled. */
function levelsOf({ interval, base, levels }: Parsed<typeof params>, cells: Cells) {
  if (levels && interval === undefined) {
    const rising = [...new Set(levels)].sort((a, b) => a - b);
    return rising.map((level, k) => ({ level, isIndex: k % 5 === 0 }));
  }
  if (levels || interval === undefined) {
    throw new Refusal("Give either an interval or a list of levels.", "interval");
  }
  const { min, max } = summariseCells(cells);
  const first = Math.ceil((min - base) / interval - 1e-9);
  const count = Math.floor((max - base) / interval + 1e-9) - first + 1;
  if (count > MAX_LEVELS) {
    throw new Refusal(
      `An interval of ${interval} makes ${formatNumber(count)} levels from ${formatNumber(min)} to ` +
        `${formatNumber(max)}, and at most 10,000 are drawn. Choose a larger interval, or check the ` +
        `no-data value of ${cells.name}.`,
      "interval",
    );
  }
  return Array.from({ length: count || 0 }, (_, i) => ({
    // Three times 0.1 is to be 0.3.
    level: Number((base + (first + i) * interval).toFixed(decimalsFor(interval))),
    isIndex: (first + i) % 5 === 0,
  }));
}

const decimalsFor = (interval: number) =>
  Math.max(0, Math.min(100, 10 - Math.floor(Math.log10(interval))));

export const contours = defineTool({
  id: "geo.contours",
  title: "Contours",
  summary: "Draws lines of equal value through a raster.",
  help: `The lines are interpolated between the cell centres and are not smoothed. They stop at empty cells and at the outermost centres. Every fifth level is drawn thicker and labelled.`,
  tags: ["isolines", "isobaths", "marching squares", "dem", "contour lines"],
  params,
  values: {
    lines: { label: "Lines", headline: true },
    levels: { label: "Levels", headline: true },
  },
  outputs: {
    contours: {
      label: "Contours",
      kind: "vector",
      style: {
        kind: "vector",
        field: "weight",
        scale: {
          type: "categories",
          entries: [
            { value: 4, colour: "#6b4a2b", label: "Every fifth level" },
            { value: 1, colour: "#6b4a2b", label: "Other levels" },
          ],
        },
        size: 1.6,
        sizeField: "weight",
        labelField: "label",
      },
      show: true,
    },
    summary: { label: "Length of each level", kind: "table" },
  },

  async suggest({ levels }, open) {
    const raster = levels ? undefined : await open("raster");
    if (!raster || raster.grid.columns * raster.grid.rows > MAX_CELLS_TO_SUGGEST) return {};
    const { min, max } = summariseCells(raster);
    return max > min ? { interval: roundStep((max - min) / 25) } : {};
  },

  run(given, context) {
    const band = given.raster;
    const levels = levelsOf(given, band);
    const heights = levels.map(({ level }) => level);
    const traced = traceContours(band, heights, step(context, 0.1, 0.7, "Tracing"));

    const ruler = new Ruler(band.grid.crs);
    const writer = new VectorWriter(context.output(`${stem(band.name)}-contours.gpkg`), {
      crs: band.grid.crs,
      type: "LineString",
      fields: [
        { name: "level", type: "real" },
        { name: "length", type: "real" },
        { name: "weight", type: "integer" },
        { name: "label", type: "text" },
      ],
    });
    const rows = levels.map(({ level, isIndex }, k) => {
      context.progress(0.7 + (0.3 * k) / levels.length, "Writing the lines");
      const drawing = isIndex ? { weight: 4, label: String(level) } : { weight: 1 };
      const row = { level, lines: 0, length: 0 };
      for (const coordinates of traced[k]) {
        const length = ruler.length(coordinates);
        writer.add({ type: "LineString", coordinates }, { level, length, ...drawing });
        row.lines++;
        row.length += length;
      }
      return row;
    });
    const lines = writer.close();
    if (lines === 0) context.warn(`No level crosses the values of ${band.name}. Choose others.`);

    const drawn = rows.filter((row) => row.lines > 0);
    const summary = context.output("summary.csv");
    writeCsvRecords(summary, ["level", "lines", "length"], drawn);
    const chart: Chart = {
      title: "Length of each level",
      x: { label: "Level", unit: band.unit },
      y: { label: "Length", unit: ruler.lengthUnit, min: 0 },
      series: [
        {
          type: "line",
          x: drawn.map(({ level }) => level),
          y: drawn.map(({ length }) => length),
          markers: true,
        },
      ],
    };
    return {
      values: { lines, levels: drawn.length },
      outputs: { contours: writer.path, summary },
      charts: drawn.length > 1 && drawn.length <= MAX_CHARTED_LEVELS ? [chart] : [],
    };
  },
});
