// Reduces a layer to what one view can show, so that the window's work does not grow with it.
import type { Crs } from "../../../contract/data.ts";
import type { ShapesRequest } from "../../../contract/services/map.ts";
import { PART, type ViewShapes } from "../../../common/view-shapes.ts";
import { NumberList } from "../../../math/arrays.ts";
import { type FeatureStore } from "./feature-store.ts";
import { ticksInView } from "./station-ticks.ts";

/** With more parts than this in view, points and tiny shapes are thinned to about as many. */
const CROWD = 60_000;
/** In pixels. A vertex this near to the one before is dropped. */
const SLACK = 0.4;
/** In pixels around the view, for symbols that reach into it. */
const MARGIN = 32;

class View {
  readonly width: number;
  readonly height: number;
  readonly parts = new NumberList();

  constructor(private readonly request: ShapesRequest) {
    const [west, south, east, north] = request.extent;
    this.width = (east - west) / request.resolution;
    this.height = (north - south) / request.resolution;
  }

  x(easting: number): number {
    return (easting - this.request.extent[0]) / this.request.resolution;
  }

  y(northing: number): number {
    return (this.request.extent[3] - northing) / this.request.resolution;
  }

  /** A bit for each side of the view that a position lies beyond. */
  private sides(x: number, y: number): number {
    const across = x < -MARGIN ? 1 : x > this.width + MARGIN ? 2 : 0;
    return across | (y < -MARGIN ? 4 : y > this.height + MARGIN ? 8 : 0);
  }

  /** Drops the vertices that change nothing that is seen: close ones, and detours off the view. */
  addPath(path: Float64Array): void {
    const { parts } = this;
    const countAt = parts.length;
    parts.push(0);
    let [lastX, lastY, lastSides] = [NaN, NaN, 0];
    for (let i = 0; i < path.length; i += 2) {
      const x = this.x(path[i]);
      const y = this.y(path[i + 1]);
      const sides = this.sides(x, y);
      if (i + 2 < path.length) {
        if (Math.abs(x - lastX) < SLACK && Math.abs(y - lastY) < SLACK) continue;
        const shared = sides & lastSides;
        if (shared && shared & this.sides(this.x(path[i + 2]), this.y(path[i + 3]))) continue;
      }
      parts.push((lastX = x));
      parts.push((lastY = y));
      lastSides = sides;
    }
    parts.values[countAt] = (parts.length - countAt - 1) / 2;
  }
}

/** Keeps the topmost of the small parts in each square, and gives their squares' centres. */
function thin(store: FeatureStore, found: Float64Array, view: View, spacing: number, size: number) {
  const across = Math.ceil((view.width + 2 * MARGIN) / spacing) + 1;
  const taken = new Uint8Array(across * (Math.ceil((view.height + 2 * MARGIN) / spacing) + 1));
  const boxes = store.boxes.values;
  const kept: { part: number; centre?: [number, number] }[] = [];
  for (let i = found.length - 1; i >= 0; i--) {
    const part = found[i];
    const at = 4 * part;
    if (boxes[at + 2] - boxes[at] > size || boxes[at + 3] - boxes[at + 1] > size) {
      kept.push({ part });
      continue;
    }
    const column = Math.floor((view.x((boxes[at] + boxes[at + 2]) / 2) + MARGIN) / spacing);
    const row = Math.floor((view.y((boxes[at + 1] + boxes[at + 3]) / 2) + MARGIN) / spacing);
    if (taken[row * across + column] !== 0) continue;
    taken[row * across + column] = 1;
    const middle = (index: number) => (index + 0.5) * spacing - MARGIN;
    const isPoint = store.kindOf(part) === PART.point;
    kept.push({ part, centre: isPoint ? undefined : [middle(column), middle(row)] });
  }
  return kept.reverse();
}

/** @param ownCrs that of the layer, in which distances along its lines are measured */
export function shapesInView(
  store: FeatureStore,
  request: ShapesRequest,
  ownCrs: Crs | null = null,
): ViewShapes {
  const { resolution, fields } = request;
  const view = new View(request);
  const [west, south, east, north] = request.extent;
  const reach = MARGIN * resolution;
  const found = store.partsIn(
    [west - reach, south - reach, east + reach, north + reach],
    request.rows,
  );
  const spacing =
    found.length > CROWD
      ? Math.max(2, Math.floor(Math.sqrt((view.width * view.height) / CROWD)))
      : 0;
  const kept: ReturnType<typeof thin> = spacing
    ? thin(store, found, view, spacing, spacing * resolution)
    : Array.from(found, (part) => ({ part }));

  const rows: number[] = [];
  for (const { part, centre } of kept) {
    if (store.rowOf(part) !== rows.at(-1)) rows.push(store.rowOf(part));
    const paths = centre ? [] : store.pathsOf(part);
    const head = centre
      ? [PART.speck, rows.length - 1, 1, 1, ...centre]
      : [store.kindOf(part), rows.length - 1, paths.length];
    for (const value of head) view.parts.push(value);
    for (const path of paths) view.addPath(path);
  }
  const valuesOf = (field: string) => rows.map((row) => store.valueOf(field, row));
  return {
    parts: Float32Array.from(view.parts.filled),
    values: Object.fromEntries(fields.map((field) => [field, valuesOf(field)])),
    count: rows.length,
    spacing,
    ticks: request.tickGap ? ticksInView(store, rows, request, ownCrs) : undefined,
  };
}
