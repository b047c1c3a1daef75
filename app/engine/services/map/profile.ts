import type { Crs, Point } from "../../../contract/data.ts";
import { epsilonOf } from "../../../io/crs/crs.ts";
import { toCell } from "../../../math/grid/grid.ts";
import { pointSampler, windowToSample } from "../../../math/grid/sampling.ts";
import { movePoint, onRuler } from "../../../io/crs/places.ts";
import { sumOf } from "../../../math/statistics/statistics.ts";
import type { RasterSource } from "./raster-source.ts";

/** As many as a chart has pixels. A shorter line gets two samples for each cell. */
const MAX_SAMPLES = 1000;

/**
 * Every vertex of a line on the map, and evenly spaced stations between them.
 * @param cells the same vertices, in the units of `leastSpacing`
 */
export function dividedLine(line: Point[], cells: Point[], leastSpacing: number): Point[] {
  const spans = cells
    .slice(1)
    .map(([u, v], i) => Math.hypot(u - cells[i][0], v - cells[i][1]) || 0);
  const spacing = Math.max(leastSpacing, sumOf(spans) / MAX_SAMPLES);
  const stations = spans.flatMap((span, i) => {
    const [[x0, y0], [x1, y1]] = [line[i], line[i + 1]];
    const length = Math.max(1, Math.ceil(span / spacing) || 1);
    return Array.from({ length }, (_, k): Point => [
      x0 + ((x1 - x0) * k) / length,
      y0 + ((y1 - y0) * k) / length,
    ]);
  });
  return [...stations, ...line.slice(-1)];
}

export function distancesAlong(crs: Crs | null, stations: Point[]) {
  const { ruler, line } = onRuler(crs, stations);
  let distance = 0;
  const distances = line.map(
    (point, i) => (distance += i === 0 ? 0 : ruler.distance(line[i - 1], point)),
  );
  return { distances, unit: ruler.lengthUnit };
}

export async function profileOf(
  source: RasterSource,
  crs: Crs | null,
  band: number,
  line: Point[],
) {
  const { grid } = source;
  const cells = line.map((point) => toCell(grid.transform, ...movePoint(point, crs, grid.crs)));
  const stations = dividedLine(line, cells, 0.5);
  const values: (number | null)[] = [];
  for (const station of stations) {
    const [x, y] = movePoint(station, crs, grid.crs);
    const window = Number.isNaN(x) ? undefined : windowToSample(grid, [x, y, x, y]);
    const around = window && (await source.read(band, 1, window));
    const value = around ? pointSampler(around, { epsilon: epsilonOf(grid.crs) })(x, y) : NaN;
    values.push(Number.isNaN(value) ? null : value);
  }
  const { distances, unit } = distancesAlong(crs, stations);
  return { distances, values, unit: crs === null ? source.info.unit : unit };
}
