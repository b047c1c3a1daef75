// A channel as polygons or wet cells, and the part of it that lies between two ends.
import { Refusal } from "../../common/errors.ts";
import type { Feedback } from "../../common/feedback.ts";
import { counted, formatNumber } from "../../common/numbers.ts";
import type { Crs, Point } from "../../contract/data.ts";
import type { Rings } from "../../contract/geometry.ts";
import { unitOf } from "../../io/crs/crs.ts";
import { readAll } from "../../io/raster/index.ts";
import { requireMemory } from "../../io/system/memory.ts";
import { unionOf } from "../../io/vector/overlay.ts";
import { partsOfKind, polygonsOf, signedArea } from "../../math/geometry/geometry.ts";
import { isRotated } from "../../math/grid/grid.ts";
import { polygonize } from "../../math/grid/polygonize.ts";
import { sumOf } from "../../math/statistics/statistics.ts";
import { isRaster, type LayerInput } from "../../sdk/inputs/layer.ts";
import type { RasterInput } from "../../sdk/inputs/raster.ts";
import { ChannelOutline, distanceToPolygon } from "./methods/channel-outline.ts";

export interface Channel {
  name: string;
  crs: Crs | null;
  parts: Rings[];
}

const BYTES_PER_BANK_SAMPLE = 400;

function wetParts(input: RasterInput, threshold: number, feedback: Feedback): Rings[] {
  if (isRotated(input.grid.transform)) {
    throw new Refusal(`${input.name} is rotated. Straighten it first with Reproject.`, "channel");
  }
  const raster = readAll(input, 2);
  const { values } = raster;
  let [least, greatest] = [Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) {
    if (values[i] < least) least = values[i];
    if (values[i] > greatest) greatest = values[i];
    values[i] = values[i] > threshold ? 1 : NaN;
  }
  if (!(greatest > threshold)) {
    throw new Refusal(
      `No cell of ${input.name} is above ${threshold}, so none is wet. Lower “Wet above” ("threshold"), or choose a raster of depths.`,
      "threshold",
    );
  }
  // Depths run out towards the banks, and a mask has one value.
  if (least < greatest && least - threshold > (greatest - least) / 4) {
    feedback.warn(
      `All the values of ${input.name} lie well above ${threshold}, from ${formatNumber(least)} to ${formatNumber(greatest)}, so every ` +
        "cell with a value counts as wet. If they are heights, this is the outline of the survey, which may not be that of the channel.",
    );
  }
  return polygonize(raster, 4).flatMap(({ polygons }) => polygons);
}

export function readChannel(input: LayerInput, threshold: number, feedback: Feedback): Channel {
  const { name, crs } = input;
  if (isRaster(input)) return { name, crs, parts: wetParts(input, threshold, feedback) };
  const shapes = [...input.features()].map(({ geometry }) => partsOfKind(geometry, "polygon"));
  const parts = polygonsOf(unionOf(shapes));
  if (parts.length > 0) return { name, crs, parts };
  throw new Refusal(`${name} holds no polygon. Choose the outline of the channel.`, "channel");
}

const filledArea = ([outer]: Rings) => Math.abs(signedArea(outer));

function outlineOf(part: Rings, { name }: Channel): ChannelOutline {
  const outline = new ChannelOutline(part);
  requireMemory(
    (BYTES_PER_BANK_SAMPLE * outline.shore.length) / outline.sampleSpacing,
    `Following the banks of ${name}`,
    "Clip it to a shorter reach, or to the main channel.",
  );
  return outline;
}

export function largestPart(channel: Channel): ChannelOutline {
  const areas = channel.parts.map(filledArea);
  return outlineOf(channel.parts[areas.indexOf(areas.reduce((a, b) => Math.max(a, b)))], channel);
}

/** The part nearest to the start. Refuses where another is nearer to the end. */
export function partBetween(
  channel: Channel,
  start: Point,
  end: Point,
  feedback: Feedback,
): ChannelOutline {
  const { name, crs, parts } = channel;
  const [toStart, toEnd] = [start, end].map((point) =>
    parts.map((part) => distanceToPolygon(part, point)),
  );
  const chosen = toStart.indexOf(toStart.reduce((a, b) => Math.min(a, b)));
  if (toEnd.some((distance) => distance < toEnd[chosen])) {
    throw new Refusal(
      `The two ends lie in parts of ${name} that are not connected, as where a bridge or a dry riffle cuts the water. ` +
        "Close the gap, or put both ends on one part.",
      "end",
    );
  }
  if (parts.length > 1) {
    const area = sumOf(parts.filter((_, i) => i !== chosen).map(filledArea));
    feedback.warn(
      `${name} has ${counted(parts.length, "separate part")}. Only the one between the ends was used, which leaves out ${formatNumber(area)} ${unitOf(crs)}².`,
    );
  }
  return outlineOf(parts[chosen], channel);
}
