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
      if (this.addCell(change[i], uncertainty[i])) detected[i] = change[i];
    }
    return detected;
  }

  /** Gives whether the change is beyond the level of detection. NaN is skipped. */
  addCell(change: number, uncertainty: number): boolean {
    const depth = Math.abs(change);
    if (Number.isNaN(depth)) return false;
    this.cells++;
    const side = change < 0 ? this.erosion : this.deposition;
    side.rawDepth += depth;
    if (depth <= this.coverageFactor * uncertainty) return false;
    side.cells++;
    side.depth += depth;
    side.uncertainty += uncertainty;
    return true;
  }

  /** @param cellVolume that of one cell, for one unit of height */
  totals(cellArea: number, cellVolume: number) {
    const { cells, erosion, deposition } = this;
    return {
      cells,
      erosionArea: cellArea * erosion.cells,
      erosionVolume: cellVolume * erosion.depth,
      erosionError: cellVolume * erosion.uncertainty,
      depositionArea: cellArea * deposition.cells,
      depositionVolume: cellVolume * deposition.depth,
      depositionError: cellVolume * deposition.uncertainty,
      rawErosionVolume: cellVolume * erosion.rawDepth,
      rawDepositionVolume: cellVolume * deposition.rawDepth,
      netVolume: cellVolume * (deposition.depth - erosion.depth),
      netError: cellVolume * Math.hypot(erosion.uncertainty, deposition.uncertainty),
    };
  }
}

export type ChangeTotals = ReturnType<ChangeBudget["totals"]>;

/** The changes that are too large to be those of the ground between two surveys. */
export class ImplausibleChange {
  cells = 0;
  largest = 0;

  constructor(readonly limit: number) {}

  add(change: Float64Array): void {
    for (let i = 0; i < change.length; i++) {
      if (!(Math.abs(change[i]) > this.limit)) continue;
      this.cells++;
      if (Math.abs(change[i]) > Math.abs(this.largest)) this.largest = change[i];
    }
  }
}

const BINS_EACH_SIDE = 48;

/** Cells and summed depths, detected and not, in bins that lie evenly about 0. */
export class ChangeBins {
  /** It doubles whenever a change lies beyond the outermost bin. */
  private width = 2 ** -30;
  /** For each bin from the deepest erosion on: the cells and depths undetected, then detected. */
  private sums = new Float64Array(4 * 2 * BINS_EACH_SIDE);

  add(change: Float64Array, detected: Float64Array): void {
    for (let i = 0; i < change.length; i++) {
      const depth = Math.abs(change[i]);
      if (!(depth < Infinity)) continue;
      while (depth >= BINS_EACH_SIDE * this.width) this.widen();
      const bin = BINS_EACH_SIDE + Math.floor(change[i] / this.width);
      const at = 4 * bin + (Number.isNaN(detected[i]) ? 0 : 2);
      this.sums[at]++;
      this.sums[at + 1] += depth;
    }
  }

  private widen(): void {
    const wider = new Float64Array(this.sums.length);
    this.sums.forEach((sum, at) => (wider[4 * ((at >> 3) + BINS_EACH_SIDE / 2) + (at & 3)] += sum));
    this.sums = wider;
    this.width *= 2;
  }

  /** The bins out to the largest change, on both sides. */
  result() {
    const reach = this.sums.reduce(
      (most, sum, at) =>
        sum ? Math.max(most, Math.abs((at >> 2) + 0.5 - BINS_EACH_SIDE) + 0.5) : most,
      1,
    );
    const part = (offset: number) =>
      Array.from(
        { length: 2 * reach },
        (_, i) => this.sums[4 * (BINS_EACH_SIDE - reach + i) + offset],
      );
    return {
      edges: Array.from(
        { length: 2 * reach + 1 },
        (_, i) => (i - reach) * (reach > 1 ? this.width : 1),
      ),
      undetected: { cells: part(0), depths: part(1) },
      detected: { cells: part(2), depths: part(3) },
    };
  }
}
