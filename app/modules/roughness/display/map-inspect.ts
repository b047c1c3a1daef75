// Answers a click on a roughness map with that window's statistics and spectrum.
import type { Chart } from "../../../contract/chart.ts";
import type { Point } from "../../../contract/data.ts";
import { formatNumber } from "../../../common/numbers.ts";
import { silent } from "../../../common/feedback.ts";
import type { Glance, Probe } from "../../../contract/tool.ts";
import { RasterFile } from "../../../io/raster/index.ts";
import { openPoints } from "../../../io/table/index.ts";
import { cellCentre, cellIndexer, EPSILON, type Grid } from "../../../math/grid/grid.ts";
import { widened } from "../../../sdk/clouds/index.ts";
import { FiledPoints, WindowBatch, type GatheredWindow } from "../methods/gathering.ts";
import { RESOLUTION_ITEM } from "../map-outputs.ts";
import type { WindowPlan } from "../methods/moving-windows.ts";
import type { Amplitudes } from "../params.ts";
import { readPoints } from "../patch.ts";
import { spectrumCharts, spectrumInFull } from "./spectrum-charts.ts";
import { STATISTICS, unitFrom, type StatisticName } from "../statistics.ts";
import { detrendWindows, isRough, LEAST_NODES_ACROSS } from "../methods/windows.ts";

const SHOWN: StatisticName[] = [
  ...(["sigma", "slope", "wavelengthDominant", "hurst", "lengthscale"] as const),
  ...(["direction", "anisotropy", "coverage", "n"] as const),
];

/** The grid of a finished run, and the spacing inside its windows. */
export function layoutOfRun({ outputs }: Probe): { grid: Grid; resolution: number } {
  using relief = new RasterFile(outputs.relief);
  return { grid: relief.grid, resolution: Number(relief.metadata[RESOLUTION_ITEM]) };
}

function placeOf({ point, row, outputs }: Probe): Point | undefined {
  if (row === undefined) return point;
  for (const { x, y } of openPoints(outputs.table, {}, {}).batches({ z: "needed" })) {
    if (row < x.length) return [x[row], y[row]];
    row -= x.length;
  }
  return undefined;
}

function outlineOf({ centre: [x, y], halfWidth }: GatheredWindow, circle: boolean): Point[] {
  const [sides, radius] = circle ? [48, halfWidth] : [4, halfWidth * Math.SQRT2];
  return Array.from({ length: sides + 1 }, (_, i) => {
    const angle = (Math.PI * (2 * i + 1)) / sides;
    return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
  });
}

/** The panel is low, so the slope moves into the title. */
function withoutLegend(chart: Chart, slope?: number): Chart {
  const fit = slope === undefined ? "" : `, slope ${formatNumber(slope, 2)}`;
  const series = chart.series.map((each) => ({ ...each, name: undefined }));
  return { ...chart, title: chart.title + fit, series };
}

export function inspectWindow(
  { cloud, symbols }: Amplitudes,
  grid: Grid,
  plan: WindowPlan,
  probe: Probe,
): Glance {
  const place = placeOf(probe);
  const cell = place ? cellIndexer(grid)(...place) : -1;
  if (cell < 0) return { title: "There is no window here." };
  const centre = cellCentre(grid.transform, cell % grid.columns, Math.floor(cell / grid.columns));
  const around = widened([...centre, ...centre], plan.halfWidth + 2 * EPSILON);
  const points = new FiledPoints(readPoints(cloud, around, silent), plan.halfWidth);
  const batch = new WindowBatch(points, plan, plan.resolution);
  if (!batch.add(centre)) return { title: `This window has fewer than ${plan.minPoints} points.` };

  const { windows, gathered } = batch.take();
  const { residuals, statistics } = detrendWindows(windows, plan);
  const hasGrid = isRough(statistics[0]) && windows.columns[0] >= LEAST_NODES_ACROSS;
  const full = hasGrid ? spectrumInFull(windows, residuals, plan) : undefined;
  const values: Partial<Record<StatisticName, number>> = { ...statistics[0], ...full?.values };
  const figures = SHOWN.filter((name) => name in values).map((name) => {
    const { label, unit } = STATISTICS[name];
    return { label, value: values[name]!, unit: unitFrom(unit, symbols) };
  });
  const [rings, ...charts] = full && "m0" in values ? spectrumCharts(full, symbols) : [];
  const lack = full ? "too little of it has points" : "it is flat, or too few nodes across";
  const where = `Window at ${centre.map((value) => Number(value.toPrecision(11))).join(", ")}`;
  return {
    lead: rings && withoutLegend(rings, values.slope),
    title: rings ? where : `${where}: no spectrum, as ${lack}`,
    figures,
    charts,
    sketch: { crs: grid.crs, lines: [outlineOf(gathered[0], plan.shape === "circle")] },
  };
}
