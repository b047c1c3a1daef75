// Depth profiles: straight lines between measurements, never extended beyond them.
import { countBelow } from "../../../math/search.ts";

export interface Profile {
  name: string;
  /** Strictly increasing. */
  depths: number[];
  values: number[];
}

/** Corrected depths come from spreadsheet arithmetic, and look like 0.09000000000002728. */
const DEPTH_TOLERANCE = 1e-9;

/** Sorts measurements by depth, and takes the mean of those at the same depth. */
export function profileOf(name: string, measured: [depth: number, value: number][]): Profile {
  const profile: Profile = { name, depths: [], values: [] };
  let [sum, count] = [0, 0];
  measured
    .toSorted(([a], [b]) => a - b)
    .forEach(([depth, value], i, sorted) => {
      [sum, count] = [sum + value, count + 1];
      if (sorted[i + 1]?.[0] === depth) return;
      profile.depths.push(depth);
      profile.values.push(sum / count);
      [sum, count] = [0, 0];
    });
  return profile;
}

/** NaN outside the measured range. With `log`, the line is straight in the logarithm of the value. */
export function valueAt({ depths, values }: Profile, depth: number, log = false): number {
  for (const end of [0, depths.length - 1]) {
    if (Math.abs(depth - depths[end]) <= DEPTH_TOLERANCE) return values[end];
  }
  const i = countBelow(depths, depth);
  if (i === 0 || i === depths.length) return NaN;
  if (depth === depths[i]) return values[i];
  const share = (depth - depths[i - 1]) / (depths[i] - depths[i - 1]);
  const [above, below] = [values[i - 1], values[i]];
  return log ? above * (below / above) ** share : above + share * (below - above);
}

/** The exact mean over a range that the profile covers. */
export function meanBetween(profile: Profile, top: number, bottom: number): number {
  if (top === bottom) return valueAt(profile, top);
  const depths = [top, ...profile.depths.filter((depth) => depth > top && depth < bottom), bottom];
  const values = depths.map((depth) => valueAt(profile, depth));
  let area = 0;
  for (let i = 1; i < depths.length; i++) {
    area += ((depths[i] - depths[i - 1]) * (values[i] + values[i - 1])) / 2;
  }
  return area / (bottom - top);
}

export const topOf = ({ depths }: Profile) => depths.at(0) ?? NaN;
export const bottomOf = ({ depths }: Profile) => depths.at(-1) ?? NaN;

/** All NaN where the two profiles have no depths in common. */
export interface Change {
  top: number;
  bottom: number;
  meanBefore: number;
  meanAfter: number;
  /** The normalised area between the profiles: positive where the value has fallen. */
  nabp: number;
}

export function changeBetween(before: Profile, after: Profile): Change {
  const top = Math.max(topOf(before), topOf(after));
  const bottom = Math.min(bottomOf(before), bottomOf(after));
  if (!(bottom > top)) return { top: NaN, bottom: NaN, meanBefore: NaN, meanAfter: NaN, nabp: NaN };
  const [meanBefore, meanAfter] = [before, after].map((profile) =>
    meanBetween(profile, top, bottom),
  );
  return { top, bottom, meanBefore, meanAfter, nabp: meanBefore - meanAfter };
}

export interface Pair {
  location: string;
  before: Profile;
  after: Profile;
}

/** `A-us` from `A-us before`. */
function locationOf(name: string, label: string): string | undefined {
  if (name.slice(-label.length).toLowerCase() !== label.toLowerCase()) return undefined;
  return /^(.+?)[ _-]+$/s.exec(name.slice(0, -label.length))?.[1];
}

/** In the order of the profiles from before. */
export function pairByLabels(profiles: Profile[], beforeLabel: string, afterLabel: string): Pair[] {
  const later = new Map(
    profiles.toReversed().map((profile) => [locationOf(profile.name, afterLabel), profile]),
  );
  return profiles.flatMap((before) => {
    const location = locationOf(before.name, beforeLabel);
    const after = later.get(location);
    return location !== undefined && after && after !== before ? [{ location, before, after }] : [];
  });
}
