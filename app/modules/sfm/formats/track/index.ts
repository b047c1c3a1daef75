// GPS tracks: ArduPilot flight logs, GPX files, geo.txt and tables, as projected positions.
import type { Crs } from "../../../../contract/data.ts";
import { baseName } from "../../../../common/paths.ts";
import { counted } from "../../../../common/numbers.ts";
import { Refusal } from "../../../../common/errors.ts";
import { silent, type Feedback } from "../../../../common/feedback.ts";
import type { Vector3 } from "../../../../math/geometry/space.ts";
import { declaredCrs, isGeographic, parseCrs, utmCrsAt } from "../../../../io/crs/crs.ts";
import { findStrays } from "../../../../math/geometry/strays.ts";
import { warnOfStrays } from "../../../../sdk/inputs/points.ts";
import { readBytes, requireFile } from "../../../../io/system/files.ts";
import type { PointOptions } from "../../../../io/table/index.ts";
import { EncodedText } from "../../../../io/text/encoded-text.ts";
import { Transformer } from "../../../../io/crs/transform.ts";
import { binaryMessages, isBinaryLog, isTextLog, textMessages } from "./dataflash.ts";
import { trackOfLog } from "./flight-log.ts";
import { isGeoFile, readGeoFile } from "./geo-file.ts";
import { isGpx, readGpxTrack } from "./gpx.ts";
import type { TrackFile, TrackRecord } from "./records.ts";
import { readTrackTable } from "./tables.ts";

export { readPhotoTimes } from "./tables.ts";
export { heightFactor } from "./units.ts";

export interface Fix {
  /** Of the photo that was taken there. */
  name?: string;
  /** In seconds, or NaN. */
  time: number;
  position: Vector3;
}

export interface Track {
  /** For messages. */
  name: string;
  crs: Crs | null;
  /** At least one. */
  fixes: Fix[];
  skipped: number;
}

export interface TrackOptions extends PointOptions {
  /** With it, the file's heights count from the launch point. */
  launchAltitude?: number;
  /** The target for longitude and latitude, or else that of the file's x and y. */
  crs?: string;
  /** That of a table's x and y, as its layer declares it. */
  ownCrs?: Crs;
  startTime?: number;
  endTime?: number;
}

const SNIFFED_BYTES = 2 ** 18;

function readRecords(path: string, options: TrackOptions, feedback: Feedback): TrackFile {
  requireFile(path);
  const { launchAltitude } = options;
  const head = readBytes(path, 0, SNIFFED_BYTES);
  if (isBinaryLog(head)) return trackOfLog(binaryMessages(path, feedback), launchAltitude);
  const text = new EncodedText(path).head;
  if (isGpx(text)) return readGpxTrack(path, launchAltitude ?? 0, feedback);
  if (isGeoFile(text)) return readGeoFile(path, options.ownCrs, launchAltitude ?? 0, feedback);
  if (isTextLog(text)) return trackOfLog(textMessages(path, feedback), launchAltitude);
  return readTrackTable(path, options, launchAltitude ?? 0, feedback);
}

function keepFixes(name: string, records: TrackRecord[], { startTime, endTime }: TrackOptions) {
  const hasSpan = startTime !== undefined || endTime !== undefined;
  const kept: TrackRecord[] = [];
  let [skipped, backward, lastTime] = [0, 0, -Infinity];
  for (const record of records) {
    const { time } = record;
    if (time < (startTime ?? -Infinity) || time > (endTime ?? Infinity)) continue;
    if (!record.usable || (hasSpan && Number.isNaN(time))) skipped++;
    else if (!record.name && time <= lastTime) backward++;
    else {
      kept.push(record);
      if (!Number.isNaN(time)) lastTime = time;
    }
  }
  if (kept.length > 0) return { kept, skipped: skipped + backward, backward };
  const usable = records.filter((record) => record.usable);
  if (usable.length === 0) {
    throw new Refusal(
      `${name} has no usable GPS fix: none has a position with a height. Choose the log or GPS file of the flight.`,
      "track",
    );
  }
  const times = usable.map(({ time }) => time).filter(Number.isFinite);
  const cure = times.length
    ? `Its times run from ${times[0]} to ${times.at(-1)} s: choose a span within those.`
    : "It has no times: leave the span empty.";
  throw new Refusal(
    `${name} has no usable GPS fix in the time span. ${cure}`,
    startTime === undefined ? "endTime" : "startTime",
  );
}

/** A lost fix or a mistyped coordinate would bend a fit, and might set the UTM zone. */
function withoutStrays(name: string, fixes: TrackRecord[], file: TrackFile, feedback: Feedback) {
  const middle = fixes[fixes.length >> 1].x;
  // A flight may cross the 180th meridian.
  const turn = isGeographic(file.crs) ? 360 : 0;
  const eastings = fixes.map(({ x }) => x - turn * Math.round((x - middle) / 360));
  const northings = fixes.map(({ y }) => y);
  const strays = findStrays(eastings, northings).map((i) => fixes[i]);
  const described = strays.map(
    (fix) => `${fix.name ?? `fix ${file.records.indexOf(fix) + 1}`} (${fix.x}, ${fix.y})`,
  );
  warnOfStrays(name, described, false, feedback);
  return fixes.filter((fix) => !strays.includes(fix));
}

/** Tells the kind of file from its content. By default all fixes go into the UTM zone of the first. */
export function readTrack(path: string, options: TrackOptions = {}, feedback = silent): Track {
  const name = baseName(path);
  const file = readRecords(path, options, feedback);
  const { kept: inSpan, skipped, backward } = keepFixes(name, file.records, options);
  const kept = withoutStrays(name, inSpan, file, feedback);
  if (backward > kept.length / 4 && backward >= 10) {
    feedback.warn(
      `${name} has ${counted(backward, "fix", "fixes")} whose time is not later than that of the one before, which were skipped. Check its times and their order.`,
    );
  }
  let crs: Crs | null;
  let transformer: Transformer | undefined;
  if (file.crs !== null && isGeographic(file.crs)) {
    crs = options.crs ? parseCrs(options.crs) : utmCrsAt(kept[0].x, kept[0].y);
    transformer = new Transformer(file.crs, crs, name, feedback);
  } else crs = declaredCrs(file.crs, options.crs, name, feedback);
  const fixes = kept.map(({ name, time, x, y, z }): Fix => {
    const place = transformer?.point(x, y) ?? [x, y];
    return { name, time, position: [place[0], place[1], z] };
  });
  return { name, crs, fixes, skipped: skipped + inSpan.length - kept.length };
}
