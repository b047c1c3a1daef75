// What the tools that compare two clouds share: their inputs, their units and the sizes that suit them.
import { asMoved, editBlocks, storedPoints, unitsOf, type Cloud } from "../../io/cloud/index.ts";
import { cellSizeFor, firstFile, roughDensity } from "../../sdk/clouds/index.ts";
import { refuseOtherMap } from "../../sdk/inputs/map.ts";

/** Distances in space need one unit on all three axes. */
export const IN_SPACE = { map: "projected", heights: "map" } as const;

/** A change of CRS can be a metre out, which would be measured as change, so none is made unasked. */
export function requireOneCrs(first: Cloud, second: Cloud, parameter: string): void {
  const [wanted, stated] = [first, second].map(({ name, files }) => ({ name, crs: files[0].crs }));
  refuseOtherMap(stated, wanted, { cure: "Convert", parameter });
}

/** Undoes the conversion of an input's heights to the unit of the map, for writing. */
export function inOwnHeights(cloud: Cloud): Cloud {
  const stored = { crs: cloud.crs, vertical: cloud.files[0].vertical };
  const factor = unitsOf(cloud).verticalMetres / unitsOf(stored).verticalMetres;
  if (factor === 1) return cloud;
  const restored = editBlocks(cloud, ["z"], (batch) =>
    batch.with({ z: batch.column("z").map((z) => z * factor) }),
  );
  return asMoved(restored, stored);
}

/** For a dialog, the first file of each cloud that is quick to open. */
export async function quickClouds(paths: (string[] | undefined)[], crs?: string): Promise<Cloud[]> {
  const clouds = await Promise.all(paths.map((cloud) => firstFile({ cloud, crs })));
  return clouds.filter((cloud): cloud is Cloud => cloud !== undefined && storedPoints(cloud) > 0);
}

/** A round radius that holds ten points or more of the sparsest cloud. Undefined if none tells. */
export function radiusFor(clouds: Cloud[]): number | undefined {
  const density = Math.min(...clouds.map(roughDensity));
  return density > 0 && density < Infinity ? cellSizeFor(density) : undefined;
}

/** Sizes for measuring change. */
export function proposeCylinders(clouds: Cloud[]) {
  const radius = radiusFor(clouds);
  if (radius === undefined) return undefined;
  const times = (factor: number) => Number((factor * radius).toPrecision(3));
  const twoMetres = Number((2 / unitsOf(clouds[0]).horizontalMetres).toPrecision(2));
  return {
    radius,
    normalRadii: [times(2), times(4)],
    maxDistance: Math.max(times(5), twoMetres || 0),
  };
}
