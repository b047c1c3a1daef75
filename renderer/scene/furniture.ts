// The axes, north arrow and marker that are painted over the 3D view, on the screen and in pictures.
import type { Vector3 } from "three";
import type { Point } from "../../app/contract/data.ts";
import { withUnit } from "../../app/common/numbers.ts";
import { ticksOf } from "../map/painting/axes.ts";
import { Labeller } from "../../app/graphics/map/labels.ts";
import { FONT } from "../../app/graphics/map/pen.ts";
import type { Drawing } from "./drawing.ts";
import type { Sight } from "./sight.ts";
import { useScene } from "./store.ts";

type Context = CanvasRenderingContext2D;

export interface Inks {
  text: string;
  background: string;
}

/** An axis that is shorter on the screen, in pixels, has no room for numbers. */
const MIN_LENGTH = 14;
const LINE = 12;

function write(context: Context, text: string, [x, y]: Point, inks: Inks): void {
  context.save();
  Object.assign(context, { strokeStyle: inks.background, lineWidth: 3, lineJoin: "round" });
  context.strokeText(text, x, y);
  context.fillText(text, x, y);
  context.restore();
}

type Labelling = (text: string, at: Point) => void;

/** Leaves out a text that would touch an earlier one. */
function labelling(context: Context, inks: Inks): Labelling {
  const written: { at: Point; width: number }[] = [];
  return (text, at) => {
    const width = context.measureText(text).width + 6;
    const touches = (other: (typeof written)[number]) =>
      Math.abs(at[0] - other.at[0]) < (width + other.width) / 2 &&
      Math.abs(at[1] - other.at[1]) < LINE;
    if (written.some(touches)) return;
    written.push({ at, width });
    write(context, text, at, inks);
  };
}

/** An edge of the body's box, from its low end to its high, with numbers on the outer side. */
function paintAxis(
  context: Context,
  sight: Sight,
  axis: number,
  ends: Vector3[],
  label: Labelling,
) {
  const { box, unit, heightUnit } = sight.frame.body;
  const [from, to] = ends.map((end) => sight.pixelOf(end));
  const centre = sight.pixelOf(ends[0].clone().set(0, 0, ends[0].z));
  if (!from || !to || !centre) return;
  const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
  if (length < MIN_LENGTH) return;
  let outward = [(to[1] - from[1]) / length, (from[0] - to[0]) / length];
  if (outward[0] * (from[0] - centre[0]) + outward[1] * (from[1] - centre[1]) < 0) {
    outward = outward.map((part) => -part);
  }
  const beside = ([x, y]: Point, by: number): Point => [x + by * outward[0], y + by * outward[1]];
  const line = (a: Point, b: Point) => context.stroke(new Path2D(`M${a} L${b}`));
  /** How far from its middle a text reaches towards the axis. */
  const halfOf = (text: string) =>
    (Math.abs(outward[0]) * context.measureText(text).width + Math.abs(outward[1]) * LINE) / 2;

  line(from, to);
  const room = Math.max(200, (axis === 2 ? 3 : 1.4) * length);
  let reach = 0;
  for (const { label: text, offset } of ticksOf(box.min[axis], box.max[axis], room)) {
    const at = sight.pixelOf(ends[0].clone().lerp(ends[1], offset / room))!;
    line(at, beside(at, 4));
    label(text, beside(at, 7 + halfOf(text)));
    reach = Math.max(reach, 2 * halfOf(text));
  }
  const own = axis === 2 ? heightUnit : unit;
  const title = withUnit("xyz"[axis], own === "map units" ? "" : own);
  const middle: Point = [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2];
  const place: Point =
    axis === 2 ? [to[0] - 10, to[1] - 14] : beside(middle, 10 + reach + halfOf(title));
  label(title, place);
}

/** The two nearest edges at the foot and the leftmost upright, which the body cannot hide. */
function paintAxes(context: Context, sight: Sight, inks: Inks): void {
  const { corners } = sight.frame;
  const { x, y } = sight.camera.position;
  const near = Number(x > 1e-3 * Math.abs(y)) + 2 * Number(y > 0);
  const across = (corner: number) => sight.pixelOf(corners[corner])?.[0] ?? Infinity;
  const left = [0, 1, 2, 3].reduce((best, each) => (across(each) < across(best) ? each : best));
  const label = labelling(context, inks);
  for (const axis of Math.abs(sight.pose.elevation) > 75 ? [0, 1] : [2, 0, 1]) {
    const start = [near & 2, near & 1, left][axis];
    paintAxis(context, sight, axis, [corners[start], corners[start + (1 << axis)]], label);
  }
}

/** To the top of the map, in the lower left corner. */
function paintNorth(context: Context, { pose, size }: Sight, inks: Inks): void {
  const turn = (-pose.azimuth * Math.PI) / 180;
  context.save();
  context.translate(28, size[1] - 28);
  write(context, "N", [19 * Math.sin(turn), -19 * Math.cos(turn)], inks);
  context.rotate(turn);
  const needle = new Path2D("M0 -11 L-6 10 L0 6 L6 10 Z");
  Object.assign(context, { strokeStyle: inks.background, lineWidth: 2 });
  context.stroke(needle);
  context.fill(needle);
  context.restore();
}

export function paintFurniture(
  context: Context,
  sight: Sight,
  drawings: Drawing[],
  inks: Inks,
  marker?: Vector3,
): void {
  const { options, ground } = useScene();
  context.save();
  Object.assign(context, { font: `11px ${FONT}`, textAlign: "center", textBaseline: "middle" });
  context.fillStyle = context.strokeStyle = inks.text;
  // From close by, the box's edges would run across what is looked at.
  if (options.axes && !sight.isClose) paintAxes(context, sight, inks);
  if (ground?.info?.crs) paintNorth(context, sight, inks);
  Object.assign(context, { textAlign: "left", lineJoin: "round" });
  const labeller = new Labeller(context, [0, 0, ...sight.size]);
  for (const drawing of drawings) drawing.label?.(sight, labeller);
  const at = marker && sight.pixelOf(marker);
  for (const [strokeStyle, lineWidth] of at
    ? [
        ["#1f272c", 4.5],
        ["#ffe14d", 2],
      ]
    : []) {
    Object.assign(context, { strokeStyle, lineWidth });
    context.beginPath();
    context.arc(...at!, 7, 0, 2 * Math.PI);
    context.stroke();
  }
  context.restore();
}
