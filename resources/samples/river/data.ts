// The files of the river sample, all made up.
import { writeRaster } from "../../../app/io/raster/index.ts";
import { writeCsv } from "../../../app/io/table/index.ts";
import { Random } from "../../../app/math/statistics/random.ts";
import { channelAt, groundAt, HALF_WIDTH, HEIGHT, noise, placeOf } from "./valley.ts";
import { RIVER_LENGTH, riverCoordinates, WIDTH } from "./valley.ts";

export const CRS = "EPSG:32633";
export const [WEST, SOUTH] = [500_000, 5_300_000];
const CELL_SIZE = 2;
/** The DEMs leave out so many metres along the valley's north and south sides. */
const TRIMMED = 130;

/** One DEM of each survey. The later one has a few centimetres of survey error. */
export function writeDems(paths: [string] | [string, string]): void {
  const [columns, rows] = [WIDTH / CELL_SIZE, HEIGHT / CELL_SIZE];
  const { along, left } = riverCoordinates(CELL_SIZE);
  const heights = [0, 1].map(() => new Float32Array(columns * rows));
  for (let i = 0; i < columns * rows; i++) {
    const x = ((i % columns) + 0.5) * CELL_SIZE;
    const y = HEIGHT - (Math.floor(i / columns) + 0.5) * CELL_SIZE;
    const ground = groundAt(x, y);
    heights[0][i] = ground + channelAt(along[i], left[i], 0);
    heights[1][i] = ground + channelAt(along[i], left[i], 1) + 0.04 * noise(x, y, 23);
  }
  const trimmedRows = TRIMMED / CELL_SIZE;
  paths.forEach((path, survey) =>
    writeRaster(
      path,
      {
        columns,
        rows: rows - 2 * trimmedRows,
        transform: [WEST, CELL_SIZE, 0, SOUTH + HEIGHT - TRIMMED, 0, -CELL_SIZE],
        crs: CRS,
        values: heights[survey].subarray(trimmedRows * columns, -trimmedRows * columns),
      },
      { unit: "m" },
    ),
  );
}

const changeAt = (along: number, left: number) =>
  channelAt(along, left, 1) - channelAt(along, left, 0);

/** Cross-sections so many metres apart, with points every `spacing` metres out to `reach`. */
function writeSections(
  path: string,
  { apart, spacing, reach }: Record<"apart" | "spacing" | "reach", number>,
  valueAt: (along: number, left: number) => number,
): string {
  const rows: number[][] = [];
  for (let along = 0; along < RIVER_LENGTH; along += apart) {
    const [east] = placeOf(along, 0);
    if (east < 3 * HALF_WIDTH || east > WIDTH - 3 * HALF_WIDTH) continue;
    for (let left = -reach; left <= reach; left += spacing) {
      const [x, y] = placeOf(along, left);
      rows.push([WEST + x, SOUTH + y, valueAt(along, left)].map((each) => Number(each.toFixed(2))));
    }
  }
  return writeCsv(path, ["Easting [m]", "Northing [m]", "Bed change [m]"], rows);
}

export function writeSurvey(path: string): string {
  const random = new Random(1);
  const measured = (along: number, left: number) => changeAt(along, left) + 0.03 * random.normal();
  return writeSections(path, { apart: 20, spacing: 4, reach: 36 }, measured);
}

/** The model has the forms about right, but too low and some way downstream. */
export function writeModel(path: string): string {
  const simulated = (along: number, left: number) =>
    0.85 * changeAt(along - 22, left + 4 * noise(along, 0, 210)) + 0.15 * noise(along, left, 60);
  return writeSections(path, { apart: 12, spacing: 5, reach: 40 }, simulated);
}
