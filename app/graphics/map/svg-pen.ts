import { LABEL_PIXELS, type Pen } from "./pen.ts";
import { element, label, paint, rounded, widthOf, type Attributes } from "./svg.ts";

const ANCHORS: Record<string, string> = { center: "middle", right: "end" };

/** Writes as SVG, in points, what a canvas would paint in pixels. */
export class SvgPen implements Pen {
  fillStyle = "#000000";
  strokeStyle = "#000000";
  lineWidth = 1;
  font = "";
  textAlign = "left";
  textBaseline = "middle";
  private dashes: number[] = [];
  private path = "";
  /** How the present path has been filled and stroked, which makes one element. */
  private painted?: Attributes;
  private written: string[] = [];

  /** @param pixel the size of a pixel, in points */
  constructor(private readonly pixel: number) {}

  /** Gives what has been drawn since the last call. */
  take(): string {
    this.beginPath();
    const content = this.written.splice(0).join("");
    const round = { "stroke-linejoin": "round", "stroke-linecap": "round" };
    return content && element("g", round, content);
  }

  private points(...lengths: number[]): string {
    return lengths.map((length) => rounded(length * this.pixel)).join(" ");
  }

  setLineDash(lengths: number[]): void {
    this.dashes = lengths;
  }

  beginPath(): void {
    if (this.painted) {
      this.written.push(element("path", { d: this.path, fill: "none", ...this.painted }));
    }
    [this.path, this.painted] = ["", undefined];
  }

  moveTo(x: number, y: number): void {
    this.path += `M${this.points(x, y)}`;
  }

  lineTo(x: number, y: number): void {
    this.path += `L${this.points(x, y)}`;
  }

  arc(x: number, y: number, radius: number): void {
    const half = (side: number) =>
      `a${this.points(radius, radius)} 0 0 0 ${this.points(2 * side * radius)} 0`;
    this.path += `M${this.points(x - radius, y)}${half(1)}${half(-1)}Z`;
  }

  rect(x: number, y: number, width: number, height: number): void {
    this.path += `M${this.points(x, y)}h${this.points(width)}v${this.points(height)}h${this.points(-width)}Z`;
  }

  closePath(): void {
    this.path += "Z";
  }

  fill(rule?: string): void {
    this.painted = { ...paint("fill", this.fillStyle), "fill-rule": rule };
  }

  private get stroking(): Attributes {
    return {
      ...paint("stroke", this.strokeStyle),
      "stroke-width": this.lineWidth * this.pixel,
      "stroke-dasharray": this.points(...this.dashes) || undefined,
    };
  }

  stroke(): void {
    this.painted = { ...this.painted, ...this.stroking };
  }

  fillRect(x: number, y: number, width: number, height: number): void {
    this.beginPath();
    this.rect(x, y, width, height);
    this.fill();
  }

  measureText(text: string): { width: number } {
    return { width: widthOf(text, LABEL_PIXELS) };
  }

  private write(text: string, x: number, y: number, more: Attributes): void {
    this.beginPath();
    const size = LABEL_PIXELS * this.pixel;
    const attributes = { "text-anchor": ANCHORS[this.textAlign], ...more };
    this.written.push(label(text, x * this.pixel, y * this.pixel + 0.33 * size, size, attributes));
  }

  strokeText(text: string, x: number, y: number): void {
    this.write(text, x, y, { fill: "none", ...this.stroking });
  }

  fillText(text: string, x: number, y: number): void {
    this.write(text, x, y, paint("fill", this.fillStyle));
  }
}
