// Which way rivers flow. Lines are judged by whole networks: one line may well end higher than it
// starts, where a river crosses a hollow or an embankment.
import FlatQueue from "flatqueue";
import { lengthOf } from "../layers/shapes.ts";
import { firstCell, isStub, lastCell, type RiverLine } from "./river-lines.ts";

/** A smaller rise may be noise in the terrain model. */
export const SUSPECT_RISE_M = 1;
/** Distances along a network that differ by less are equal. */
const TIE_M = 1e-6;

/** The lines that have an end in each cell. */
type Ends = Map<number, RiverLine[]>;

const otherEnd = (river: RiverLine, cell: number) =>
  cell === firstCell(river) ? lastCell(river) : firstCell(river);

/** The cells where lines end and none starts. */
export function mouthsOf(rivers: readonly RiverLine[]): number[] {
  const starts = new Set(rivers.map(firstCell));
  return [...new Set(rivers.map(lastCell))].filter((cell) => !starts.has(cell));
}

/** The groups of lines that are joined by their end cells. */
function networksOf(rivers: readonly RiverLine[]): Ends[] {
  const left: Ends = new Map();
  for (const river of rivers) {
    for (const cell of [firstCell(river), lastCell(river)])
      left.set(cell, [...(left.get(cell) ?? []), river]);
  }
  const networks: Ends[] = [];
  for (const [start, lines] of left) {
    const network: Ends = new Map([[start, lines]]);
    for (const [cell, meeting] of network) {
      for (const next of meeting.map((river) => otherEnd(river, cell)))
        if (!network.has(next)) network.set(next, left.get(next)!);
      left.delete(cell);
    }
    networks.push(network);
  }
  return networks;
}

/** Takes away the ends into which nothing flows any more. Those of a loop are left over. */
function hasLoop(network: Ends): boolean {
  const awaited = new Map<number, number>();
  for (const [cell, lines] of network)
    awaited.set(cell, lines.filter((river) => lastCell(river) === cell).length);
  const ready = [...network.keys()].filter((cell) => awaited.get(cell) === 0);
  for (const cell of ready) {
    for (const next of network.get(cell)!.map(lastCell)) {
      if (next === cell) continue;
      awaited.set(next, awaited.get(next)! - 1);
      if (awaited.get(next) === 0) ready.push(next);
    }
  }
  return ready.length < network.size;
}

function isSound(network: Ends, mouths: number[], heights: Float64Array): boolean {
  if (mouths.length !== 1 || hasLoop(network)) return false;
  return [...network.keys()].every((cell) => heights[mouths[0]] - heights[cell] <= SUSPECT_RISE_M);
}

/** Of those that only one line has, if there are any. In a tie, one that is drawn as a mouth wins. */
function lowestEnd(network: Ends, mouths: number[], heights: Float64Array): number {
  const ends = [...mouths, ...network.keys()];
  const loose = ends.filter((cell) => network.get(cell)!.length === 1);
  return (loose.length > 0 ? loose : ends).reduce((lowest, cell) =>
    heights[cell] < heights[lowest] ? cell : lowest,
  );
}

/** In metres along the lines (Dijkstra). */
function distancesFrom(mouth: number, network: Ends): Map<number, number> {
  const distances = new Map<number, number>();
  const queue = new FlatQueue<number>();
  for (queue.push(mouth, 0); queue.length > 0;) {
    const distance = queue.peekValue()!;
    const cell = queue.pop()!;
    if (distances.has(cell)) continue;
    distances.set(cell, distance);
    for (const river of network.get(cell)!)
      queue.push(otherEnd(river, cell), distance + lengthOf(river.line));
  }
  return distances;
}

/**
 * Leaves sound networks alone. With `mayTurn`, the lines of any other are led to its lowest end.
 * Gives the lines in their order, how many were turned, and those of unsound networks that rise.
 * @param heights with the depressions filled
 */
export function orientRivers(
  rivers: readonly RiverLine[],
  heights: Float64Array,
  mayTurn: boolean,
) {
  const turned = new Map<RiverLine, RiverLine>();
  const doubtful: RiverLine[] = [];
  for (const network of networksOf(rivers.filter((river) => !isStub(river)))) {
    const lines = [...new Set([...network.values()].flat())];
    const mouths = mouthsOf(lines);
    if (isSound(network, mouths, heights)) continue;
    const distances = mayTurn && distancesFrom(lowestEnd(network, mouths, heights), network);
    for (const river of lines) {
      doubtful.push(river);
      if (distances && distances.get(lastCell(river))! > distances.get(firstCell(river))! + TIE_M)
        turned.set(river, {
          ...river,
          line: river.line.toReversed(),
          walk: river.walk.toReversed(),
        });
    }
  }
  const oriented = (river: RiverLine) => turned.get(river) ?? river;
  return {
    lines: rivers.map(oriented),
    reversedLines: turned.size,
    uphill: doubtful
      .map(oriented)
      .filter((river) => heights[lastCell(river)] - heights[firstCell(river)] > SUSPECT_RISE_M),
  };
}
