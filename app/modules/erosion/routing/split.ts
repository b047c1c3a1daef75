// Splitting the flow between two side neighbours (Desmet & Govers 1996), within one field.
import { COVER } from "../cover.ts";
import { NO_CELL, type Landscape } from "../model.ts";
import { fallEast, fallNorth, type Terrain } from "../terrain.ts";
import type { Links } from "./links.ts";

/** The target, if water may go there: it is not higher, and of the same cover or a grass strip. */
function ifOpen({ elevation, cover }: Landscape, cell: number, target: number): number {
  if (target === NO_CELL || !(elevation[target] <= elevation[cell])) return NO_CELL;
  return cover[target] === cover[cell] || cover[target] === COVER.strip ? target : NO_CELL;
}

/** The neighbour on a side: 0 is north, 1 east, 2 south and 3 west. */
function sideNeighbour({ grid: { columns }, cover }: Landscape, cell: number, side: number) {
  if (side === 0) return cell >= columns ? cell - columns : NO_CELL;
  if (side === 2) return cell + columns < cover.length ? cell + columns : NO_CELL;
  if (side === 1) return (cell + 1) % columns !== 0 ? cell + 1 : NO_CELL;
  return cell % columns !== 0 ? cell - 1 : NO_CELL;
}

function quadrantOf(direction: number): number {
  if (direction <= Math.PI / 2) return 0;
  if (direction < Math.PI) return 1;
  return direction <= 1.5 * Math.PI ? 2 : 3;
}

/** Links a cell along `direction`, in radians from north. Gives false if neither target is open. */
export function split(landscape: Landscape, links: Links, cell: number, direction: number) {
  const quadrant = quadrantOf(direction);
  const first = ifOpen(landscape, cell, sideNeighbour(landscape, cell, quadrant));
  const second = ifOpen(landscape, cell, sideNeighbour(landscape, cell, (quadrant + 1) % 4));
  if (first === NO_CELL && second === NO_CELL) return false;
  if (first === NO_CELL || second === NO_CELL) {
    links.setSplit(cell, first, second, first === NO_CELL ? 0 : 1);
    return true;
  }
  // |cos| / (|sin| + |cos|) goes north or south, and the rest east or west.
  const tangent = Math.abs(Math.tan(direction));
  const firstShare = (quadrant % 2 === 0 ? 1 : tangent) / (1 + tangent);
  links.setSplit(cell, first, tangent === 0 ? NO_CELL : second, firstShare);
  return true;
}

const radians32 = (degrees: number) => Math.fround((degrees * Math.PI) / 180);

/** The aspect, or the furrow's downhill direction where runoff follows it (Takken et al. 2001). */
export function flowDirection(landscape: Landscape, terrain: Terrain, cell: number): number {
  const { furrows, cover } = landscape;
  const aspect = terrain.aspect[cell];
  if (furrows === undefined || cover[cell] <= 0) return aspect;
  const degrees = furrows.directionDegrees[cell];
  if (degrees < 0) return aspect;

  const furrow = radians32(degrees);
  const apart = ((Math.abs(furrow - aspect) * 180) / Math.PI) % 180;
  const angleToFurrow = Math.min(apart, 180 - apart);
  const logit =
    -5.92 +
    13.3 * terrain.gradient[cell] +
    0.102 * angleToFurrow -
    0.417 * furrows.roughnessCm[cell];
  if (logit >= 0) return aspect;

  const fallAlong =
    fallNorth(landscape, cell) * Math.cos(furrow) + fallEast(landscape, cell) * Math.sin(furrow);
  return radians32((fallAlong < 0 ? degrees + 180 : degrees) % 360);
}
