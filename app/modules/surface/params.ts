// Parameters that several tools of this module take, and how they are read.
import fs from "node:fs";
import { dirname } from "node:path";
import { LRUCache } from "lru-cache";
import { baseName } from "../../common/paths.ts";
import { Refusal } from "../../common/errors.ts";
import type { Feedback } from "../../common/feedback.ts";
import { p } from "../../sdk/params.ts";
import { readSurface, type Surface } from "../../io/surface/index.ts";
import { MAX_DEGREE } from "./methods/polynomial-fit.ts";

export const surfaceParam = p.surface({
  label: "Surface",
  help: "A surface layer, or a file straight from the instrument.",
});

export const alongParam = p.choice({
  label: "Direction of the lines",
  help: "Usually the direction in which the instrument scanned.",
  options: { y: "Along y: each column is a line", x: "Along x: each row is a line" },
  default: "y",
});

export const degreeParam = (label: string, usual: number, advanced = false) =>
  p.integer({
    label,
    help: "The degree of the polynomial: 0 is the mean, 1 a tilt, and 2 adds curvature.",
    min: 0,
    max: MAX_DEGREE,
    default: usual,
    advanced,
  });

export const trimParam = p.choice({
  label: "Trim",
  help: "Cuts away the no-data around the measurement. Holes inside it may stay.",
  options: {
    none: "Nothing",
    frame: "Empty outer rows and columns",
    inner: "Down to the largest rectangle inside the aperture",
  },
  default: "none",
});

export const compareWithParam = p.list(p.surface({ label: "Surface" }), {
  label: "Also draw",
  help: "Other surfaces to show in the same chart, converted to this one's units.",
  optional: true,
  advanced: true,
});

/** Results are all called surface.tif, so those that share a name are told apart by their folders. */
export function readCompared(paths: string[], feedback: Feedback): Surface[] {
  return paths.map((path) => {
    const surface = readSurface(path, feedback);
    const isUnique = paths.filter((other) => baseName(other) === surface.name).length === 1;
    return isUnique ? surface : { ...surface, name: `${baseName(dirname(path))}/${surface.name}` };
  });
}

export const numberItem = p.number({ label: "Number" });
export const limitItem = p.number({ label: "Limit", nullable: true });
export const pitchItem = p.number({ label: "Pitch", unit: "map units", above: 0 });

/** A parameter that is optional, but needed for what was chosen. */
export function needed<T>(value: T | undefined, parameter: string, purpose: string): T {
  if (value !== undefined) return value;
  throw new Refusal(`"${parameter}" is needed ${purpose}.`, parameter);
}

export function requireRising([low, high]: (number | null)[], parameter: string): void {
  if ((low ?? -Infinity) <= (high ?? Infinity)) return;
  throw new Refusal(`In "${parameter}", ${low} is above ${high}. Give the lower first.`, parameter);
}

export function requireNoZero(factors: number[], parameter: string): number[] {
  if (!factors.includes(0)) return factors;
  throw new Refusal("A scale factor cannot be zero. Use 1 to leave an axis as it is.", parameter);
}

const recent = new LRUCache<string, Surface>({ max: 2 });

/** For previews, which ask again at every move of the pointer. Do not change what it gives. */
export function recentSurface(path: string): Surface {
  const stats = fs.statSync(path, { throwIfNoEntry: false });
  const key = [path, stats?.size, stats?.mtimeMs].join();
  const surface = recent.get(key) ?? readSurface(path);
  recent.set(key, surface);
  return surface;
}
