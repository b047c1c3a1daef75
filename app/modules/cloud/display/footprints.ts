// The rectangles that files and tiles cover.
import type { Extent } from "../../../contract/data.ts";
import type { Attributes, Field } from "../../../contract/geometry.ts";
import { unitsOf, type CloudDescription } from "../../../io/cloud/index.ts";
import { writeVector } from "../../../io/vector/index.ts";
import { rectangleOf } from "../../../math/geometry/geometry.ts";

/** Points per square metre. It is not finite in degrees, or where the extent has no area. */
export function densityIn(
  cloud: CloudDescription,
  [west, south, east, north]: Extent,
  points: number,
) {
  return points / ((east - west) * (north - south) * unitsOf(cloud).horizontalMetres ** 2);
}

export interface Footprint {
  extent: Extent;
  attributes: Attributes & { points: number };
}

/** Each also gets its `density`. */
export function writeFootprints(
  path: string,
  cloud: CloudDescription,
  fields: Field[],
  footprints: Footprint[],
): string {
  const features = footprints.map(({ extent, attributes }) => ({
    geometry: rectangleOf(extent),
    attributes: { ...attributes, density: densityIn(cloud, extent, attributes.points) },
  }));
  const all: Field[] = [...fields, { name: "density", type: "real" }];
  return writeVector(path, { crs: cloud.crs, fields: all, type: "Polygon" }, features);
}
