// The track points of a GPX file. One that a flat battery has cut short is read as far as it goes.
import { Parser } from "htmlparser2";
import type { Feedback } from "../../../../common/feedback.ts";
import { plainNumber } from "../../../../common/numbers.ts";
import { WGS84 } from "../../../../io/crs/crs.ts";
import { readBytes } from "../../../../io/system/files.ts";
import { xmlEncoding } from "../../../../io/text/decode.ts";
import { readText } from "../../../../io/table/index.ts";
import { isOnEarth, type TrackFile, type TrackRecord } from "./records.ts";
import { secondsOf } from "./times.ts";

export const isGpx = (head: string) => /<(\w+:)?gpx[\s>]/.test(head);

const withoutPrefix = (tag: string) => tag.slice(tag.indexOf(":") + 1);

export function readGpxTrack(path: string, launchAltitude: number, feedback: Feedback): TrackFile {
  const records: TrackRecord[] = [];
  const open: string[] = [];
  let text = "";
  const parser = new Parser(
    {
      onopentag(tag, { lon, lat }) {
        open.push(withoutPrefix(tag));
        text = "";
        if (open.at(-1) !== "trkpt") return;
        const [x, y] = [lon, lat].map((degrees) => plainNumber(degrees?.trim()));
        records.push({ time: NaN, x, y, z: NaN, usable: false });
      },
      ontext: (more) => (text += more),
      onclosetag(_tag, isImplied) {
        const [name, record] = [open.pop(), records.at(-1)];
        if (isImplied || !record) return;
        if (name === "trkpt")
          record.usable = isOnEarth(record.x, record.y) && !Number.isNaN(record.z);
        if (open.at(-1) !== "trkpt") return;
        if (name === "ele") record.z = plainNumber(text.trim()) + launchAltitude;
        if (name === "time") record.time = secondsOf(text.trim());
      },
    },
    { xmlMode: true },
  );
  parser.end(readText(path, { encoding: xmlEncoding(readBytes(path, 0, 200)), feedback }));
  return { crs: WGS84, records };
}
