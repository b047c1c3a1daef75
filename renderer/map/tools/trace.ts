// A shape that the user is marking on the map, by clicks or by keyboard.
import { computed, onScopeDispose, ref, shallowReactive, shallowRef, watch } from "vue";
import type { Point } from "../../../app/contract/data.ts";
import type { Geometry } from "../../../app/contract/geometry.ts";
import { useOverlay } from "../overlay.ts";
import type { PickShape } from "../store.ts";
import { useMapView } from "../view.ts";

/** In pixels. A click this near to the last point, as in a double click, ends a line. */
const SAME_SPOT = 4;
const FEWEST = { point: 1, points: 1, line: 2, polygon: 3, extent: 2 };

export const HINTS: Record<PickShape, string> = {
  point: "Click on the map.",
  points: "Click each point, and double-click the last.",
  line: "Click along the line, and double-click to end it.",
  polygon: "Click the corners, and double-click the last.",
  extent: "Drag a box, or click two opposite corners.",
};

/** Where the mouse is on the map, in the map's CRS. */
export const pointer = shallowRef<Point>();

const traces = shallowReactive<Trace[]>([]);
/** The latest takes the clicks, so that a dialog can ask for a point in the middle of a drawing. */
export const activeTrace = computed(() => traces.at(-1));

export function geometryOf(shape: PickShape, points: Point[]): Geometry {
  if (shape === "point") return { type: "Point", coordinates: points[0] };
  if (shape === "points" || points.length < 2) return { type: "MultiPoint", coordinates: points };
  if (shape === "extent") {
    const [[x0, y0], [x1, y1]] = points;
    return geometryOf("polygon", [
      [x0, y0],
      [x1, y0],
      [x1, y1],
      [x0, y1],
    ]);
  }
  return shape === "line" || points.length < 3
    ? { type: "LineString", coordinates: points }
    : { type: "Polygon", coordinates: [[...points, points[0]]] };
}

interface Handlers {
  done?(points: Point[]): void;
  /** At Escape, when there is no point left to drop. */
  quit?(): void;
  /** Takes the clicks that are not meant for a new shape, by giving true. */
  intercept?(point: Point): boolean;
}

export class Trace {
  private readonly marked = shallowRef<Point[]>([]);
  private readonly ended = ref(false);
  private readonly view = useMapView();
  private pressedAt?: Point;

  constructor(
    readonly shape: PickShape,
    private readonly handlers: Handlers,
  ) {}

  get points(): Point[] {
    return this.marked.value;
  }

  /** With the mouse as its next point, until it is finished. */
  get live(): Point[] {
    const { points, shape } = this;
    const follows =
      !this.ended.value && points.length > 0 && shape !== "points" && shape !== "point";
    return follows && pointer.value ? [...points, pointer.value] : points;
  }

  get canFinish(): boolean {
    return !this.ended.value && this.points.length >= FEWEST[this.shape];
  }

  private isNear(a: Point | undefined, b: Point): boolean {
    if (!a) return false;
    const [dx, dy] = this.view.toView([a[0] - b[0], a[1] - b[1]]);
    return Math.hypot(dx, dy) <= SAME_SPOT * this.view.place.resolution;
  }

  add(point: Point): void {
    if (this.handlers.intercept?.(point)) return;
    if (this.ended.value) this.clear();
    const { points, shape } = this;
    const closes = shape === "polygon" && this.canFinish && this.isNear(points[0], point);
    if (closes || this.isNear(points.at(-1), point)) return this.finish();
    this.marked.value = [...points, point];
    if (shape === "point" || shape === "extent") this.finish();
  }

  /** Lets a box be dragged. Gives whether the map may still use this event, to pan. */
  drag(type: string): boolean {
    if (type === "pointerdown") this.pressedAt = pointer.value;
    if (type === "pointerdrag" && this.pressedAt) {
      [this.marked.value, this.ended.value] = [[this.pressedAt], false];
      this.pressedAt = undefined;
    } else if (type === "pointerup" && !this.pressedAt && this.points.length === 1) {
      this.add(pointer.value!);
    }
    return !["pointerdown", "pointerdrag", "dblclick"].includes(type);
  }

  finish(): void {
    if (!this.canFinish) return;
    this.ended.value = true;
    this.handlers.done?.(this.points);
  }

  takeBack(): void {
    [this.marked.value, this.ended.value] = [this.points.slice(0, -1), false];
  }

  clear(): void {
    [this.marked.value, this.ended.value] = [[], false];
  }

  cancel(): void {
    if (this.points.length > 0) this.clear();
    else this.handlers.quit?.();
  }
}

/** Takes the map's clicks, and shows what they mark, while the calling component lives. */
export function useTrace(shape: PickShape, handlers: Handlers = {}): Trace {
  const view = useMapView();
  const trace = new Trace(shape, handlers);
  traces.push(trace);
  onScopeDispose(() => traces.splice(traces.indexOf(trace), 1));
  watch(
    () => view.view,
    () => trace.clear(),
  );
  useOverlay(() =>
    trace.points.length > 0
      ? [geometryOf(shape, trace.live), geometryOf("points", trace.points)]
      : [],
  );
  return trace;
}
