// Rasters sampled along cross-sections, and the width that a dialog proposes for them.
import { Refusal } from "../../common/errors.ts";
import { silent, type Feedback } from "../../common/feedback.ts";
import { formatNumber, roundBelow } from "../../common/numbers.ts";
import { requireMemory } from "../../io/system/memory.ts";
import { median } from "../../math/statistics/robust.ts";
import { SurfaceUnder } from "../../sdk/clouds/surface-under.ts";
import type { RasterInput } from "../../sdk/inputs/raster.ts";
import type { Placed } from "../../sdk/inputs/input.ts";
import type { RiverLine } from "./methods/river-line.ts";
import { squareSections, type SectionLine } from "./methods/section-geometry.ts";
import { bankfullWidth } from "./methods/section-hydraulics.ts";

/** So many samples are taken from one reading of a large raster. */
const BATCH = 2 ** 16;
const BYTES_PER_SECTION = 1000;

export const cellSizeOf = ({ grid }: RasterInput) => Math.abs(grid.transform[1]);

/** Refuses sections of one sample, and more samples than memory holds. */
export function checkSampling(count: number, width: number, step: number, rasters: number): void {
  if (step > width / 2 + 1e-6 * step) {
    throw new Refusal(
      `A section ${formatNumber(width)} wide has only one sample, since they are ${formatNumber(step)} apart. ` +
        'Give a greater “Width” ("width"), or a shorter “Distance between samples” ("step").',
      "width",
    );
  }
  requireMemory(
    count * (BYTES_PER_SECTION + (8 * (rasters + 1) * width) / step),
    `Sampling ${formatNumber(Math.ceil(count))} sections`,
    "Put the sections or their samples further apart.",
  );
}

/** The values at each section's samples. `map` is the input in whose CRS the sections are. */
export function sampleSections(
  raster: RasterInput,
  sections: readonly SectionLine[],
  map: Placed,
  feedback: Feedback,
): Float64Array[] {
  const surface = new SurfaceUnder(raster, map, "bilinear", feedback);
  const sampled: Float64Array[] = [];
  while (sampled.length < sections.length) {
    feedback.progress(sampled.length / sections.length, `Sampling ${raster.name}`);
    let [end, count] = [sampled.length, 0];
    while (end < sections.length && count < BATCH) count += sections[end++].offsets.length;
    const batch = sections.slice(sampled.length, end);
    const [x, y] = [new Float64Array(count), new Float64Array(count)];
    let at = 0;
    for (const { offsets, pointAt } of batch) {
      for (let i = 0; i < offsets.length; i++, at++) {
        const point = pointAt(offsets[i]);
        x[at] = point[0];
        y[at] = point[1];
      }
    }
    const values = surface.valuesAt(x, y);
    at = 0;
    for (const { offsets } of batch) sampled.push(values.subarray(at, (at += offsets.length)));
  }
  return sampled;
}

const PROBES = 11;

/** A round width of so many times the channel's, which is judged from a few wide sections. */
export function proposeWidth(dem: RasterInput, line: RiverLine, times: number): number {
  const cell = cellSizeOf(dem);
  const reach = Math.max(20 * cell, Math.min(line.length / 2, 1000 * cell));
  const stations = Array.from({ length: PROBES }, (_, i) => ((i + 0.5) * line.length) / PROBES);
  const probes = squareSections(line, stations, reach, Math.max(cell, reach / 300));
  const widths = sampleSections(dem, probes, dem, silent).map((z, i) =>
    bankfullWidth(probes[i].offsets, z),
  );
  const width = times * median(widths) || reach / 2;
  const unit = roundBelow(width / 5);
  return Number((Math.ceil(width / unit) * unit).toPrecision(6));
}
