// Has the engine draw a figure, for the preview or into a file.
import { dotsOf, findFigureLayer, mostHeightOf } from "../../app/common/figures.ts";
import { PIXELS_PER_INCH, shownExtent } from "../../app/common/figures.ts";
import { baseName } from "../../app/common/paths.ts";
import type { Point } from "../../app/contract/data.ts";
import type { FigureFormat, MapPanel, PageFigure, Panel } from "../../app/contract/figure.ts";
import type { FigureRequest } from "../../app/contract/services/figure.ts";
import { fitted, shapeOf } from "../../app/graphics/map/map-data.ts";
import { familyOf } from "../layers/family.ts";
import { creditFor } from "../map/painting/basemap.ts";
import { snapshot } from "../map/painting/snapshot.ts";
import { useBasemap } from "../map/use-basemap.ts";
import { placeOf, useMapView } from "../map/view.ts";
import { api } from "../platform/api.ts";
import { chooseFileToSave } from "../platform/files.ts";
import { useProject } from "../project/store.ts";
import { showDone, whileBusy } from "../shell/notices.ts";

/** The engine uses no network, so a basemap that is switched on goes along as pictures. */
async function requestFor(figure: PageFigure, dpi: number): Promise<FigureRequest> {
  const whole = useProject().project;
  const isCharted = (id: string) =>
    figure.panels.some((panel) => panel.kind === "chart" && panel.run === id);
  const runs = whole.runs.map((run) => (isCharted(run.id) ? run : { ...run, charts: [] }));
  const request = { project: { ...whole, runs }, figure };
  const [{ address }, { crs }] = [useBasemap(), useMapView()];
  const isOnEarth = (panel: Panel): panel is MapPanel =>
    panel.kind === "map" && crs !== null && panel.crs === crs;
  if (!address || !figure.panels.some(isOnEarth)) return request;

  const basemap = { credit: creditFor(address), pictures: [] as (string | null)[] };
  const scene = { stack: [], crs, stretch: 1, basemap: address };
  const across = Math.min(figure.columns, figure.panels.length);
  const [width, height] = [figure.width / across, mostHeightOf(figure)].map((side) =>
    dotsOf(side, PIXELS_PER_INCH),
  );
  for (const panel of figure.panels) {
    if (!isOnEarth(panel)) {
      basemap.pictures.push(null);
      continue;
    }
    const extent = shownExtent(figure, panel);
    const size = fitted(shapeOf({ extent, stretch: 1 }), width, height).map(Math.ceil) as Point;
    const canvas = await snapshot(scene, placeOf(extent, size), size, dpi / PIXELS_PER_INCH);
    basemap.pictures.push(canvas.toDataURL());
  }
  return { ...request, basemap };
}

export async function previewFigure(figure: PageFigure, signal: AbortSignal) {
  const drawn = await api.figure.preview(await requestFor(figure, PIXELS_PER_INCH), signal);
  return { ...drawn, address: `data:image/svg+xml,${encodeURIComponent(drawn.svg)}` };
}

/** Gives whether a file was written. */
async function save(name: string, write: (to: string) => Promise<string[]>): Promise<boolean> {
  const to = await chooseFileToSave("Save the figure", name);
  if (!to) return false;
  const warnings = await whileBusy("Drawing the figure…", () => write(to));
  showDone([`Saved ${baseName(to)}.`, ...warnings].join(" "));
  return true;
}

export const saveFigure = (figure: PageFigure, format: FigureFormat) =>
  save(`${figure.name}.${format}`, async (to) =>
    api.figure.write({ ...(await requestFor(figure, figure.dpi)), to }),
  );

/** The figure once for each output that the first layer with such a choice can show. */
export function seriesOf(figure: PageFigure): Record<string, PageFigure> {
  const { project } = useProject();
  const varied = figure.panels
    .flatMap((panel) => (panel.kind === "map" ? panel.layers : []))
    .map((entry) => ({ entry, layer: findFigureLayer(project, entry) }))
    .find(({ layer }) => layer && familyOf(layer).length > 0);
  if (!varied) return {};
  const pages = familyOf(varied.layer!).map(({ name, origin }) => {
    const panels = figure.panels.map((panel) => {
      if (panel.kind !== "map" || !panel.layers.includes(varied.entry)) return panel;
      const layers = panel.layers.map((entry) =>
        entry === varied.entry ? { ...entry, name, origin } : entry,
      );
      return { ...panel, layers, title: panel.title && name };
    });
    return [`${origin.output}.png`, { ...figure, panels, title: figure.title && name }] as const;
  });
  return Object.fromEntries(pages);
}

export const saveSeries = (figure: PageFigure) =>
  save(`${figure.name}.zip`, async (to) => {
    const pages: Record<string, FigureRequest> = {};
    for (const [name, page] of Object.entries(seriesOf(figure)))
      pages[name] = await requestFor(page, figure.dpi);
    return api.figure.writeSeries({ pages, to });
  });
