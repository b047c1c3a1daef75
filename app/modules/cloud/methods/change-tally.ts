// Sums up the changes at the core points, and says where they cannot be trusted.
import type { CylinderSettings } from "../../../../native/cloud-distances.ts";
import type { Feedback } from "../../../common/feedback.ts";
import { counted, formatNumber } from "../../../common/numbers.ts";
import { requireMemory } from "../../../io/system/memory.ts";
import type { Changes, Detection } from "./m3c2.ts";

/** A normal within 5° of square to the outward direction may be turned either way by noise. */
const LEAST_FACING = Math.sin((5 * Math.PI) / 180);
/** Fewer doubtful cores than this share are usual at edges and in bushes. */
const NOTABLE_SHARE = 0.05;

export class ChangeTally {
  cores = 0;
  measured = 0;
  significant = 0;
  private withoutNormal = 0;
  private sparse = 0;
  private sideways = 0;
  private cutShort = 0;
  private readonly kept: Record<"distance" | "lod" | "significant", Float32Array | Float64Array>;

  constructor(
    count: number,
    private readonly settings: CylinderSettings & Detection,
  ) {
    requireMemory(
      32 * count,
      `Summing up ${counted(count, "core point")}`,
      "Thin a copy of the earlier cloud, and give it as “Core points”.",
    );
    const [distance, lod] = [new Float64Array(count), new Float64Array(count)];
    this.kept = { distance, lod, significant: new Float32Array(count) };
  }

  add(changes: Changes): void {
    const { distance, lod, significant, nx, ny, nz, n_before, n_after, mean_after, sd_after } =
      changes;
    const { orientation, minPoints, maxDistance } = this.settings;
    this.cores += distance.length;
    for (let i = 0; i < distance.length; i++) {
      if (Number.isNaN(nx[i])) this.withoutNormal++;
      if (Number.isNaN(distance[i])) continue;
      this.kept.distance[this.measured] = distance[i];
      this.kept.lod[this.measured] = lod[i];
      this.kept.significant[this.measured++] = significant[i];
      this.significant += significant[i];
      const facing = nx[i] * orientation[0] + ny[i] * orientation[1] + nz[i] * orientation[2];
      if (facing < LEAST_FACING) this.sideways++;
      if (Math.min(n_before[i], n_after[i]) < minPoints) this.sparse++;
      if (Math.abs(mean_after[i]) + 2 * sd_after[i] > maxDistance) this.cutShort++;
    }
  }

  /** Of the cores that were measured. */
  column(name: "distance" | "lod" | "significant") {
    return this.kept[name].subarray(0, this.measured);
  }

  warn(feedback: Feedback): void {
    const { cores, measured, withoutNormal, sparse, sideways, cutShort } = this;
    const share = (count: number, of: number) => `${formatNumber((100 * count) / of, 0)} %`;
    if (sparse > measured / 2) {
      feedback.warn(
        `At ${share(sparse, measured)} of the measured cores, a cylinder holds fewer than ${this.settings.minPoints} points, so no change there counts as significant. Raise “Cylinder radius”.`,
      );
    }
    if (withoutNormal > NOTABLE_SHARE * cores) {
      feedback.warn(
        `${share(withoutNormal, cores)} of the cores have too few points of the earlier cloud around them to give a normal, and were not measured. Add a larger one to “Radii for the normal”.`,
      );
    }
    const empty = cores - measured - withoutNormal;
    if (empty > NOTABLE_SHARE * cores) {
      feedback.warn(
        `${share(empty, cores)} of the cores were not measured, since one cloud has no point in their cylinder. If both surveys cover them, the largest changes may be missing from the figures: raise “Greatest distance”, or else “Cylinder radius”.`,
      );
    }
    if (cutShort > NOTABLE_SHARE * measured) {
      feedback.warn(
        `At ${share(cutShort, measured)} of the measured cores, the later cloud reaches the end of the cylinder, so the change there may be too small. Raise “Greatest distance”.`,
      );
    }
    if (sideways > NOTABLE_SHARE * measured) {
      feedback.warn(
        `At ${share(sideways, measured)} of the measured cores, the surface runs along “Outward direction”, as a cliff does when that is upwards. Loss and gain may be swapped there. Give a direction that points away from the face.`,
      );
    }
  }
}
