// Points, lines and polygons with a pen. The map, the legends and the figures all paint with this.
import { PART } from "../../common/view-shapes.ts";
import type { Pen } from "./pen.ts";

export type PointShape = "circle" | "square" | "triangle" | "diamond" | "cross";

export interface Mark {
  /** One of `PART`. */
  kind: number;
  colour: string;
  /** A point's diameter, or the width of a line or outline, in pixels. */
  size: number;
  shape?: PointShape;
  hollow?: boolean;
  /** A filled point or polygon has a thin dark edge. */
  edged?: boolean;
  dashed?: boolean;
  arrows?: boolean;
  /** Of the square that stands for a raster's cells in a legend. */
  hatched?: boolean;
}

/** x, y, x, y… */
type Path = ArrayLike<number>;

export const EDGE_COLOUR = "#1f272cb0";

/** The corners of each shape, for a diameter of 2. They look about equally large. */
const CORNERS: Record<Exclude<PointShape, "circle">, number[]> = {
  square: [-0.9, -0.9, 0.9, -0.9, 0.9, 0.9, -0.9, 0.9],
  triangle: [0, -1.25, 1.15, 0.8, -1.15, 0.8],
  diamond: [0, -1.2, 1.2, 0, 0, 1.2, -1.2, 0],
  // prettier-ignore
  cross: [
    -0.4, -1.1, 0.4, -1.1, 0.4, -0.4, 1.1, -0.4, 1.1, 0.4, 0.4, 0.4,
    0.4, 1.1, -0.4, 1.1, -0.4, 0.4, -1.1, 0.4, -1.1, -0.4, -0.4, -0.4,
  ],
};

function trace(context: Pen, path: Path, closed: boolean): void {
  context.moveTo(path[0], path[1]);
  for (let i = 2; i < path.length; i += 2) context.lineTo(path[i], path[i + 1]);
  if (closed) context.closePath();
}

function stroke(context: Pen, colour: string, width: number, dashed = false): void {
  context.strokeStyle = colour;
  context.lineWidth = width;
  if (dashed) context.setLineDash([3 + width, 3 + 2 * width]);
  context.stroke();
  if (dashed) context.setLineDash([]);
}

function paintPoint(context: Pen, mark: Mark, x: number, y: number): void {
  const { shape = "circle", size } = mark;
  if (shape === "circle") context.arc(x, y, size / 2, 0, 2 * Math.PI);
  else
    trace(
      context,
      CORNERS[shape].map((at, i) => (i % 2 ? y : x) + (at * size) / 2),
      true,
    );
  if (mark.hollow) return stroke(context, mark.colour, Math.max(1.5, size / 7));
  context.fill();
  if (mark.edged) stroke(context, EDGE_COLOUR, 0.75);
}

/** At the end of a line, and no longer than half of it. */
export function paintArrowhead(context: Pen, path: Path, width: number): void {
  const last = path.length - 2;
  const [x, y] = [path[last], path[last + 1]];
  const reach = (from: number) => Math.hypot(x - path[from], y - path[from + 1]);
  let from = Math.max(0, last - 2);
  while (from > 0 && reach(from) < 6) from -= 2;
  const length = Math.min(5 + 2 * width, 0.6 * Math.max(reach(0), reach(from)));
  if (!(length > 1)) return;
  const [dx, dy] = [x - path[from], y - path[from + 1]].map(
    (part) => (part * length) / reach(from),
  );
  const [tipX, tipY] = [x + dx / 4, y + dy / 4];
  const wing = (side: number) => [tipX - dx + (side * dy) / 2, tipY - dy - (side * dx) / 2];
  context.beginPath();
  trace(context, [tipX, tipY, ...wing(1), ...wing(-1)], true);
  context.fill();
}

function paintHatchedSquare(context: Pen, { colour, size }: Mark, x: number, y: number): void {
  const [left, top] = [x - size / 2, y - size / 2];
  context.beginPath();
  for (const diagonal of [0.5 * size, size, 1.5 * size]) {
    const [near, far] = [Math.max(0, diagonal - size), Math.min(size, diagonal)];
    trace(context, [left + near, top + far, left + far, top + near], false);
  }
  stroke(context, colour, 1.5);
}

export function paintMark(context: Pen, mark: Mark, paths: Path[]): void {
  const { kind, colour, size } = mark;
  const [first] = paths;
  if (mark.hatched) return paintHatchedSquare(context, mark, first[0], first[1]);
  context.fillStyle = colour;
  if (kind === PART.speck) {
    return context.fillRect(first[0] - size / 2, first[1] - size / 2, size, size);
  }
  context.beginPath();
  if (kind === PART.point) return paintPoint(context, mark, first[0], first[1]);
  for (const path of paths) trace(context, path, kind === PART.polygon);
  if (kind === PART.line || mark.hollow) {
    stroke(context, colour, size, mark.dashed);
    if (kind === PART.line && mark.arrows) paintArrowhead(context, first, size);
    return;
  }
  context.fill("evenodd");
  // Without an edge, neighbours would have a pale seam between them.
  stroke(context, mark.edged ? EDGE_COLOUR : colour, mark.edged ? size : 0.5, mark.dashed);
}

export const SWATCH_WIDTH = 22;
/** The length of a line in a legend. */
export const SWATCH_LINE = 17;

/** A symbol that is too large for a legend is shown at the largest size that fits. */
const fitted = (mark: Mark) => Math.min(mark.size, SWATCH_WIDTH - 2);

export function swatchHeight(mark: Mark): number {
  return Math.max(16, Math.ceil(fitted(mark)) + 2);
}

export function paintSwatch(context: Pen, mark: Mark, left: number, top: number): void {
  const [x, y] = [left + SWATCH_WIDTH / 2, top + swatchHeight(mark) / 2];
  const line = [x - 9, y, x - 9 + SWATCH_LINE, y];
  const box = [x - 7, y - 5, x + 7, y - 5, x + 7, y + 5, x - 7, y + 5];
  const path = mark.kind === PART.line ? line : mark.kind === PART.polygon ? box : [x, y];
  paintMark(context, { ...mark, size: fitted(mark) }, [path]);
  if (mark.kind !== PART.speck) return;
  context.beginPath();
  context.rect(x - mark.size / 2, y - mark.size / 2, mark.size, mark.size);
  stroke(context, "#80808080", 0.5);
}
