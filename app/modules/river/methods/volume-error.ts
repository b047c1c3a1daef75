// The error of a net volume, from random, correlated and systematic errors of the change in height
// (Anderson 2019; Rolstad et al. 2009).

/** Standard deviations of the change, and the distance over which its correlated part is alike. */
export interface ErrorModel {
  randomError: number;
  correlatedError: number;
  correlationRange: number;
  systematicError: number;
}

export const NO_ERRORS: ErrorModel = {
  randomError: 0,
  correlatedError: 0,
  correlationRange: NaN,
  systematicError: 0,
};

/** The variance of the mean of a spherical field over a disc of this area, as a share of its sill. */
function correlatedShare(area: number, range: number): number {
  const ratio = Math.sqrt(area / Math.PI) / range;
  return ratio < 1 ? 1 - ratio + ratio ** 3 / 5 : 1 / (5 * ratio ** 2);
}

/**
 * The three standard deviations of the volume.
 * @param heightFactor brings a height to the unit of the map
 */
export function volumeSigmas(
  model: ErrorModel,
  area: number,
  cellArea: number,
  heightFactor: number,
) {
  const isCorrelated = model.correlatedError > 0 && area > 0;
  const share = isCorrelated ? correlatedShare(area, model.correlationRange) : 0;
  return {
    sigmaRandom: heightFactor * model.randomError * Math.sqrt(area * cellArea),
    sigmaCorrelated: heightFactor * model.correlatedError * area * Math.sqrt(share),
    sigmaSystematic: heightFactor * model.systematicError * area,
  };
}
