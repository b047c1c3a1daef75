// The morphological method (Ashmore and Church 1998): what enters a reach and is not stored leaves it.

export interface Reach {
  area: number;
  rawNetVolume: number;
}

/**
 * @param marginOf the margin of a net volume over an area. Margins of reaches cannot be summed.
 * @param inflow by default the least that leaves no reach with a negative outflow
 */
export function reachBalance(
  reaches: readonly Reach[],
  marginOf: (area: number) => number,
  inflow?: number,
) {
  let area = 0;
  let volume = 0;
  const sums = reaches.map((reach) => ({
    cumulativeVolume: (volume += reach.rawNetVolume),
    cumulativeMargin: marginOf((area += reach.area)),
  }));
  const leastInflow = Math.max(0, ...sums.map(({ cumulativeVolume }) => cumulativeVolume));
  const entering = inflow ?? leastInflow;
  return {
    leastInflow,
    inflow: entering,
    reaches: sums.map((sum) => ({ ...sum, outflow: entering - sum.cumulativeVolume })),
  };
}

export type ReachBalance = ReturnType<typeof reachBalance>;
