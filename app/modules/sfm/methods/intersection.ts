// Where in a model a target lies, from the pixels at which photos show it. Every pair of rays is
// tried, so that a mark on the wrong target is outvoted.
import type { Point } from "../../../contract/data.ts";
import { beforeCamera, centreOf, directionOf, pixelOf } from "./camera.ts";
import type { Lens, Pose } from "./camera.ts";
import { cross, minus, norm, plus, scaled, solve, times } from "../../../math/geometry/space.ts";
import type { Matrix3, Vector3 } from "../../../math/geometry/space.ts";

/** The lens is that of the photo as it was marked, so errors are in its pixels. */
export interface Sighting {
  pose: Pose;
  lens: Lens;
  pixel: Point;
}

export interface Intersection {
  position: Vector3;
  /** For each sighting. An error is infinite where the position lies behind the camera. */
  errors: number[];
  used: boolean[];
}

const LEAST_SINE = Math.sin(Math.PI / 180);

// prettier-ignore
const IDENTITY: Matrix3 = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];

/** The point of least squared distance from the rays: Σ(I - d·dᵀ)·m = Σ(I - d·dᵀ)·c. */
function meetingOf(rays: { centre: Vector3; direction: Vector3 }[]): Vector3 {
  let left = IDENTITY.map((row) => scaled(row, 0)) as Matrix3;
  let right: Vector3 = [0, 0, 0];
  for (const { centre, direction } of rays) {
    const across = IDENTITY.map((row, i) => minus(row, scaled(direction, direction[i]))) as Matrix3;
    left = left.map((row, i) => plus(row, across[i])) as Matrix3;
    right = plus(right, times(across, centre));
  }
  return solve(left, right);
}

function pixelError({ pose, lens, pixel }: Sighting, position: Vector3): number {
  if (!(beforeCamera(pose, position)[2] > 0)) return Infinity;
  const [u, v] = pixelOf(pose, lens, position);
  return Math.hypot(u - pixel[0], v - pixel[1]);
}

/** Undefined unless two rays that are a degree or more apart agree. */
export function intersect(
  sightings: readonly Sighting[],
  maxError: number,
): Intersection | undefined {
  const rays = sightings.map(({ pose, lens, pixel }) => ({
    centre: centreOf(pose),
    direction: directionOf(pose, lens, pixel),
  }));
  const errorsAt = (position: Vector3) => sightings.map((each) => pixelError(each, position));
  let best = { used: [] as boolean[], support: 0, squares: 0 };
  for (let i = 0; i < rays.length; i++) {
    for (let j = i + 1; j < rays.length; j++) {
      if (!(norm(cross(rays[i].direction, rays[j].direction)) >= LEAST_SINE)) continue;
      const errors = errorsAt(meetingOf([rays[i], rays[j]]));
      const used = errors.map((error) => error <= maxError);
      if (!used[i] || !used[j]) continue;
      const near = errors.filter((_, k) => used[k]);
      const [support, squares] = [near.length, near.reduce((sum, error) => sum + error ** 2, 0)];
      if (support > best.support || (support === best.support && squares < best.squares)) {
        best = { used, support, squares };
      }
    }
  }
  if (best.support === 0) return undefined;
  const position = meetingOf(rays.filter((_, i) => best.used[i]));
  return { position, errors: errorsAt(position), used: best.used };
}
