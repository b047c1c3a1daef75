// Sets the text of an SVG drawing in Thalweg's own fonts, so that it prints the same anywhere.
import { Parser } from "htmlparser2";
import { escapeMarkup } from "../../../common/markup.ts";
import { runWidth, splitByFont, type Face, type TextRun } from "./fonts.ts";

/**
 * `svg` keeps each text whole, to be edited. `pdf` places each font's part of it, with the font's
 * file as its family. `outlines` draws the letters as paths.
 */
type Target = "svg" | "pdf" | "outlines";
type Attributes = Record<string, string>;

export interface Typeset {
  svg: string;
  faces: Set<Face>;
}

/** How far below a text's `y` its baseline lies, as a share of the font's size. */
const BASELINE_DROPS: Record<string, number> = { central: 0.36, middle: 0.27, hanging: 0.75 };
const ANCHOR_SHARES: Record<string, number> = { middle: 0.5, end: 1 };

const written = (attributes: Attributes) =>
  Object.entries(attributes)
    .map(([name, value]) => ` ${name}="${escapeMarkup(value)}"`)
    .join("");

/** Fonts are given as attributes, and colours in a form that every reader of SVG takes. */
function normalise({ style = "", ...attributes }: Attributes): Attributes {
  const kept: string[] = [];
  for (const rule of style.split(";").filter((each) => each.includes(":"))) {
    const [name, value] = rule.split(/:(.*)/s).map((part) => part.trim());
    if (name === "font") {
      attributes["font-size"] = /[\d.]+(?=px)/.exec(value)?.[0] ?? "12";
      if (/bold|\b[6-9]00 /.test(value)) attributes["font-weight"] = "600";
    } else if (name.startsWith("font-")) attributes[name] = value;
    else kept.push(rule);
  }
  if (kept.length > 0) attributes.style = kept.join(";");
  delete attributes["font-family"];
  for (const paint of ["fill", "stroke"]) {
    if (attributes[paint] === "transparent") attributes[paint] = "none";
    const [, colour, alpha] = /^(#\w{6})(\w\w)$/.exec(attributes[paint] ?? "") ?? [];
    if (!colour) continue;
    const opacity = (Number(attributes[`${paint}-opacity`] ?? 1) * parseInt(alpha, 16)) / 255;
    Object.assign(attributes, { [paint]: colour, [`${paint}-opacity`]: opacity.toFixed(3) });
  }
  return attributes;
}

function outlineOf({ face: { font }, text }: TextRun, size: number, x: number, y: number): string {
  const scale = size / font.unitsPerEm;
  const { glyphs, positions } = font.layout(text);
  let pen = x;
  return glyphs
    .map((glyph, i) => {
      const { xAdvance, xOffset, yOffset } = positions[i];
      const [left, baseline] = [pen + xOffset * scale, y - yOffset * scale];
      pen += xAdvance * scale;
      return glyph.path.transform(scale, 0, 0, -scale, left, baseline).toSVG();
    })
    .join("");
}

/** @param inForce the text's own attributes, over those that it inherits */
function setText(runs: TextRun[], own: Attributes, inForce: Attributes, target: Target): string {
  const size = parseFloat(inForce["font-size"] ?? "12");
  const { x = "0", y = "0", dx = "0", dy = "0", ...rest } = own;
  const length = (text: string) => parseFloat(text) * (text.endsWith("em") ? size : 1);
  const drop = BASELINE_DROPS[inForce["dominant-baseline"]] ?? 0;
  const [anchor, baseline] = [length(x) + length(dx), length(y) + length(dy) + drop * size];
  // Drawing programs ignore `dominant-baseline`, so the text is placed by its baseline.
  const onBaseline = { y: baseline.toFixed(2), "dominant-baseline": "auto" };
  if (target === "svg") {
    const families = new Set(runs.map(({ face }) => `'${face.about.family}'`));
    const family = [...families, "Arial", "sans-serif"].join(",");
    const placed = { ...rest, ...onBaseline, x: anchor.toFixed(2), "font-family": family };
    return `<text${written(placed)}>${escapeMarkup(runs.map(({ text }) => text).join(""))}</text>`;
  }

  const widths = runs.map((run) => runWidth(run, size));
  const widthBefore = (index: number) => widths.slice(0, index).reduce((a, b) => a + b, 0);
  const start = anchor - widthBefore(runs.length) * (ANCHOR_SHARES[inForce["text-anchor"]] ?? 0);
  const outlines = () =>
    runs.map((run, i) => outlineOf(run, size, start + widthBefore(i), baseline)).join("");
  const hasHalo = (inForce.stroke ?? "none") !== "none";
  const halo = hasHalo ? `<path fill="none" stroke-linejoin="round" d="${outlines()}"/>` : "";
  const part = ({ face, text }: TextRun, i: number) => {
    const placed = { ...onBaseline, x: (start + widthBefore(i)).toFixed(2) };
    const font = { "font-family": face.about.file, "text-anchor": "start", stroke: "none" };
    return `<text xml:space="preserve"${written({ ...placed, ...font })}>${escapeMarkup(text)}</text>`;
  };
  const letters =
    target === "pdf" ? runs.map(part).join("") : `<path stroke="none" d="${outlines()}"/>`;
  return `<g${written(rest)}>${halo}${letters}</g>`;
}

function fontRule(face: Face): string {
  const { family, weight, range, file } = face.about;
  const address = `data:font/${file.split(".").at(-1)};base64,${face.bytes().toString("base64")}`;
  return `@font-face{font-family:'${family}';font-weight:${weight};unicode-range:${range};src:url(${address})}`;
}

export function typeset(drawing: string, target: Target): Typeset {
  const parts: string[] = [];
  const faces = new Set<Face>();
  const open: Attributes[] = [];
  let content: string | undefined;

  function closeText(): void {
    const inForce = Object.assign({}, ...open) as Attributes;
    const text = content!.normalize().replace(/[\s\p{Cc}]/gu, " ");
    const runs = splitByFont(text, /bold|[6-9]00/.test(inForce["font-weight"] ?? ""));
    for (const { face } of runs) faces.add(face);
    if (text.trim()) parts.push(setText(runs, open.at(-1)!, inForce, target));
    content = undefined;
  }

  new Parser(
    {
      onopentag(name, attributes) {
        open.push(normalise(attributes));
        if (name === "text") content = "";
        else if (content === undefined) parts.push(`<${name}${written(open.at(-1)!)}>`);
      },
      ontext(text) {
        if (content === undefined) parts.push(escapeMarkup(text));
        else content += text;
      },
      onclosetag(name) {
        if (name === "text") closeText();
        else if (content === undefined) parts.push(`</${name}>`);
        open.pop();
      },
    },
    { xmlMode: true },
  ).end(drawing);

  if (target === "svg") parts.splice(1, 0, `<style>${[...faces].map(fontRule).join("")}</style>`);
  return { svg: parts.join(""), faces };
}
