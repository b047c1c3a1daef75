// The catchment's outline, to which all other layers are clipped.
import Flatbush from "flatbush";
import type { Extent } from "../../../contract/data.ts";
import type { Geometry, Position } from "../../../contract/geometry.ts";
import { overlapWith } from "../../../io/vector/overlay.ts";
import { polygonsOf, positionsOf } from "../../../math/geometry/geometry.ts";
import { AreaIndex } from "../../../math/geometry/point-in-shapes.ts";
import { extentOfShape, pointAlong } from "./shapes.ts";

/** In metres. A shorter piece of a line is a remnant of rounding. */
const SHORTEST_PIECE = 1e-6;

type Edge = [Position, Position];

const boundsOfEdge = ([a, b]: Edge): Extent => [
  Math.min(a[0], b[0]),
  Math.min(a[1], b[1]),
  Math.max(a[0], b[0]),
  Math.max(a[1], b[1]),
];

/** The share of the way from a to b at which that line meets the edge, or NaN. */
function crossing([a, b]: Edge, [c, d]: Edge): number {
  const [ux, uy, vx, vy] = [b[0] - a[0], b[1] - a[1], d[0] - c[0], d[1] - c[1]];
  const [wx, wy] = [c[0] - a[0], c[1] - a[1]];
  const determinant = ux * vy - uy * vx;
  const onEdge = (wx * uy - wy * ux) / determinant;
  return onEdge >= -1e-9 && onEdge <= 1 + 1e-9 ? (wx * vy - wy * vx) / determinant : NaN;
}

export class Outline {
  readonly bounds: Extent;
  private readonly area: AreaIndex;
  private readonly edges: Edge[];
  private readonly index: Flatbush;
  private readonly overlap: (other: Geometry) => Geometry | null;

  /** @param geometry valid polygons */
  constructor(readonly geometry: Geometry) {
    const polygons = polygonsOf(geometry);
    this.bounds = extentOfShape(geometry);
    this.area = new AreaIndex([{ polygons }]);
    this.overlap = overlapWith(geometry);
    this.edges = polygons
      .flat()
      .flatMap((ring) => ring.slice(1).map((end, i): Edge => [ring[i], end]));
    this.index = new Flatbush(this.edges.length);
    for (const edge of this.edges) this.index.add(...boundsOfEdge(edge));
    this.index.finish();
  }

  holds([x, y]: Position): boolean {
    return this.area.holds(x, y);
  }

  /** The part of valid polygons that is inside, or `null`. Only those near the boundary need an overlay. */
  clipPolygons(geometry: Geometry): Geometry | null {
    if (this.index.search(...extentOfShape(geometry)).length === 0) {
      return this.holds(positionsOf(geometry)[0]) ? geometry : null;
    }
    return this.overlap(geometry);
  }

  /** The parts inside, in order along the line and in its direction, which GEOS does not promise. */
  clipLine(line: Position[]): Position[][] {
    const parts: Position[][] = [];
    let open: Position[] | undefined;
    for (let i = 1; i < line.length; i++) {
      const [a, b] = [line[i - 1], line[i]];
      const stops = this.stopsAlong([a, b]);
      for (let k = 1; k < stops.length; k++) {
        if (!this.holds(pointAlong(a, b, (stops[k - 1] + stops[k]) / 2))) {
          open = undefined;
          continue;
        }
        if (!open) parts.push((open = [pointAlong(a, b, stops[k - 1])]));
        // Where the boundary is only touched, the line needs no vertex.
        else if (k > 1) open.pop();
        open.push(pointAlong(a, b, stops[k]));
      }
    }
    return parts;
  }

  /** 0, the shares at which a straight piece meets the boundary, and 1. */
  private stopsAlong(piece: Edge): number[] {
    const [a, b] = piece;
    const least = SHORTEST_PIECE / Math.hypot(b[0] - a[0], b[1] - a[1]);
    const shares = this.index
      .search(...boundsOfEdge(piece))
      .map((edge) => crossing(piece, this.edges[edge]))
      .filter((share) => share > least && share < 1 - least)
      .sort((x, y) => x - y);
    return [0, ...shares.filter((share, i) => i === 0 || share - shares[i - 1] > least), 1];
  }
}
