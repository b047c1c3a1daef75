// The registered transformations between datums around a place, and what each does to a position.
import type { Point } from "../../contract/data.ts";
import { gdal } from "../gdal.ts";
import { queryProj } from "./proj-data.ts";

/** One registered transformation, in one of its two directions. */
export interface DatumStep {
  /** A change of prime meridian has none, since it moves nothing. */
  name?: string;
  /** The datums, as `EPSG:6314`. */
  from: string;
  to: string;
  /** Infinite where none is stated. */
  accuracyMetres: number;
  /** Whether the place is inside its area of use, and not just near it. */
  covers: boolean;
  /** The NTv2 file that it needs. */
  grid?: string;
  /** In degrees from Greenwich. It gives nothing if its grid is missing or does not reach here. */
  apply(position: Point): Point | undefined;
}

type Vector = [number, number, number];
/** GDAL gives a column as text if its first row is empty. */
type Terms = Record<`${"t" | "r" | "p"}${"x" | "y" | "z"}` | "scale", number | string | null>;

interface Row extends Terms {
  code: number;
  name: string;
  method: string;
  accuracy: number | null;
  covers: number;
  source: string;
  target: string;
  sourceA: number;
  sourceF: number;
  targetA: number;
  targetF: number;
  grid: string | null;
  gridFile: string | null;
  gridIsInverse: number | null;
}

const RADIANS = Math.PI / 180;
/** PROJ compares projected bounding boxes, so it uses a transformation a little beyond its area. */
const MARGIN_DEGREES = 1;

const inArea = ([longitude, latitude]: Point, margin: number) => `(
  ${latitude} BETWEEN e.south_lat - ${margin} AND e.north_lat + ${margin} AND
  (${longitude} >= e.west_lon - ${margin}) + (${longitude} <= e.east_lon + ${margin})
    + (e.west_lon > e.east_lon) >= 2)`;

const factor = (column: string) =>
  `(SELECT conv_factor FROM unit_of_measure
    WHERE auth_name = ${column}_auth_name AND code = ${column}_code)`;

const terms = (letter: string, unit: string) =>
  ["x", "y", "z"].map((axis) => `h.${letter}${axis} * ${factor(unit)} AS ${letter}${axis}`).join();

const datumColumns = (end: string) => `
  ${end}d.auth_name || ':' || ${end}d.code AS ${end},
  ${end}e.semi_major_axis * ${factor(`${end}e.uom`)} AS ${end}A,
  COALESCE(1.0 / ${end}e.inv_flattening, 1.0 - ${end}e.semi_minor_axis / ${end}e.semi_major_axis, 0.0) AS ${end}F`;

const datumJoins = (end: string) => `
  CROSS JOIN geodetic_crs ${end}c
    ON ${end}c.auth_name = o.${end}_crs_auth_name AND ${end}c.code = o.${end}_crs_code
  CROSS JOIN geodetic_datum ${end}d
    ON ${end}d.auth_name = ${end}c.datum_auth_name AND ${end}d.code = ${end}c.datum_code
  CROSS JOIN ellipsoid ${end}e
    ON ${end}e.auth_name = ${end}d.ellipsoid_auth_name AND ${end}e.code = ${end}d.ellipsoid_code`;

const query = (table: string, place: Point, only = "1") => `
  SELECT o.name AS name, CAST(o.code AS INTEGER) AS code, o.accuracy AS accuracy, ${inArea(place, 0)} AS covers,
    COALESCE(m.name, '') AS method, ${datumColumns("source")}, ${datumColumns("target")},
    ${terms("t", "h.translation_uom")}, ${terms("r", "h.rotation_uom")}, ${terms("p", "h.pivot_uom")},
    h.scale_difference * ${factor("h.scale_difference_uom")} AS scale,
    COALESCE(a.proj_grid_name, g.grid_name) AS grid, a.inverse_direction AS gridIsInverse,
    COALESCE(a.old_proj_grid_name, g.grid_name) AS gridFile
  FROM ${table} o
  CROSS JOIN usage u ON u.object_table_name = '${table.replace(/_table$/, "")}'
    AND u.object_auth_name = o.auth_name AND u.object_code = o.code
  CROSS JOIN extent e ON e.auth_name = u.extent_auth_name AND e.code = u.extent_code
  ${datumJoins("source")} ${datumJoins("target")}
  LEFT JOIN helmert_transformation_table h ON h.auth_name = o.auth_name AND h.code = o.code
  LEFT JOIN coordinate_operation_method m ON m.auth_name = o.method_auth_name AND m.code = o.method_code
  LEFT JOIN grid_transformation g ON g.auth_name = o.auth_name AND g.code = o.code
  LEFT JOIN grid_alternatives a ON a.original_grid_name = g.grid_name
  WHERE o.deprecated = 0 AND o.auth_name IN ('EPSG', 'PROJ') AND ${only}
    AND ${inArea(place, MARGIN_DEGREES)}`;

function toGeocentric([longitude, latitude]: Point, a: number, f: number): Vector {
  const [lambda, phi, e2] = [longitude * RADIANS, latitude * RADIANS, f * (2 - f)];
  const normal = a / Math.sqrt(1 - e2 * Math.sin(phi) ** 2);
  const radius = normal * Math.cos(phi);
  return [radius * Math.cos(lambda), radius * Math.sin(lambda), normal * (1 - e2) * Math.sin(phi)];
}

/** Bowring's (1976) formula. */
function toGeographic([x, y, z]: Vector, a: number, f: number): Point {
  const [b, e2, radius] = [a * (1 - f), f * (2 - f), Math.hypot(x, y)];
  const theta = Math.atan2(z * a, radius * b);
  const phi = Math.atan2(
    z + (e2 / (1 - e2)) * b * Math.sin(theta) ** 3,
    radius - e2 * a * Math.cos(theta) ** 3,
  );
  return [Math.atan2(y, x) / RADIANS, phi / RADIANS];
}

/** After IOGP Guidance Note 7-2. */
function helmert(row: Row, position: Point, forward: boolean): Point {
  const sign = forward ? 1 : -1;
  const turn = /Coordinate Frame/i.test(row.method) ? -sign : sign;
  const [rx, ry, rz] = [row.rx, row.ry, row.rz].map((angle) => turn * Number(angle));
  const shift = [row.tx, row.ty, row.tz].map((metres) => sign * Number(metres));
  const pivot = [row.px, row.py, row.pz].map(Number);
  const ellipsoids: Point[] = [
    [row.sourceA, row.sourceF],
    [row.targetA, row.targetF],
  ];
  const [from, to] = forward ? ellipsoids : ellipsoids.reverse();
  const [before, after] = forward ? [[0, 0, 0], shift] : [shift, [0, 0, 0]];
  const [x, y, z] = toGeocentric(position, ...from).map((each, i) => each + before[i] - pivot[i]);
  const turned = [x - rz * y + ry * z, rz * x + y - rx * z, -ry * x + rx * y + z];
  const scale = (1 + Number(row.scale)) ** sign;
  return toGeographic(turned.map((each, i) => scale * each + pivot[i] + after[i]) as Vector, ...to);
}

/** PROJ applies the grid, if it finds it. */
function gridShift(grid: string, position: Point, forward: boolean): Point | undefined {
  const { CoordinateTransformation, SpatialReference } = gdal();
  try {
    const ends = [`+ellps=WGS84 +nadgrids=${grid}`, "+datum=WGS84"].map((datum) =>
      SpatialReference.fromProj4(`+proj=longlat ${datum}`),
    );
    const [from, to] = forward ? ends : ends.reverse();
    const { x, y } = new CoordinateTransformation(from, to).transformPoint(...position);
    const hasMoved = Math.hypot(x - position[0], y - position[1]) > 1e-12;
    return hasMoved && Number.isFinite(x + y) ? [x, y] : undefined;
  } catch {
    return undefined;
  }
}

const changesMeridian = (row: Row) => row.grid === null && row.tx === null;

function applyRow(row: Row, position: Point, forward: boolean): Point | undefined {
  if (row.grid) return gridShift(row.grid, position, forward !== (Number(row.gridIsInverse) === 1));
  return changesMeridian(row) ? position : helmert(row, position, forward);
}

/** The latest come first, as PROJ prefers them. */
export function datumStepsAt(place: Point): DatumStep[] {
  const rows = queryProj<Row>(
    [
      query("helmert_transformation_table", place),
      query("grid_transformation", place, "o.method_name IN ('NTv2', 'NTv1', 'NADCON')"),
      query("other_transformation", place, "o.method_name = 'Longitude rotation'"),
    ].join(" UNION ALL "),
  );
  rows.sort((a, b) => b.code - a.code);
  return rows.flatMap((row) =>
    [true, false].map((forward) => ({
      name: changesMeridian(row) ? undefined : row.name,
      from: forward ? row.source : row.target,
      to: forward ? row.target : row.source,
      accuracyMetres: changesMeridian(row) ? 0 : Number(row.accuracy ?? Infinity),
      covers: Boolean(Number(row.covers)),
      grid: row.gridFile && /\.gsb$/i.test(row.gridFile) ? row.gridFile : undefined,
      apply: (position: Point) => applyRow(row, position, forward),
    })),
  );
}
