import fc from "fast-check";
import { expect, test } from "vitest";
import { silent } from "../../../app/common/feedback.ts";
import { readPhotoTimes, readTrack } from "../../../app/modules/sfm/formats/track/index.ts";
import { secondsOf } from "../../../app/modules/sfm/formats/track/times.ts";
import { openTableInput } from "../../../app/sdk/inputs/table.ts";
import { quietContext } from "../../../app/sdk/run.ts";
import { near } from "../../support/csv.ts";
import { damaged, readsOrRefuses } from "../../support/damage.ts";
import { scratchFile } from "../../support/files.ts";

const read = (content, options, feedback) =>
  readTrack(scratchFile("track.dat", content), options, feedback);
const timesAndHeights = ({ fixes }) => fixes.map(({ time, position }) => [time, position[2]]);

// The equator on the central meridian of zone 33 is at 500000, 0.
const TEXT_LOG = `FMT, 130, 45, GPS, QBBILLe, TimeUS,I,Status,GMS,Lat,Lng,Alt
GPS, 1, 0, 1, 604790000, 10, 10, 0
GPS, 2, 0, 3, 604799000, 0, 15, 200
GPS2, 2, 0, 3, 604799100, 0, 15, 999
GPS, 2, 1, 3, 604799200, 0, 15, 999
GPS, 3, 0, 1, 0, 0, 0, 0
GPS, 4, 0, 3, 604799500, 0.001, 15, 205
GPS, 5, 0, 3, 500, 0.002, 18.5, 210
GPS, 6, 0, 3, 500, 0.002, 18.5, 211
GPS, 7, 0, 3, 1500, 0.003`;

function binaryLog(fixes) {
  const format = Buffer.alloc(89);
  format.set([0xa3, 0x95, 128, 130, 22]);
  format.write("GPS", 5);
  format.write("BILLce", 9);
  format.write("Status,TimeMS,Lat,Lng,RelAlt,Alt", 25);
  const records = fixes.map(([time, relative]) => {
    const record = Buffer.alloc(22);
    record.set([0xa3, 0x95, 130, 3]);
    record.writeUInt32LE(1000 * time, 4);
    record.writeInt32LE(-335e6, 8);
    record.writeInt32LE(151e7, 12);
    record.writeInt16LE(100 * relative, 16);
    record.writeInt32LE(7000, 18);
    return Buffer.concat([record, Buffer.of(0xa3, 0x95, 7, 0xa3)]);
  });
  return Buffer.concat([format, ...records]);
}
const BINARY_LOG = binaryLog([
  [1, -1.5],
  [2, 20],
  [3, 30],
]);

const GPX = `<?xml version="1.0"?><gpx version="1.1"><wpt lat="5" lon="5"><ele>1</ele></wpt><trk><trkseg>
<trkpt lat="0" lon="15"><ele>10.5</ele><time>1970-01-01T00:01:00Z</time></trkpt>
<trkpt lat="0" lon="15.001"/>
<trkpt lat="0" lon="15.002"><time>1970-01-01T01:01:02.5+01:00</time><ele>12</ele></trkpt>
</trkseg></trk></gpx>`;
const TABLE =
  "Image;x;y;Lat;Lon;Alt;Time\na.jpg;1;2;0;15;10,5;1970-01-02 00:00:00\nb.jpg;1;2;0,001;15;11;1970-01-02 00:00:00\nc.jpg;1;2;;15;11;\n";

test("a text log is read by its field names, over the end of the week and in one zone", () => {
  const track = read(TEXT_LOG);
  expect([track.crs, track.skipped]).toEqual(["EPSG:32633", 4]);
  expect(timesAndHeights(track)).toEqual([
    [604799, 200],
    [604799.5, 205],
    [604800.5, 210],
  ]);
  expect(track.fixes[0].position).toEqual(near([500000, 0, 200], 6));
  expect(track.fixes[2].position[0]).toBeGreaterThan(880000);
});

test("heights count from the log's first fix, also when a span leaves that out", () => {
  const track = read(TEXT_LOG, { launchAltitude: 1500, startTime: 604799.5, endTime: 604799.5 });
  expect([timesAndHeights(track), track.skipped]).toEqual([[[604799.5, 1505]], 0]);
  expect(() => read(TEXT_LOG, { endTime: 5 })).toThrow(/no usable GPS fix.*604799 to 604800.5/);
  expect(() => read("ArduCopter V3\nATT, 1, 2\n")).toThrow(/track.dat has no usable GPS fix/);
});

test("a binary log is read past unknown records, and without a cut last one", () => {
  const track = read(BINARY_LOG.subarray(0, -10), { launchAltitude: 50 });
  expect([track.crs, timesAndHeights(track)]).toEqual([
    "EPSG:32756",
    [
      [1, 48.5],
      [2, 70],
    ],
  ]);
  expect(timesAndHeights(read(BINARY_LOG))).toEqual([
    [1, 70],
    [2, 70],
    [3, 70],
  ]);
});

test("GPX gives its whole track points", () => {
  const track = read(GPX, { launchAltitude: 100 });
  expect([timesAndHeights(track), track.skipped]).toEqual([
    [
      [60, 110.5],
      [62.5, 112],
    ],
    1,
  ]);
  expect(timesAndHeights(read(GPX.slice(0, GPX.indexOf("2</ele>"))))).toEqual([[60, 10.5]]);
});

test("a table's latitude and longitude come first, and named fixes may share a time", () => {
  const track = read(TABLE);
  expect(track.fixes.map(({ name, time }) => [name, time])).toEqual([
    ["a.jpg", 86400],
    ["b.jpg", 86400],
  ]);
  expect([track.fixes[0].position, track.skipped]).toEqual([near([500000, 0, 10.5], 6), 1]);
  expect(() => read("lat,lon,time\n1,2,3\n")).toThrow(/no column of heights/);
  expect(() => read("lat,lon,alt,time\n1,2,3,noon\n")).toThrow(/row 2.*"noon" is not a time/);
});

test("x and y are never given a guessed CRS", () => {
  expect(read("0 0 3\n4 5 6\n")).toMatchObject({ crs: null, skipped: 0 });
  expect(read("1 2 3\n", { crs: "EPSG:32618" }).fixes[0].position).toEqual([1, 2, 3]);
});

test("times are seconds or dates, in UTC unless they name a zone", () => {
  const noon = Date.UTC(2016, 5, 23, 12) / 1000;
  const forms = ["2016-06-23T12:00", "2016:06:23 12:00:00", "20160623T063000-0530", String(noon)];
  expect(forms.map(secondsOf)).toEqual(forms.map(() => noon));
  expect(["2016-02-30T12:00", "06/07/2016 12:00", "2016-06-23"].map(secondsOf)).toEqual([
    NaN,
    NaN,
    NaN,
  ]);
  expect(secondsOf("2016-06-23T12:00:07,25Z")).toBe(noon + 7.25);
});

test.each([
  ["text log", TEXT_LOG, readTrack],
  ["binary log", BINARY_LOG, readTrack],
  ["GPX file", GPX, readTrack],
  ["table of positions", TABLE, readTrack],
  [
    "table of times",
    TABLE,
    (file) => readPhotoTimes(openTableInput(file, quietContext()), undefined, silent),
  ],
])("a damaged %s is read, or refused by name", (_, content, reader) => {
  const check = (bytes) =>
    readsOrRefuses("damaged.dat", () => reader(scratchFile("damaged.dat", bytes)));
  fc.assert(fc.property(damaged(content), check), { numRuns: 150 });
});

test("a table's heights and times are read in the units that its header states", () => {
  const table = (height, time) =>
    `latitude,longitude,altitude${height},time${time}\n50,11,100,0\n50.001,11,200,1500`;
  expect(timesAndHeights(read(table("(feet)", "(millisecond)"), { launchAltitude: 10 }))).toEqual([
    near([0, 40.48], 9),
    near([1.5, 70.96], 9),
  ]);
  expect(timesAndHeights(read(table(" [m]", " [s]")))[1]).toEqual([1500, 200]);
  expect(timesAndHeights(read(table(" (WGS84)", " (UTC)")))[1]).toEqual([1500, 200]);
});
