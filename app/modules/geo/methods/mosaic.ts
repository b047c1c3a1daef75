// Rasters joined into one: side by side on the grid of the first, or stacked as bands.
import { Refusal } from "../../../common/errors.ts";
import { step, type Feedback } from "../../../common/feedback.ts";
import { baseName } from "../../../common/paths.ts";
import type { Source } from "../../../contract/data.ts";
import { Transformer } from "../../../io/crs/transform.ts";
import { horizontalCrs, sameMap } from "../../../io/crs/vertical.ts";
import { cutRaster } from "../../../io/raster/cut.ts";
import { alignBands } from "../../../io/raster/index.ts";
import type { Joining } from "../../../io/raster/mosaic.ts";
import type { Reach } from "../../../io/raster/tile-layout.ts";
import { boundsOf, extentOf, toCell, wholeOf } from "../../../math/grid/grid.ts";
import type { Resampling } from "../../../math/grid/sampling.ts";
import { GrowingHistogram } from "../../../math/statistics/growing-histogram.ts";
import type { InputContext } from "../../../sdk/inputs/input.ts";
import { openRasterInput, type RasterInput } from "../../../sdk/inputs/raster.ts";
import type { ToolContext, ToolResult } from "../../../sdk/tool.ts";
import { rasterResult } from "../raster-result.ts";

export const OVERLAPS = {
  last: "The last file's value",
  first: "The first file's value",
  mean: "The mean",
  min: "The least value",
  max: "The greatest value",
  bands: "Keep each file as a band",
} as const satisfies Record<NonNullable<Joining["overlap"]>, string>;

export interface MosaicOptions {
  overlap?: Joining["overlap"];
  resample?: Resampling | "none";
  missing?: number[];
}

/** An edge this near to a cell's, in cells, lies on it. */
const SLACK = 1e-3;

const reach: Reach = ({ name, grid }, first) => {
  const isMoved = grid.crs !== null && first.crs !== null && !sameMap(grid.crs, first.crs);
  const extent = isMoved
    ? new Transformer(horizontalCrs(grid.crs!), horizontalCrs(first.crs!), name).extent(
        extentOf(grid),
      )
    : extentOf(grid);
  if (!extent) {
    throw new Refusal(
      `${name} has no place in the CRS of the first raster. Check the CRS of each.`,
    );
  }
  const [west, south, east, north] = extent;
  const corners = [west, east].flatMap((x) =>
    [south, north].map((y) => toCell(first.transform, x, y)),
  );
  const [left, top, right, bottom] = boundsOf(
    corners.map(([column]) => column),
    corners.map(([, row]) => row),
  );
  const [column, row] = [Math.floor(left + SLACK), Math.floor(top + SLACK)];
  const columns = Math.max(1, Math.ceil(right - SLACK) - column);
  return { column, row, columns, rows: Math.max(1, Math.ceil(bottom - SLACK) - row) };
};

function resamplingBy(method: Resampling, name: string, feedback: Feedback): Joining["resampling"] {
  return {
    reach,
    onto: (grid, bands) => alignBands({ name, grid }, bands, method, feedback),
    blends: method !== "nearest" && method !== "mode",
  };
}

export function openMosaic(
  sources: Source[],
  { overlap, resample = "none", missing }: MosaicOptions,
  context: InputContext,
): RasterInput {
  const name = baseName(sources[0].path);
  const resampling = resample === "none" ? undefined : resamplingBy(resample, name, context);
  return openRasterInput(sources, { map: "placed", overlap, resampling, missing }, context);
}

export function saveMosaic({ file, unit }: RasterInput, context: ToolContext): ToolResult {
  const path = context.output("merged.tif");
  const histogram = new GrowingHistogram();
  const cut = { window: wholeOf(file.grid), histogram };
  const values = cutRaster(file, path, cut, step(context, 0, 1, "Joining"));
  const label = "Merged";
  return {
    ...(!file.isColour && rasterResult(path, values, { label, unit, histogram })),
    values: { ...values, bands: file.bands, crs: file.grid.crs },
    outputs: { output: { path, label, kind: "raster" } },
  };
}
