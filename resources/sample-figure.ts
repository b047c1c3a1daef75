// The figure with which a sample ends, as a user would make it with File → Figures.
import { chartPanelOf, toFigureLayer } from "../app/common/figures.ts";
import { newId } from "../app/common/project-edits.ts";
import type { Extent } from "../app/contract/data.ts";
import type { ChartPanel, MapPanel, PageFigure } from "../app/contract/figure.ts";
import type { Layer, Project, Run } from "../app/contract/project.ts";

type Place = Pick<MapPanel, "crs"> & { extent: Extent };

/** Shows the layers, the first on top. An output that is no layer is given as its run and name. */
export function mapPanel(
  title: string,
  shown: (Layer | [run: Run, output: string])[],
  options: Place & Partial<MapPanel>,
): MapPanel {
  const layers = shown.map((each) => {
    if (!Array.isArray(each)) return toFigureLayer(each);
    const [run, output] = each;
    return { id: newId(), name: run.outputs[output].label, origin: { run: run.id, output } };
  });
  return { kind: "map", title, layers, scaleBar: true, ...options };
}

/** Shows the run's first chart whose own title matches. */
export function chartPanel(run: Run, ownTitle: RegExp, title = ""): ChartPanel {
  const index = run.charts.findIndex((chart) => ownTitle.test(chart.title));
  if (index < 0) throw new Error(`${run.tool} made no chart whose title matches ${ownTitle}.`);
  return { ...chartPanelOf(run, index), title };
}

/** By default the page is as wide as a journal's, with two panels in a row. */
export function addFigure(
  project: Project,
  figure: Pick<PageFigure, "name" | "panels"> & Partial<PageFigure>,
): void {
  const page = { title: figure.name, width: 180, dpi: 300, columns: 2, legend: true };
  (project.figures ??= []).push({ id: newId(), ...page, ...figure });
}
