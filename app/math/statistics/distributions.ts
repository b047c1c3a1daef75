// Tails and quantiles for significance tests. The formulas are those of the NIST Digital Library
// of Mathematical Functions (DLMF).

/** By Stirling's series (DLMF 5.11.1), after the recurrence has moved x to where that is exact. */
export function logGamma(x: number): number {
  let product = 1;
  for (; x < 15; x++) product *= x;
  const r = 1 / (x * x);
  const series = (1 / 12 - r * (1 / 360 - r * (1 / 1260 - r * (1 / 1680 - r / 1188)))) / x;
  return (x - 0.5) * Math.log(x) - x + 0.5 * Math.log(2 * Math.PI) + series - Math.log(product);
}

/** The chance that χ², with a whole number of degrees of freedom, exceeds x. */
export function chiSquareTail(x: number, degrees: number): number {
  if (!(x > 0)) return Number.isNaN(x) ? NaN : 1;
  const [a, z] = [degrees / 2, x / 2];
  const front = Math.exp(a * Math.log(z) - z - logGamma(a));
  if (z > a + 1) {
    // DLMF 8.9.2
    return front / z / continuedFraction((k) => (k % 2 ? (k + 1) / 2 - a : k / 2) / z);
  }
  // DLMF 8.7.1
  let sum = 0;
  for (let k = 1, term = 1 / a; term > sum * 1e-17; term *= z / (a + k++)) sum += term;
  return 1 - front * sum;
}

/** The chance that Fisher's F exceeds f. */
export function fTail(f: number, numeratorDegrees: number, denominatorDegrees: number): number {
  if (!(f > 0)) return Number.isNaN(f) ? NaN : 1;
  const x = denominatorDegrees / (denominatorDegrees + numeratorDegrees * f);
  return incompleteBeta(x, denominatorDegrees / 2, numeratorDegrees / 2);
}

/** The least k for which a binomial count is at most k with this probability or more. */
export function binomialQuantile(probability: number, trials: number, chance: number): number {
  let [low, high] = [0, trials];
  while (low < high) {
    const k = Math.floor((low + high) / 2);
    // The margin keeps a probability that is met exactly from being missed by rounding.
    if (incompleteBeta(1 - chance, trials - k, k + 1) >= probability * (1 - 1e-12)) high = k;
    else low = k + 1;
  }
  return low;
}

/** Regularised (DLMF 8.17.22). */
function incompleteBeta(x: number, a: number, b: number): number {
  if (x > (a + 1) / (a + b + 2)) return 1 - incompleteBeta(1 - x, b, a);
  const logBeta = logGamma(a) + logGamma(b) - logGamma(a + b);
  const front = Math.exp(a * Math.log(x) + b * Math.log1p(-x) - logBeta) / a;
  const numerator = (k: number) => {
    const m = Math.floor(k / 2);
    return (x * (k % 2 ? -(a + m) * (a + b + m) : m * (b - m))) / ((a + k - 1) * (a + k));
  };
  return front / continuedFraction(numerator);
}

const MAX_TERMS = 100_000;

/** 1 + d₁ / (1 + d₂ / (1 + …)), by the recurrence of its convergents (DLMF 1.12.5). */
function continuedFraction(d: (k: number) => number): number {
  // Each step is scaled so that the latest denominator is 1.
  let [topBefore, bottomBefore, value] = [1, 0, 1];
  for (let k = 1, calm = 0; calm < 2 && k < MAX_TERMS; k++) {
    const term = d(k);
    const bottom = 1 + term * bottomBefore;
    const next = (value + term * topBefore) / bottom;
    calm = Math.abs(next - value) <= 1e-15 * Math.abs(next) ? calm + 1 : 0;
    [topBefore, bottomBefore, value] = [value / bottom, 1 / bottom, next];
  }
  return value;
}

/** The t for which Student's distribution holds this probability between -t and t. */
export function studentLimit(probability: number, degrees: number): number {
  const isWithin = (t: number) => fTail(t * t, 1, degrees) > 1 - probability;
  let [low, high] = [0, 1];
  while (isWithin(high)) [low, high] = [high, 2 * high];
  while (high - low > 1e-13 * high) {
    const middle = (low + high) / 2;
    if (isWithin(middle)) low = middle;
    else high = middle;
  }
  return high;
}
