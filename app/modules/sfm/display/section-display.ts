// The raster, profile and charts of a section.
import type { Chart } from "../../../contract/chart.ts";
import type { Point } from "../../../contract/data.ts";
import { counted } from "../../../common/numbers.ts";
import type { ToolContext, ToolResult } from "../../../sdk/tool.ts";
import type { Glance } from "../../../contract/tool.ts";
import {
  flatExtent,
  unitsOf,
  XYZ,
  type Batch,
  type Bounds,
  type Cloud,
} from "../../../io/cloud/index.ts";
import { writeRaster } from "../../../io/raster/index.ts";
import { writeCsv } from "../../../io/table/index.ts";
import type { Transform } from "../../../math/grid/grid.ts";
import { Random } from "../../../math/statistics/random.ts";
import type { Vector3 } from "../../../math/geometry/space.ts";
import type { CubeAxis, Section } from "../methods/section.ts";
import { rounded } from "../track.ts";

const MOST_POINTS = 1500;
const MOST_CELLS = { slice: 80, column: 200 };
const LABELS = { x: "Easting", y: "Northing", z: "Height" };

/** An even sample of any number of points, by Vitter's (1985) reservoir. */
export class PointSample {
  readonly points: Vector3[] = [];
  seen = 0;
  private readonly random = new Random(1);

  add(batch: Batch): Batch {
    const [x, y, z] = XYZ.map((name) => batch.column(name));
    for (let i = 0; i < batch.count; i++) {
      const place = this.seen++ < MOST_POINTS ? this.seen - 1 : this.random.below(this.seen);
      if (place < MOST_POINTS) this.points[place] = [x[i], y[i], z[i]];
    }
    return batch;
  }
}

function chartAxis(cloud: Cloud, { name }: CubeAxis) {
  const { horizontalSymbol, verticalSymbol } = unitsOf(cloud);
  return { label: LABELS[name], unit: name === "z" ? verticalSymbol : horizontalSymbol };
}

/** The edges of runs of `run` cells along an axis. */
const edgesOf = (along: CubeAxis, run: number) =>
  Array.from({ length: Math.ceil(along.count / run) + 1 }, (_, i) => along.edge(i * run));

function sliceChart(
  cloud: Cloud,
  { free: [across, up], counts }: Section,
  sample: PointSample,
): Chart {
  const run = Math.ceil(Math.max(across.count, up.count) / MOST_CELLS.slice);
  const [x, y] = [across, up].map((along) => {
    const edges = edgesOf(along, run);
    return edges.slice(1).map((edge, i) => (edge + edges[i]) / 2);
  });
  const sums = y.map(() => x.map(() => 0));
  counts.forEach((count, cell) => {
    sums[Math.floor(cell / across.count / run)][Math.floor((cell % across.count) / run)] += count;
  });
  const [pointX, pointY] = [across, up].map(({ axis }) =>
    sample.points.map((point) => rounded(point[axis])),
  );
  const shown =
    sample.seen > MOST_POINTS
      ? `${MOST_POINTS} of the ${counted(sample.seen, "point")}`
      : "The points";
  const equalScales = chartAxis(cloud, across).unit === chartAxis(cloud, up).unit;
  return {
    title: up.name === "z" ? "The slice from the side" : "The slice from above",
    caption: `${shown}${equalScales ? " at true scale" : ""}, over their count in each ${run > 1 ? `block of ${run} × ${run} cells` : "cell"}.`,
    x: chartAxis(cloud, across),
    y: chartAxis(cloud, up),
    series: [
      {
        type: "heatmap",
        name: "Points",
        x,
        y,
        values: sums.map((row) => row.map((sum) => sum || null)),
        ramp: "greens",
        min: 0,
      },
      { type: "points", x: pointX, y: pointY, size: 2, colour: "#e6550d" },
    ],
    equalScales,
  };
}

function showSlice(cloud: Cloud, section: Section, context: ToolContext) {
  const [across, up] = section.free;
  const [columns, rows] = [across.count, up.count];
  const values = new Uint32Array(section.counts.length);
  for (let row = 0; row < rows; row++) {
    values.set(
      section.counts.subarray(row * columns, (row + 1) * columns),
      (rows - 1 - row) * columns,
    );
  }
  const transform: Transform = [across.edge(0), across.cellSize, 0, up.edge(rows), 0, -up.cellSize];
  const [path, isLevel] = [context.output("counts.tif"), up.name === "y"];
  writeRaster(path, { columns, rows, transform, crs: isLevel ? cloud.crs : null, values });
  return { path, show: isLevel };
}

function columnChart(cloud: Cloud, { free: [along], counts }: Section): Chart {
  const run = Math.ceil(along.count / MOST_CELLS.column);
  const edges = edgesOf(along, run);
  const sums = edges.slice(1).map(() => 0);
  counts.forEach((count, cell) => (sums[Math.floor(cell / run)] += count));
  const horizontal = along.name === "z";
  const axes = [chartAxis(cloud, along), { label: "Points" }];
  const [x, y] = horizontal ? axes.toReversed() : axes;
  return {
    title: "Points along the column",
    x,
    y,
    series: [{ type: "histogram", edges, counts: sums, horizontal }],
  };
}

export function showSection(
  cloud: Cloud,
  section: Section,
  sample: PointSample,
  context: ToolContext,
): Omit<ToolResult, "values"> {
  const limits = section.cuts.map(
    ({ along, cell }) => `${along.name} from ${along.edge(cell)} to ${along.edge(cell + 1)}`,
  );
  const notes = [
    `The section has ${limits.join(" and ")}${sample.seen ? "" : ", and holds no point"}.`,
  ];
  if (section.free.length === 0) return { notes };
  if (section.free.length === 2) {
    const raster = showSlice(cloud, section, context);
    return { notes, outputs: { raster }, charts: [sliceChart(cloud, section, sample)] };
  }
  const [along] = section.free;
  const rows = Array.from(section.counts, (count, cell) => [
    along.edge(cell),
    along.edge(cell + 1),
    count,
  ]);
  const profile = writeCsv(context.output("profile.csv"), ["from", "to", "count"], rows);
  return { notes, outputs: { profile }, charts: [columnChart(cloud, section)] };
}

/** For the dialog: the coordinates that can be chosen, and where on the map the chosen ones cut. */
export function sketchSection(
  cloud: Cloud,
  bounds: Bounds,
  { x, y }: { x?: number; y?: number },
): Glance {
  const [west, south, east, north] = flatExtent(bounds);
  const lines: Point[][] = [];
  if (x !== undefined)
    lines.push([
      [x, south],
      [x, north],
    ]);
  if (y !== undefined)
    lines.push([
      [west, y],
      [east, y],
    ]);
  const figures = XYZ.map((name, axis) => ({
    label: LABELS[name],
    value: `${bounds[axis].toFixed(1)} to ${bounds[axis + 3].toFixed(1)}`,
  }));
  return { title: "The cloud's range", figures, sketch: { crs: cloud.crs, lines } };
}
