import type { Crs } from "../../contract/data.ts";
import { Refusal } from "../../contract/errors.ts";
import { crsLabel, isGeographic, metresPerUnit } from "../../io/crs.ts";

export const M2_PER_HA = 10_000;
export const KG_PER_T = 1000;
export const R_UNIT = "MJ mm ha⁻¹ h⁻¹ yr⁻¹";
export const K_UNIT = "t h MJ⁻¹ mm⁻¹";

/** Data with no CRS passes. */
export function requireMetres(crs: Crs | null, name: string, cure: string, parameter: string) {
  if (metresPerUnit(crs) === 1) return;
  const fault = isGeographic(crs)
    ? "is in degrees (a geographic CRS)"
    : `is in ${crsLabel(crs)}, a CRS whose unit is not the metre`;
  throw new Refusal(`${name} ${fault}: ${cure}.`, parameter);
}
