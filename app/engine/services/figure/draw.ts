// Gathers what the panels of a figure show, and draws its page.
import { crsText } from "../../../common/describe.ts";
import { Refusal } from "../../../common/errors.ts";
import { findFigureLayer, findPanelChart, runsInPanel } from "../../../common/figures.ts";
import { shownExtent } from "../../../common/figures.ts";
import { runInWords } from "../../../common/layer-names.ts";
import { runName } from "../../../common/project-edits.ts";
import type { Extent } from "../../../contract/data.ts";
import type { ChartPanel, MapPanel } from "../../../contract/figure.ts";
import type { DrawnFigure, FigureRequest } from "../../../contract/services/figure.ts";
import { fontSizeOf, paintPage, panelRoom } from "../../../graphics/figure/page.ts";
import type { Cell, ChartCell, MapCell } from "../../../graphics/figure/row.ts";
import { INSET_SHARE, POINTS_PER_MM, svgPage } from "../../../graphics/map/index.ts";
import { withSharedScale, type MapData } from "../../../graphics/map/index.ts";
import { healthOf } from "../../../project/health.ts";
import { allToolSpecs } from "../../installation.ts";
import { extentOfLayers, gatherMap, type LayerToPaint } from "../map/gather.ts";
import { findFace } from "./fonts.ts";

/** A little more than both the layers and the panel show. */
async function locatorExtent(layers: LayerToPaint[], { crs, extent }: MapData): Promise<Extent> {
  const whole = (await extentOfLayers(layers, crs)) ?? extent;
  const both = whole.map((side, i) => (i < 2 ? Math.min : Math.max)(side, extent[i]));
  const margins = [0, 1].map((axis) => 0.03 * (both[axis + 2] - both[axis]));
  return both.map((side, i) => side + (i < 2 ? -1 : 1) * margins[i % 2]) as Extent;
}

async function mapCell(request: FigureRequest, index: number, dpi: number): Promise<MapCell> {
  const { project, figure, basemap } = request;
  const panel = figure.panels[index] as MapPanel;
  const layers = panel.layers.flatMap((layer) => findFigureLayer(project, layer) ?? []);
  const [room, fontSize] = [panelRoom(figure, index), fontSizeOf(figure)];
  const { crs, time } = panel;
  const common = { layers, crs, time, stretch: panel.axes?.stretch, fontSize, dpi };
  const map = await gatherMap({ ...common, ...room, extent: shownExtent(figure, panel) });
  const extent = panel.zoomWindow ?? (panel.locator && (await locatorExtent(layers, map)));
  const corner = { width: INSET_SHARE * room.width, height: INSET_SHARE * room.height };
  const options = {
    fontSize,
    ticks: Boolean(panel.axes ?? panel.ticks),
    scaleBar: !panel.axes && Boolean(panel.scaleBar),
    northArrow: !panel.axes && Boolean(panel.northArrow),
    inset: extent ? await gatherMap({ ...common, ...corner, extent }) : undefined,
    backdrop: basemap?.pictures[index] ?? undefined,
  };
  return { heading: panel.title, map, options, sharesScale: Boolean(panel.sharedScale) };
}

async function chartCellOf({ project, figure }: FigureRequest, panel: ChartPanel) {
  const chart = findPanelChart(project, panel);
  if (!chart) return { heading: panel.title, wantedHeight: () => 100, paint: () => "" };
  const run = { ...runsInPanel(project, panel)[0], charts: [chart] };
  const [worded] = runInWords(run, project.layers, allToolSpecs()).charts;
  const { chartCell } = await import("../../../graphics/figure/chart-cell.ts");
  return chartCell(worded, panel.title, fontSizeOf(figure)) satisfies ChartCell;
}

/** An inset takes the colours of its map. */
function shareScale(cells: MapCell[]): void {
  const maps = withSharedScale(cells.map(({ map }) => map));
  cells.forEach((cell, i) => {
    cell.map = maps[i];
    const { inset } = cell.options;
    if (!inset) return;
    const layers = inset.layers.map((layer) => {
      const { look } = maps[i].layers.find(({ id }) => id === layer.id) ?? layer;
      return { ...layer, look } as typeof layer;
    });
    cell.options.inset = { ...inset, layers };
  });
}

async function findProblems({ project, figure }: FigureRequest): Promise<string[]> {
  const { reasons } = await healthOf(project);
  const problems = figure.panels.flatMap((panel) => {
    const stale = runsInPanel(project, panel).filter(({ id }) => id in reasons);
    const gone =
      panel.kind === "map"
        ? panel.layers.filter((layer) => !findFigureLayer(project, layer)).map(({ name }) => name)
        : findPanelChart(project, panel)
          ? []
          : [panel.chart.title];
    return [
      ...stale.map((run) => `Out of date: “${runName(run)}”. ${reasons[run.id]}`),
      ...gone.map((name) => `“${name}” is no longer in the project, and is not drawn.`),
    ];
  });
  return [...new Set(problems)];
}

function fontWarnings(svg: string): string[] {
  const foreign = new Set(svg.match(/[^\0-~\s\p{C}]/gu));
  const missing = [...foreign].filter((character) => !findFace(character));
  if (missing.length === 0) return [];
  return [`Thalweg’s fonts lack ${missing.join(" ")}, which a PDF or PNG file shows as boxes.`];
}

export async function drawFigure(request: FigureRequest, dpi: number): Promise<DrawnFigure> {
  const { figure, basemap } = request;
  if (figure.panels.length === 0)
    throw new Refusal(`${figure.name} has no panel. Add a map or a chart to it.`);
  const problems = await findProblems(request);
  const cells: Cell[] = [];
  for (const [index, panel] of figure.panels.entries()) {
    if (panel.kind === "map") cells.push(await mapCell(request, index, dpi));
    else cells.push(await chartCellOf(request, panel));
  }
  const maps = cells.filter((cell) => "map" in cell);
  shareScale(maps.filter(({ sharesScale }) => sharesScale));

  const systems = maps.flatMap(({ map: { crs, ground } }) =>
    crs ? crsText(crs, ground.name) : [],
  );
  const credits = [...new Set(systems), ...(basemap ? [basemap.credit] : [])].join(" · ");
  const page = paintPage(figure, { cells, credits, warnings: problems });
  const svg = svgPage(page);
  return {
    svg,
    millimetres: [figure.width, figure.height ?? Math.round(page.height / POINTS_PER_MM)],
    warnings: [...problems, ...fontWarnings(svg)],
  };
}
