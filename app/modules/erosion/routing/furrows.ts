// Runoff that follows the furrows of a field, and not its slope (Takken et al. 2001).
import type { Landscape } from "../model.ts";
import type { Terrain } from "../methods/terrain.ts";

const radians32 = (degrees: number) => Math.fround((degrees * Math.PI) / 180);

function followsFurrow(gradient: number, radiansApart: number, roughnessCm: number): boolean {
  const apart = ((Math.abs(radiansApart) * 180) / Math.PI) % 180;
  const degreesToFurrow = Math.min(apart, 180 - apart);
  return -5.92 + 13.3 * gradient + 0.102 * degreesToFurrow - 0.417 * roughnessCm < 0;
}

/** Whether the ground rises along a furrow. The rounded aspect could not tell on a contour line. */
function rises({ elevation: z, grid: { columns } }: Landscape, cell: number, furrow: number) {
  const heightOf = (neighbour: number, isOnGrid: boolean) =>
    isOnGrid && !Number.isNaN(z[neighbour]) ? z[neighbour] : z[cell];
  const column = cell % columns;
  const east = heightOf(cell - 1, column > 0) - heightOf(cell + 1, column < columns - 1);
  const north =
    heightOf(cell + columns, cell + columns < z.length) - heightOf(cell - columns, cell >= columns);
  return north * Math.cos(furrow) + east * Math.sin(furrow) < 0;
}

/** In radians from north: the aspect, or the furrow's downhill direction where runoff follows it. */
export function flowDirections(landscape: Landscape, { aspect, gradient }: Terrain): Float32Array {
  const { furrows, cover } = landscape;
  if (!furrows) return aspect;
  const directions = aspect.slice();
  for (let cell = 0; cell < cover.length; cell++) {
    const degrees = furrows.directionDegrees[cell];
    if (cover[cell] <= 0 || degrees < 0) continue;
    const furrow = radians32(degrees);
    if (followsFurrow(gradient[cell], furrow - aspect[cell], furrows.roughnessCm[cell])) {
      directions[cell] = radians32(
        (rises(landscape, cell, furrow) ? degrees + 180 : degrees) % 360,
      );
    }
  }
  return directions;
}
