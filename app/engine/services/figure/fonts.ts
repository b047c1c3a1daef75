// The fonts of figures, which the build puts beside the engine. Each is read when a text needs it.
import fs from "node:fs";
import { create, type Font } from "fontkit";
import { builtFile } from "../../installation.ts";

export interface FontFile {
  family: string;
  weight: number;
  /** The characters that it may have, as CSS's `unicode-range`. */
  range: string;
  file: string;
}

/** A stretch of text that is set in one font. */
export interface TextRun {
  face: Face;
  text: string;
}

export const figureAsset = (name: string) => builtFile("node/figure-assets", name);

export class Face {
  private opened?: Font;
  private readonly spans: number[][];

  constructor(readonly about: FontFile) {
    this.spans = about.range.split(",").map((span) =>
      span
        .slice(2)
        .split("-")
        .map((end) => parseInt(end, 16)),
    );
  }

  bytes(): Buffer {
    return fs.readFileSync(figureAsset(this.about.file));
  }

  get font(): Font {
    return (this.opened ??= create(this.bytes()) as Font);
  }

  has(code: number): boolean {
    const isListed = this.spans.some(([first, last = first]) => code >= first && code <= last);
    return isListed && this.font.hasGlyphForCodePoint(code);
  }
}

let faces: Face[] | undefined;

/** Undefined if no font has the character. One with no bold form is set in the regular weight. */
export function findFace(character: string, bold = false): Face | undefined {
  faces ??= (JSON.parse(fs.readFileSync(figureAsset("fonts.json"), "utf8")) as FontFile[]).map(
    (about) => new Face(about),
  );
  const code = character.codePointAt(0)!;
  // The Chinese font has ≤ and ≥ with a slanted bar.
  const suits = ({ about }: Face) => !(about.family.endsWith("SC") && "≤≥".includes(character));
  const inWeight = (weight: number) =>
    faces!.find((face) => face.about.weight === weight && suits(face) && face.has(code));
  return (bold ? inWeight(700) : undefined) ?? inWeight(400);
}

export function splitByFont(text: string, bold: boolean): TextRun[] {
  const runs: TextRun[] = [];
  for (const character of text) {
    const face = findFace(character, bold) ?? findFace(" ", bold)!;
    const last = runs.at(-1);
    if (last?.face === face) last.text += character;
    else runs.push({ face, text: character });
  }
  return runs;
}

export function runWidth({ face: { font }, text }: TextRun, size: number): number {
  return (font.layout(text).advanceWidth * size) / font.unitsPerEm;
}
