// What all tools here do with clouds: move them, sum them up and write them.
import type { CloudStyle } from "../../contract/style.ts";
import type { ToolContext } from "../../sdk/tool.ts";
import type { ValueSpec } from "../../contract/tool.ts";
import { cloudOfColumns, hasAttribute, joinBounds, RGB, XYZ } from "../../io/cloud/index.ts";
import type { Batch, Bounds, Cloud, CloudDescription } from "../../io/cloud/index.ts";
import {
  prepareCloudOutput,
  type CloudOutputOptions,
  type CloudWriter,
} from "../../io/cloud/index.ts";
import { blockSpread, type BlockSpread } from "../../io/cloud/index.ts";
import type { Model } from "./formats/index.ts";
import { plus, scaled, type Vector3 } from "../../math/geometry/space.ts";
import { BY_HEIGHT, saveCloud, type SaveRequest } from "../../sdk/clouds/index.ts";

export const hasColour = (cloud: CloudDescription) =>
  RGB.every((name) => hasAttribute(cloud, name));

export const styleOf = (cloud: CloudDescription): CloudStyle =>
  hasColour(cloud) ? { kind: "cloud", attribute: "rgb" } : BY_HEIGHT;

export const sparseCloudOf = (model: Model, more: Record<string, Float64Array> = {}) =>
  cloudOfColumns({ ...model.points, ...more }, { name: model.name, crs: null });

/** Taken before a file's rounding. With no points there are no bounds and no centroid. */
export interface CloudValues {
  points: number;
  bounds: Bounds | null;
  centroid: Vector3 | null;
}

export const cloudValueSpecs = (points: string): Record<string, ValueSpec> => ({
  points: { label: points, headline: true },
  bounds: { label: "Bounds (lowest x, y, z; highest x, y, z)", decimals: 2 },
  centroid: { label: "Centroid", decimals: 2 },
});

/** Summed as differences, which keeps the digits of map coordinates. */
function meanOf(values: Float64Array): number {
  const first = values[0];
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i] - first;
  return first + sum / values.length;
}

export class CloudTally {
  /** One for each batch. */
  readonly spreads: (BlockSpread & { mean: Vector3 })[] = [];

  add(batch: Batch): Batch {
    const mean = XYZ.map((name) => meanOf(batch.column(name))) as Vector3;
    this.spreads.push({ ...blockSpread(batch), mean });
    return batch;
  }

  values(): CloudValues {
    const filled = this.spreads.filter(({ points }) => points > 0);
    const points = filled.reduce((sum, spread) => sum + spread.points, 0);
    if (points === 0) return { points, bounds: null, centroid: null };
    const centroid = filled.map((each) => scaled(each.mean, each.points / points)).reduce(plus);
    return { points, bounds: joinBounds(filled.map(({ bounds }) => bounds)), centroid };
  }
}

/** Gives the output, and the values of the points that `edit` kept. That must hold on to no column. */
export function saveTallied(
  cloud: Cloud,
  options: CloudOutputOptions,
  context: ToolContext,
  { edit = (batch) => batch, ...request }: SaveRequest = {},
) {
  const tally = new CloudTally();
  const { path } = saveCloud(cloud, options, context, {
    ...request,
    recycles: true,
    edit: (batch, block) => tally.add(edit(batch, block)),
  });
  return {
    output: { path, style: styleOf(cloud) },
    values: tally.values(),
    spreads: tally.spreads,
  };
}

/** A cloud that is written batch by batch, and gets no file unless it gets a point. */
export class SideCloud {
  private writer?: CloudWriter;
  private readonly path: string;

  /** `name` is the file's, without its ending. */
  constructor(
    private readonly cloud: Cloud,
    private readonly options: CloudOutputOptions,
    private readonly context: ToolContext,
    name: string,
  ) {
    this.path = context.output(`${name}.${options.format ?? "las"}`);
  }

  write(batch: Batch): void {
    if (batch.count === 0) return;
    const feedback = { progress() {}, warn: this.context.warn };
    this.writer ??= prepareCloudOutput(this.cloud, this.options, feedback)(this.path);
    this.writer.write(batch);
  }

  close(): { points: number; path?: string } {
    return this.writer ? { points: this.writer.close(), path: this.path } : { points: 0 };
  }
}
