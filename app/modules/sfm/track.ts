// A GPS track in a tool: its parameters, its layers and its chart.
import type { Chart } from "../../contract/chart.ts";
import { pointTableParams } from "../../sdk/common-params.ts";
import type { Point } from "../../contract/data.ts";
import { p, type Parsed } from "../../sdk/params.ts";
import type { Glance } from "../../contract/tool.ts";
import type { Fix, Track } from "./formats/track/index.ts";
import { resultCrsInput } from "../../sdk/inputs/map.ts";
import { trackInput } from "./inputs.ts";
import { axesOf, fieldsOf, writeShapes } from "./display/layers.ts";
import type { FlightPreview } from "./shared/flight.ts";

const clock = { unit: "s", optional: true, advanced: true } as const;

/** A fit needs a map in `metres`. */
export const trackParams = (map: "projected" | "metres") => ({
  track: trackInput({
    label: "GPS track",
    help: "An ArduPilot log, a GPX file, OpenDroneMap's geo.txt, or a table of positions.",
    needs: { map },
    extensions: ["log", "bin", "gpx", "csv", "tsv", "txt", "xyz", "xlsx"],
  }),
  launchAltitude: p.number({
    label: "Launch altitude",
    help: "The elevation of the launch point, if the track's heights count from there. Otherwise they are taken as given, with no geoid shift.",
    unit: "m",
    optional: true,
  }),
  crs: resultCrsInput({
    needs: { map },
    label: "Coordinate system",
    help: "Of the result. Latitude and longitude go into their UTM zone by default; x and y are taken to be in it.",
    optional: true,
    advanced: true,
  }),
  startTime: p.number({
    label: "Start of the time span",
    help: "Earlier fixes are left out. Drag across the chart to choose a span.",
    editor: "time-span",
    ...clock,
  }),
  endTime: p.number({ label: "End of the time span", help: "Later fixes are left out.", ...clock }),
  ...pointTableParams("track"),
});
export type TrackParams = Parsed<ReturnType<typeof trackParams>>;

const MOST_CHARTED = 600;
const MOST_DRAWN = 4000;

/** Evenly spread, with the first and the last. */
export function atMost<T>(count: number, list: readonly T[]): T[] {
  const every = Math.ceil(list.length / count);
  return list.filter((_, i) => i % every === 0 || i === list.length - 1);
}

/** To a millimetre or a millisecond, which keeps a saved chart short. */
export const rounded = (value: number) => Math.round(value * 1000) / 1000;

export const timedFixes = ({ fixes }: Track) =>
  fixes.filter(({ time }) => !Number.isNaN(time)).sort((a, b) => a.time - b.time);

export function writeFixes(path: string, { crs, fixes }: Track): string {
  const fields = [...fieldsOf("text", "name"), ...fieldsOf("real", "time", "x", "y", "z")];
  const shapes = fixes.map(({ name, time, position }) => ({
    positions: [position],
    attributes: { name, time, ...axesOf("", position) },
  }));
  return writeShapes(path, crs, fields, shapes);
}

/** With `bySteps`, each step is a line of its own, which can take the colour of its height. */
export function writeTrackLine(path: string, track: Track, bySteps = false): string | undefined {
  const positions = atMost(MOST_DRAWN, inSequence(track)).map(({ position }) => position);
  if (positions.length < 2) return undefined;
  if (!bySteps) return writeShapes(path, track.crs, [], [{ positions, attributes: {} }]);
  const steps = positions.slice(1).map((end, i) => ({
    positions: [positions[i], end],
    attributes: { height: (positions[i][2] + end[2]) / 2 },
  }));
  return writeShapes(path, track.crs, fieldsOf("real", "height"), steps);
}

/** By time if nearly all have one. Otherwise as they are listed, with their places for times. */
export function inSequence(track: Track): Fix[] {
  const timed = timedFixes(track);
  const hasClock = timed.length > 0.9 * track.fixes.length && timed[0].time < timed.at(-1)!.time;
  return hasClock ? timed : track.fixes.map((fix, time) => ({ ...fix, time }));
}

/** `start` is the time from which the chart counts, if the track has times. */
export function heightChart(track: Track): { chart: Chart; start?: number } {
  const timed = timedFixes(track);
  const start = timed.length > 1 ? timed[0].time : undefined;
  const shown = atMost(MOST_CHARTED, start === undefined ? inSequence(track) : timed);
  const x = shown.map(({ time }) => rounded(time - (start ?? 0)));
  const chart: Chart = {
    title: "Height along the flight",
    caption: start === undefined ? undefined : `The first fix has the time ${rounded(start)} s.`,
    x: start === undefined ? { label: "Fix" } : { label: "Time since the first fix", unit: "s" },
    y: { label: "Height", unit: "m" },
    series: [{ type: "line", x, y: shown.map(({ position }) => rounded(position[2])) }],
  };
  return { chart, start };
}

/** Sketches the chosen span on the map, and gives the whole flight's chart to the span's field. */
export function previewTrack(params: TrackParams): Glance {
  const { startTime = -Infinity, endTime = Infinity } = params;
  const track = params.track.read({ ...params, startTime: undefined, endTime: undefined });
  const { chart, start } = heightChart(track);
  const chosen = track.fixes.filter(({ time }) => !(time < startTime || time > endTime));
  const line = atMost(MOST_CHARTED, chosen).map(({ position: [x, y] }): Point => [x, y]);
  return {
    sketch: { crs: track.crs, lines: line.length > 1 ? [line] : [] },
    data: (start === undefined ? null : { chart, start }) satisfies FlightPreview,
  };
}
