// What a cloud is, whatever it was read from.
import type { Crs } from "../../contract/data.ts";
import { Refusal } from "../../common/errors.ts";
import type { Feedback } from "../../common/feedback.ts";
import type { Grid } from "../../math/grid/grid.ts";
import { requireMemory } from "../system/memory.ts";
import { inStandardOrder, XYZ, type Attribute } from "./attributes.ts";
import { Batch, BLOCK_POINTS, type Bounds } from "./batch.ts";
import type { LasDetails } from "./las/details.ts";
import type { Vertical } from "./units.ts";

/** All that a writer needs to know besides the points. */
export interface CloudDescription {
  /** For messages. */
  name: string;
  /** The horizontal CRS. */
  crs: Crs | null;
  /** Absent where the heights are in the horizontal unit and no vertical CRS is named. */
  vertical?: Vertical;
  attributes: readonly Attribute[];
  /** For points from LAS or LAZ. */
  las?: LasDetails;
  /** Its z will be replaced by small heights as it is written, so LAS counts them from 0. */
  becomesHeights?: boolean;
}

/** The levels from 0 down to any other are together an even sample of the cloud. */
export interface OctreeNode {
  level: number;
  /** Holds all of the node's points. */
  cube: Bounds;
  /** The cube cut to the header's bounds: tighter, but only as right as the header is. */
  bounds: Bounds;
}

/** A block is the least that can be read by itself: a LAZ chunk, or `BLOCK_POINTS` points. */
export interface CloudFile extends CloudDescription {
  path: string;
  /** Of a raster, whose cells' centres the points are. */
  grid?: Grid;
  /** The number of points in each block. */
  blockPoints: readonly number[];
  /** The node of each block, where the file has an octree. */
  octree?(): OctreeNode[] | undefined;
  /** One batch for each block, in the order asked for. See `ReadOptions`. */
  read(blocks: readonly number[], attributes?: readonly string[], again?: boolean): Iterable<Batch>;
}

export interface ReadOptions {
  /**
   * The only attributes that will be asked of the batches. It lets layered LAZ skip the others, so
   * leave it out for batches that will be written.
   */
  attributes?: readonly string[];
  /** Only these blocks, by their rising places in `Cloud.blocks`. */
  blocks?: readonly number[];
  /** They will be read again, so LAZ is worth keeping unpacked. */
  again?: boolean;
  feedback?: Feedback;
}

/** Points that can be read any number of times, always in the same order. Nothing stays open. */
export interface Cloud extends CloudDescription {
  files: readonly CloudFile[];
  /** Whether it was given as a folder or as several files. */
  isCollection: boolean;
  /** The file of each block, and its number of points before any filter. */
  blocks: readonly { file: number; points: number }[];
  /** Says which of its files' points it holds. Absent if the points are not as they are stored. */
  selection?: string;
  /** One batch for each block, which a filter may have left empty. */
  batches(options?: ReadOptions): Iterable<Batch>;
}

export function blockSizes(points: number, size = BLOCK_POINTS): number[] {
  return Array.from({ length: Math.ceil(points / size) }, (_, i) =>
    Math.min(size, points - i * size),
  );
}

/** The points before any filter. `surveyCloud` counts those that pass. */
export function storedPoints(cloud: Cloud): number {
  return cloud.blocks.reduce((sum, block) => sum + block.points, 0);
}

/** The node of each block, if the cloud is one file with an octree. */
export function octreeOf({ files }: Cloud): OctreeNode[] | undefined {
  return files.length === 1 ? files[0].octree?.() : undefined;
}

export function hasAttribute(cloud: CloudDescription, name: string): boolean {
  return cloud.attributes.some((attribute) => attribute.name === name);
}

/** The attribute that a user has named, in any letter case. */
export function requireAttribute(
  cloud: CloudDescription,
  name: string,
  parameter = "attribute",
): string {
  if (hasAttribute(cloud, name.toLowerCase())) return name.toLowerCase();
  const names = cloud.attributes.map((attribute) => attribute.name).join(", ");
  throw new Refusal(
    `${cloud.name} has no attribute "${name}". Choose one of: ${names}.`,
    parameter,
  );
}

/** The description of the same cloud with attributes added or replaced. */
export function withAttributes<C extends CloudDescription>(cloud: C, added: Attribute[]): C {
  const kept = cloud.attributes.filter(({ name }) => !added.some((each) => each.name === name));
  return { ...cloud, attributes: inStandardOrder([...kept, ...added]) };
}

/** The description of a cloud whose points have new coordinates, so that a writer picks a new step. */
export function asMoved<C extends CloudDescription>(
  cloud: C,
  { crs, vertical }: Pick<CloudDescription, "crs" | "vertical">,
): C {
  const coordinates = XYZ.map((name): Attribute => ({ name, type: "f64" }));
  const las = cloud.las && { ...cloud.las, lattice: undefined, crsRecords: [] };
  return { ...withAttributes(cloud, coordinates), crs, vertical, las };
}

/**
 * A cloud whose batches pass through `change` at every reading, so it must keep no counts. Describe
 * the result with `asMoved` or `withAttributes`.
 */
export function mapCloud(cloud: Cloud, change: (batch: Batch) => Batch): Cloud {
  return {
    ...cloud,
    selection: undefined,
    *batches(options) {
      for (const batch of cloud.batches({ ...options, attributes: undefined })) yield change(batch);
    },
  };
}

/** Like `mapCloud`, for a change that reads only the attributes `needed`, so the others can be skipped. */
export function editBlocks<C extends Cloud>(
  cloud: C,
  needed: readonly string[],
  change: (batch: Batch, block: number) => Batch,
): C {
  return {
    ...cloud,
    selection: undefined,
    *batches(options: ReadOptions = {}) {
      const attributes = options.attributes && [...options.attributes, ...needed];
      let place = 0;
      for (const batch of cloud.batches({ ...options, attributes })) {
        yield change(batch, options.blocks?.[place] ?? place);
        place++;
      }
    },
  };
}

/** A cloud of points that are in memory. `columns` has x, y and z, and any other attributes. */
export function cloudOfColumns(
  columns: Record<string, Float64Array>,
  about: Pick<CloudDescription, "name" | "crs"> & Partial<CloudDescription>,
): Cloud {
  const sizes = blockSizes(columns.x.length);
  const entries = Object.entries(columns);
  return {
    attributes: inStandardOrder(entries.map(([name]): Attribute => ({ name, type: "f64" }))),
    ...about,
    files: [],
    isCollection: false,
    blocks: sizes.map((points) => ({ file: 0, points })),
    *batches({ blocks = [...sizes.keys()] } = {}) {
      for (const start of blocks.map((block) => block * BLOCK_POINTS)) {
        const part = entries.map(([name, all]) => [
          name,
          all.subarray(start, start + BLOCK_POINTS),
        ]);
        yield Batch.ofColumns(Object.fromEntries(part));
      }
    },
  };
}

/** Whole attributes at once, for a method that cannot go by batches. */
export function readColumns<Name extends string>(
  cloud: Cloud,
  names: readonly Name[],
  feedback?: Feedback,
): Record<Name, Float64Array> {
  const most = storedPoints(cloud);
  requireMemory(
    8 * most * names.length,
    `Holding the ${most} points of ${cloud.name}`,
    "Clip or thin the cloud first.",
  );
  const columns = names.map(() => new Float64Array(most));
  let count = 0;
  for (const batch of cloud.batches({ attributes: names, feedback })) {
    names.forEach((name, i) => columns[i].set(batch.column(name), count));
    count += batch.count;
  }
  const entries = names.map((name, i) => [name, columns[i].subarray(0, count)]);
  return Object.fromEntries(entries) as Record<Name, Float64Array>;
}

/** The blocks, or some of them, under the place of their file. Files with none are left out. */
export function blocksByFile(
  cloud: Pick<Cloud, "blocks">,
  blocks: Iterable<number> = cloud.blocks.keys(),
): Map<number, number[]> {
  const parts = new Map<number, number[]>();
  for (const block of blocks) {
    const { file } = cloud.blocks[block];
    if (!parts.get(file)?.push(block)) parts.set(file, [block]);
  }
  return parts;
}
