// What the dialogs propose, from a sample of the chosen cloud.
import type { ParamSet } from "../../sdk/params.ts";
import { unitsOf, type Cloud } from "../../io/cloud/index.ts";
import { percentile, sortedValid } from "../../math/statistics/statistics.ts";
import { defaultLengths, firstFile, suggestLengths, toProposals } from "../../sdk/clouds/index.ts";
import type { HeightsInput } from "../../sdk/inputs/raster.ts";
import { canopyUnits } from "./canopy-file.ts";

/** The ground of a normalised cloud lies this close to 0. */
const LEVEL_METRES = 0.5;

function likelyGround(cloud: Cloud, mayBeHeights: boolean): string | undefined {
  if (cloud.blocks.length === 0) return undefined;
  const blocks = [cloud.blocks.length >> 1];
  const [batch] = cloud.batches({ blocks, attributes: ["z", "classification"] });
  const classes = batch.column("classification");
  const ground = batch.where((i) => classes[i] === 2);
  const low = percentile(sortedValid((ground.count > 0 ? ground : batch).column("z")), 2);
  if (mayBeHeights && Math.abs(low) * unitsOf(cloud).verticalMetres <= LEVEL_METRES) return "none";
  return ground.count > 0 ? "classes" : "smrf";
}

/** A tool's lengths in the units of its canopy model. */
export function suggestForCanopy(specs: ParamSet, canopy: HeightsInput | undefined): object {
  return canopy ? toProposals(defaultLengths(specs, canopyUnits(canopy))) : {};
}

/** A tool's `suggest`: its lengths in the cloud's units, and where the ground should come from. */
export function suggestForStand(specs: ParamSet, options?: { fitsCells: boolean }) {
  const mayBeHeights = specs.ground.default === "none";
  return async (chosen: {
    cloud?: string[];
    crs?: string;
    terrain?: string | string[];
  }): Promise<object> => {
    const cloud = await firstFile(chosen);
    // A ready bare-earth model takes the place of a filter.
    const ground = cloud && !chosen.terrain && likelyGround(cloud, mayBeHeights);
    return { ...(await suggestLengths(specs, options)(chosen)), ...(ground && { ground }) };
  };
}
