// The first links of every cell, by its cover and by what lies beside it.
import type { Feedback } from "../../../common/feedback.ts";
import type { Touched } from "../methods/corrections.ts";
import { COVER, DIRECTION_STEPS } from "../cover.ts";
import { NO_CELL, type Buffers, type Landscape } from "../model.ts";
import type { Terrain } from "../methods/terrain.ts";
import { flowDirections } from "./furrows.ts";
import { Links } from "./links.ts";
import type { RingSearch } from "./search.ts";

/** The neighbour that a direction code points to, or `NO_CELL` off the grid. */
function along({ grid: { columns, rows } }: Landscape, cell: number, code: number): number {
  const [east, south] = DIRECTION_STEPS[code];
  const column = (cell % columns) + east;
  const row = Math.floor(cell / columns) + south;
  const onGrid = column >= 0 && column < columns && row >= 0 && row < rows;
  return onGrid ? row * columns + column : NO_CELL;
}

function riverTarget(landscape: Landscape, search: RingSearch, cell: number, touched: Touched) {
  const { riverNetwork: network, segments, compatible } = landscape;
  if (!network || !segments) return NO_CELL;
  if (network.directions[cell] > 0) return along(landscape, cell, network.directions[cell]);
  const next = network.downstream.get(segments.numbers[cell]);
  if (!next || compatible) return NO_CELL;
  const target = search.nearest(cell, network.maxKernel, (candidate) =>
    next.includes(segments.numbers[candidate]),
  );
  if (target !== NO_CELL) touched.riverGaps++;
  return target;
}

function bufferTarget(landscape: Landscape, search: RingSearch, buffers: Buffers, cell: number) {
  const { elevation: z } = landscape;
  const number = buffers.numbers[cell];
  const { outlet } = buffers.list[number - 1];
  if (cell !== outlet) return outlet;
  return search.nearest(
    cell,
    Infinity,
    (candidate) => z[candidate] < z[cell] && buffers.numbers[candidate] !== number,
  );
}

/**
 * Links the neighbours of each channel cell to the lowest such cell beside them, even uphill.
 * Going out from the channels spares the many cells that have none a look at their neighbours.
 */
function linkBanks(
  landscape: Landscape,
  links: Links,
  channels: number[],
  diagonals: boolean,
): void {
  const { cover, elevation: z } = landscape;
  const linked = new Uint8Array(cover.length);
  for (const channel of channels) {
    for (let code = 1; code <= 8; code += diagonals ? 1 : 2) {
      const bank = along(landscape, channel, code);
      if (bank === NO_CELL || cover[bank] === COVER.outside) continue;
      if (linked[bank] && z[channel] >= z[links.target(bank, 0)]) continue;
      links.setSingle(bank, channel);
      linked[bank] = 1;
    }
  }
}

function bankLinks(landscape: Landscape): Links {
  const { cover, ditches, dams, diagonalBanks } = landscape;
  const links = new Links(cover.length);
  const [works, rivers]: number[][] = [[], []];
  for (let cell = 0; cell < cover.length; cell++) {
    if (cover[cell] === COVER.river) rivers.push(cell);
    if (ditches?.[cell] || dams?.[cell]) works.push(cell);
  }
  linkBanks(landscape, links, works, true);
  // A river wins over a ditch or dam, so it comes last.
  linkBanks(landscape, links, rivers, diagonalBanks);
  return links;
}

export function firstLinks(
  landscape: Landscape,
  terrain: Terrain,
  search: RingSearch,
  touched: Touched,
  feedback: Feedback,
): Links {
  const { cover, buffers, ditches, dams, grid } = landscape;
  const links = bankLinks(landscape);
  links.splitRest(landscape, flowDirections(landscape, terrain));
  for (let row = 0; row < grid.rows; row++) {
    for (let cell = row * grid.columns; cell < (row + 1) * grid.columns; cell++) {
      if (cover[cell] === COVER.outside) continue;
      const direction = ditches?.[cell] || dams?.[cell];
      if (cover[cell] === COVER.river) {
        links.setSingle(cell, riverTarget(landscape, search, cell, touched));
      } else if (buffers?.numbers[cell]) {
        links.setSingle(cell, bufferTarget(landscape, search, buffers, cell));
      } else if (direction) {
        links.setSingle(cell, along(landscape, cell, direction));
      } else if (!links.hasAny(cell)) {
        links.setSingle(cell, search.escape(cell));
      }
    }
    feedback.progress(row / grid.rows);
  }
  return links;
}
