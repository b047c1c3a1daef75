// The sediment budget of a DEM of difference (Brasington et al. 2003; Wheaton et al. 2010).

/** Sums over the cells of one sign of change. */
class Side {
  cells = 0;
  depth = 0;
  uncertainty = 0;
  rawDepth = 0;
}

export class ChangeBudget {
  private cells = 0;
  private readonly erosion = new Side();
  private readonly deposition = new Side();

  /** @param coverageFactor the level of detection is this many times the uncertainty */
  constructor(private readonly coverageFactor: number) {}

  /** Gives the change where it is beyond the level of detection, and NaN elsewhere. */
  add(change: Float64Array, uncertainty: Float64Array): Float64Array {
    const detected = new Float64Array(change.length).fill(NaN);
    for (let i = 0; i < change.length; i++) {
      const depth = Math.abs(change[i]);
      if (Number.isNaN(depth)) continue;
      this.cells++;
      const side = change[i] < 0 ? this.erosion : this.deposition;
      side.rawDepth += depth;
      if (depth <= this.coverageFactor * uncertainty[i]) continue;
      side.cells++;
      side.depth += depth;
      side.uncertainty += uncertainty[i];
      detected[i] = change[i];
    }
    return detected;
  }

  totals(cellArea: number) {
    const { cells, erosion, deposition } = this;
    return {
      cells,
      erosionArea: cellArea * erosion.cells,
      erosionVolume: cellArea * erosion.depth,
      erosionError: cellArea * erosion.uncertainty,
      depositionArea: cellArea * deposition.cells,
      depositionVolume: cellArea * deposition.depth,
      depositionError: cellArea * deposition.uncertainty,
      rawErosionVolume: cellArea * erosion.rawDepth,
      rawDepositionVolume: cellArea * deposition.rawDepth,
      netVolume: cellArea * (deposition.depth - erosion.depth),
      netError: cellArea * Math.hypot(erosion.uncertainty, deposition.uncertainty),
    };
  }
}

export type ChangeTotals = ReturnType<ChangeBudget["totals"]>;

/** Cells and summed depths in bins of change that lie evenly about 0. */
export class ChangeBins {
  readonly cells: Float64Array;
  readonly depths: Float64Array;

  /** @param count an even number, so that no bin holds both signs */
  constructor(
    readonly reach: number,
    readonly count: number,
  ) {
    this.cells = new Float64Array(count);
    this.depths = new Float64Array(count);
  }

  get edges(): number[] {
    return Array.from(
      { length: this.count + 1 },
      (_, i) => this.reach * ((2 * i) / this.count - 1),
    );
  }

  add(change: Float64Array): void {
    const { cells, depths, count } = this;
    const perUnit = count / (2 * this.reach);
    for (let i = 0; i < change.length; i++) {
      if (Number.isNaN(change[i])) continue;
      const bin = Math.max(0, Math.min(count - 1, Math.floor(change[i] * perUnit) + count / 2));
      cells[bin]++;
      depths[bin] += Math.abs(change[i]);
    }
  }
}
