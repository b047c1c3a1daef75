// A check of the end-area volumes against all the ground between the first section and the last.
// End areas take every strip to be as long as the river line. Round a bend it is longer on the
// outside, where banks erode, and shorter on the inside, where bars grow, so the errors add up.
import { silent, type Feedback } from "../../common/feedback.ts";
import { formatNumber } from "../../common/numbers.ts";
import { EPSILON } from "../../math/grid/grid.ts";
import type { Placed } from "../../sdk/inputs/input.ts";
import type { RasterInput } from "../../sdk/inputs/raster.ts";
import type { RiverLine } from "./methods/river-line.ts";
import { squareSections, type SectionLine } from "./methods/section-geometry.ts";
import { sampleSections } from "./section-sampling.ts";

interface Volumes {
  erosion: number;
  deposition: number;
}

interface Strip {
  line: RiverLine;
  stations: number[];
  width: number;
  step: number;
}

/** These bound the cost of the check on fine cells. */
const MOST_SECTIONS = 2000;
const MOST_SAMPLES_ACROSS = 200;
/** A volume is far out if it misses by this share of itself, and by that share of all change. */
const SHARE_OF_ITSELF = 0.1;
const SHARE_OF_ALL = 0.01;

function closeSections({ line, stations, width, step }: Strip): SectionLine[] {
  const [first, length] = [stations[0], stations[stations.length - 1] - stations[0]];
  const count = Math.min(MOST_SECTIONS, Math.ceil(length / step));
  const close = Array.from({ length: count + 1 }, (_, i) => first + (i * length) / count);
  const surveyed = 2 * step * Math.floor(width / 2 / step + 1e-6);
  return squareSections(line, close, width, Math.max(step, surveyed / MOST_SAMPLES_ACROSS));
}

/** Each four neighbouring samples stand for the ground between them, at its true area. */
function groundVolumes(sections: SectionLine[], before: Float64Array[], after: Float64Array[]) {
  const volumes: Volumes = { erosion: 0, deposition: 0 };
  const changeAt = (i: number, j: number) => after[i][j] - before[i][j];
  let upstream = Array.from(sections[0].offsets, sections[0].pointAt);
  for (let i = 1; i < sections.length; i++) {
    const downstream = Array.from(sections[i].offsets, sections[i].pointAt);
    for (let j = 1; j < downstream.length; j++) {
      const change =
        (changeAt(i - 1, j - 1) + changeAt(i - 1, j) + changeAt(i, j - 1) + changeAt(i, j)) / 4;
      const [a, b, c, d] = [upstream[j - 1], upstream[j], downstream[j], downstream[j - 1]];
      // It is negative where the sections have crossed, which takes back what was counted twice.
      const area = ((c[0] - a[0]) * (d[1] - b[1]) - (c[1] - a[1]) * (d[0] - b[0])) / 2;
      if (change > EPSILON) volumes.deposition += change * area;
      if (change < -EPSILON) volumes.erosion -= change * area;
    }
    upstream = downstream;
  }
  return volumes;
}

/** @param endAreas one for each DEM after the first */
export function warnOfEndAreas(
  dems: readonly RasterInput[] & Placed,
  strip: Strip,
  endAreas: Volumes[],
  unit: string,
  feedback: Feedback,
): void {
  if (endAreas.length === 0 || strip.stations.length < 2) return;
  const sections = closeSections(strip);
  const beds = dems.map((dem, i) => {
    feedback.progress(i / dems.length, "Checking the volumes");
    return sampleSections(dem, sections, dems, silent);
  });
  const withNet = ({ erosion, deposition }: Volumes) => [erosion, deposition, deposition - erosion];
  endAreas.forEach((volumes, i) => {
    const [given, ground] = [volumes, groundVolumes(sections, beds[i], beds[i + 1])].map(withNet);
    const least = Math.max(SHARE_OF_ALL * (ground[0] + ground[1]), EPSILON * strip.width ** 2);
    const isFar = (volume: number, k: number) =>
      Math.abs(given[k] - volume) > Math.max(least, SHARE_OF_ITSELF * Math.abs(volume));
    if (!ground.some(isFar)) return;
    const [erosion, deposition, net] = ground.map((volume) =>
      formatNumber(Number(volume.toPrecision(3))),
    );
    feedback.warn(
      `From ${dems[i].name} to ${dems[i + 1].name}, the sections give a net volume of ${formatNumber(given[2])} ${unit}, ` +
        `but all the ground between them gives about ${net} ${unit} (erosion ${erosion}, deposition ${deposition}). ` +
        "Sections count too little on the outside of a bend and too much on the inside, and miss what lies between them. " +
        "Take the volumes from “Sediment budget by reach”.",
    );
  });
}
