// A straight line through points by least squares, and how sure its slope is.

export interface LineFit {
  slope: number;
  intercept: number;
  /** Pearson's. */
  correlation: number;
  /** The standard error of the slope. */
  slopeError: number;
}

export function fitLine(
  x: ArrayLike<number>,
  y: ArrayLike<number>,
  weightOf: (index: number) => number = () => 1,
): LineFit {
  let [total, meanX, meanY, xx, xy, yy] = [0, 0, 0, 0, 0, 0];
  // West's (1979) running sums, which need one pass and keep their digits.
  for (let i = 0; i < x.length; i++) {
    const weight = weightOf(i);
    if (weight === 0) continue;
    const dx = x[i] - meanX;
    const dy = y[i] - meanY;
    const gain = (weight * total) / (total + weight);
    total += weight;
    meanX += (dx * weight) / total;
    meanY += (dy * weight) / total;
    xx += gain * dx * dx;
    xy += gain * dx * dy;
    yy += gain * dy * dy;
  }
  const slope = xy / xx;
  return {
    slope,
    intercept: meanY - slope * meanX,
    correlation: Math.max(-1, Math.min(1, xy / Math.sqrt(xx * yy))),
    slopeError: Math.sqrt(Math.max(0, yy - slope * xy) / (x.length - 2) / xx),
  };
}

/**
 * The two-sided probability of Student's t, for whole degrees of freedom. The series of
 * Abramowitz and Stegun 26.7.3 and 26.7.4 sum to 1, so their tail gives small values in full.
 */
export function twoSidedProbability(t: number, freedom: number): number {
  const angle = Math.atan(Math.abs(t) / Math.sqrt(freedom));
  const odd = freedom % 2;
  const squaredCosine = Math.cos(angle) ** 2;
  let term = Math.sin(angle) * (odd ? (2 / Math.PI) * Math.cos(angle) : 1);
  let inside = odd ? (2 / Math.PI) * angle : 0;
  let power = odd;
  const advance = () => (term *= (squaredCosine * (power + 1)) / (power += 2));
  for (; power < freedom; advance()) inside += term;
  if (!(inside > 0.9999)) return 1 - inside;
  let tail = 0;
  for (; term > 1e-17 * tail; advance()) tail += term;
  return tail;
}
