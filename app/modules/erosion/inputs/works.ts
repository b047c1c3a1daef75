// Buffer basins and forced links.
import { COVER } from "../cover.ts";
import { describeCell, NO_CELL, type Buffers, type CellPair } from "../model.ts";
import { CellTally } from "./cell-tally.ts";
import type { ModelMaps } from "./maps.ts";

/** By custom, the other cells of buffer n hold this plus n. */
export const EXTENSION_OFFSET = 16_384;

const KEY = "buffer map filename";

const upTo = (count: number) => Array.from({ length: count }, (_, i) => i + 1);

interface BufferCells {
  outlets: CellTally;
  others: CellTally;
  outletInRiver: number;
}

/** Turns the map's values into buffer numbers, in place, and sorts out the cells of each buffer. */
function numberCells({ ini, cover, grid }: ModelMaps, map: Int32Array): BufferCells[] {
  const numbers = upTo(ini.get("number of buffers"));
  const byExtension = new Map(
    numbers.map((n) => [ini.optional(`buffer ${n}/extension id`) ?? EXTENSION_OFFSET + n, n]),
  );
  const buffers = numbers.map(() => ({
    outlets: new CellTally(),
    others: new CellTally(),
    outletInRiver: NO_CELL,
  }));
  const strays = new CellTally();
  for (let cell = 0; cell < map.length; cell++) {
    const value = map[cell];
    if (value === 0) continue;
    const isOutlet = value <= numbers.length;
    const number = isOutlet ? value : (byExtension.get(value) ?? 0);
    map[cell] = cover[cell] === COVER.river ? 0 : number;
    if (cover[cell] === COVER.river) {
      if (isOutlet) buffers[number - 1].outletInRiver = cell;
    } else if (number === 0) strays.add(cell, value);
    else buffers[number - 1][isOutlet ? "outlets" : "others"].add(cell);
  }
  if (strays.count > 0) {
    throw ini.refusal(
      KEY,
      `has a value that belongs to no buffer ${strays.describe(grid)}. ` +
        `Correct the map, the "number of buffers" or the buffers' "extension id".`,
    );
  }
  return buffers;
}

function outletOf({ ini, grid }: ModelMaps, cells: BufferCells, number: number): number {
  const { outlets, others, outletInRiver } = cells;
  if (outlets.count > 1) {
    throw ini.refusal(
      KEY,
      `gives buffer ${number} several outlets: ${outlets.describe(grid)}. Keep one, and give the others its extension id.`,
    );
  }
  const outlet = outlets.count === 1 ? outlets.first : outletInRiver;
  if (outlet === NO_CELL && others.count > 0) {
    throw ini.refusal(
      KEY,
      `has buffer ${number} ${others.describe(grid)}, but no outlet for it. Give its lowest cell the value ${number}.`,
    );
  }
  return outlet;
}

export function readBuffers(maps: ModelMaps, withSediment: boolean): Buffers {
  const { ini } = maps;
  const reduceArea = ini.get("buffer reduce area");
  const numbers = maps.codes(KEY, { on: "domain" });
  const list = numberCells(maps, numbers).map((cells, i) => {
    const traps = cells.outlets.count > 0 && (withSediment || reduceArea);
    return {
      outlet: outletOf(maps, cells, i + 1),
      trappingPercent: traps ? ini.get(`buffer ${i + 1}/trapping efficiency`) : 0,
    };
  });
  return { numbers, list, reduceArea };
}

function forcedEnd({ ini, grid }: ModelMaps, n: number, end: "from" | "target"): number {
  const [col, row] = (["col", "row"] as const).map((axis) => {
    const key = `forced routing ${n}/${end} ${axis}` as const;
    const [value, last] = [ini.get(key), axis === "col" ? grid.columns : grid.rows];
    if (value <= last) return value;
    throw ini.refusal(key, `is ${value}, which is off the grid. Give one from 1 to ${last}.`);
  });
  return (row - 1) * grid.columns + col - 1;
}

export function readForcedLinks(maps: ModelMaps): CellPair[] {
  const { ini, grid, cover } = maps;
  return upTo(ini.get("number of forced routing")).map((n) => {
    const [from, to] = [forcedEnd(maps, n, "from"), forcedEnd(maps, n, "target")];
    if (cover[from] !== COVER.outside && from !== to) return { from, to };
    const fault = from === to ? "points at itself" : "starts outside the domain";
    throw ini.refusal(
      `forced routing ${n}/from col`,
      `belongs to a link that ${fault}, at ${describeCell(grid, from)}. Correct its columns and rows.`,
    );
  });
}
