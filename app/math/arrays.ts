export function joined(parts: readonly Float64Array[]): Float64Array {
  const all = new Float64Array(parts.reduce((sum, part) => sum + part.length, 0));
  let start = 0;
  for (const part of parts) {
    all.set(part, start);
    start += part.length;
  }
  return all;
}

/** A list of numbers that grows. `values` is replaced when it does, and is longer than the list. */
export class NumberList {
  values = new Float64Array(256);
  length = 0;

  push(value: number): void {
    if (this.length === this.values.length) {
      const larger = new Float64Array(Math.ceil(1.5 * this.length));
      larger.set(this.values);
      this.values = larger;
    }
    this.values[this.length++] = value;
  }

  get filled(): Float64Array {
    return this.values.subarray(0, this.length);
  }
}

/** The values at these places. A place of -1 gives NaN. */
export function pickNumbers(values: ArrayLike<number>, places: ArrayLike<number>): Float64Array {
  const picked = new Float64Array(places.length);
  for (let i = 0; i < picked.length; i++) picked[i] = places[i] < 0 ? NaN : values[places[i]];
  return picked;
}
