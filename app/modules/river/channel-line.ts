// The centreline between a user's two ends, with the checks that it is the line they meant.
import { Refusal } from "../../common/errors.ts";
import type { Feedback } from "../../common/feedback.ts";
import { formatNumber } from "../../common/numbers.ts";
import type { Point } from "../../contract/data.ts";
import { unitOf } from "../../io/crs/crs.ts";
import { percentile, sortedValid } from "../../math/statistics/statistics.ts";
import { partBetween, type Channel } from "./channel-input.ts";
import { midline, shapeAt, smoothLine } from "./methods/centreline.ts";
import { distanceBetween, insideTest, nearestOnRing } from "./methods/channel-outline.ts";
import type { ChannelOutline } from "./methods/channel-outline.ts";
import type { RiverLine } from "./methods/river-line.ts";

export interface ChannelLine {
  outline: ChannelOutline;
  line: RiverLine;
  meanWidth: number;
  /** A corridor of this width holds nearly all of the channel. */
  corridorWidth: number;
  smoothing: number;
}

/** The line is checked at so many places, whatever the spacing of its stations. */
const CHECKED_PLACES = 200;

function warnOfOutline(
  { outline, line, meanWidth, smoothing }: ChannelLine,
  medianWidth: number,
  { name, crs }: Channel,
  feedback: Feedback,
): void {
  const length = (value: number) => `${formatNumber(value)} ${unitOf(crs)}`;
  if (line.length < 2 * meanWidth) {
    feedback.warn(
      `The line is ${length(line.length)} long, which is less than twice the mean width, so no station has a width. ` +
        `Check that the two ends lie at the ends of ${name}, and not on opposite banks.`,
    );
  } else if (meanWidth > 1.3 * medianWidth) {
    feedback.warn(
      `The mean width of ${length(meanWidth)} is well above the median of the measured widths, ${length(medianWidth)}. It counts all the ` +
        `area of ${name}, with any lake, side arm, or water beyond the two ends. Clip those off, or go by the stations' widths.`,
    );
  }
  if (outline.islandArea > outline.area / 4) {
    feedback.warn(
      `Islands make up ${Math.round((100 * outline.islandArea) / outline.area)} % of the area of ${name}. They count as channel, ` +
        "so the line may cross dry land. To follow one arm, cut the others off.",
    );
  }
  const isInside = insideTest([outline.ring]);
  if (line.positions.slice(2, -2).some(([x, y]) => !isInside(x, y))) {
    feedback.warn(
      `A smoothing of ${length(smoothing)} takes the line outside ${name} in places, and so shortens it. Lower “Smoothing” ("smoothing").`,
    );
  }
}

export function traceCentreline(
  channel: Channel,
  given: { start: Point; end: Point; smoothing?: number },
  feedback: Feedback,
): ChannelLine {
  const { name, crs } = channel;
  const outline = partBetween(channel, given.start, given.end, feedback);
  const ends = [given.start, given.end].map((point) => nearestOnRing(outline.ring, point));
  const [start, end] = ends.map(({ round }) => round);
  const areApart =
    distanceBetween(outline.pointAt(start), outline.pointAt(end)) > outline.sampleSpacing / 10;
  const raw = areApart ? midline(outline, start, end) : undefined;
  if (!raw) {
    throw new Refusal(
      `${areApart ? "No line was found between the two ends" : "The two ends fall on the same place"} of the outline of ${name}. ` +
        "Put one in the middle of each end of the channel, in the channel's own coordinates.",
      "end",
    );
  }
  const rawWidth = outline.area / raw.length;
  const smoothing = given.smoothing ?? rawWidth / 4;
  const line = smoothLine(raw, rawWidth / 20, smoothing);
  const meanWidth = outline.area / line.length;
  const places = line.stations(line.length / CHECKED_PLACES);
  const widths = sortedValid(places.map((station) => shapeAt(outline, line, station).width));
  const medianWidth = widths.length > 0 ? percentile(widths, 50) : meanWidth;
  ends.forEach(({ distance }, i) => {
    if (distance <= medianWidth / 3) return;
    feedback.warn(
      `The ${i === 0 ? "upstream" : "downstream"} end was moved by ${formatNumber(distance)} ${unitOf(crs)}, to the nearest point of the outline of ${name}. ` +
        "If that is on a bank, the line turns into it. For a shorter reach, clip the channel first.",
    );
  });

  const wide = widths.length > 0 ? percentile(widths, 95) : meanWidth;
  const corridorWidth = Number((1.25 * wide).toPrecision(2));
  const traced = { outline, line, meanWidth, corridorWidth, smoothing };
  warnOfOutline(traced, medianWidth, channel, feedback);
  return traced;
}
