// Whether an input reaches over the area that a tool needs it for.
import { Refusal } from "../../common/errors.ts";
import type { Feedback } from "../../common/feedback.ts";
import { formatNumber } from "../../common/numbers.ts";
import type { Extent } from "../../contract/data.ts";
import { Transformer } from "../../io/crs/transform.ts";
import { extentsMeet } from "../../math/geometry/geometry.ts";
import type { Placed, Use } from "./input.ts";

export interface Cover {
  /** The input's file, and what it has to cover, such as "the catchment". */
  name: string;
  area: string;
  /** From 0 to 1. */
  share: number;
  /** The size of what is not covered, such as "12 ha" or "340 points". */
  missing?: string;
  /** A clause that says what became of that, such as "the rest is left out". */
  rest: string;
  parameter?: string;
}

/** Refuses an input that covers none of the area, and warns of one that covers a part. */
export function reportCover(cover: Cover, feedback: Feedback): void {
  const { name, area, share, missing, rest, parameter } = cover;
  if (share === 0) {
    throw new Refusal(
      `${name} does not cover ${area}: they do not overlap, and have no place in common. Check the extent and the CRS of both.`,
      parameter,
    );
  }
  if (!(share < 1)) return;
  const percent = formatNumber(Math.floor(1000 * share) / 10);
  const size = missing ? `, and misses ${missing}` : "";
  feedback.warn(`${name} covers ${percent} % of ${area}${size}: ${rest}.`);
}

/** Bounds that differ by less are the same but for rounding, or for a rim of cells. */
const WHOLE_SHARE = 0.99;

function shareCovered(own: Extent, area: Extent): number {
  if (!extentsMeet(own, area)) return 0;
  const along = (axis: number) => {
    const common = Math.min(own[axis + 2], area[axis + 2]) - Math.max(own[axis], area[axis]);
    return area[axis + 2] > area[axis] ? common / (area[axis + 2] - area[axis]) : 1;
  };
  return Math.max(Number.MIN_VALUE, along(0) * along(1));
}

/** Goes by the bounds of the two. A tool that counts what is covered calls `reportCover` itself. */
export function checkCover(input: Placed, use: Use, feedback: Feedback): void {
  const { covers, with: other, parameter } = use;
  const area = covers ? other?.footprint?.() : undefined;
  const bounds = area && input.footprint?.();
  if (!other || !area || !bounds) return;
  const own =
    input.crs && other.crs
      ? new Transformer(input.crs, other.crs, input.name).extent(bounds)
      : bounds;
  const share = own ? shareCovered(own, area) : 0;
  if (share >= WHOLE_SHARE || (share > 0 && covers === true)) return;
  const rest = String(covers);
  reportCover({ name: input.name, area: other.name, share, rest, parameter }, feedback);
}
