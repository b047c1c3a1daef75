import { defineTool } from "../../../sdk/tool.ts";
import { metresPerUnit } from "../../../io/crs/crs.ts";
import { lengthsAlong, type Vector3 } from "../../../math/geometry/space.ts";
import { summarise } from "../../../math/statistics/statistics.ts";
import { heightChart, previewTrack, trackParams, writeFixes, writeTrackLine } from "../track.ts";

const readingParams = trackParams("projected");

const BY_HEIGHT = { type: "ramp", ramp: "viridis", stretch: "full" } as const;

export const readTrackTool = defineTool({
  id: "sfm.read-track",
  title: "Read GPS track",
  summary: "Reads a flight log, GPX file or table of positions as projected points.",
  help: `ArduPilot logs are read as text (.log) or binary (.bin). A table needs latitude and longitude, or x and y, and a height; it may also have the columns time and name. Heights are in metres and times in seconds, unless a header says otherwise, as altitude(feet) and time(ms) do. Records with no fix, cut records and repeated times are skipped.

A log's barometric height above the launch point is steadier than its GPS altitude. Give the launch altitude to use it. Times are seconds of the GPS week in a log, and seconds since 1970 where a file has dates.`,
  tags: ["ardupilot", "dataflash", "flight log", "gpx", "gnss", "telemetry", "drone", "uav"],
  params: {
    ...readingParams,
    startTime: { ...readingParams.startTime, advanced: false },
    endTime: { ...readingParams.endTime, advanced: false },
  },
  values: {
    fixes: { label: "Fixes", headline: true },
    duration: { label: "Duration", unit: "s", decimals: 1, headline: true },
    length: { label: "Length", unit: "m", headline: true },
    zMin: { label: "Lowest", unit: "m", decimals: 2 },
    zMax: { label: "Highest", unit: "m", decimals: 2 },
    skipped: { label: "Records skipped" },
    crs: { label: "Coordinate system" },
  },
  outputs: {
    line: {
      label: "Track by height",
      kind: "vector",
      style: { kind: "vector", field: "height", scale: BY_HEIGHT, size: 3, unit: "m" },
      show: true,
    },
    fixes: {
      label: "GPS fixes",
      kind: "vector",
      style: { kind: "vector", field: "z", scale: BY_HEIGHT, size: 5, unit: "m" },
    },
  },
  preview: previewTrack,

  run(params, context) {
    const track = params.track.read(params);
    const { crs, fixes, skipped } = track;
    const times = summarise(fixes.map(({ time }) => time));
    const heights = summarise(fixes.map(({ position }) => position[2]));
    const metres = metresPerUnit(crs);
    const inMetres = fixes.map(({ position: [x, y, z] }): Vector3 => [x * metres, y * metres, z]);
    return {
      values: {
        ...{ fixes: fixes.length, skipped, crs, zMin: heights.min, zMax: heights.max },
        duration: times.max - times.min,
        length: lengthsAlong(inMetres).at(-1),
      },
      outputs: {
        fixes: { path: writeFixes(context.output("fixes.gpkg"), track), show: fixes.length < 2 },
        line: writeTrackLine(context.output("track.gpkg"), track, true),
      },
      charts: [heightChart(track).chart],
      next: [
        {
          label: "Fit a reconstruction to it",
          tool: "sfm.georeference-track",
          params: { ...params, track: params.track.path },
        },
      ],
    };
  },
});
