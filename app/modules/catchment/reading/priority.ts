// Priority areas: the cells with the highest loads, each with the land above it that is still free.
import { NO_CELL } from "../../erosion/index.ts";

export interface PriorityArea {
  cell: number;
  cells: number;
  /** Also those that earlier areas took. */
  upstreamCells: number;
}

/** The cells that drain into each, as linked lists. */
function donorsOf(receivers: Int32Array) {
  const first = new Int32Array(receivers.length).fill(NO_CELL);
  const next = new Int32Array(receivers.length);
  for (let cell = 0; cell < receivers.length; cell++) {
    if (receivers[cell] === NO_CELL) continue;
    next[cell] = first[receivers[cell]];
    first[receivers[cell]] = cell;
  }
  return { first, next };
}

/** Keeps the best free cell of each row, so that a round looks again only at rows that lost theirs. */
function freeCellFinder(loads: Float64Array, labels: Int32Array, columns: number): () => number {
  const bestOfRow = (row: number) => {
    let [best, highest] = [NO_CELL, 0];
    for (let cell = row * columns; cell < (row + 1) * columns; cell++) {
      if (loads[cell] <= highest || labels[cell] !== 0) continue;
      best = cell;
      highest = loads[cell];
    }
    return best;
  };
  const bests = Int32Array.from({ length: loads.length / columns }, (_, row) => bestOfRow(row));
  return () => {
    let best = NO_CELL;
    for (let row = 0; row < bests.length; row++) {
      if (bests[row] !== NO_CELL && labels[bests[row]] !== 0) bests[row] = bestOfRow(row);
      const cell = bests[row];
      if (cell !== NO_CELL && (best === NO_CELL || loads[cell] > loads[best])) best = cell;
    }
    return best;
  };
}

/** At most `count` areas. `labels` has each cell's priority, or 0. */
export function priorityAreas(
  loads: Float64Array,
  receivers: Int32Array,
  columns: number,
  count: number,
): { areas: PriorityArea[]; labels: Int32Array } {
  const labels = new Int32Array(loads.length);
  const donors = donorsOf(receivers);
  const highestFree = freeCellFinder(loads, labels, columns);
  const areas: PriorityArea[] = [];
  while (areas.length < count) {
    const start = highestFree();
    if (start === NO_CELL) break;
    const area = { cell: start, cells: 0, upstreamCells: 0 };
    const priority = areas.push(area);
    for (const stack = [start]; stack.length > 0;) {
      const cell = stack.pop()!;
      labels[cell] = priority;
      area.cells++;
      for (let donor = donors.first[cell]; donor !== NO_CELL; donor = donors.next[donor]) {
        if (labels[donor] === 0) stack.push(donor);
        // The first taken cell on a way up is the start of an earlier area, which counted the rest.
        else if (labels[donor] < priority)
          area.upstreamCells += areas[labels[donor] - 1].upstreamCells;
      }
    }
    area.upstreamCells += area.cells;
  }
  return { areas, labels };
}

/** The group of area 1, 2 and so on. Areas that touch share one, numbered by their best priority. */
export function groupsOf(labels: Int32Array, columns: number, count: number): number[] {
  const leaders = Array.from({ length: count + 1 }, (_, label) => label);
  const leaderOf = (label: number) => {
    while (leaders[label] !== label) label = leaders[label] = leaders[leaders[label]];
    return label;
  };
  const join = (cell: number, other: number) => {
    if (other >= labels.length || labels[other] === 0 || labels[other] === labels[cell]) return;
    const [a, b] = [leaderOf(labels[cell]), leaderOf(labels[other])];
    leaders[Math.max(a, b)] = Math.min(a, b);
  };
  for (let cell = 0; cell < labels.length; cell++) {
    if (labels[cell] === 0) continue;
    join(cell, cell + columns);
    if (cell % columns > 0) join(cell, cell + columns - 1);
    if (cell % columns === columns - 1) continue;
    join(cell, cell + 1);
    join(cell, cell + columns + 1);
  }
  const groups: number[] = [];
  for (let label = 1, found = 0; label <= count; label++) {
    groups.push(leaderOf(label) === label ? ++found : groups[leaderOf(label) - 1]);
  }
  return groups;
}
