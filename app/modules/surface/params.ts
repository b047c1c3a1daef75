// Parameters that several tools of this module take, and how they are read.
import { dirname } from "node:path";
import { baseName } from "../../common/paths.ts";
import { Refusal } from "../../common/errors.ts";
import { surfaceInput, type SurfaceInput } from "../../sdk/inputs/surface.ts";
import { p } from "../../sdk/params.ts";
import type { Surface } from "../../io/surface/index.ts";
import { MAX_DEGREE } from "./methods/polynomial-fit.ts";

const SURFACE = {
  label: "Surface",
  help: "A surface layer, a DEM, or a file straight from the instrument.",
};

/** For a tool that takes no length or slope from x and y. */
export const surfaceParam = surfaceInput({ ...SURFACE, needs: { map: "placed", heights: "own" } });

export const measuredSurfaceParam = surfaceInput({
  ...SURFACE,
  needs: { map: "projected", heights: "own" },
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

export const compareWithParam = (map: "placed" | "projected") =>
  p.list(surfaceInput({ label: "Surface", needs: { map, heights: "own" } }), {
    label: "Also draw",
    help: "Other surfaces to show in the same chart, converted to this one's units.",
    optional: true,
    advanced: true,
  });

/** Results are all called surface.tif, so those that share a name are told apart by their folders. */
export function withDistinctNames(surfaces: SurfaceInput[]): Surface[] {
  return surfaces.map((surface) => {
    const { name, path } = surface;
    const isUnique = surfaces.filter((other) => other.name === name).length === 1;
    return isUnique ? surface : { ...surface, name: `${baseName(dirname(path))}/${name}` };
  });
}

export const numberItem = p.number({ label: "Number" });
export const limitItem = p.number({ label: "Limit", nullable: true });
export const pitchItem = p.number({ label: "Pitch", unit: "map units", above: 0 });

/** A parameter that is optional, but needed for what was chosen. */
export function needed<T>(value: T | undefined, label: string, parameter: string): T {
  if (value !== undefined) return value;
  throw new Refusal(`This choice needs a value for ${label} ("${parameter}").`, parameter);
}

export function requireRising(
  [low, high]: (number | null)[],
  label: string,
  parameter: string,
): void {
  if ((low ?? -Infinity) <= (high ?? Infinity)) return;
  throw new Refusal(
    `In ${label} ("${parameter}"), ${low} is above ${high}. Give the lower first.`,
    parameter,
  );
}

export function requireNoZero(factors: number[], parameter: string): number[] {
  if (!factors.includes(0)) return factors;
  throw new Refusal("A scale factor cannot be zero. Use 1 to leave an axis as it is.", parameter);
}
