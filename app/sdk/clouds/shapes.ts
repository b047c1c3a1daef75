// The polygons and circles by which a cloud is cut, or its plots are measured.
import type { Crs, Extent } from "../../contract/data.ts";
import { Refusal } from "../../common/errors.ts";
import type { Attributes, Geometry } from "../../contract/geometry.ts";
import { p } from "../params.ts";
import { flatExtent, surveyCloud, unfilledRows, type Cloud } from "../../io/cloud/index.ts";
import { crsLabel, epsilonOf } from "../../io/crs/crs.ts";
import type { VectorLayer } from "../../io/vector/index.ts";
import { emptyExtent, extendExtent, linesOf, pointsOf } from "../../math/geometry/geometry.ts";
import { polygonsOf, rectangleOf, signedArea } from "../../math/geometry/geometry.ts";
import { AreaIndex, type Area } from "../../math/geometry/point-in-shapes.ts";
import { noPointsLeft } from "./extent.ts";
import { widened } from "../tiling/plan.ts";

export const shapeParams = (of: string) => ({
  radius: p.number({
    label: "Radius",
    help: "Makes a circle of each point in the layer.",
    unit: "map units",
    above: 0,
    optional: true,
  }),
  idField: p.field({
    label: "Name field",
    help: "A field that differs for every feature. By default they are numbered from 1.",
    of,
    optional: true,
  }),
});

export const shapesCrsParam = p.crs({
  label: "Coordinate system of the layer",
  help: "Replaces a wrong or missing one.",
  optional: true,
  advanced: true,
});

export const shapesLayerParam = p.text({
  label: "Layer in the file",
  help: "For a file with several layers. By default the first.",
  optional: true,
  advanced: true,
});

export interface Shape {
  id: string | number;
  /** In the cloud's CRS. */
  geometry: Geometry | null;
  areas: Area[];
  bounds: Extent;
  /** In square horizontal units. */
  size: number;
  /** Those of its feature. */
  attributes?: Attributes;
}

export class Shapes {
  private readonly index: AreaIndex;
  /** The shape of each area: a feature of several points has several circles. */
  private readonly owners: number[];

  /** @param place where they lie, for messages */
  constructor(
    readonly list: Shape[],
    private readonly cloud: Cloud,
    private readonly place: { name: string; extent: Extent | null; crs: Crs | null },
  ) {
    this.index = new AreaIndex(
      list.flatMap((shape) => shape.areas),
      epsilonOf(cloud.crs),
    );
    this.owners = list.flatMap((shape, place) => shape.areas.map(() => place));
  }

  /**
   * The places of the points that each shape holds, by the shape's place. Empty ones are absent.
   * With `chosen`, only the points that it marks count.
   */
  sort(x: Float64Array, y: Float64Array, chosen?: Uint8Array): Map<number, number[]> {
    const held = new Map<number, number[]>();
    const [west, south, east, north] = this.index.bounds;
    let point = 0;
    const note = (area: number) => {
      const rows = held.get(this.owners[area]);
      if (!rows) held.set(this.owners[area], [point]);
      else if (rows[rows.length - 1] !== point) rows.push(point);
    };
    for (; point < x.length; point++) {
      if (chosen?.[point] === 0) continue;
      if (x[point] < west || x[point] > east || y[point] < south || y[point] > north) continue;
      this.index.forEachHolding(x[point], y[point], note);
    }
    return held;
  }

  /** The places of the points that lie in any shape, or else in none. It adds to each shape's count. */
  select(x: Float64Array, y: Float64Array, counts: number[], invert: boolean): Uint32Array {
    const rows = unfilledRows(x.length);
    const [west, south, east, north] = this.index.bounds;
    let kept = 0;
    let last = -1;
    const note = (area: number) => {
      if (this.owners[area] !== last) counts[(last = this.owners[area])]++;
    };
    for (let i = 0; i < x.length; i++) {
      last = -1;
      if (x[i] >= west && x[i] <= east && y[i] >= south && y[i] <= north) {
        this.index.forEachHolding(x[i], y[i], note);
      }
      if (last < 0 === invert) rows[kept++] = i;
    }
    return rows.subarray(0, kept);
  }

  /** For when no shape holds a point. */
  noOverlap(): Refusal {
    const { cloud, place } = this;
    const { bounds, points } = surveyCloud(cloud);
    if (points === 0) return noPointsLeft(cloud);
    const where = (extent: Extent | null, crs: Crs | null) =>
      `${extent?.map((side) => Number(side.toPrecision(9))).join(", ") ?? "nothing"} (${crsLabel(crs)})`;
    return new Refusal(
      `The shapes do not overlap the cloud, so no points are left: ${place.name} covers ${where(place.extent, place.crs)}, ` +
        `and ${cloud.name} covers ${where(flatExtent(bounds), cloud.crs)}. Check the CRS of both, and declare it where it is wrong.`,
    );
  }
}

export function shapesOfExtent(extent: Extent, cloud: Cloud): Shapes {
  const size = (extent[2] - extent[0]) * (extent[3] - extent[1]);
  const shape = { id: 1, geometry: rectangleOf(extent), areas: [{ extent }], bounds: extent, size };
  return new Shapes([shape], cloud, { name: "the extent", extent, crs: cloud.crs });
}

function shapeOf(
  id: Shape["id"],
  geometry: Geometry | null,
  layer: VectorLayer,
  radius?: number,
): Shape {
  const [polygons, centres] = [polygonsOf(geometry), pointsOf(geometry)];
  if (linesOf(geometry).length > 0) {
    throw new Refusal(
      `${layer.name} holds lines, which enclose no points. Choose a layer of polygons or points.`,
    );
  }
  if (centres.length > 0 && radius === undefined) {
    throw new Refusal(
      `${layer.name} holds points. Give a radius, which makes a circle of each.`,
      "radius",
    );
  }
  const rings = polygons.flatMap((polygon) =>
    polygon.map((ring, i) => (i ? -1 : 1) * Math.abs(signedArea(ring))),
  );
  const reach = centres.length > 0 ? radius! : 0;
  return {
    id,
    geometry,
    areas: [{ polygons }, ...centres.map(([x, y]): Area => ({ centre: [x, y], radius: reach }))],
    bounds: widened(extendExtent(emptyExtent(), geometry), reach + epsilonOf(layer.crs)),
    size: rings.reduce((sum, area) => sum + area, centres.length * Math.PI * reach ** 2),
  };
}

/** Declare the layer with `needs: { with: "cloud" }`. */
export function readShapes(
  layer: VectorLayer,
  { radius, idField }: { radius?: number; idField?: string },
  cloud: Cloud,
): Shapes {
  const field =
    idField === undefined ? undefined : layer.field(idField, { parameter: "idField" }).name;
  const seen = new Set<Shape["id"]>();
  const list = Array.from(layer.features(), ({ index, geometry, attributes }) => {
    const id = field === undefined ? index + 1 : (attributes[field] ?? "");
    if (id === "" || seen.has(id)) {
      throw new Refusal(
        `The field "${field}" of ${layer.name} must be unique, but in feature ${index + 1} it ` +
          `${id === "" ? "is empty" : `repeats "${id}"`}. Choose another field, or none.`,
        "idField",
      );
    }
    seen.add(id);
    return { ...shapeOf(id, geometry, layer, radius), attributes };
  });
  return new Shapes(list, cloud, layer);
}
