// What the map asks of the data of any kind of layer.
import type { Crs, Extent, Point } from "../../../contract/data.ts";
import type { ValueStatistics } from "../../../contract/style.ts";
import type {
  Hit,
  LayerStatistics,
  Moment,
  SourceInfo,
  Variable,
} from "../../../contract/services/map.ts";
import {
  addToHistogram,
  emptyHistogram,
  histogram,
  Moments,
} from "../../../math/statistics/statistics.ts";
import { valueStatistics } from "../../../math/statistics/value-statistics.ts";
import { advance } from "./pace.ts";

/** `MapService` says what each method means. Every `crs` is the map's. */
export interface MapSource {
  readonly info: SourceInfo;
  /** About how much memory it holds now. */
  readonly bytes: number;
  prepare(crs: Crs | null, variables: Variable[]): Promise<number>;
  extent(crs: Crs | null, rows?: number[]): Extent | null;
  statistics(crs: Crs | null, of: Variable, exact: boolean): Promise<LayerStatistics>;
  identify(
    crs: Crs | null,
    point: Point,
    tolerance: number,
    moment?: Moment,
  ): Hit[] | Promise<Hit[]>;
  close(): void;
}

const HISTOGRAM_BINS = 60;

export function layerStatistics(
  values: ArrayLike<number>,
  statistics: ValueStatistics = valueStatistics(values),
): LayerStatistics {
  const range = [statistics.min, statistics.max];
  return { ...statistics, histogram: histogram(values, HISTOGRAM_BINS, range), sampled: false };
}

/** The figures that a sample only estimates, from two passes over all values. */
export async function summariseAll(parts: () => Iterable<Float64Array>) {
  function* pass(use: (values: Float64Array) => unknown) {
    for (const values of parts()) yield use(values);
  }
  const moments = new Moments();
  await advance(pass((values) => moments.add(values)));
  const { count, min, max, mean, stdDev } = moments.summary();
  if (count === 0) return {};
  const histogram = emptyHistogram(HISTOGRAM_BINS, [min, max]);
  await advance(pass((values) => addToHistogram(histogram, values)));
  return { count, min, max, mean, stdDev, histogram };
}
