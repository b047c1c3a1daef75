import { kernel, type WithProgress } from "./addon.ts";

export const FUZZY_SUMS = [
  "cells",
  "fuzzy",
  "fuzzySquares",
  "alike",
  "squares",
  "absolute",
  "signed",
] as const;

export interface FuzzyArguments extends WithProgress {
  a: Float64Array;
  b: Float64Array;
  columns: number;
  rows: number;
  /** The rows to compare. The others serve only as neighbours. */
  firstRow: number;
  rowCount: number;
  radius: number;
  halvingDistance: number;
  circle: boolean;
  /** Filled in, `columns` × `rowCount`, with NaN outside the common cells. */
  similarity: Float64Array;
  error: Float64Array;
  /** Filled in with the `FUZZY_SUMS` of one row after another, over its common cells. */
  rowSums: Float64Array;
}

export const fuzzyKernel = kernel<FuzzyArguments>("fuzzy");
