// Which neighbours of a cell count as joined to it.
import { Refusal } from "../../common/errors.ts";
import { p } from "../../sdk/params.ts";
import type { Connectivity } from "../../math/grid/polygonize.ts";

export const connectivityParam = (byDefault: Connectivity) =>
  p.integer({
    label: "Neighbours that join",
    help: "4 joins cells that share an edge, and 8 also those that share a corner.",
    min: 4,
    max: 8,
    default: byDefault,
    advanced: true,
  });

export function requireConnectivity(value: number): Connectivity {
  if (value === 4 || value === 8) return value;
  throw new Refusal(`The connectivity must be 4 or 8, not ${value}.`, "connectivity");
}
