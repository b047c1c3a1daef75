// Copies beside the engine what it needs to print a figure: fonts, and the SVG rasteriser.
import fs from "node:fs";
import path from "node:path";
import type { FontFile } from "../app/engine/services/figure/fonts.ts";
import { packageFolder } from "./support.js";

/** In the order in which they are tried. Each comes in parts, and a figure holds those it uses. */
const FAMILIES = [
  // It has the widths of Arial, for which maps and charts are laid out.
  { family: "Arimo", id: "arimo", weights: [400, 700] },
  { family: "Noto Sans SC", id: "noto-sans-sc", weights: [400] },
  { family: "Noto Sans KR", id: "noto-sans-kr", weights: [400] },
];

export const FONT_PACKAGES = [...FAMILIES.map(({ id }) => `@fontsource/${id}`), "dejavu-fonts-ttf"];

export function copyFigureAssets(engine: string): void {
  const to = path.join(engine, "figure-assets");
  fs.mkdirSync(to, { recursive: true });
  function copy(from: string, file: string): string {
    const name = path.basename(file);
    fs.copyFileSync(path.join(packageFolder(from)!, file), path.join(to, name));
    return name;
  }
  const fonts = FAMILIES.flatMap(({ family, id, weights }) => {
    const from = `@fontsource/${id}`;
    const list = fs.readFileSync(path.join(packageFolder(from)!, "unicode.json"), "utf8");
    // The Latin part comes last in the list, and has to be tried first.
    const parts = Object.entries(JSON.parse(list) as Record<string, string>).reverse();
    return parts.flatMap(([part, range]) =>
      weights.map((weight): FontFile => {
        const file = `files/${id}-${part.replace(/[[\]]/g, "")}-${weight}-normal.woff`;
        return { family, weight, range, file: copy(from, file) };
      }),
    );
  });
  // For raised and lowered signs, mathematics, Hebrew and Arabic.
  const file = copy("dejavu-fonts-ttf", "ttf/DejaVuSans.ttf");
  fonts.push({ family: "DejaVu Sans", weight: 400, range: "U+0-10FFFF", file });
  fs.writeFileSync(path.join(to, "fonts.json"), JSON.stringify(fonts));
  copy("@resvg/resvg-wasm", "index_bg.wasm");
  // A part of fontkit looks for this table beside the bundle.
  const properties = packageFolder("unicode-properties", packageFolder("fontkit"))!;
  fs.copyFileSync(path.join(properties, "data.trie"), path.join(engine, "data.trie"));
}
