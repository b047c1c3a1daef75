// What the map service tells of a mesh. Times are in seconds after its reference time.
import type { Crs, Extent, Source } from "../data.ts";

export interface MeshDatasetInfo {
  /** What a tool takes for it: its name, or its role if it is derived from others. */
  name: string;
  role?: "depth" | "level" | "bed" | "velocity";
  derived: boolean;
  vector: boolean;
  unit: string;
  times: number[];
  /** Whether dry places are left out unless the user chooses. */
  wetOnly: boolean;
}

export interface MeshInfo {
  /** Milliseconds since 1970 in UTC, if known. */
  referenceTime?: number;
  /** Those with a role come first. */
  datasets: MeshDatasetInfo[];
}

/** A mesh's variables are its datasets' names, the same after this prefix, and `ARROW_SPEED`. */
export const CHANGE_IN = "Change in ";
export const ARROW_SPEED = 0;

/** One quantity of a mesh on a map. */
export interface MeshQuestion {
  source: Source;
  crs: Crs | null;
  dataset: string;
  /** In place of the value, its change since the first step. */
  change: boolean;
  wetOnly: boolean;
}

export interface MeshPictureRequest extends MeshQuestion {
  time: number;
  extent: Extent;
  columns: number;
  rows: number;
  /** How many columns make one pixel of the live map. */
  dots: number;
  arrows: boolean;
  edges: boolean;
}

/** Positions are in columns and rows from the upper left corner. */
export interface MeshPicture {
  /** Row by row from the top. NaN is no value. */
  values: Float32Array;
  /** Column, row, and the velocity to the right and downwards, of each arrow. */
  arrows: Float32Array;
  /** Column and row of both ends of each edge. It is empty while the faces are too small to see. */
  edges: Float32Array;
}

export interface MeshSection {
  distances: number[];
  /** Of the distances. */
  unit: string;
  /** Each is absent where the mesh has no such dataset. The level is `null` where it is dry. */
  bed?: (number | null)[];
  level?: (number | null)[];
  values: (number | null)[];
}
