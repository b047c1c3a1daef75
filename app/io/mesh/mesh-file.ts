// What every reader of a model's results gives. Only the geometry is held: steps are read on demand,
// and no file stays open between reads.
import type { Crs } from "../../contract/data.ts";
import type { MeshGeometry } from "../../math/mesh/geometry.ts";

export type MeshFormat = "selafin" | "2dm" | "basement" | "ugrid" | "hec-ras";

export type StepValues = Float32Array | Float64Array;

/** One step of a dataset, by node or face. NaN is no value. Callers must not change the arrays. */
export interface MeshStep {
  /** One array for a scalar, and those of x and y for a vector. */
  components: StepValues[];
  /** By face, 0 where it is dry. Absent where the file has no flags. */
  active?: Uint8Array;
}

export interface MeshDataset {
  name: string;
  location: "node" | "face";
  kind: "scalar" | "vector";
  /** As the file states it, or empty. */
  unit: string;
  /** Seconds after the reference time, one for each step. A dataset of one step holds at all times. */
  times: number[];
  read(step: number): MeshStep;
}

/** The flows through the edges of a model whose cells have terrain inside them, as in HEC-RAS. */
export interface EdgeFlows {
  /** For each edge, x and y of the centre of its first cell, then of its second. */
  links: Float64Array;
  times: number[];
  /** The discharge through each of these edges, from its first cell to its second. */
  read(step: number, edges: readonly number[]): Float64Array;
}

export interface MeshFile {
  format: MeshFormat;
  geometry: MeshGeometry;
  /** The file's own numbers, where they are not simply 1, 2, 3 and so on. */
  nodeIds?: Float64Array;
  faceIds?: Float64Array;
  crs: Crs | null;
  /** Milliseconds since 1970 in UTC, if known. */
  referenceTime?: number;
  datasets: MeshDataset[];
  edgeFlows?: EdgeFlows;
}
