// Between the stations along a line and its places on the map.
import type { Point } from "../contract/data.ts";

/** `stations` rise, and there is one for each vertex. Beyond its ends, a line goes straight on. */
export function placeAlong(stations: number[], line: Point[], station: number): Point {
  const within = Math.min(station, stations[stations.length - 1]);
  const next = stations.findIndex((each) => each >= within && each > stations[0]);
  if (next < 0) return line[0];
  const share = (station - stations[next - 1]) / (stations[next] - stations[next - 1]);
  const [[x0, y0], [x1, y1]] = [line[next - 1], line[next]];
  return [x0 + share * (x1 - x0), y0 + share * (y1 - y0)];
}

/** Undefined beyond the line's ends. */
export function placeAtStation(
  stations: number[],
  line: Point[],
  station: number,
): Point | undefined {
  const isOnLine = station >= stations[0] && station <= stations[stations.length - 1];
  return isOnLine ? placeAlong(stations, line, station) : undefined;
}

/** That of the line's nearest point, if it is within `reach`. */
export function stationNear(
  stations: number[],
  line: Point[],
  [x, y]: Point,
  reach: number,
): number | undefined {
  let nearest = reach;
  let station: number | undefined;
  for (let i = 1; i < line.length; i++) {
    const [x0, y0] = line[i - 1];
    const [dx, dy] = [line[i][0] - x0, line[i][1] - y0];
    const along = ((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy) || 0;
    const share = Math.max(0, Math.min(1, along));
    const distance = Math.hypot(x0 + share * dx - x, y0 + share * dy - y);
    if (!(distance < nearest)) continue;
    nearest = distance;
    station = (1 - share) * stations[i - 1] + share * stations[i];
  }
  return station;
}
