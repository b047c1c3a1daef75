// How a fuzzy comparison is shown.
import type { Chart } from "../../../contract/chart.ts";
import { counted, roundedRange } from "../../../common/numbers.ts";
import type { ContextLayer } from "../../../contract/result.ts";
import type { RasterStyle } from "../../../contract/style.ts";
import type { RasterInput } from "../../../sdk/inputs/raster.ts";
import { Random } from "../../../math/statistics/random.ts";
import { sharedScale } from "../../../math/statistics/value-statistics.ts";

/** Fixed from 0 to 1, so that runs can be compared. */
export const SIMILARITY_STYLE: RasterStyle = {
  kind: "raster",
  scale: {
    type: "ramp",
    ramp: "inferno",
    min: 0,
    max: 1,
    below: { colour: "#35b5d6", label: "Below 0: opposite signs" },
  },
};

const SAMPLE_SIZE = 1500;

/** An even sample of the common cells, of a size that a chart can hold (Li's reservoir, 1994). */
export class PairSample {
  readonly a: number[] = [];
  readonly b: number[] = [];
  private readonly random = new Random(1);
  private threshold = 1;
  private skip = 0;

  add(a: Float64Array, b: Float64Array): void {
    for (let i = 0; i < a.length; i++) {
      if (Number.isNaN(a[i] - b[i]) || this.skip-- > 0) continue;
      const place = this.a.length < SAMPLE_SIZE ? this.a.length : this.random.below(SAMPLE_SIZE);
      this.a[place] = Number(a[i].toPrecision(6));
      this.b[place] = Number(b[i].toPrecision(6));
      this.skip = this.a.length < SAMPLE_SIZE ? 0 : this.nextSkip();
    }
  }

  private nextSkip(): number {
    this.threshold *= (1 - this.random.uniform()) ** (1 / SAMPLE_SIZE);
    return Math.floor(Math.log(1 - this.random.uniform()) / Math.log1p(-this.threshold));
  }
}

export function scatterChart(
  { a, b }: PairSample,
  {
    title,
    labels,
    of: [count, noun],
    unit,
  }: {
    title: string;
    labels: [a: string, b: string];
    of: [count: number, noun: string];
    unit?: string;
  },
): Chart {
  const ends = roundedRange([Math.min(...a, ...b), Math.max(...a, ...b)]);
  const [min, max] = ends;
  return {
    title,
    caption:
      count > a.length
        ? `A random ${a.length} of ${counted(count, noun)}. The line is 1:1.`
        : "The line is 1:1.",
    x: { label: labels[1], unit, min, max },
    y: { label: labels[0], unit, min, max },
    equalScales: true,
    series: [
      { type: "points", x: b, y: a, size: 3 },
      { type: "line", x: ends, y: ends, dashed: true, colour: "#888888" },
    ],
  };
}

/** The two inputs on one colour scale, which diverges about 0 if they have both signs. */
export function inputsSideBySide(
  maps: { a: RasterInput; b: RasterInput },
  sample: PairSample,
): ContextLayer[] {
  const scale = sharedScale([...sample.a, ...sample.b]);
  const layer = (label: string, { source, file, unit, band }: RasterInput): ContextLayer => ({
    label,
    source,
    place: "beside",
    // A layer shows the values of its file, which a scale in a converted unit does not fit.
    style: { kind: "raster", band, scale: file.band(band).unit === unit ? scale : undefined },
  });
  return [layer("Map under test", maps.a), layer("Reference map", maps.b)];
}
