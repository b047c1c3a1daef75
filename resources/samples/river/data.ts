// The files of the river sample, all made up.
import type { Point } from "../../../app/contract/data.ts";
import { writeRaster } from "../../../app/io/raster/index.ts";
import { writeCsv } from "../../../app/io/table/index.ts";
import { writeVector } from "../../../app/io/vector/index.ts";
import { closeRing } from "../../../app/math/geometry/geometry.ts";
import type { Transform } from "../../../app/math/grid/grid.ts";
import { Random } from "../../../app/math/statistics/random.ts";
import { channelAt, groundAt, HALF_WIDTH, HEIGHT, noise, placeOf } from "./valley.ts";
import { REACH, RIVER_LENGTH, riverCoordinates, STATIONS, WIDTH } from "./valley.ts";

export const CRS = "EPSG:32633";
export const [WEST, SOUTH] = [500_000, 5_300_000];
export const [CHANGE_FIELD, HEIGHT_FIELD] = ["Bed change [m]", "Elevation [m]"];
const CELL_SIZE = 2;
/** The DEMs leave out so many metres along the valley's north and south sides. */
const TRIMMED = 130;

/** The later DEM lies so many metres too far east, too far north and too high. */
const MISALIGNMENT = [2.4, -1.5, 0.18];

/** `age` is 0 for the first survey and 1 for the second, which has a few centimetres of error and is misaligned. */
export function writeDem(path: string, age: 0 | 1): string {
  const [east, north, up] = MISALIGNMENT.map((distance) => age * distance);
  const [columns, rows] = [WIDTH / CELL_SIZE, (HEIGHT - 2 * TRIMMED) / CELL_SIZE];
  const { along, left } = riverCoordinates(CELL_SIZE, [east, north]);
  const values = new Float32Array(columns * rows).map((_, cell) => {
    const i = cell + (TRIMMED / CELL_SIZE) * columns;
    const x = ((i % columns) + 0.5) * CELL_SIZE - east;
    const y = HEIGHT - (Math.floor(i / columns) + 0.5) * CELL_SIZE - north;
    return groundAt(x, y) + channelAt(along[i], left[i], age) + up + age * 0.04 * noise(x, y, 23);
  });
  const transform: Transform = [WEST, CELL_SIZE, 0, SOUTH + HEIGHT - TRIMMED, 0, -CELL_SIZE];
  writeRaster(path, { columns, rows, transform, crs: CRS, values }, { unit: "m" });
  return path;
}

const onMap = ([x, y]: Point): Point => [WEST + x, SOUTH + y];

/** Distances along the river, so many metres apart, that are well within the DEMs. */
export function studiedReach(apart: number): number[] {
  return Array.from({ length: Math.ceil(RIVER_LENGTH / apart) }, (_, i) => i * apart).filter(
    (along) => {
      const [east] = placeOf(along, 0);
      return east >= 3 * HALF_WIDTH && east <= WIDTH - 3 * HALF_WIDTH;
    },
  );
}

function writePolygons(path: string, rings: Point[][]): string {
  const features = rings.map((ring) => ({
    geometry: { type: "Polygon" as const, coordinates: [closeRing(ring.map(onMap))] },
    attributes: {},
  }));
  return writeVector(path, { crs: CRS, fields: [] }, features);
}

/** The banks at the first survey, and the middle of each end. */
export function writeChannel(path: string) {
  const reach = studiedReach(8);
  const bank = (side: number) =>
    reach.map((along) => placeOf(along, side * (HALF_WIDTH + 3 * noise(along, 300 * side, 170))));
  const [start, end] = [reach[0], reach[reach.length - 1]].map((along) => onMap(placeOf(along, 0)));
  return { channel: writePolygons(path, [[...bank(-1), ...bank(1).reverse()]]), start, end };
}

/** The two sides of the valley, beyond the river's reach. */
export function writeStableGround(path: string): string {
  const northings = STATIONS.map(({ y }) => y);
  const strip = (south: number, north: number): Point[] => [
    [20, south],
    [WIDTH - 20, south],
    [WIDTH - 20, north],
    [20, north],
  ];
  return writePolygons(path, [
    strip(TRIMMED + 10, Math.round(Math.min(...northings) - REACH)),
    strip(Math.round(Math.max(...northings) + REACH), HEIGHT - TRIMMED - 10),
  ]);
}

export const bedAt = (along: number, left: number, age: number) =>
  groundAt(...placeOf(along, left)) + channelAt(along, left, age);

const changeAt = (along: number, left: number) =>
  channelAt(along, left, 1) - channelAt(along, left, 0);

/** Cross-sections so many metres apart, with points every `spacing` metres out to `reach`. */
function writeSections(
  path: string,
  { apart, spacing, reach }: Record<"apart" | "spacing" | "reach", number>,
  columns: Record<string, (along: number, left: number, section: number) => number>,
): string {
  const rows: number[][] = [];
  studiedReach(apart).forEach((along, section) => {
    for (let left = -reach; left <= reach; left += spacing) {
      const values = Object.values(columns).map((valueAt) => valueAt(along, left, section + 1));
      rows.push([...onMap(placeOf(along, left)), ...values].map((each) => Number(each.toFixed(2))));
    }
  });
  return writeCsv(path, ["Easting [m]", "Northing [m]", ...Object.keys(columns)], rows);
}

export function writeSurvey(path: string): string {
  const random = new Random(1);
  const measured = (along: number, left: number) => changeAt(along, left) + 0.03 * random.normal();
  return writeSections(path, { apart: 20, spacing: 4, reach: 36 }, { [CHANGE_FIELD]: measured });
}

/** The bed at the second survey, from a boat. */
export function writeSoundings(path: string): string {
  const random = new Random(2);
  return writeSections(
    path,
    { apart: 40, spacing: 3, reach: 36 },
    {
      [HEIGHT_FIELD]: (along, left) => bedAt(along, left, 1) + 0.03 * random.normal(),
      Section: (_along, _left, section) => section,
    },
  );
}

/** The model has the forms about right, but too low and some way downstream. */
export const simulatedChange = (along: number, left: number) =>
  0.85 * changeAt(along - 22, left + 4 * noise(along, 0, 210)) + 0.15 * noise(along, left, 60);
