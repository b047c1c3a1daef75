// A made-up survey flight, and the files that it would leave. Positions are in metres east, north
// and up from the site's south-west corner at sea level.
import fs from "node:fs";
import { WGS84 } from "../../../app/io/crs/crs.ts";
import { Transformer } from "../../../app/io/crs/transform.ts";
import type { Random } from "../../../app/math/statistics/random.ts";
import { lengthsAlong, minus, plus, scaled, times } from "../../../app/math/geometry/space.ts";
import type { Vector3 } from "../../../app/math/geometry/space.ts";
import { applyHelmert, helmertOf, inverseOf } from "../../../app/math/geometry/helmert.ts";
import { Route } from "../../../app/modules/sfm/methods/route.ts";

export const CRS = "EPSG:32633";
export const CORNER: Vector3 = [500000, 5000000, 0];
export const onMap = (position: Vector3) => plus(CORNER, position);

/** What a fit should find. */
export const TRUTH = {
  omega: 160,
  phi: -25,
  kappa: 70,
  scale: 18,
  tx: 500070,
  ty: 5000050,
  tz: 130,
};
const TO_MAP = helmertOf(TRUTH);
const TO_MODEL = inverseOf(TO_MAP);
export const inModel = (position: Vector3) => applyHelmert(TO_MODEL, onMap(position));

export interface FlightPlan {
  lines: number;
  lineMetres: number;
  spacingMetres: number;
  /** The elevation of the launch point, and the height above it. */
  launchAltitude: number;
  heightMetres: number;
  photos: number;
}

const SPEED = 6;
const FIX_SECONDS = 0.2;
const FOCAL_PIXELS = 2800;
const WEEK_SECONDS_AT_START = 300_000;

export function fly({
  lines,
  lineMetres,
  spacingMetres,
  launchAltitude,
  heightMetres,
  photos,
}: FlightPlan) {
  const cruise = launchAltitude + heightMetres;
  const turns = Array.from({ length: lines }, (_, line) =>
    (line % 2 ? [lineMetres, 0] : [0, lineMetres]).map((x): Vector3 => [
      x,
      line * spacingMetres,
      cruise,
    ]),
  ).flat();
  const [pad, hover]: Vector3[] = [launchAltitude, cruise].map((z) => [-25, -15, z]);
  const waypoints = [pad, hover, ...turns, hover, pad];
  const arrivals = lengthsAlong(waypoints).map((metres) => metres / SPEED);
  const route = new Route(waypoints, arrivals);
  const [first, last] = [arrivals[2], arrivals[turns.length + 1]];
  const photoTimes = Array.from(
    { length: photos },
    (_, i) => first + ((last - first) * i) / (photos - 1),
  );
  const fixTimes = Array.from(
    { length: Math.floor(route.last / FIX_SECONDS) },
    (_, i) => i * FIX_SECONDS,
  );
  const at = (time: number) => ({ time, position: route.pointAt(time) });
  return { launchAltitude, photos: photoTimes.map(at), fixes: fixTimes.map(at) };
}
export type Flight = ReturnType<typeof fly>;

/** An ArduPilot text log, from a receiver whose error wanders by about `errorMetres`. */
export function writeLog(
  path: string,
  flight: Flight,
  errorMetres: number,
  random: Random,
): string {
  const toDegrees = new Transformer(CRS, WGS84);
  let drift: Vector3 = [0, 0, 0];
  const lines = flight.fixes.map(({ time, position }) => {
    drift = drift.map((part) => 0.98 * part + 0.2 * errorMetres * random.normal()) as Vector3;
    const [x, y, z] = onMap(plus(position, drift));
    const [longitude, latitude] = toDegrees.point(x, y).map((degrees) => degrees.toFixed(7));
    const heights = [z - flight.launchAltitude, z].map((metres) => metres.toFixed(2));
    return [
      "GPS",
      3,
      Math.round(1000 * (WEEK_SECONDS_AT_START + time)),
      latitude,
      longitude,
      ...heights,
    ].join(", ");
  });
  const head = [
    "ArduCopter (made up)",
    "FMT, 130, 24, GPS, BILLee, Status,TimeMS,Lat,Lng,RelAlt,Alt",
  ];
  fs.writeFileSync(path, [...head, ...lines, ""].join("\n"));
  return path;
}

export interface ScenePoint {
  position: Vector3;
  /** From 0 to 255. */
  colour: Vector3;
}

/** A Bundler model whose cameras look straight down. One that is undefined is not registered. */
export function writeBundler(
  path: string,
  cameras: readonly (Vector3 | undefined)[],
  points: readonly ScenePoint[],
): string {
  const { rotation } = TO_MAP;
  const cameraLines = cameras.flatMap((centre) =>
    centre
      ? [[FOCAL_PIXELS, 0, 0], ...rotation, scaled(times(rotation, inModel(centre)), -1)]
      : Array.from({ length: 5 }, () => [0, 0, 0]),
  );
  const pointLines = points.flatMap(({ position, colour }) => {
    const views = cameras.flatMap((centre, number) => {
      const [east, north, up] = centre ? minus(position, centre) : [0, 0, 0];
      const isSeen = Math.hypot(east, north) < -0.4 * up;
      return isSeen
        ? [[number, 0, ...[east, north].map((part) => ((-FOCAL_PIXELS * part) / up).toFixed(1))]]
        : [];
    });
    return [inModel(position), colour, [Math.min(views.length, 3), ...views.slice(0, 3).flat()]];
  });
  const lines = [[cameras.length, points.length], ...cameraLines, ...pointLines];
  fs.writeFileSync(path, `# Bundle file v0.3\n${lines.map((line) => line.join(" ")).join("\n")}\n`);
  return path;
}
