// Which mark a feature gets, from its layer's style and its own values.
import type { ValueStatistics, VectorStyle } from "../../contract/style.ts";
import type { FieldValue } from "../../contract/geometry.ts";
import { PART, partsOf, type Part, type ViewShapes } from "../../common/view-shapes.ts";
import type { Look } from "./look.ts";
import type { Mark, PointShape } from "./marks.ts";

export const SHAPES: PointShape[] = ["circle", "square", "triangle", "diamond", "cross"];

/** With more features than this in view, their edges would blot out their colours. */
export const MAX_EDGED = 3000;

/** In pixels, of marks whose size follows a field. */
export const SMALLEST = { point: 3, line: 0.75 };

const roomy = new WeakMap<ViewShapes, boolean>();

/** The edges of points that mostly lie on each other would blot out their colours too. */
function hasRoomForEdges(shapes: ViewShapes): boolean {
  if (shapes.count > MAX_EDGED) return false;
  if (!roomy.has(shapes)) {
    const spots = [...partsOf(shapes)]
      .filter(({ kind }) => kind === PART.point)
      .map(({ paths: [[x, y]] }) => `${x >> 2} ${y >> 2}`);
    roomy.set(shapes, spots.length < 100 || new Set(spots).size > 0.6 * spots.length);
  }
  return roomy.get(shapes)!;
}

export function fieldsOf(style: VectorStyle): string[] {
  const { field, sizeField, shapeField, dashField, labelField } = style;
  const named = [field, sizeField, shapeField, dashField, labelField];
  return [...new Set(named.filter((name) => name !== undefined))];
}

export const largestOf = ({ min, max }: ValueStatistics) => Math.max(-min, max);

export class Marker {
  static readonly NO_VALUE = { colour: "#8d979e", hollow: true };

  constructor(private readonly look: Look<VectorStyle>) {}

  private defaultSize(kind: number): number {
    const { style, info } = this.look;
    if (kind === PART.point) {
      return style.sizeField ? 18 : info.count! <= 500 ? 8 : info.count! <= 20_000 ? 5 : 4;
    }
    if (style.sizeField) return 5;
    return kind === PART.line || style.hollow ? 1.75 : 0.75;
  }

  /** The mark before any field has had its say. */
  plain(kind: number, colour: string): Mark {
    const { size = this.defaultSize(kind), hollow, arrows } = this.look.style;
    return { kind, colour, size, hollow, arrows, edged: true };
  }

  /** A point's area, or a line's width, is in proportion to the value. */
  sizeOf(kind: number, value: FieldValue): number {
    const { style, statistics } = this.look;
    const share = Math.abs(Number(value)) / largestOf(statistics.get(style.sizeField!)!) || 0;
    const size = style.size ?? this.defaultSize(kind);
    return kind === PART.point
      ? Math.max(SMALLEST.point, size * Math.sqrt(share))
      : Math.max(SMALLEST.line, size * share);
  }

  markOf({ kind, feature }: Part, shapes: ViewShapes): Mark {
    const { values, spacing } = shapes;
    const { style, scale, statistics } = this.look;
    const colour = scale.colourOf(style.field ? values[style.field][feature] : null);
    const mark = this.plain(kind, colour ?? Marker.NO_VALUE.colour);
    mark.hollow ||= colour === undefined;
    mark.edged = hasRoomForEdges(shapes);
    if (style.sizeField) mark.size = this.sizeOf(kind, values[style.sizeField][feature]);
    if (style.dashField)
      mark.dashed = ![0, "0", "", null].includes(values[style.dashField][feature]);
    if (style.shapeField) {
      const place = statistics
        .get(style.shapeField)!
        .distinct?.indexOf(values[style.shapeField][feature]!);
      mark.shape = SHAPES[(place ?? 0) % SHAPES.length];
    }
    if (kind === PART.speck) mark.size = spacing;
    // A square is many times quicker to paint, and in a crowd looks no different.
    else if (kind === PART.point && spacing && mark.size <= 5) mark.kind = PART.speck;
    return mark;
  }
}
