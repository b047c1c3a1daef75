import type { SurfaceMesh } from "../../app/contract/services/scene.ts";

/** Two triangles for each square of cells' centres, or one where a corner is empty. */
export function trianglesOf(
  { columns, rows, positions }: SurfaceMesh,
  stride: number,
): Uint32Array {
  const [across, down] = [columns, rows].map((count) => Math.ceil((count - 1) / stride));
  const triangles = new Uint32Array(6 * across * down);
  const corners = new Uint32Array(4);
  let length = 0;
  for (let row = 0; row < rows - 1; row += stride) {
    const [top, bottom] = [row * columns, Math.min(rows - 1, row + stride) * columns];
    for (let left = 0; left < columns - 1; left += stride) {
      const right = Math.min(columns - 1, left + stride);
      let filled = 0;
      for (let k = 0; k < 4; k++) {
        const corner = (k === 0 || k === 3 ? top : bottom) + (k < 2 ? left : right);
        if (!Number.isNaN(positions[3 * corner + 2])) corners[filled++] = corner;
      }
      for (let k = 2; k < filled; k++) {
        triangles[length++] = corners[0];
        triangles[length++] = corners[k - 1];
        triangles[length++] = corners[k];
      }
    }
  }
  return triangles.subarray(0, length);
}
