// Two cells that drain into each other.
import type { Touched } from "../methods/corrections.ts";
import { isLand } from "../cover.ts";
import { colRowOf, NO_CELL, type Landscape } from "../model.ts";
import type { Links } from "./links.ts";
import type { RingSearch } from "./search.ts";

/** A tilt of the whole grid, in metres, which lets level cells drain to the south and east. */
const TIE_BREAKING_TILT = 1 / 4000;

/** A share below this is a remnant of rounding, whose loss changes no figure. */
const NOTICEABLE_SHARE = 1e-6;

function isUphill({ grid, elevation }: Landscape, from: number, to: number): boolean {
  const [fromCol, fromRow] = colRowOf(grid, from);
  const [toCol, toRow] = colRowOf(grid, to);
  const tilt = (toRow - fromRow) / grid.rows + (toCol - fromCol) / grid.columns;
  return elevation[to] > elevation[from] + tilt * TIE_BREAKING_TILT;
}

/** The first cell from `from` on that a target of its own drains back into, or else their number. */
function nextInPair(targets: Int32Array, from: number): number {
  let link = 2 * from;
  for (; link < targets.length; link++) {
    const back = 2 * targets[link];
    if (back >= 0 && (targets[back] === link >> 1 || targets[back + 1] === link >> 1)) break;
  }
  return link >> 1;
}

/** Removes the uphill link of each pair. The links change in place, so the order matters. */
export function cutMutualPairs(
  landscape: Landscape,
  links: Links,
  search: RingSearch,
  touched: Touched,
): void {
  const { cover, compatible } = landscape;
  const outlets = new Set(landscape.manualOutlets);
  for (let cell = 0; (cell = nextInPair(links.targets, cell)) < cover.length; cell++) {
    let lostShare = -1;
    for (let slot = 0; slot < 2; slot++) {
      const target = links.target(cell, slot);
      if (target === NO_CELL || !links.leadsTo(target, cell)) continue;
      if (!isUphill(landscape, cell, target)) continue;
      lostShare = links.share(cell, slot);
      if (compatible) links.drop(cell, slot);
      else links.cut(cell, slot);
    }
    if (lostShare < 0) continue;
    if (links.hasAny(cell)) {
      if (lostShare > NOTICEABLE_SHARE) touched.cutPairs++;
    } else if (isLand(cover[cell]) && !outlets.has(cell)) {
      links.setSingle(cell, search.escape(cell));
    }
  }
}
