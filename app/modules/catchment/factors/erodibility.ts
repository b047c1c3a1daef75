// Soil erodibility, the K of the RUSLE, by the nomograph's equation (Wischmeier & Smith 1978).

/** Texture and organic matter are in percent. */
export interface Soil {
  silt: number;
  clay: number;
  organicMatter: number;
  veryFineSand?: number;
  structure: number;
  permeability: number;
}

const SI_PER_US_UNIT = 0.1317;
/** The nomograph ends at these, in percent. */
const MOST_SILT = 70;
const MOST_ORGANIC_MATTER = 4;
/** Of all sand, where it was not measured. */
const VERY_FINE_SHARE = 0.2;

/** In t h MJ⁻¹ mm⁻¹. */
export function erodibilityOf(soil: Soil): number {
  const { silt, clay, organicMatter, structure, permeability } = soil;
  const { veryFineSand = VERY_FINE_SHARE * Math.max(0, 100 - silt - clay) } = soil;
  const m = Math.min(silt + veryFineSand, MOST_SILT) * (100 - clay);
  const texture = 2.1e-4 * m ** 1.14 * (12 - Math.min(organicMatter, MOST_ORGANIC_MATTER));
  const profile = 3.25 * (structure - 2) + 2.5 * (permeability - 3);
  return Math.max(0, (SI_PER_US_UNIT * (texture + profile)) / 100);
}
