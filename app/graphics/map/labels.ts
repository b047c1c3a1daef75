// Labels on features, of which those that would overlap an earlier one are left out.
import type { Point } from "../../contract/data.ts";
import { formatValue } from "../../common/numbers.ts";
import type { FieldValue } from "../../contract/geometry.ts";
import { PART, type Part } from "../../common/view-shapes.ts";
import { LABEL_PIXELS, FONT, type Pen } from "./pen.ts";

/** Left, top, right and bottom, in pixels. */
export type Box = [number, number, number, number];

const MAX_LABELS = 400;
const MAX_CHARACTERS = 40;
const HEIGHT = 14;
/** A line shorter than this, in pixels, gets no label. */
const MIN_LINE = 12;

const holds = ([left, top, right, bottom]: Box, x: number, y: number) =>
  x >= left && x <= right && y >= top && y <= bottom;

/** Halfway along the part of a line that is in view. */
function middleOf(path: Float32Array, view: Box): Point | undefined {
  const pieces: { middle: Point; reached: number }[] = [];
  let length = 0;
  for (let i = 2; i < path.length; i += 2) {
    const middle: Point = [(path[i - 2] + path[i]) / 2, (path[i - 1] + path[i + 1]) / 2];
    if (!holds(view, ...middle)) continue;
    length += Math.hypot(path[i] - path[i - 2], path[i + 1] - path[i - 1]);
    pieces.push({ middle, reached: length });
  }
  return length < MIN_LINE
    ? undefined
    : pieces.find(({ reached }) => reached >= length / 2)?.middle;
}

/** The middle of the widest stretch inside a polygon, halfway up what is in view of it. */
function insideOf(rings: Float32Array[], [left, top, right, bottom]: Box): Point | undefined {
  let [low, high] = [Infinity, -Infinity];
  for (let i = 1; i < rings[0].length; i += 2) {
    [low, high] = [Math.min(low, rings[0][i]), Math.max(high, rings[0][i])];
  }
  const y = (Math.max(low, top) + Math.min(high, bottom)) / 2;
  const crossings: number[] = [];
  for (const ring of rings) {
    for (let i = 2; i < ring.length; i += 2) {
      if (ring[i - 1] > y === ring[i + 1] > y) continue;
      const x =
        ring[i - 2] + ((y - ring[i - 1]) * (ring[i] - ring[i - 2])) / (ring[i + 1] - ring[i - 1]);
      crossings.push(Math.min(right, Math.max(left, x)));
    }
  }
  crossings.sort((a, b) => a - b);
  let [widest, x] = [0, NaN];
  for (let i = 1; i < crossings.length; i += 2) {
    const width = crossings[i] - crossings[i - 1];
    if (width > widest) [widest, x] = [width, crossings[i] - width / 2];
  }
  return widest > 4 ? [x, y] : undefined;
}

export class Labeller {
  private readonly taken: Box[] = [];

  /** @param wholeOnly leaves out the labels that the edge of the view would cut */
  constructor(
    private readonly context: Pen,
    private readonly view: Box,
    private readonly wholeOnly = false,
  ) {
    context.font = `500 ${LABEL_PIXELS}px ${FONT}`;
    context.textBaseline = "middle";
  }

  get isFull(): boolean {
    return this.taken.length >= MAX_LABELS;
  }

  private anchorOf({ kind, paths }: Part): Point | undefined {
    if (kind === PART.point) return [paths[0][0], paths[0][1]];
    if (kind === PART.line) return middleOf(paths[0], this.view);
    return kind === PART.polygon ? insideOf(paths, this.view) : undefined;
  }

  /** @param size of the feature's own symbol, which a point's label stands clear of */
  add(part: Part, value: FieldValue, size: number): void {
    const anchor = value !== null && value !== "" && this.anchorOf(part);
    if (!anchor) return;
    const whole = Number.isInteger(value) ? String(value) : formatValue(value);
    const text = whole.length > MAX_CHARACTERS ? `${whole.slice(0, MAX_CHARACTERS)}…` : whole;
    const { width } = this.context.measureText(text);
    const clear = size / 2 + 3;
    const isFlipped = this.wholeOnly && anchor[0] + clear + width + 2 > this.view[2];
    const before = part.kind !== PART.point ? 0.5 : isFlipped ? 1 : 0;
    this.write(text, [anchor[0] + (1 - 2 * before) * clear, anchor[1]], before);
  }

  /** @param before the share of the text that lies left of x */
  write(text: string, [x, y]: Point, before: 0 | 0.5 | 1): void {
    const { context, taken } = this;
    const { width } = context.measureText(text);
    const left = x - before * width;
    const box: Box = [left - 2, y - HEIGHT / 2, left + width + 2, y + HEIGHT / 2];
    const isWhole = holds(this.view, box[0], box[1]) && holds(this.view, box[2], box[3]);
    if (this.wholeOnly && !isWhole) return;
    if (taken.some(([l, t, r, b]) => box[0] < r && box[2] > l && box[1] < b && box[3] > t)) return;
    taken.push(box);
    context.textAlign = ["left", "center", "right"][2 * before];
    context.lineWidth = 3;
    context.strokeStyle = "#ffffffe6";
    context.strokeText(text, x, y);
    context.fillStyle = "#1f272c";
    context.fillText(text, x, y);
  }
}
