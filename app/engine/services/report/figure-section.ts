// A figure of the project, in the report.
import { messageOf } from "../../../common/errors.ts";
import type { PageFigure } from "../../../contract/figure.ts";
import type { Project } from "../../../contract/project.ts";
import { drawFigure } from "../figure/draw.ts";
import { toSvg } from "../figure/formats.ts";
import { dataAddress, html, type Markup } from "./html.ts";

const DPI = 150;

export async function figureSection(project: Project, figure: PageFigure): Promise<Markup> {
  try {
    const drawn = await drawFigure({ project, figure }, DPI);
    const address = dataAddress("image/svg+xml", toSvg({ ...drawn, title: figure.name, dpi: DPI }));
    return html`<figure>
      ${drawn.warnings.map((warning) => html`<p class="warning">${warning}</p>`)}
      <img src="${address}" alt="${figure.title || figure.name}" />
      <figcaption>${figure.name}</figcaption>
    </figure>`;
  } catch (error) {
    return html`<p class="warning">${figure.name} could not be drawn. ${messageOf(error)}</p>`;
  }
}
