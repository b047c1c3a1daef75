// Agreement of two class maps: kappa (Cohen 1960), its parts (Pontius and Millones 2011), and
// fuzzy kappa (Hagen-Zanker 2009).
import { silent, type Feedback } from "../../../common/feedback.ts";
import { squaredDistances } from "./distance-transform.ts";
import { ratio, sumOf } from "../../../math/statistics/statistics.ts";
import { tallyOf, type Tally } from "./natural-breaks.ts";

/** The cells that are valid in both maps. Classes are given by their place in the sorted list. */
export interface ClassMaps {
  columns: number;
  rows: number;
  classCount: number;
  /** Where each common cell lies in the grid. */
  cells: Int32Array;
  a: Uint8Array;
  b: Uint8Array;
}

/** `confusion[i][j]` counts the cells of class i in a and j in b. */
export function confusionOf({ classCount, a, b }: ClassMaps): number[][] {
  const confusion = Array.from({ length: classCount }, () => new Array<number>(classCount).fill(0));
  for (let cell = 0; cell < a.length; cell++) confusion[a[cell]][b[cell]]++;
  return confusion;
}

export function totalsOf(confusion: number[][]): { inA: number[]; inB: number[] } {
  return {
    inA: confusion.map(sumOf),
    inB: confusion.map((_, j) => sumOf(confusion.map((row) => row[j]))),
  };
}

export function kappaOf(confusion: number[][]) {
  const { inA, inB } = totalsOf(confusion);
  const cells = sumOf(inA);
  const agreement = sumOf(confusion.map((row, i) => row[i])) / cells;
  const expected = sumOf(inA.map((count, i) => count * inB[i])) / cells ** 2;
  const attainable = sumOf(inA.map((count, i) => Math.min(count, inB[i]))) / cells;
  return {
    cells,
    agreement,
    kappa: ratio(agreement - expected, 1 - expected),
    kappaHistogram: ratio(attainable - expected, 1 - expected),
    kappaLocation: ratio(agreement - expected, attainable - expected),
    quantityDisagreement: 1 - attainable,
    allocationDisagreement: attainable - agreement,
  };
}

export interface FuzzyKappaSettings {
  halvingDistance: number;
  radius: number;
  /** How like class i in a is to class j in b, from 0 to 1. */
  likeness(i: number, j: number): number;
}

/** So many halvings away, a match adds nothing that a double could hold to any sum here. */
const MAX_HALVINGS = 64;

/** Nearness is kept for the next class that needs it, while it takes no more than this. */
const NEARNESS_CACHE_BYTES = 2 ** 27;

/** One map, and how well each of its cells' surroundings match a class of the other. */
class Side {
  /** The common cells of each class. */
  private readonly members: Int32Array[];
  private readonly cache = new Map<number, Float64Array>();

  constructor(
    private readonly maps: ClassMaps,
    own: Uint8Array,
    private readonly settings: FuzzyKappaSettings,
    private readonly likeness: (own: number, other: number) => number,
  ) {
    const counts = new Int32Array(maps.classCount);
    for (const place of own) counts[place]++;
    this.members = Array.from(counts, (count) => new Int32Array(count));
    own.forEach((place, cell) => (this.members[place][--counts[place]] = cell));
  }

  /** 2^(-d / halvingDistance), with d the distance from each cell to the nearest of a class. */
  private nearness(place: number): Float64Array {
    const known = this.cache.get(place);
    if (known) return known;
    const { cells, columns, rows } = this.maps;
    const { halvingDistance, radius } = this.settings;
    const targets = new Uint8Array(columns * rows);
    for (const cell of this.members[place]) targets[cells[cell]] = 1;
    const squared = squaredDistances(targets, columns);
    const reach = Math.min(radius, MAX_HALVINGS * halvingDistance);
    const near = new Float64Array(cells.length);
    for (let cell = 0; cell < near.length; cell++) {
      const distance = Math.sqrt(squared[cells[cell]]);
      if (distance <= reach) near[cell] = Math.exp((-Math.LN2 * distance) / halvingDistance);
    }
    if ((this.cache.size + 1) * near.byteLength <= NEARNESS_CACHE_BYTES)
      this.cache.set(place, near);
    return near;
  }

  /** At each cell, the best product of likeness and nearness for a class of the other map. */
  matchFor(other: number): Float64Array {
    const match = new Float64Array(this.maps.cells.length);
    this.members.forEach((members, own) => {
      const likeness = this.likeness(own, other);
      if (likeness === 0 || members.length === 0) return;
      const near = this.nearness(own);
      for (let i = 0; i < match.length; i++) match[i] = Math.max(match[i], likeness * near[i]);
    });
    return match;
  }

  /** For each of its own classes, the matches above 0 on the cells of that class. */
  tallies(match: Float64Array): Tally[] {
    return this.members.map((members) => {
      const found = new Float64Array(members.length);
      let count = 0;
      for (const cell of members) if (match[cell] > 0) found[count++] = match[cell];
      return tallyOf(found.subarray(0, count).sort());
    });
  }
}

/** The sum of min(u, v) over all pairs, in one merge from the greatest values down. */
function sumOfMinima(u: Tally, v: Tally): number {
  let [total, greaterU, greaterV] = [0, 0, 0];
  for (let i = u.values.length - 1, j = v.values.length - 1; i >= 0 || j >= 0;) {
    if (j < 0 || (i >= 0 && u.values[i] >= v.values[j])) {
      total += u.values[i] * u.counts[i] * greaterV;
      greaterU += u.counts[i--];
    } else {
      total += v.values[j] * v.counts[j] * greaterU;
      greaterV += v.counts[j--];
    }
  }
  return total;
}

/** `similarity` is that of each common cell. */
export function fuzzyKappaOf(
  maps: ClassMaps,
  settings: FuzzyKappaSettings,
  feedback: Feedback = silent,
) {
  const { classCount, a, b } = maps;
  const similarity = new Float64Array(a.length).fill(1);
  const talliesFor = (side: Side, place: number, other: Uint8Array) => {
    const match = side.matchFor(place);
    for (let cell = other.indexOf(place); cell >= 0; cell = other.indexOf(place, cell + 1)) {
      similarity[cell] = Math.min(similarity[cell], match[cell]);
    }
    return side.tallies(match);
  };

  const inA = new Side(maps, a, settings, (i, j) => settings.likeness(i, j));
  const u = Array.from({ length: classCount }, (_, j) => {
    feedback.progress(j / classCount / 2);
    return talliesFor(inA, j, b);
  });
  // The expectation pairs every place in a with every place in b.
  const inB = new Side(maps, b, settings, (j, i) => settings.likeness(i, j));
  let pairs = 0;
  for (let i = 0; i < classCount; i++) {
    feedback.progress(0.5 + i / classCount / 2);
    pairs += sumOf(talliesFor(inB, i, a).map((v, j) => sumOfMinima(u[j][i], v)));
  }
  const fuzzyAgreement = sumOf(similarity) / a.length;
  const fuzzyExpected = pairs / a.length ** 2;
  const fuzzyKappa = ratio(fuzzyAgreement - fuzzyExpected, 1 - fuzzyExpected);
  return { similarity, fuzzyAgreement, fuzzyExpected, fuzzyKappa };
}
