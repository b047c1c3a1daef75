// The parts of a river line, put in order.
import type { Position } from "../../../contract/geometry.ts";

/** Ends this close, in map units, meet. It allows for coordinates that were rounded on saving. */
const MEETING = 1e-3;

/** One run through all the parts, each starting where the last ends. Undefined if there is no such run, or several. */
export function joinEndToStart(parts: Position[][]): Position[] | undefined {
  if (parts.length === 1) return parts[0];
  const follows = (part: Position[], before: Position[]) => {
    const end = before[before.length - 1];
    return (
      part !== before &&
      Math.abs(part[0][0] - end[0]) <= MEETING &&
      Math.abs(part[0][1] - end[1]) <= MEETING
    );
  };
  let next = parts.filter((part) => !parts.some((before) => follows(part, before)));
  const run = new Set<Position[]>();
  while (next.length === 1 && !run.has(next[0])) {
    const [last] = next;
    run.add(last);
    next = parts.filter((part) => follows(part, last));
  }
  if (next.length > 0 || run.size < parts.length) return undefined;
  return [...run].flatMap((part, i) => (i === 0 ? part : part.slice(1)));
}
