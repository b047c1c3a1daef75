// The faces of a mesh: their areas, their means, and the triangles into which they are split.
import { faceCount, type MeshGeometry } from "./geometry.ts";

/** Twice the area of the triangle of three nodes, positive if they run anticlockwise. */
function turn({ x, y }: MeshGeometry, a: number, b: number, c: number): number {
  return (x[b] - x[a]) * (y[c] - y[a]) - (x[c] - x[a]) * (y[b] - y[a]);
}

function signedArea(mesh: MeshGeometry, face: number): number {
  const { starts, corners } = mesh;
  let sum = 0;
  for (let i = starts[face] + 2; i < starts[face + 1]; i++)
    sum += turn(mesh, corners[starts[face]], corners[i - 1], corners[i]);
  return sum / 2;
}

export const faceArea = (mesh: MeshGeometry, face: number): number =>
  Math.abs(signedArea(mesh, face));

/** For each face, the mean of the values at its nodes. */
export function faceMeans(mesh: MeshGeometry, values: ArrayLike<number>): Float64Array {
  const { starts, corners } = mesh;
  const means = new Float64Array(faceCount(mesh));
  for (let face = 0; face < means.length; face++) {
    let sum = 0;
    for (let i = starts[face]; i < starts[face + 1]; i++) sum += values[corners[i]];
    means[face] = sum / (starts[face + 1] - starts[face]);
  }
  return means;
}

/** The place in a ring of a corner that can be cut off. In a convex ring it is always the second. */
function findEar(mesh: MeshGeometry, ring: number[], sense: number): number {
  for (let i = 1; i <= ring.length; i++) {
    const [a, b, c] = [ring[i - 1], ring[i % ring.length], ring[(i + 1) % ring.length]];
    if (sense * turn(mesh, a, b, c) <= 0) continue;
    const isInside = (node: number) =>
      node !== a &&
      node !== b &&
      node !== c &&
      sense * turn(mesh, a, b, node) >= 0 &&
      sense * turn(mesh, b, c, node) >= 0 &&
      sense * turn(mesh, c, a, node) >= 0;
    if (!ring.some(isInside)) return i % ring.length;
  }
  return 1;
}

/** Whether the triangles from the first corner all run the same way, and so lie inside the face. */
function fanFits(mesh: MeshGeometry, face: number, sense: number): boolean {
  const { starts, corners } = mesh;
  for (let i = starts[face] + 2; i < starts[face + 1]; i++)
    if (sense * turn(mesh, corners[starts[face]], corners[i - 1], corners[i]) < 0) return false;
  return true;
}

export interface SplitFaces {
  /** Three nodes for each triangle, in the order of the faces. */
  triangles: Uint32Array;
  /** The face of each triangle. */
  faces: Uint32Array;
}

/** A fan from each face's first corner, or ear clipping where a fan would reach outside the face. */
export function splitFaces(mesh: MeshGeometry): SplitFaces {
  const { starts, corners } = mesh;
  const count = faceCount(mesh);
  const faces = new Uint32Array(starts[count] - 2 * count);
  if (faces.length === count) {
    for (let face = 0; face < count; face++) faces[face] = face;
    return { triangles: corners, faces };
  }
  const triangles = new Uint32Array(3 * faces.length);
  let filled = 0;
  function add(face: number, a: number, b: number, c: number): void {
    triangles[3 * filled] = a;
    triangles[3 * filled + 1] = b;
    triangles[3 * filled + 2] = c;
    faces[filled++] = face;
  }
  for (let face = 0; face < count; face++) {
    const sense = Math.sign(signedArea(mesh, face));
    if (fanFits(mesh, face, sense)) {
      for (let i = starts[face] + 2; i < starts[face + 1]; i++)
        add(face, corners[starts[face]], corners[i - 1], corners[i]);
      continue;
    }
    const ring = [...corners.subarray(starts[face], starts[face + 1])];
    while (ring.length >= 3) {
      const ear = findEar(mesh, ring, sense);
      add(face, ring.at(ear - 1)!, ring[ear], ring[(ear + 1) % ring.length]);
      ring.splice(ear, 1);
    }
  }
  return { triangles, faces };
}
