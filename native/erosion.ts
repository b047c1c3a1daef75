// The steps of the erosion model in which every cell stands alone. Maps have a value for each cell.
import { kernel } from "./addon.ts";

interface Land {
  columns: number;
  rows: number;
  elevation: Float32Array;
  cover: Int32Array;
}

interface Slopes {
  cover: Int32Array;
  gradient: Float64Array;
  area: Float64Array;
}

/** Fills the last three in the domain. */
export const slopeAndAspectKernel = kernel<
  Land & { cellSize: number; gradient: Float64Array; aspect: Float32Array; flowWidth: Float32Array }
>("slopeAndAspect");

/** Links the land cells that have no link yet, along `direction` in radians from north. */
export const splitFlowKernel = kernel<
  Land & {
    direction: Float32Array;
    targets: Int32Array;
    firstShares: Float64Array;
    madeBySplit: Uint8Array;
  }
>("splitFlow");

/** Fills `ls` on land. The two switches choose against McCool's forms. */
export const lsFactorKernel = kernel<
  Slopes & {
    flowWidth: Float32Array;
    cellSize: number;
    correction: number;
    exponentByArea: boolean;
    byNearing: boolean;
    ls: Float32Array;
  }
>("lsFactor");

/** Fills `factor` on land with the transport capacity over R K. */
export const transportFactorKernel = kernel<
  Slopes & { ls: Float32Array; byVanOost: boolean; factor: Float32Array }
>("transportFactor");
