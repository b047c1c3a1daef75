// The terrain, the soil and the erosivity of a model.
import { counted } from "../../../common/numbers.ts";
import { Refusal } from "../../../common/errors.ts";
import { fillGaps } from "../../../math/grid/fill-gaps.ts";
import { forEachNeighbour } from "../../../math/grid/neighbours.ts";
import { KG_PER_T } from "../units.ts";
import type { Site } from "./site.ts";

/** In kg h MJ⁻¹ mm⁻¹. No soil comes near it. */
const MOST_K = 1000;
/** In the same unit. Hardly a soil is above it. */
const MOST_LIKELY_K = 100;

/** On the whole grid, since slopes at the boundary need it. */
export function readTerrain(site: Site): { dtm: Float32Array; gaps: number } {
  const heights = site.raster(site.params.dtm, "elevation");
  const gaps = site.judgeGaps(heights, "dtm");
  fillGaps(site.grid, heights);
  return { dtm: new Float32Array(heights), gaps };
}

/** The mean of each cell and those of its neighbours that lie in the same parcel. */
export function smoothWithin(
  { grid }: Site,
  dtm: Float32Array,
  parcelIds: Int32Array,
): Float32Array {
  let [sum, count, parcel] = [0, 0, 0];
  const add = (neighbour: number) => {
    if (parcelIds[neighbour] !== parcel) return;
    sum += dtm[neighbour];
    count++;
  };
  return dtm.map((height, cell) => {
    sum = height;
    count = 1;
    parcel = parcelIds[cell];
    forEachNeighbour(grid, cell, add);
    return sum / count;
  });
}

function meanInDomain({ domain, domainCells }: Site, values: Float64Array): number {
  let sum = 0;
  for (let cell = 0; cell < values.length; cell++) if (domain[cell]) sum += values[cell];
  return sum / domainCells;
}

/** Undefined if none is given. One number has no map. */
export function readErosivity(site: Site): { mean: number; map?: Float32Array } | undefined {
  const { rFactor } = site.params;
  if (typeof rFactor !== "object") return rFactor === undefined ? undefined : { mean: rFactor };
  const values = site.raster(rFactor, "quantity");
  const gaps = site.judgeGaps(values, "rFactor");
  site.requireRange(values, "rFactor", [0, Infinity], "R cannot be negative: correct the raster.");
  if (gaps > 0) fillGaps(site.grid, values, { needed: site.domain });
  return { mean: meanInDomain(site, values), map: site.clearOutside(new Float32Array(values)) };
}

/** Whole kilograms, which is all that WaTEM/SEDEM reads. */
export function readErodibility(site: Site): { k: Int16Array; gaps: number } | undefined {
  const { params, domain, feedback } = site;
  if (params.k === undefined) {
    if (params.model === "routing") return undefined;
    throw new Refusal('Soil erodibility K ("k") is needed. Give one value or a raster.', "k");
  }
  const factor = params.kUnit === "t" ? KG_PER_T : 1;
  const values = site.raster(params.k, "quantity");
  const gaps = site.judgeGaps(values, "k");
  site.requireRange(
    values,
    "k",
    [-Infinity, MOST_K / factor],
    `That is over ${MOST_K / factor} ${params.kUnit} h MJ⁻¹ mm⁻¹, where loess has ${40 / factor}: check its unit ("kUnit").`,
  );
  let negative = 0;
  for (let cell = 0; cell < values.length; cell++) {
    if (values[cell] < 0) negative += domain[cell];
    values[cell] = Math.min(Math.max(0, values[cell] * factor), MOST_K);
  }
  if (negative > 0)
    feedback.warn(`K is negative in ${counted(negative, "cell")}, where it was set to 0.`);
  if (gaps > 0) fillGaps(site.grid, values, { needed: domain });

  const k = new Int16Array(values.length);
  // A mean that is meant to be a half may fall just short of it.
  for (let cell = 0; cell < k.length; cell++)
    if (domain[cell]) k[cell] = Math.round(values[cell] + 1e-9);
  if (!k.some(Boolean)) {
    feedback.warn(
      'K rounds to 0 kg h MJ⁻¹ mm⁻¹ everywhere, so no soil will erode. Check its unit ("kUnit").',
    );
  }
  const mean = meanInDomain(site, values);
  if (mean > MOST_LIKELY_K + 1e-4) {
    feedback.warn(
      `K averages ${Math.round(mean)} kg h MJ⁻¹ mm⁻¹, where loess has 40, which can hardly be true of a soil. ` +
        "It may be in US units: if so, multiply it by 0.1317 to get tonnes.",
    );
  }
  return { k, gaps };
}

export function readPractice(site: Site): Float32Array {
  const { pFactor } = site.params;
  if (typeof pFactor === "number")
    return site.clearOutside(new Float32Array(site.length).fill(pFactor));
  const values = site.raster(pFactor, "quantity");
  site.judgeCover(values, "pFactor", "P is 1 there");
  site.requireRange(values, "pFactor", [0, Infinity], "P cannot be negative: correct the raster.");
  const practice = new Float32Array(values.length);
  for (let cell = 0; cell < values.length; cell++) {
    if (site.domain[cell]) practice[cell] = Number.isNaN(values[cell]) ? 1 : values[cell];
  }
  return practice;
}
