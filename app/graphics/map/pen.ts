// What symbols and labels are drawn with: a canvas in the window, and SVG on a page.

/** The size of a label's letters. */
export const LABEL_PIXELS = 11;

/** That of the window. */
export const FONT = '"Inter Variable", system-ui, sans-serif';

/** The part of a canvas's 2D context that the symbols use. Lengths are in pixels of the screen. */
export interface Pen {
  fillStyle: unknown;
  strokeStyle: unknown;
  lineWidth: number;
  font: string;
  textAlign: string;
  textBaseline: string;
  setLineDash(lengths: number[]): void;
  beginPath(): void;
  moveTo(x: number, y: number): void;
  lineTo(x: number, y: number): void;
  /** Only whole circles are drawn. */
  arc(x: number, y: number, radius: number, from: number, to: number): void;
  rect(x: number, y: number, width: number, height: number): void;
  closePath(): void;
  fill(rule?: "evenodd" | "nonzero"): void;
  stroke(): void;
  fillRect(x: number, y: number, width: number, height: number): void;
  measureText(text: string): { width: number };
  strokeText(text: string, x: number, y: number): void;
  fillText(text: string, x: number, y: number): void;
}
