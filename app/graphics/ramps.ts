// The colours of every map, legend and chart. A colour is `#rrggbb`, or `#rrggbbaa` with opacity.
import {
  interpolateBlues,
  interpolateBrBG,
  interpolateCividis,
  interpolateGreens,
  interpolateInferno,
  interpolateMagma,
  interpolateRdBu,
  interpolateViridis,
  interpolateYlOrBr,
} from "d3-scale-chromatic";
import type { RampName } from "../contract/style.ts";

export type Rgba = [red: number, green: number, blue: number, alpha: number];

/** Each channel from 0 to 255. Also reads the `rgb(…)` form that d3 gives. */
export function toRgba(colour: string): Rgba {
  const [red, green, blue, alpha = 255] = colour.startsWith("#")
    ? (colour.match(/\w\w/g) ?? []).map((pair) => parseInt(pair, 16))
    : (colour.match(/\d+/g) ?? []).map(Number);
  return [red, green, blue, alpha];
}

function toHex(channels: number[]): string {
  const pairs = channels.slice(0, 3).map((each) => Math.round(each).toString(16).padStart(2, "0"));
  return `#${pairs.join("")}`;
}

/** A ramp through evenly spaced colours. */
export function through(...colours: string[]): (position: number) => string {
  const stops = colours.map(toRgba);
  return (position) => {
    const place = position * (stops.length - 1);
    const below = Math.min(Math.floor(place), stops.length - 2);
    const [from, to] = [stops[below], stops[below + 1]];
    return toHex(from.map((channel, i) => channel + (place - below) * (to[i] - channel)));
  };
}

/** Leaves out the palest end, which could not be told from an empty map. */
const fromTint = (ramp: (position: number) => string) => (position: number) =>
  ramp(0.1 + 0.9 * position);

const RAMPS: Record<RampName, (position: number) => string> = {
  viridis: interpolateViridis,
  inferno: interpolateInferno,
  magma: interpolateMagma,
  cividis: interpolateCividis,
  greys: through("#000000", "#ffffff"),
  blues: fromTint(interpolateBlues),
  greens: fromTint(interpolateGreens),
  browns: fromTint(interpolateYlOrBr),
  // Its lightness rises all the way, so that it reads the same without its hues.
  terrain: through("#2c6048", "#5b8549", "#979d58", "#c6ad72", "#e2cba8", "#f8f3ec"),
  "red-blue": interpolateRdBu,
  "brown-teal": interpolateBrBG,
  cyclic: through(
    ...["#e0dbe0", "#93b3ca", "#5f77ba", "#583a94", "#35183d"],
    ...["#7c2a52", "#b55c50", "#cfa38a", "#e0dbe0"],
  ),
};

/** The colour at a position from 0 (low values) to 1. `greys` runs from black to white. */
export function rampColour(ramp: RampName, position: number, reverse = false): string {
  const inside = Math.min(1, Math.max(0, position));
  return toHex(toRgba(RAMPS[ramp](reverse ? 1 - inside : inside)));
}

/** So many evenly spaced colours, from one end to the other. */
export function rampColours(ramp: RampName, count: number, reverse = false): string[] {
  return Array.from({ length: count }, (_, i) =>
    rampColour(ramp, count === 1 ? 0.5 : i / (count - 1), reverse),
  );
}

/** For things that have no order: Okabe and Ito's colour-blind-safe set, then some of Tol's. */
export const CATEGORY_COLOURS = [
  ...["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#f0e442"],
  ...["#332288", "#999933", "#882255", "#44aa99", "#aa4499"],
];
