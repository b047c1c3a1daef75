// What one reading of a cloud tells of it.
import type { Feedback } from "../../../common/feedback.ts";
import { blockSpread, joinBounds, noteSurvey, straysOf } from "../../../io/cloud/index.ts";
import type { BlockSpread, Cloud, Spread } from "../../../io/cloud/index.ts";
import { GrowingHistogram } from "../../../math/statistics/growing-histogram.ts";

/** Sums about the first value, with Kahan's compensation: GPS times lie near 1e9. */
class Tally {
  private count = 0;
  private min = Infinity;
  private max = -Infinity;
  private origin?: number;
  private sum = 0;
  private lost = 0;

  add(values: Float64Array): void {
    const origin = (this.origin ??= values.find(Number.isFinite)) ?? 0;
    let { min, max } = this;
    let count = 0;
    let sum = 0;
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      if (Number.isNaN(value)) continue;
      if (value < min) min = value;
      if (value > max) max = value;
      sum += value - origin;
      count++;
    }
    const total = this.sum + (sum - this.lost);
    this.lost = total - this.sum - (sum - this.lost);
    Object.assign(this, { min, max, sum: total, count: this.count + count });
  }

  result() {
    const { count, min, max, sum, origin = 0 } = this;
    return { count, min, max, mean: origin + sum / count };
  }
}

/** How often each value occurs. LAS has none above 255, but a table may hold anything. */
class Census {
  private readonly small = new Float64Array(256);
  private readonly others = new Map<number, number>();

  add(values: Float64Array = new Float64Array()): void {
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      if ((value & 255) === value) this.small[value & 255]++;
      else if (Number.isInteger(value) && (this.others.size < 1000 || this.others.has(value))) {
        this.others.set(value, (this.others.get(value) ?? 0) + 1);
      }
    }
  }

  result(): Record<string, number> {
    return Object.fromEntries(
      [...this.small.entries(), ...this.others].filter(([, count]) => count),
    );
  }
}

export function summariseCloud(cloud: Cloud, feedback: Feedback) {
  const tallies = cloud.attributes.map(({ name }) => [name, new Tally()] as const);
  const [classes, returns, heights] = [new Census(), new Census(), new GrowingHistogram()];
  const spreads: BlockSpread[] = [];
  for (const batch of cloud.batches({ feedback })) {
    for (const [name, tally] of tallies) tally.add(batch.column(name));
    classes.add(batch.find("classification"));
    returns.add(batch.find("return_number"));
    heights.add(batch.column("z"));
    spreads.push(blockSpread(batch, cloud));
  }
  const { points } = noteSurvey(cloud, spreads);
  // Stray points are counted, but widen no bounds.
  const { rest } = straysOf(cloud);
  const files = cloud.files.map((): Spread => ({ points: 0, bounds: joinBounds([]) }));
  cloud.blocks.forEach(({ file }, block) => {
    files[file].points += spreads[block].points;
    files[file].bounds = joinBounds([files[file].bounds, rest.blocks[block].bounds]);
  });
  return {
    files,
    heights,
    points,
    bounds: rest.bounds,
    classes: classes.result(),
    returns: returns.result(),
    attributes: Object.fromEntries(tallies.map(([name, tally]) => [name, tally.result()])),
  };
}
