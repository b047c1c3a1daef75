import { api } from "../platform/api.ts";
import type { Page } from "./page.ts";

/** The 3D view is a picture in either format. The engine gives it its size on paper. */
export async function encodePicture(
  canvas: HTMLCanvasElement,
  format: "pdf" | "png",
  { title, millimetres }: Page,
  dpi: number,
): Promise<Uint8Array<ArrayBuffer>> {
  const picture = canvas.toDataURL();
  if (!picture.startsWith("data:image/png"))
    throw new Error("The picture is too large for this computer. Choose a lower resolution.");
  const { base64 } = await api.figure.encodePicture({ picture, format, title, millimetres, dpi });
  return Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
}
