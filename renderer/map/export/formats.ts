// A finished figure as the bytes of a file.
import type { Page } from "./page.ts";

/** The signature and the IHDR chunk, which every PNG starts with. */
const PNG_HEAD = 33;

function crc32(bytes: Uint8Array): number {
  let crc = ~0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc >>> 0;
}

/** The chunk from which a word processor or a journal takes a picture's size on paper. */
function resolutionChunk(dpi: number): Uint8Array<ArrayBuffer> {
  const chunk = new Uint8Array(21);
  const fields = new DataView(chunk.buffer);
  fields.setUint32(0, 9);
  chunk.set(new TextEncoder().encode("pHYs"), 4);
  for (const at of [8, 12]) fields.setUint32(at, Math.round(dpi / 0.0254));
  chunk[16] = 1; // The unit is the metre.
  fields.setUint32(17, crc32(chunk.subarray(4, 17)));
  return chunk;
}

async function toPng(canvas: HTMLCanvasElement, _page: Page, dpi: number): Promise<Blob> {
  const png = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
  if (!png)
    throw new Error("The picture is too large for this computer. Choose a lower resolution.");
  return new Blob([png.slice(0, PNG_HEAD), resolutionChunk(dpi), png.slice(PNG_HEAD)]);
}

/** The page is one picture, so that text in any script comes out as it does on the screen. */
async function toPdf(canvas: HTMLCanvasElement, { millimetres, title }: Page): Promise<Blob> {
  const { jsPDF } = await import("jspdf");
  const [width, height] = millimetres;
  const orientation = width > height ? "landscape" : "portrait";
  const pdf = new jsPDF({ unit: "mm", format: [width, height], orientation, compress: true });
  pdf.setProperties({ title, creator: "Thalweg" });
  const pixels = canvas.getContext("2d")!.getImageData(0, 0, canvas.width, canvas.height);
  pdf.addImage({ imageData: pixels, x: 0, y: 0, width, height, alias: "map" });
  return pdf.output("blob");
}

export const FORMATS = { png: toPng, pdf: toPdf };
