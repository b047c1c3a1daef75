import { zipSync, type Zippable } from "fflate";
import { Refusal } from "../../../common/errors.ts";
import { MM_PER_INCH } from "../../../common/figures.ts";
import { baseName, extensionOf } from "../../../common/paths.ts";
import type { Implementation } from "../../../contract/api.ts";
import { FIGURE_FORMATS, type FigureFormat } from "../../../contract/figure.ts";
import type { FigureRequest, FigureService } from "../../../contract/services/figure.ts";
import { element, POINTS_PER_MM, svgPage } from "../../../graphics/map/svg.ts";
import { writeAtomically } from "../../../project/safe-files.ts";
import { drawFigure } from "./draw.ts";
import { ENCODERS, withResolution } from "./formats.ts";
import { typeset } from "./typeset.ts";

/** The width of a preview's page, in the pixels of its rasters. */
const PREVIEW_DOTS = 1400;

async function encodeFigure(request: FigureRequest, format: FigureFormat) {
  const { title, name, dpi } = request.figure;
  const drawn = await drawFigure(request, dpi);
  const bytes = await ENCODERS[format]({ ...drawn, title: title || name, dpi });
  return { bytes, warnings: drawn.warnings };
}

export default {
  async preview(request) {
    const drawn = await drawFigure(request, (MM_PER_INCH * PREVIEW_DOTS) / request.figure.width);
    return { ...drawn, svg: typeset(drawn.svg, "svg").svg };
  },

  async write({ to, ...request }) {
    const format = FIGURE_FORMATS.find((each) => each === extensionOf(to));
    if (!format)
      throw new Refusal(`${baseName(to)} has to end in .pdf, .svg or .png, to name its format.`);
    const { bytes, warnings } = await encodeFigure(request, format);
    writeAtomically(to, bytes);
    return warnings;
  },

  async writeSeries({ pages, to }) {
    const files: Zippable = {};
    const all = new Set<string>();
    for (const [name, request] of Object.entries(pages)) {
      const { bytes, warnings } = await encodeFigure(request, "png");
      files[name] = bytes;
      for (const warning of warnings) all.add(warning);
    }
    writeAtomically(to, zipSync(files, { level: 0 }));
    return [...all];
  },

  async encodePicture({ picture, format, ...sheet }) {
    const base64 = picture.slice(picture.indexOf(",") + 1);
    if (format === "png")
      return {
        base64: withResolution(Buffer.from(base64, "base64"), sheet.dpi).toString("base64"),
      };
    const [width, height] = sheet.millimetres.map((side) => side * POINTS_PER_MM);
    const fills = { width, height, preserveAspectRatio: "none" };
    const svg = element("image", { ...fills, "xlink:href": picture });
    const pdf = await ENCODERS.pdf({ ...sheet, svg: svgPage({ svg, width, height }) });
    return { base64: pdf.toString("base64") };
  },
} satisfies Implementation<FigureService>;
