// The outflow of a retention basin: through an opening in its dam, and over the dam when full.

const GRAVITY = 9.81;

export interface Basin {
  volumeM3: number;
  damHeightM: number;
  damWidthM: number;
  openingHeightM: number;
  openingAreaM2: number;
  dischargeCoefficient: number;
}

/** What leaves in one step, and the part of that which goes over the dam. */
export function basinOutflow(basin: Basin, storedM3: number, seconds: number) {
  const { volumeM3, damHeightM, openingHeightM, dischargeCoefficient } = basin;
  const deadM3 = (volumeM3 * openingHeightM) / damHeightM;
  if (storedM3 <= deadM3) return { outflowM3: 0, spillM3: 0 };

  const fullHead = damHeightM - openingHeightM;
  const maxFlow = dischargeCoefficient * basin.openingAreaM2 * Math.sqrt(2 * GRAVITY * fullHead);
  const excessM3 = Math.max(storedM3 - volumeM3, 0);
  const overDam = (excessM3 * damHeightM) / volumeM3;
  const weirFlow = dischargeCoefficient * basin.damWidthM * Math.sqrt(GRAVITY) * overDam ** 1.5;
  const spillM3 = Math.min(excessM3, weirFlow * seconds);
  const openingFlow = excessM3 > 0 ? maxFlow : maxFlow * Math.sqrt(storedM3 / (volumeM3 - deadM3));
  return { outflowM3: Math.min(openingFlow * seconds + spillM3, storedM3 - deadM3), spillM3 };
}
