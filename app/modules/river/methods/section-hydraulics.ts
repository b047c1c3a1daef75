// The water in a cross-section, and the change between two surveys of it. The bed is straight
// between neighbouring samples, and absent beside one that is NaN, so all integrals are exact.

export interface WetSection {
  area: number;
  topWidth: number;
  /** Of the bed only. */
  wettedPerimeter: number;
  maxDepth: number;
  /** The water reaches an end of the section or a gap, so the figures are too small. */
  isOpen: boolean;
}

/** -1 if there is no value. */
export function lowestIndex(z: ArrayLike<number>): number {
  let lowest = -1;
  for (let i = 0; i < z.length; i++) if (z[i] < (z[lowest] ?? Infinity)) lowest = i;
  return lowest;
}

/** The ends of a section are no gaps. */
export const isBesideGap = (z: ArrayLike<number>, i: number) =>
  i >= 0 && (Number.isNaN(z[i - 1]) || Number.isNaN(z[i + 1]));

/** The first and last of the samples whose water counts: all, or the wet run that holds the lowest. */
export function keptSamples(
  z: ArrayLike<number>,
  level: number,
  wet: "all" | "deepest",
): [first: number, last: number] {
  if (wet === "all") return [0, z.length - 1];
  let first = Math.max(0, lowestIndex(z));
  let last = first;
  while (z[first - 1] < level) first--;
  while (z[last + 1] < level) last++;
  return [first, last];
}

export function wetSection(
  offsets: ArrayLike<number>,
  z: ArrayLike<number>,
  level: number,
  wet: "all" | "deepest",
): WetSection {
  const water = { area: 0, topWidth: 0, wettedPerimeter: 0, maxDepth: 0, isOpen: false };
  const [first, last] = keptSamples(z, level, wet);
  for (let i = first; i <= last; i++) {
    const depth = level - z[i];
    if (!(depth > 0)) continue;
    water.maxDepth = Math.max(water.maxDepth, depth);
    for (const beside of [i - 1, i + 1]) {
      const other = level - z[beside];
      if (Number.isNaN(other)) water.isOpen = true;
      // A stretch between two wet samples is counted from its left one.
      if (Number.isNaN(other) || (other > 0 && beside < i)) continue;
      const share = other > 0 ? 1 : depth / (depth - other);
      const width = share * Math.abs(offsets[beside] - offsets[i]);
      const endDepth = Math.max(0, other);
      water.area += (width * (depth + endDepth)) / 2;
      water.topWidth += width;
      water.wettedPerimeter += Math.hypot(width, depth - endDepth);
    }
  }
  return water;
}

/** Manning's formula, in cubic map units a second. Its factor is 1 in metres and 1.486 in feet. */
export function manningDischarge(
  { area, wettedPerimeter }: WetSection,
  manning: number,
  slope: number,
  metresPerUnit: number,
): number {
  if (area === 0) return 0;
  const radius = area / wettedPerimeter;
  return (metresPerUnit ** (-1 / 3) * area * radius ** (2 / 3) * Math.sqrt(slope)) / manning;
}

export interface SectionChange {
  /** Both are NaN where the two beds have no stretch in common. */
  erosion: number;
  deposition: number;
  /** The widths over which both beds exist, and over which either does. */
  common: number;
  surveyed: number;
}

export function sectionChange(
  offsets: ArrayLike<number>,
  before: ArrayLike<number>,
  after: ArrayLike<number>,
): SectionChange {
  const change = { erosion: 0, deposition: 0, common: 0, surveyed: 0 };
  for (let i = 1; i < offsets.length; i++) {
    const width = offsets[i] - offsets[i - 1];
    if (!Number.isNaN(before[i - 1] + before[i]) || !Number.isNaN(after[i - 1] + after[i])) {
      change.surveyed += width;
    }
    const [left, right] = [after[i - 1] - before[i - 1], after[i] - before[i]];
    if (Number.isNaN(left + right)) continue;
    change.common += width;
    const rise = Math.max(0, left) + Math.max(0, right);
    const fall = Math.max(0, -left) + Math.max(0, -right);
    if (rise + fall === 0) continue;
    // Where the beds cross, each side is a triangle on its share of the width.
    change.deposition += (width * rise * rise) / (2 * (rise + fall));
    change.erosion += (width * fall * fall) / (2 * (rise + fall));
  }
  return change.common > 0 ? change : { ...change, erosion: NaN, deposition: NaN };
}

/** The trapezoid rule, in which an absent area counts as 0. NaN without two stations. */
export function volumeAlong(stations: readonly number[], areas: readonly number[]): number {
  let volume = stations.length > 1 ? 0 : NaN;
  for (let i = 1; i < stations.length; i++) {
    volume += ((stations[i] - stations[i - 1]) * ((areas[i - 1] || 0) + (areas[i] || 0))) / 2;
  }
  return volume;
}

/** The top width at the level with the least ratio of width to mean depth (Wolman 1955), or NaN. */
export function bankfullWidth(offsets: ArrayLike<number>, z: Float64Array): number {
  let [width, leastRatio] = [NaN, Infinity];
  for (const level of z.filter(Number.isFinite).sort()) {
    const { area, topWidth, isOpen } = wetSection(offsets, z, level, "deepest");
    if (isOpen) break;
    // A hollow of a few samples is no channel.
    if (topWidth < 6 * (offsets[1] - offsets[0])) continue;
    if (topWidth ** 2 / area < leastRatio) [width, leastRatio] = [topWidth, topWidth ** 2 / area];
  }
  return width;
}
