// The parameters of a roughness map, and the plan of its windows that follows from them.
import { formatNumber } from "../../common/numbers.ts";
import { Refusal } from "../../common/errors.ts";
import { silent, type Feedback } from "../../common/feedback.ts";
import { p } from "../../sdk/params.ts";
import type { Cloud } from "../../io/cloud/index.ts";
import type { Grid } from "../../math/grid/grid.ts";
import { percentile, sortedValid } from "../../math/statistics/statistics.ts";
import { distanceParam, extentParam, surveyPoints, type Settled } from "../../sdk/clouds/index.ts";
import { WindowCounts } from "./methods/gathering.ts";
import type { WindowPlan } from "./methods/moving-windows.ts";
import { detrendParams, inputParams, spectralParams } from "./params.ts";
import { spacingOf } from "./patch.ts";
import { ALL_NAMES, columnOf, SPATIAL_NAMES, SPECTRAL_NAMES, STATISTICS } from "./statistics.ts";
import { WINDOW_NAMES, type StatisticName } from "./statistics.ts";
import { LEAST_NODES_ACROSS, nodesAcross, requireRoomForGrid } from "./methods/windows.ts";

const COLUMN_LABELS = Object.fromEntries(ALL_NAMES.map((n) => [columnOf(n), STATISTICS[n].label]));

export const mapParams = {
  ...inputParams,
  cellSize: distanceParam(0.5, {
    label: "Distance between windows",
    help: "It is also the cell size of the rasters.",
    above: 0,
  }),
  overlap: p.number({
    label: "Overlap",
    help: "At 0 a window is one cell wide, and at 100 two.",
    unit: "%",
    min: 0,
    default: 0,
  }),
  statistics: p.choice({
    label: "Statistics",
    help: "Spatial ones describe the spread of the heights, and spectral ones their wavelengths.",
    options: { all: "All", spatial: "Spatial only", spectral: "Spectral only" },
    default: "all",
  }),
  ...detrendParams,
  shape: p.choice({
    label: "Shape of a window",
    help: "Squares use every point. Circles favour no direction.",
    options: { square: "Square", circle: "Circle" },
    default: "square",
    advanced: true,
  }),
  minPoints: p.integer({
    label: "Fewest points in a window",
    help: "A window with fewer is left out.",
    min: 4,
    default: 16,
    advanced: true,
  }),
  maxPoints: p.integer({
    label: "Most points in a window",
    help: "A fuller window shrinks to its nearest points, which changes its scale.",
    min: 4,
    optional: true,
    advanced: true,
  }),
  extent: extentParam,
  ...spectralParams,
  rasters: p.list(p.choice({ label: "Statistic", options: COLUMN_LABELS }), {
    label: "Rasters to write",
    help: "By default one for each statistic. The table always has them all.",
    optional: true,
    advanced: true,
  }),
  ticks: p.boolean({
    label: "Draw the direction of the grain",
    help: "Adds a stroke across the crests of each window, longer where they are straighter.",
    default: false,
    advanced: true,
  }),
};
type MapParams = Settled<typeof mapParams>;

const widthOf = ({ cellSize, overlap }: MapParams) => cellSize * (1 + overlap / 100);
const areaOf = (params: MapParams) =>
  widthOf(params) ** 2 * (params.shape === "circle" ? Math.PI / 4 : 1);

export function planOf(params: MapParams, resolution: number): WindowPlan {
  const { statistics } = params;
  const names = [
    ...WINDOW_NAMES,
    ...(statistics === "spectral" ? [] : SPATIAL_NAMES),
    ...(statistics === "spatial" ? [] : SPECTRAL_NAMES),
  ];
  const withSpectra =
    statistics !== "spatial" && nodesAcross(widthOf(params), resolution) >= LEAST_NODES_ACROSS;
  return { ...params, halfWidth: widthOf(params) / 2, resolution, names, withSpectra };
}

/** The cell size at which a window would hold so many points, if they have this spacing. */
function cellSizeFor(points: number, spacing: number, params: MapParams): string {
  const size = params.cellSize * spacing * Math.sqrt(points / areaOf(params));
  return formatNumber(Number(size.toPrecision(2)));
}

export function noWindowKept(cloud: Cloud, params: MapParams): Refusal {
  surveyPoints(cloud, silent);
  const proposed = cellSizeFor(2 * params.minPoints, spacingOf(cloud), params);
  return new Refusal(
    `No window of ${cloud.name} has ${params.minPoints} points, the fewest allowed ("minPoints"). ` +
      `At its density, try a Distance between windows ("cellSize") of ${proposed} or more` +
      `${params.extent ? ", and check that the extent covers the points" : ""}.`,
    "cellSize",
  );
}

/** The spacing of the points in the median window. */
function usualSpacing(cloud: Cloud, grid: Grid, params: MapParams, feedback: Feedback): number {
  const counts = new WindowCounts(grid, { ...params, halfWidth: widthOf(params) / 2 });
  for (const batch of cloud.batches({ attributes: ["x", "y"], feedback })) {
    counts.add(batch.column("x"), batch.column("y"));
  }
  const kept = sortedValid(counts.kept());
  if (kept.length === 0) throw noWindowKept(cloud, params);
  return Math.sqrt(areaOf(params) / percentile(kept, 50));
}

export function checkedPlan(cloud: Cloud, grid: Grid, params: MapParams, feedback: Feedback) {
  const { minPoints, maxPoints = Infinity } = params;
  if (maxPoints < minPoints) {
    throw new Refusal(
      `Most points in a window ("maxPoints") must be at least Fewest points in a window, which is ${minPoints}.`,
      "maxPoints",
    );
  }
  const plan = planOf(params, params.resolution ?? usualSpacing(cloud, grid, params, feedback));
  const nodes = nodesAcross(widthOf(params), plan.resolution);
  if (plan.withSpectra || plan.detrend === "savitzky-golay") requireRoomForGrid(nodes, nodes);
  if (plan.withSpectra || params.statistics === "spatial") return plan;
  const fault =
    `At a grid spacing ("resolution") of ${formatNumber(plan.resolution)} a window is ${nodes} cells across, ` +
    `and a spectrum needs ${LEAST_NODES_ACROSS}.`;
  const cure = `a Distance between windows ("cellSize") of ${cellSizeFor(256, plan.resolution, params)}`;
  if (params.resolution === undefined) {
    feedback.warn(`${fault} The run went on without spectra: for them, try ${cure}.`);
    return plan;
  }
  throw new Refusal(`${fault} Choose a finer spacing, or ${cure}.`, "resolution");
}

/** By default those that can have values, without the windows' own sizes and places. */
export function rastersOf(
  { names, withSpectra }: WindowPlan,
  { rasters }: MapParams,
): StatisticName[] {
  const unwanted = ["halfWidth", "centroidX", "centroidY", ...(withSpectra ? [] : SPECTRAL_NAMES)];
  if (!rasters) return names.filter((name) => !unwanted.includes(name));
  return [...new Set(rasters)].map((column) => {
    const name = names.find((each) => columnOf(each) === column);
    if (name) return name;
    throw new Refusal(`${column} is not among the chosen statistics. Choose them all.`, "rasters");
  });
}
