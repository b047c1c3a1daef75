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
