// What stands round a map, outside its frame: coordinates, a scale bar and a north arrow.
import { roundBelow, withUnit } from "../../common/numbers.ts";
import type { Point } from "../../contract/data.ts";
import { ticksOf } from "../charts/axes.ts";
import type { MapFrame } from "./map-data.ts";
import { scaleBarOf } from "./scale-bar.ts";
import { element, INK, label, line, OUTLINE, rounded, widthOf } from "./svg.ts";

/** Of the lettering's size. */
const SMALL = 0.9;
const CENTRED = { "text-anchor": "middle" };

/** Degrees carry their own letters, and need none. */
export function axisTitles({ crs, ground: { unit, north } }: MapFrame): string[] {
  if (unit === "°") return [];
  const names = crs !== null && Math.abs(north) < 45 ? ["Easting", "Northing"] : ["x", "y"];
  return names.map((name) => withUnit(name, unit === "map units" ? "" : unit));
}

/** The closest round values whose labels stand clear of each other and of the corners. */
function ticksAlong(
  low: number,
  high: number,
  length: number,
  em: number,
  write: (value: number) => string,
) {
  let best: { offset: number; text: string }[] = [];
  for (let step = roundBelow(high - low); ; step = roundBelow(0.9 * step)) {
    const all = ticksOf({ label: "", min: low, max: high, step }).map((value) => ({
      offset: (length * (value - low)) / (high - low),
      text: write(value),
    }));
    const widest = Math.max(0, ...all.map(({ text }) => widthOf(text, SMALL * em)));
    const reach = widest / 2 - 0.4 * em;
    const ticks = all.filter(({ offset }) => offset >= reach && offset <= length - reach);
    const spacing = (length * step) / (high - low);
    if (spacing > Math.max(widest + 1.2 * em, 5 * em)) best = ticks;
    else if (best.length > 1 || !(spacing > em)) return best;
    else if (ticks.length > 1) {
      // One tick gives no scale, so a short side takes a finer step, or only its outer two ticks.
      if (spacing > widest + 0.5 * em) return ticks;
      const [first, last] = [ticks[0], ticks.at(-1)!];
      if (last.offset - first.offset > widest + 0.5 * em) return [first, last];
    }
    if (best.length === 0) best = ticks.slice(0, 1);
  }
}

/** Along the foot and the left side of a frame of this size. */
export function paintTicks(map: MapFrame, [width, height]: Point, em: number): string {
  const [west, south, east, north] = map.extent;
  const writer = (below: string, above: string) => (value: number) => {
    if (map.ground.unit !== "°") return `${value < 0 ? "−" : ""}${Math.abs(value)}`;
    return `${Math.abs(value)}°${value < 0 ? below : value > 0 ? above : ""}`;
  };
  const upright = (text: string, x: number, y: number) =>
    label(text, 0, 0, SMALL * em, {
      ...CENTRED,
      transform: `translate(${rounded(x)} ${rounded(y)}) rotate(-90)`,
    });
  const eastings = ticksAlong(west, east, width, em, writer("W", "E")).map(
    ({ offset: x, text }) =>
      line([x, height, x, height + 0.35 * em]) +
      label(text, x, height + 1.25 * em, SMALL * em, CENTRED),
  );
  const northings = ticksAlong(south, north, height, em, writer("S", "N")).map(
    ({ offset, text }) =>
      line([0, height - offset, -0.35 * em, height - offset]) +
      upright(text, -0.6 * em, height - offset),
  );
  const [across, up] = axisTitles(map);
  const titles = across
    ? label(across, width / 2, height + 2.35 * em, SMALL * em, CENTRED) +
      upright(up, -1.75 * em, height / 2)
    : "";
  return [...eastings, ...northings, titles].join("");
}

/** Starts at the left of a frame of this width, with `y` at its middle. */
export function paintScaleBar(
  { extent, ground }: MapFrame,
  frameWidth: number,
  y: number,
  em: number,
): string {
  const resolution = (extent[2] - extent[0]) / frameWidth;
  const { pixels: width, label: text } = scaleBarOf(
    ground,
    resolution,
    Math.min(14 * em, 0.4 * frameWidth),
  );
  const bar = { y: y - 0.18 * em, height: 0.36 * em };
  return (
    element("rect", { ...bar, width: width / 2, fill: INK }) +
    element("rect", { ...bar, width, ...OUTLINE }) +
    label(text, width + 0.45 * em, y + 0.32 * em, SMALL * em)
  );
}

/** Ends at the right of a frame of this width, and points to true north. */
export function paintNorthArrow(
  { ground }: MapFrame,
  frameWidth: number,
  y: number,
  em: number,
): string {
  const x = frameWidth - 0.7 * em;
  const half = (side: number) =>
    [0, -0.75, side * 0.38, 0.7, 0, 0.35, 0, -0.75].map((at) => at * em);
  const transform = `translate(${rounded(x)} ${rounded(y)}) rotate(${rounded(ground.north)})`;
  const arrow = line(half(-1), { fill: INK }) + line(half(1));
  return (
    label("N", x - 0.8 * em, y + 0.32 * em, SMALL * em, { "text-anchor": "end" }) +
    element("g", { transform, "stroke-linejoin": "round" }, arrow)
  );
}
