// The network of streams on a drained DEM.
import { OUT, type Drainage } from "./drainage.ts";

/** From a source or confluence to the next confluence or the outlet. */
export interface Stream {
  cells: number[];
  strahler: number;
}

/** From the sources downstream, with their orders (Strahler 1957). A mask keeps one catchment. */
export function streamsOf(drainage: Drainage, leastCells: number, mask?: Uint8Array): Stream[] {
  const { order, receivers, upstreamCells } = drainage;
  const streams: Stream[] = [];
  const arriving = new Map<number, Stream[]>();
  for (let i = 0; i < order.length; i++) {
    const cell = order[i];
    if (upstreamCells[cell] < leastCells) continue;
    const next = receivers[cell];
    if (next === OUT || mask?.[next] === 0) continue;
    const inflows = arriving.get(cell) ?? [];
    arriving.delete(cell);
    let [stream] = inflows;
    if (inflows.length !== 1) {
      const [highest = 1, second] = inflows.map(({ strahler }) => strahler).sort((a, b) => b - a);
      streams.push((stream = { cells: [cell], strahler: highest + Number(second === highest) }));
    }
    stream.cells.push(next);
    arriving.set(next, [...(arriving.get(next) ?? []), stream]);
  }
  return streams;
}
