// The line that is equally far from both banks, from the Delaunay triangles between them.
import type { Point } from "../../../contract/data.ts";
import { nextEdge, triangleOf, triangulate } from "../../../math/geometry/delaunay.ts";
import { circumcircle, distanceBetween, type ChannelOutline } from "./channel-outline.ts";
import { RiverLine } from "./river-line.ts";

/** In narrows, samples lie at most this share of the half width apart. */
const NARROWS_SHARE = 1 / 4;
/** The banks meet at each end, so closer sampling has to stop: at this share of the usual spacing. */
const FINEST_SHARE = 1 / 256;
const MOST_PIECES = 8;
const MOST_ROUNDS = 12;

/**
 * Walks the triangles that have corners on both banks. `samples` go round the shore, down the right
 * bank and from `firstLeft` back up the left. `clearance` is each sample's distance from the line.
 */
function walkStrip(outline: ChannelOutline, samples: number[], firstLeft: number) {
  const mesh = triangulate(...outline.coordinatesAt(samples));
  const { triangles, halfedges } = mesh;
  const centres: Point[] = [];
  const clearance = new Float64Array(samples.length).fill(Infinity);
  // Each triangle is entered by its edge from the right bank to the left.
  let edge = triangles.findIndex(
    (from, each) => from === 0 && triangles[nextEdge(each)] === samples.length - 1,
  );
  while (edge >= 0 && centres.length < triangles.length) {
    const { centre, radius } = circumcircle(mesh, triangleOf(edge));
    centres.push(centre);
    const [second, third] = [nextEdge(edge), nextEdge(nextEdge(edge))];
    for (const corner of [edge, second, third]) {
      clearance[triangles[corner]] = Math.min(clearance[triangles[corner]], radius);
    }
    const exit = triangles[third] < firstLeft ? second : third;
    if (triangles[exit] === firstLeft && triangles[nextEdge(exit)] === firstLeft - 1) {
      return { centres, clearance, isWhole: true };
    }
    edge = halfedges[exit];
  }
  return { centres, clearance, isWhole: false };
}

function closerInNarrows(bank: number[], clearance: Float64Array, finest: number): number[] {
  const closer = [bank[0]];
  for (let i = 1; i < bank.length; i++) {
    const gap = bank[i] - bank[i - 1];
    const wanted = Math.max(finest, NARROWS_SHARE * Math.min(clearance[i - 1], clearance[i]));
    const pieces = gap > 2 * wanted ? Math.min(MOST_PIECES, Math.ceil(gap / wanted)) : 1;
    for (let k = 1; k <= pieces; k++) closer.push(bank[i - 1] + (gap * k) / pieces);
  }
  return closer;
}

/** `start` and `end` are distances round the shore. Undefined if no line between them is found. */
export function midline(
  outline: ChannelOutline,
  start: number,
  end: number,
): RiverLine | undefined {
  const { length } = outline.shore;
  const finest = FINEST_SHARE * outline.sampleSpacing;
  const turn = end > start ? end : end + length;
  // An end belongs to neither bank. It lies midway between their outermost samples.
  let right = outline.samples(start + finest / 2, turn - finest / 2);
  let left = outline.samples(turn + finest / 2, start + length - finest / 2);
  for (let round = 1; ; round++) {
    const count = right.length + left.length;
    const { centres, clearance, isWhole } = walkStrip(outline, right.concat(left), right.length);
    left = closerInNarrows(left, clearance.subarray(right.length), finest);
    right = closerInNarrows(right, clearance, finest);
    if (right.length + left.length > count && round < MOST_ROUNDS) continue;
    if (!isWhole) return undefined;
    return new RiverLine([outline.pointAt(start), ...centres, outline.pointAt(end)]);
  }
}

/** Resamples evenly, and smooths with a Gaussian. Point reflection through the ends keeps them in place. */
export function smoothLine(line: RiverLine, greatestStep: number, sigma: number): RiverLine {
  const steps = Math.ceil(line.length / greatestStep);
  const step = line.length / steps;
  const points = Array.from({ length: steps + 1 }, (_, i) => line.pointAt(i * step));
  if (sigma === 0) return new RiverLine(points);

  // A wider Gaussian leaves nothing more to straighten.
  const sigmaSteps = Math.min(sigma / step, steps);
  const reach = Math.ceil(4 * sigmaSteps);
  const weights = Float64Array.from({ length: 2 * reach + 1 }, (_, k) =>
    Math.exp(-0.5 * ((k - reach) / sigmaSteps) ** 2),
  );
  const total = weights.reduce((sum, weight) => sum + weight);
  const [x, y] = [0, 1].map((axis) => {
    const continued = (i: number): number => {
      if (i < 0) return 2 * points[0][axis] - continued(-i);
      return i > steps ? 2 * points[steps][axis] - continued(2 * steps - i) : points[i][axis];
    };
    const values = Float64Array.from({ length: steps + weights.length }, (_, i) =>
      continued(i - reach),
    );
    return points.map((point, i) => {
      if (i === 0 || i === steps) return point[axis];
      let shift = 0;
      for (let k = 0; k < weights.length; k++) shift += weights[k] * (values[i + k] - point[axis]);
      return point[axis] + shift / total;
    });
  });
  return new RiverLine(x.map((east, i) => [east, y[i]]));
}

/** 1 / the radius of the circle through the line at a station and `reach` to each side. Positive turning left. */
function curvatureAt(line: RiverLine, station: number, reach: number): number {
  const [a, b, c] = [-reach, 0, reach].map((step) => line.pointAt(station + step));
  const cross = (b[0] - a[0]) * (c[1] - b[1]) - (b[1] - a[1]) * (c[0] - b[0]);
  return (2 * cross) / (distanceBetween(a, b) * distanceBetween(b, c) * distanceBetween(a, c));
}

export interface StationShape {
  station: number;
  width: number;
  wetWidth: number;
  curvature: number;
}

/** NaN within a mean width of an end, where the outline's cut would count as a bank. */
export function shapeAt(outline: ChannelOutline, line: RiverLine, station: number): StationShape {
  const meanWidth = outline.area / line.length;
  if (station < meanWidth || station > line.length - meanWidth) {
    return { station, width: NaN, wetWidth: NaN, curvature: NaN };
  }
  const widths = outline.widthsAt(line.section(station, meanWidth));
  return { station, ...widths, curvature: curvatureAt(line, station, meanWidth) };
}
