// Least-squares fits to a few points that the user has picked.
import type { Point } from "../../../contract/data.ts";
import { Refusal } from "../../../common/errors.ts";
import { sumOf } from "../../../math/statistics/statistics.ts";
import { moved, type Affine } from "./geometry.ts";

export type Model = "affine" | "similarity" | "rigid";

const dot = (a: number[], b: number[]) => sumOf(a.map((value, i) => value * b[i]));
const coordinate = (points: Point[], axis: 0 | 1) => points.map((point) => point[axis]);

function centred(values: number[]): [mean: number, offsets: number[]] {
  const mean = sumOf(values) / values.length;
  return [mean, values.map((value) => value - mean)];
}

/** [a, b, c] of the plane ax + by + c, or nothing if the points are on one line. */
export function fitPlane(points: Point[], heights: number[]): number[] | undefined {
  const [[x0, x], [y0, y]] = [centred(coordinate(points, 0)), centred(coordinate(points, 1))];
  const [z0, z] = centred(heights);
  const [xx, xy, yy, xz, yz] = [dot(x, x), dot(x, y), dot(y, y), dot(x, z), dot(y, z)];
  const determinant = xx * yy - xy * xy;
  if (!(determinant > 1e-12 * (xx + yy) ** 2)) return undefined;
  const [a, b] = [(xz * yy - yz * xy) / determinant, (yz * xx - xz * xy) / determinant];
  return [a, b, z0 - a * x0 - b * y0];
}

function fitAffine(from: Point[], to: Point[]): Affine {
  const [forX, forY] = [fitPlane(from, coordinate(to, 0)), fitPlane(from, coordinate(to, 1))];
  if (forX && forY && fitPlane(to, coordinate(from, 0))) return [...forX, ...forY];
  throw new Refusal(
    "The markers are on one line, which fixes no affine map. Add one off that line, or choose a rigid fit.",
    forX ? "referenceMarkers" : "markers",
  );
}

/** With the centred points as complex numbers p and q, this is Σ conj(p) q / Σ |p|². */
function fitSimilarity(from: Point[], to: Point[], rigid: boolean): Affine {
  const [[px0, px], [py0, py]] = [centred(coordinate(from, 0)), centred(coordinate(from, 1))];
  const [[qx0, qx], [qy0, qy]] = [centred(coordinate(to, 0)), centred(coordinate(to, 1))];
  const [real, imaginary] = [dot(px, qx) + dot(py, qy), dot(px, qy) - dot(py, qx)];
  if (real === 0 && imaginary === 0) {
    throw new Refusal("The markers fix no turn. Check their order in both lists.", "markers");
  }
  const divisor = rigid ? Math.hypot(real, imaginary) : dot(px, px) + dot(py, py);
  const [a, d] = [real / divisor, imaginary / divisor];
  return [a, -d, qx0 - a * px0 + d * py0, d, a, qy0 - d * px0 - a * py0];
}

export function fitMarkers(markers: Point[], referenceMarkers: Point[], model: Model) {
  if (markers.length !== referenceMarkers.length) {
    throw new Refusal(
      `There are ${markers.length} markers and ${referenceMarkers.length} reference markers. ` +
        "Give the same number of each, in the same order.",
      "referenceMarkers",
    );
  }
  const least = model === "affine" ? 3 : 2;
  for (const [parameter, points] of Object.entries({ markers, referenceMarkers })) {
    if (new Set(points.map(String)).size >= least) continue;
    throw new Refusal(`The ${model} fit needs at least ${least} distinct markers.`, parameter);
  }
  const matrix =
    model === "affine"
      ? fitAffine(markers, referenceMarkers)
      : fitSimilarity(markers, referenceMarkers, model === "rigid");
  const residuals = referenceMarkers.map(([x, y], i): Point => {
    const [movedX, movedY] = moved(matrix, markers[i]);
    return [x - movedX, y - movedY];
  });
  const [a, b, , d, e] = matrix;
  return {
    matrix,
    residuals,
    angle: (Math.atan2(d - b, a + e) * 180) / Math.PI,
    scale: Math.sqrt(Math.abs(a * e - b * d)),
    markerRms: Math.sqrt(sumOf(residuals.map((gap) => dot(gap, gap))) / residuals.length),
  };
}
