// Ranking from high to low, with each place's running share of the whole.

export interface Place {
  /** The position in the values that were ranked. */
  index: number;
  /** Both are NaN for a value that is not above 0. */
  rank: number;
  cumulativePercent: number;
}

/** Equal values keep their order. */
export function* ranking(values: ArrayLike<number>): Generator<Place> {
  const order = Array.from(values, (_, i) => i).sort((a, b) => values[b] - values[a]);
  // Summed in the same order, so that the last share is exactly 100.
  const total = order.reduce((sum, index) => sum + Math.max(values[index], 0), 0);
  let running = 0;
  for (const [i, index] of order.entries()) {
    running += values[index];
    yield values[index] > 0
      ? { index, rank: i + 1, cumulativePercent: 100 * (running / total) }
      : { index, rank: NaN, cumulativePercent: NaN };
  }
}

/** The rows in the order of their rank, with the columns that give it. */
export function ranked<Row extends object>(rows: Row[], valueOf: (row: Row) => number) {
  return Array.from(ranking(rows.map(valueOf)), ({ index, rank, cumulativePercent }) => ({
    ...rows[index],
    rank,
    cum_pct: cumulativePercent,
  }));
}
