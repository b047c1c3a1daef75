// Contours by marching squares between cell centres, joined into whole lines as the rows go by.
import type { Point } from "../../contract/data.ts";
import { silent, type Feedback } from "../../contract/feedback.ts";
import { blocksOf } from "../../math/blocks.ts";
import { cellCentre, wholeOf, type Grid, type Window } from "../../math/grid.ts";
import { countBelow } from "../../math/search.ts";

interface Vertex {
  point: Point;
  /** Names the stretch between two neighbouring centres on which the vertex lies. */
  side: number;
  next?: Vertex;
}

interface Chain {
  first: Vertex;
  last: Vertex;
}

/** Joins the pieces of one level, which all run with the higher ground on the same hand. */
class Joiner {
  private readonly starting = new Map<number, Chain>();
  private readonly ending = new Map<number, Chain>();
  private readonly rings: Chain[] = [];

  add(first: Vertex, last: Vertex): void {
    const before = this.ending.get(first.side);
    const after = this.starting.get(last.side);
    this.ending.delete(first.side);
    this.starting.delete(last.side);
    if (before && before === after) {
      before.last.next = last;
      this.rings.push(before);
      return;
    }
    (before?.last ?? first).next = after?.first ?? last;
    const chain = { first: before?.first ?? first, last: after?.last ?? last };
    this.starting.set(chain.first.side, chain);
    this.ending.set(chain.last.side, chain);
  }

  lines(): Point[][] {
    const lines = [...this.starting.values(), ...this.rings].map(({ first }) => {
      const line = [first.point];
      for (let vertex = first.next; vertex; vertex = vertex.next) {
        // A centre that lies exactly on the level is met from several sides.
        const [x, y] = line[line.length - 1];
        if (vertex.point[0] !== x || vertex.point[1] !== y) line.push(vertex.point);
      }
      return line;
    });
    return lines.filter((line) => line.length > 1);
  }
}

/** Draws one level through a square whose corners `z` run clockwise from its upper left. */
function crossSquare(grid: Grid, [column, row]: Point, z: number[], level: number, to: Joiner) {
  const vertexOn = (side: number): Vertex => {
    const [c, r] = [column + (side === 1 ? 1 : 0), row + (side === 2 ? 1 : 0)];
    // Always from the left or upper end, so that both squares of a side find the same point.
    const [from, until] = side < 2 ? [z[side], z[side + 1]] : [z[(side + 1) % 4], z[side]];
    const share = (level - from) / (until - from);
    const upright = side % 2;
    return {
      point: cellCentre(grid.transform, upright ? c : c + share, upright ? r + share : r),
      side: 2 * (r * grid.columns + c) + upright,
    };
  };
  const isHigh = (corner: number) => z[corner % 4] >= level;
  // In a saddle, the mean of the corners decides whether the high or the low ground is joined.
  const turn = z[0] + z[1] + z[2] + z[3] >= 4 * level ? 3 : 1;
  for (let side = 0; side < 4; side++) {
    if (isHigh(side) || !isHigh(side + 1)) continue;
    let exit = (side + turn) % 4;
    while (!isHigh(exit) || isHigh(exit + 1)) exit = (exit + turn) % 4;
    to.add(vertexOn(side), vertexOn(exit));
  }
}

/** The lines of each level. The levels must rise. Lines stop where a centre has no value. */
export function traceContours(
  { grid, read }: { grid: Grid; read(window: Window): Float64Array },
  levels: readonly number[],
  feedback: Feedback = silent,
): Point[][][] {
  const joiners = levels.map(() => new Joiner());
  for (const block of blocksOf(wholeOf(grid), feedback)) {
    const stride = block.columns + 1;
    const z = read({ ...block, columns: stride, rows: block.rows + 1 });
    for (let row = 0; row < block.rows; row++) {
      for (let column = 0, i = row * stride; column < block.columns; column++, i++) {
        const low = Math.min(z[i], z[i + 1], z[i + stride], z[i + stride + 1]);
        const high = Math.max(z[i], z[i + 1], z[i + stride], z[i + stride + 1]);
        for (let k = countBelow(levels, low); k < levels.length && levels[k] <= high; k++) {
          const corners = [z[i], z[i + 1], z[i + stride + 1], z[i + stride]];
          const place: Point = [block.column + column, block.row + row];
          crossSquare(grid, place, corners, levels[k], joiners[k]);
        }
      }
    }
  }
  return joiners.map((joiner) => joiner.lines());
}
