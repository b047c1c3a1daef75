// A slice, a column or one cell of the grid of cubes that a cloud occupies.
import { Refusal } from "../../../common/errors.ts";
import { XYZ, type Batch, type Bounds } from "../../../io/cloud/index.ts";
import { requireMemory } from "../../../io/system/memory.ts";
import { EPSILON, MAX_CELLS } from "../../../math/grid/grid.ts";

const MOST_COLUMN_CELLS = 2 ** 22;

const tidy = (value: number) => Number(value.toPrecision(14));

/** The cells along one axis, numbered from the lowest. A point on an edge goes east, south or up. */
export class CubeAxis {
  readonly name: (typeof XYZ)[number];
  readonly count: number;
  private readonly nudge: number;
  /** The lowest cell, counted from the coordinate 0. */
  private readonly first: number;

  constructor(
    readonly axis: number,
    bounds: Bounds,
    readonly cellSize: number,
  ) {
    this.name = XYZ[axis];
    this.nudge = this.name === "y" ? -EPSILON : EPSILON;
    this.first = Math.floor((bounds[axis] + this.nudge) / cellSize);
    this.count = this.cellOf(bounds[axis + 3]) + 1;
  }

  cellOf(coordinate: number): number {
    return Math.floor((coordinate + this.nudge) / this.cellSize) - this.first;
  }

  /** The lower edge of a cell. */
  edge(cell: number): number {
    return tidy((this.first + cell) * this.cellSize);
  }

  /** The cell of a coordinate that the user gave. One on the grid's border goes to the cell inside. */
  choose(coordinate: number, cloudName: string): number {
    const [low, high] = [this.edge(0), this.edge(this.count)];
    if (coordinate >= low - EPSILON && coordinate <= high + EPSILON) {
      return Math.max(0, Math.min(this.count - 1, this.cellOf(coordinate)));
    }
    throw new Refusal(
      `${this.name} = ${coordinate} lies outside ${cloudName}, whose cells run from ${low} to ${high}. Choose a value in that range.`,
      this.name,
    );
  }
}

export class Section {
  /** The axes along which it extends: two for a slice, one for a column and none for a cell. */
  readonly free: CubeAxis[];
  /** The points in each of its cells. The first free axis runs fastest. */
  readonly counts: Uint32Array;
  readonly cuts: { along: CubeAxis; cell: number }[];

  /** `place` has a coordinate for each axis that is cut, and `sides` a cube's side in the unit of each. */
  constructor(cloudName: string, bounds: Bounds, sides: number[], place: (number | undefined)[]) {
    const axes = XYZ.map((_, axis) => new CubeAxis(axis, bounds, sides[axis]));
    this.free = axes.filter(({ axis }) => place[axis] === undefined);
    this.cuts = axes
      .filter((along) => !this.free.includes(along))
      .map((along) => ({ along, cell: along.choose(place[along.axis]!, cloudName) }));
    const cells = this.free.reduce((product, { count }) => product * count, 1);
    const cure = "Choose a larger cellSize. Stray points far from the rest may be the cause.";
    if (!(cells <= (this.free.length > 1 ? MAX_CELLS : MOST_COLUMN_CELLS))) {
      throw new Refusal(
        `This section of ${cloudName} would have ${cells} cells. ${cure}`,
        "cellSize",
      );
    }
    requireMemory(8 * cells, `A section of ${cells} cells`, cure);
    this.counts = new Uint32Array(cells);
  }

  meets(bounds: Bounds): boolean {
    return this.cuts.every(
      ({ along, cell }) =>
        along.cellOf(bounds[along.axis]) <= cell && cell <= along.cellOf(bounds[along.axis + 3]),
    );
  }

  /** Gives the points that lie in it, and counts them. */
  take(batch: Batch): Batch {
    for (const { along, cell } of this.cuts) {
      const coordinates = batch.column(along.name);
      batch = batch.where((i) => along.cellOf(coordinates[i]) === cell);
    }
    const cells = new Uint32Array(batch.count);
    for (const along of this.free.toReversed()) {
      batch
        .column(along.name)
        .forEach((at, i) => (cells[i] = cells[i] * along.count + along.cellOf(at)));
    }
    for (const cell of cells) this.counts[cell]++;
    return batch;
  }
}
