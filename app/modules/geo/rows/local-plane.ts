// Distances around a layer in degrees are taken in metres, on a map centred on that layer.
import { Refusal } from "../../../common/errors.ts";
import type { Geometry } from "../../../contract/geometry.ts";
import { ellipsoidOf, isGeographic } from "../../../io/crs/crs.ts";
import { Transformer } from "../../../io/crs/transform.ts";
import { middleOf, positionsOf, surveyOf } from "../../../math/geometry/geometry.ts";
import type { Geometries, RowsInput } from "../../../sdk/inputs/rows.ts";

/** So far from its centre, an azimuthal equidistant projection is still true to 0.1 %. */
const MOST_METRES = 500_000;

export interface Plane {
  /** Those of the input. */
  geometries: Geometries;
  /** For other geometries that are in the input's CRS. */
  onto(geometries: Geometries): Geometries;
  back(geometry: Geometry | null): Geometry | null;
  /** Refuses a distance from the centre at which the plane is no longer true. */
  requireWithin(metres: number): void;
}

/** The input's own map, unless that is in degrees and something `isMeasured` on it. */
export function planeOf(input: RowsInput, isMeasured: boolean): Plane {
  const { crs, name } = input;
  const own = input.geometries();
  const extent =
    isMeasured && isGeographic(crs) && surveyOf(own.map((geometry) => ({ geometry }))).extent;
  if (!crs || !extent)
    return { geometries: own, onto: (all) => all, back: (one) => one, requireWithin() {} };

  const [longitude, latitude] = middleOf(extent);
  if (Math.abs(latitude) > 90) new Transformer(crs, crs, name).point(longitude, latitude);
  const { semiMajorMetres, flattening } = ellipsoidOf(crs);
  const ellipsoid = `+a=${semiMajorMetres} +f=${flattening}`;
  const degrees = `+proj=longlat ${ellipsoid}`;
  const local = `+proj=aeqd +lon_0=${longitude} +lat_0=${latitude} ${ellipsoid} +units=m`;
  const [forth, home] = [
    new Transformer(degrees, local, name),
    new Transformer(local, degrees, name),
  ];
  const onto = (all: Geometries) => all.map((geometry) => geometry && forth.geometry(geometry));

  function requireWithin(metres: number): void {
    if (metres <= MOST_METRES) return;
    throw new Refusal(
      `${name} is in degrees, and the distances reach more than 500 km from its centre. Reproject it to a projected CRS, or work on a part of it.`,
      "input",
    );
  }
  const geometries = onto(own);
  for (const geometry of geometries) {
    for (const [x, y] of positionsOf(geometry)) requireWithin(Math.hypot(x, y));
  }
  return {
    geometries,
    onto,
    back: (geometry) => geometry && home.geometry(geometry),
    requireWithin,
  };
}
