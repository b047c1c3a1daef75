// What the panels of a figure refer to in its project.
import type { Chart } from "../contract/chart.ts";
import type { Extent, Point } from "../contract/data.ts";
import type { ChartPanel, FigureLayer, MapPanel, PageFigure, Panel } from "../contract/figure.ts";
import type { Layer, Project, Run } from "../contract/project.ts";
import type { StepResult } from "../contract/result.ts";
import { isWithin } from "./paths.ts";
import { isLayerKind, layerFieldsOf } from "./project-edits.ts";

export const MM_PER_INCH = 25.4;
/** Of the window. */
export const PIXELS_PER_INCH = 96;

export const dotsOf = (millimetres: number, dpi: number) =>
  Math.round((millimetres / MM_PER_INCH) * dpi);

/** Whether a picture of so many pixels would need more memory than can be counted on. */
export const areTooManyDots = ([width, height]: Point) =>
  Math.max(width, height) > 16_000 || width * height > 40e6;

/** In millimetres. A page with no height of its own fits into a journal's, with room for a caption. */
export const mostHeightOf = ({ width, height }: PageFigure) => height ?? Math.max(220, 1.2 * width);

export function shownExtent({ panels, sharedExtent }: PageFigure, panel: MapPanel): Extent {
  const isAlike = (other: Panel): other is MapPanel =>
    other.kind === "map" && other.crs === panel.crs && other.axes?.unit === panel.axes?.unit;
  return (sharedExtent ? panels.find(isAlike)! : panel).extent;
}

/** (a), (b) and so on, and after (z) comes (aa). */
export function panelLetter(index: number): string {
  return `(${String.fromCharCode(97 + (index % 26)).repeat(1 + Math.floor(index / 26))})`;
}

export function toFigureLayer({ id, name, origin }: Layer): FigureLayer {
  return { id, name, origin: origin && { ...origin } };
}

/** A result that is no longer among the layers is drawn as its tool made it. */
export function findFigureLayer(project: Project, { id, origin }: FigureLayer): Layer | undefined {
  if (!origin) return project.layers.find((layer) => layer.id === id);
  const showing = project.layers.filter(
    (layer) => layer.origin?.run === origin.run && layer.origin.output === origin.output,
  );
  if (showing.length > 0) return showing.find((layer) => layer.id === id) ?? showing[0];
  const run = project.runs.find((each) => each.id === origin.run);
  const output = run?.outputs[origin.output];
  if (!run || !output || !isLayerKind(output.kind)) return undefined;
  const opacity = project.layers.find((layer) => layer.id === id)?.opacity ?? output.opacity ?? 1;
  return {
    id: `${run.id} ${origin.output}`,
    visible: true,
    opacity,
    ...layerFieldsOf(run, origin.output),
  };
}

const axesOf = ({ x, y }: Chart) => `${x.label} / ${y.label}`;

/** @param step the step of a workflow's run whose chart it is */
export function chartPanelOf(run: Run, index: number, step?: StepResult): ChartPanel {
  const chart = (step ?? run).charts[index];
  const known = { index, title: chart.title, axes: axesOf(chart) };
  return { kind: "chart", title: "", run: run.id, ...(step && { step: step.name }), chart: known };
}

/** A title may hold a number of the result, so a chart is also known by its place and axes. */
export function findPanelChart(project: Project, panel: ChartPanel): Chart | undefined {
  const { index, title, axes } = panel.chart;
  const run = project.runs.find(({ id }) => id === panel.run);
  const owner = panel.step ? run?.steps?.find(({ name }) => name === panel.step) : run;
  const charts = owner?.charts ?? [];
  const inPlace = charts.slice(index, index + 1);
  return (
    [...inPlace, ...charts].find((chart) => chart.title === title) ??
    inPlace.find((chart) => axesOf(chart) === axes)
  );
}

/** The runs whose results a panel shows. */
export function runsInPanel(project: Project, panel: Panel): Run[] {
  if (panel.kind === "chart") return project.runs.filter(({ id }) => id === panel.run);
  const layers = panel.layers.flatMap((layer) => findFigureLayer(project, layer) ?? []);
  return project.runs.filter(({ id, folder }) =>
    layers.some(({ origin, source }) => origin?.run === id || isWithin(source.path, folder)),
  );
}

/** The command line tells figures apart by their names, in any letter case. */
export function findFigure({ figures = [] }: Project, name: string): PageFigure | undefined {
  return figures.find((figure) => figure.name.toLowerCase() === name.trim().toLowerCase());
}
