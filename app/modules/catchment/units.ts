export const M2_PER_HA = 10_000;
export const KG_PER_T = 1000;
export const R_UNIT = "MJ mm ha⁻¹ h⁻¹ yr⁻¹";
export const K_UNIT = "t h MJ⁻¹ mm⁻¹";
