// A finished drawing as the bytes of a file.
import fs from "node:fs";
import { buffer } from "node:stream/consumers";
import { crc32 } from "node:zlib";
import { Refusal } from "../../../common/errors.ts";
import { areTooManyDots, dotsOf, MM_PER_INCH } from "../../../common/figures.ts";
import type { Point } from "../../../contract/data.ts";
import type { FigureFormat } from "../../../contract/figure.ts";
import { compressPictures } from "./compress.ts";
import { figureAsset, findFace } from "./fonts.ts";
import { typeset } from "./typeset.ts";

export interface Sheet {
  svg: string;
  title: string;
  millimetres: Point;
  dpi: number;
}

/** What the rasters of an A4 page at 300 dpi may take. A larger or finer page may have more. */
const A4_PICTURES = { bytes: 1.4e6, dots: 2480 * 3508 };
const POINTS_PER_INCH = 72;
/** The signature and the IHDR chunk, which every PNG starts with. */
const PNG_HEAD = 33;

function compressed({ svg, millimetres: [width, height], dpi }: Sheet): string {
  const pages = (dotsOf(width, dpi) * dotsOf(height, dpi)) / A4_PICTURES.dots;
  return compressPictures(svg, A4_PICTURES.bytes * Math.max(1, pages));
}

export const toSvg = (sheet: Sheet) => Buffer.from(typeset(compressed(sheet), "svg").svg);

async function toPdf(sheet: Sheet): Promise<Buffer> {
  const [{ default: PdfDocument }, { default: drawSvg }] = await Promise.all([
    import("pdfkit"),
    import("svg-to-pdfkit"),
  ]);
  const { svg, faces } = typeset(compressed(sheet), "pdf");
  const [width, height] = sheet.millimetres.map((side) => (side / MM_PER_INCH) * POINTS_PER_INCH);
  const pdf = new PdfDocument({
    size: [width, height],
    margin: 0,
    pdfVersion: "1.4",
    font: figureAsset(findFace(" ")!.about.file),
    info: { Title: sheet.title, Creator: "Thalweg" },
  });
  for (const face of faces) pdf.registerFont(face.about.file, face.bytes());
  drawSvg(pdf, svg, 0, 0, { width, height, fontCallback: (family) => family });
  pdf.end();
  return buffer(pdf);
}

/** Adds the chunk from which a word processor or a journal takes a picture's size on paper. */
export function withResolution(png: Uint8Array, dpi: number): Buffer {
  const chunk = Buffer.alloc(21);
  chunk.writeUInt32BE(9, 0);
  chunk.write("pHYs", 4);
  for (const at of [8, 12]) chunk.writeUInt32BE(Math.round((1000 * dpi) / MM_PER_INCH), at);
  chunk[16] = 1; // The unit is the metre.
  chunk.writeUInt32BE(crc32(chunk.subarray(4, 17)), 17);
  return Buffer.concat([png.subarray(0, PNG_HEAD), chunk, png.subarray(PNG_HEAD)]);
}

let rasteriserReady: Promise<void> | undefined;

async function toPng({ svg, millimetres, dpi }: Sheet): Promise<Buffer> {
  const [width, height] = millimetres.map((side) => dotsOf(side, dpi));
  if (areTooManyDots([width, height]))
    throw new Refusal(`${width} × ${height} pixels are too many. Lower the resolution.`);
  const { initWasm, Resvg } = await import("@resvg/resvg-wasm");
  await (rasteriserReady ??= initWasm(fs.readFileSync(figureAsset("index_bg.wasm"))));
  const inDots = typeset(svg, "outlines").svg.replace(
    /width="[^"]*" height="[^"]*"/,
    `width="${width}" height="${height}" preserveAspectRatio="none"`,
  );
  const drawing = new Resvg(inDots, { background: "#ffffff" });
  const picture = drawing.render();
  try {
    return withResolution(picture.asPng(), dpi);
  } finally {
    picture.free();
    drawing.free();
  }
}

export const ENCODERS: Record<FigureFormat, (sheet: Sheet) => Buffer | Promise<Buffer>> = {
  pdf: toPdf,
  svg: toSvg,
  png: toPng,
};
