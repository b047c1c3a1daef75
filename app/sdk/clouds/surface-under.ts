// A raster's values under the points of a cloud, read window by window.
import { counted } from "../../common/numbers.ts";
import { Refusal } from "../../common/errors.ts";
import type { Feedback } from "../../common/feedback.ts";
import { gather, type CloudDescription } from "../../io/cloud/index.ts";
import { transformerOnto, type Transformer } from "../../io/crs/transform.ts";
import { boundsOf, gridOfWindow, overlapOf, wholeOf, type Window } from "../../math/grid/grid.ts";
import { pointSampler, windowToSample, type Sampling } from "../../math/grid/sampling.ts";
import type { RasterInput } from "../inputs/raster.ts";

const MAX_WINDOW_CELLS = 2 ** 22;

const cellsIn = (window?: Window) => (window ? window.columns * window.rows : 0);

/** What a raster needs whose heights are compared with those of the parameter `cloud`. */
export const UNDER_CLOUD = { heights: "other", with: "cloud" } as const;

/** Declare the raster with `needs: UNDER_CLOUD`. */
export class SurfaceUnder {
  private readonly transformer?: Transformer;
  private loaded?: { window: Window; at: (x: number, y: number) => number };

  constructor(
    private readonly band: RasterInput,
    private readonly cloud: Pick<CloudDescription, "name" | "crs">,
    private readonly sampling: Sampling,
    private readonly feedback: Feedback,
  ) {
    if (cloud.crs !== null && band.crs === null) {
      feedback.warn(`${band.name} has no CRS, and is taken to be in that of ${cloud.name}.`);
    } else this.transformer = transformerOnto(cloud.crs, band.crs, cloud.name, feedback);
  }

  /** NaN where a point is uncovered. */
  valuesAt(x: Float64Array, y: Float64Array): Float64Array {
    if (!this.transformer) return this.sample(x, y);
    const [movedX, movedY] = [x.slice(), y.slice()];
    this.transformer.coordinates(movedX, movedY, { lenient: true });
    return this.sample(movedX, movedY);
  }

  private sample(x: Float64Array, y: Float64Array): Float64Array {
    const bounds = boundsOf(x, y);
    const values = new Float64Array(x.length).fill(NaN);
    const window = bounds[0] <= bounds[2] ? windowToSample(this.band.grid, bounds) : undefined;
    if (!window) return values;
    if (cellsIn(window) <= MAX_WINDOW_CELLS) {
      const at = this.samplerOver(window);
      for (let i = 0; i < x.length; i++) values[i] = at(x[i], y[i]);
      return values;
    }
    const axis = bounds[2] - bounds[0] > bounds[3] - bounds[1] ? 0 : 1;
    const [along, middle] = [axis ? y : x, (bounds[axis] + bounds[axis + 2]) / 2];
    for (const low of [true, false]) {
      const rows = Uint32Array.from(x.keys()).filter((i) => along[i] < middle === low);
      this.sample(gather(x, rows), gather(y, rows)).forEach(
        (value, i) => (values[rows[i]] = value),
      );
    }
    return values;
  }

  private samplerOver(needed: Window): (x: number, y: number) => number {
    if (this.loaded && cellsIn(overlapOf(this.loaded.window, needed)) === cellsIn(needed)) {
      return this.loaded.at;
    }
    const { grid } = this.band;
    const window = cellsIn(wholeOf(grid)) <= MAX_WINDOW_CELLS ? wholeOf(grid) : needed;
    const raster = { ...gridOfWindow(grid, window), values: this.band.read(window) };
    this.loaded = { window, at: pointSampler(raster, { sampling: this.sampling }) };
    return this.loaded.at;
  }

  /** Warns of the points that had no value, and refuses if none had one. */
  report(uncovered: number, covered: number, parameter: string): void {
    if (uncovered === 0) return;
    const { name } = this.band;
    if (covered === 0) {
      throw new Refusal(
        `${name} does not cover ${this.cloud.name}. Check the extent and the CRS of both.`,
        parameter,
      );
    }
    this.feedback.warn(
      `There is no surface value under ${counted(uncovered, "point")}: ${name} does not reach there, or has a gap.`,
    );
  }
}
