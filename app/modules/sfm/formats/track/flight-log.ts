// From the GPS messages of a flight log to times and positions.
import { WGS84 } from "../../../../io/crs/crs.ts";
import type { GpsMessage } from "./dataflash.ts";
import { isOnEarth, type TrackFile, type TrackRecord } from "./records.ts";

const WEEK_SECONDS = 604_800;
/** The status of a fix in three dimensions. */
const LEAST_STATUS = 3;

export function trackOfLog(messages: Iterable<GpsMessage>, launchAltitude?: number): TrackFile {
  const records: TrackRecord[] = [];
  let [weeks, lastSeconds] = [0, -Infinity];
  let firstAltitude: number | undefined;
  for (const { fields, whole } of messages) {
    const isSecondReceiver = Boolean(fields.get("I"));
    if (isSecondReceiver) continue;
    const seconds = (fields.get("GMS") ?? fields.get("TimeMS") ?? fields.get("Time") ?? NaN) / 1000;
    const [x, y, altitude] = ["Lng", "Lat", "Alt"].map((name) => fields.get(name) ?? NaN);
    const relative =
      fields.get("RelAlt") ?? fields.get("RAlt") ?? altitude - (firstAltitude ?? altitude);
    const z = launchAltitude === undefined ? altitude : launchAltitude + relative;
    const hasFix = (fields.get("Status") ?? LEAST_STATUS) >= LEAST_STATUS;
    const usable = whole && hasFix && isOnEarth(x, y) && Number.isFinite(z);
    // A receiver with no fix may report the time 0, which is not the start of a new week.
    if (usable) {
      firstAltitude ??= altitude;
      if (seconds < lastSeconds - WEEK_SECONDS / 2) weeks++;
      lastSeconds = seconds;
    }
    records.push({ time: seconds + weeks * WEEK_SECONDS, x, y, z, usable });
  }
  return { crs: WGS84, records };
}
