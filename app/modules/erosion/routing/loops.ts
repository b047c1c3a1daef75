// Loops, which ditches, dams, forced links and flats can close.
import { NO_CELL, type CellPair } from "../model.ts";
import type { Links } from "./links.ts";

/** Finds strongly connected sets by Tarjan's (1972) method, without recursion. */
class LoopFinder {
  /** 0 for a cell that is not to be searched or is done, else `UNSEEN` or its place in the search. */
  private readonly place: Int32Array;
  private readonly lowestReached: Int32Array;
  private static readonly UNSEEN = -1;

  constructor(private readonly links: Links) {
    this.place = new Int32Array(links.cells);
    this.lowestReached = new Int32Array(links.cells);
  }

  /** The sets of two or more cells that the links among `cells` connect. */
  among(cells: number[]): number[][] {
    for (const cell of cells) this.place[cell] = LoopFinder.UNSEEN;
    return cells.flatMap((cell) => (this.place[cell] === LoopFinder.UNSEEN ? this.from(cell) : []));
  }

  private from(root: number): number[][] {
    const { place, lowestReached, links } = this;
    const sets: number[][] = [];
    const open: number[] = [];
    const path: number[] = [];
    const nextSlots: number[] = [];
    const enter = (cell: number) => {
      place[cell] = lowestReached[cell] = open.push(cell);
      path.push(cell);
      nextSlots.push(0);
    };
    for (enter(root); path.length > 0;) {
      const cell = path[path.length - 1];
      const slot = nextSlots[path.length - 1]++;
      if (slot < 2) {
        const target = links.target(cell, slot);
        if (target === NO_CELL || place[target] === 0) continue;
        if (place[target] === LoopFinder.UNSEEN) enter(target);
        else lowestReached[cell] = Math.min(lowestReached[cell], place[target]);
        continue;
      }
      path.pop();
      nextSlots.pop();
      if (lowestReached[cell] < place[cell]) {
        const parent = path[path.length - 1];
        lowestReached[parent] = Math.min(lowestReached[parent], lowestReached[cell]);
        continue;
      }
      const set = open.splice(place[cell] - 1);
      for (const member of set) place[member] = 0;
      if (set.length > 1) sets.push(set);
    }
    return sets;
  }
}

/** Opens each loop among `cells` at its lowest cell, until none is left. */
export function cutLoops(elevation: Float32Array, links: Links, cells: number[]) {
  const finder = new LoopFinder(links);
  const cutLinks: CellPair[] = [];
  const sets = finder.among(cells);
  // A set that has been cut may hold smaller loops, which join the list.
  for (const set of sets) {
    const lowest = set.reduce((a, b) => ((elevation[a] - elevation[b] || a - b) < 0 ? a : b));
    for (let slot = 0; slot < 2; slot++) {
      const target = links.target(lowest, slot);
      if (!set.includes(target)) continue;
      links.cut(lowest, slot);
      cutLinks.push({ from: lowest, to: target });
    }
    for (const inner of finder.among(set)) sets.push(inner);
  }
  return { loops: sets.length, cutLinks: cutLinks.sort((a, b) => a.from - b.from) };
}
