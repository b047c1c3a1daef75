// The layers, table and chart of a fit to ground control.
import type { Chart } from "../../../contract/chart.ts";
import type { Crs } from "../../../contract/data.ts";
import { roundStep } from "../../../graphics/charts/axes.ts";
import { formatNumber } from "../../../common/numbers.ts";
import { inColour } from "../../../graphics/styles.ts";
import type { ToolContext } from "../../../sdk/tool.ts";
import type { OutputSpec } from "../../../contract/tool.ts";
import { writeCsvRecords } from "../../../io/table/index.ts";
import { boundsOf } from "../../../math/grid/grid.ts";
import { meanOf, norm, plus, scaled } from "../../../math/geometry/space.ts";
import { leaveOneOutError, residualOf, type Adjustment } from "../methods/adjustment.ts";
import type { ControlPoint } from "../control-points.ts";
import { axesOf, fieldsOf, residualAttributes, writeShapes } from "./layers.ts";

export const CONTROL_OUTPUTS = {
  residuals: {
    label: "Control points",
    kind: "vector",
    style: {
      kind: "vector",
      field: "dz",
      scale: { type: "ramp", ramp: "red-blue", symmetric: true, stretch: "full" },
      shapeField: "status",
      labelField: "name",
      size: 12,
      unit: "m",
    },
    show: true,
  },
  arrows: {
    label: "Residuals",
    kind: "vector",
    style: inColour("#e6007e", { size: 2, arrows: true }),
    show: true,
  },
  ranking: { label: "Points, worst first", kind: "table", show: true },
  marks: { label: "Marks in the photos", kind: "table" },
} satisfies Record<string, OutputSpec>;

const NUMBERS = ["x", "y", "z", "dx", "dy", "dz", "error", "loo_error"];
/** The longest arrow of a point that was not rejected spans at most this share of the site. */
const ARROW_SHARE = 0.2;
const MOST_CHARTED = 40;

function judge(points: readonly ControlPoint[], { fit, used }: Adjustment<ControlPoint>) {
  return points.map((point) => {
    const status = point.isCheck ? "check" : used.includes(point) ? "used" : "rejected";
    const looError = status === "used" ? leaveOneOutError(used, point) : NaN;
    const residual = residualOf(fit, point);
    // A check point's own error is already that of a fit without it.
    const unseenError = status === "used" ? looError : norm(residual);
    return { ...point, status, residual, looError, unseenError };
  });
}
type Judged = ReturnType<typeof judge>[number];

/** A round number that makes the arrows easy to see. */
function exaggerationOf(points: Judged[]): number {
  const [x, y] = [0, 1].map((axis) => points.map(({ map }) => map[axis]));
  const [west, south, east, north] = boundsOf(x, y);
  const longest = points
    .filter(({ status }) => status !== "rejected")
    .reduce((most, { residual }) => Math.max(most, Math.hypot(residual[0], residual[1])), 1e-3);
  return Math.max(
    1,
    roundStep((0.4 * ARROW_SHARE * Math.max(east - west, north - south)) / longest),
  );
}

function errorChart(worstFirst: Judged[]): Chart {
  const shown = worstFirst.slice(0, MOST_CHARTED);
  const label = ({ name, status }: Judged) => (status === "used" ? name : `${name} (${status})`);
  const inFit = ({ status, residual }: Judged) => (status === "used" ? norm(residual) : NaN);
  return {
    title: "Error of each point",
    caption: "A blunder stands out most when it is left out.",
    x: { label: "Point", categories: shown.map(label) },
    y: { label: "Error in 3D", unit: "m" },
    series: [
      { type: "bars", name: "Left out of the fit", values: shown.map((each) => each.unseenError) },
      { type: "bars", name: "In the fit", values: shown.map(inFit) },
    ],
  };
}

function domingChart(points: Judged[]): Chart {
  const [middleX, middleY] = meanOf(points.map(({ map }) => map));
  const shapes = { used: "circle", check: "square", rejected: "triangle" } as const;
  const series = Object.entries(shapes).map(([name, shape]) => {
    const own = points.filter(({ status }) => status === name);
    return {
      ...{ type: "points" as const, name, shape, size: 8 },
      x: own.map(({ map }) => Math.hypot(map[0] - middleX, map[1] - middleY)),
      y: own.map(({ residual }) => residual[2]),
      labels: own.map((point) => point.name),
      rows: own.map((point) => points.indexOf(point)),
    };
  });
  return {
    title: "Vertical residuals",
    caption: "A trend towards the edge means a domed model.",
    x: { label: "Distance from the middle", unit: "m", min: 0 },
    y: { label: "dz", unit: "m" },
    series: series.filter(({ x }) => x.length > 0),
    rules: [{ axis: "y", value: 0 }],
    linkedOutput: "residuals",
  };
}

export function showControlFit(
  points: readonly ControlPoint[],
  adjustment: Adjustment<ControlPoint>,
  crs: Crs | null,
  context: ToolContext,
) {
  const judged = judge(points, adjustment);
  const rowOf = ({ name, status, map, residual, looError }: Judged) => ({
    ...{ name, status, ...axesOf("", map) },
    ...{ ...residualAttributes(residual), loo_error: looError },
  });
  const fields = [...fieldsOf("text", "name", "status"), ...fieldsOf("real", ...NUMBERS)];
  const shapes = judged.map((point) => ({ positions: [point.map], attributes: rowOf(point) }));
  const exaggeration = exaggerationOf(judged);
  const arrows = judged.map(({ name, map, residual }) => ({
    positions: [map, plus(map, scaled(residual, exaggeration))],
    attributes: { name },
  }));
  const badness = ({ unseenError, residual }: Judged) => unseenError || norm(residual);
  const worstFirst = judged.toSorted((a, b) => badness(b) - badness(a));
  const ranked = ["name", "status", "loo_error", "error", "dx", "dy", "dz"];
  return {
    outputs: {
      residuals: writeShapes(context.output("residuals.gpkg"), crs, fields, shapes),
      arrows: {
        path: writeShapes(context.output("arrows.gpkg"), crs, fieldsOf("text", "name"), arrows),
        label: `Residuals × ${formatNumber(exaggeration)}`,
      },
      ranking: writeCsvRecords(context.output("ranking.csv"), ranked, worstFirst.map(rowOf)),
    },
    charts: [errorChart(worstFirst), domingChart(judged)],
    notes: [
      `Each arrow points from the surveyed position towards the model's, and is drawn ${formatNumber(exaggeration)} times its true length.`,
    ],
  };
}
