import { bandParam } from "../../../sdk/common-params.ts";
import { Refusal } from "../../../common/errors.ts";
import { rasterInput } from "../../../sdk/inputs/raster.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { histogramChart, RasterWriter } from "../../../io/raster/index.ts";
import { blocksOf } from "../../../math/grid/blocks.ts";
import { wholeOf } from "../../../math/grid/grid.ts";
import { GrowingHistogram } from "../../../math/statistics/growing-histogram.ts";
import { ELEVATION_STYLE } from "../../../sdk/clouds/index.ts";
import { detrendParams, polynomialOrderParam, requireOdd } from "../params.ts";
import { smoothBlock } from "../methods/local-polynomials.ts";
import { SIGNED } from "../statistics.ts";

export const smooth = defineTool({
  id: "roughness.smooth",
  title: "Smooth a raster (Savitzky-Golay)",
  summary: "Splits an elevation model into a smooth trend and the roughness on it.",
  help: `Each cell takes the value of the least-squares polynomial through the valid cells of the block around it. Unlike a moving mean, this keeps slopes true at edges and beside gaps, and from degree 2 it keeps crests too. No-data stays no-data.`,
  tags: ["sgolay", "trend", "residual relief", "detrend", "filter"],
  citations: ["Savitzky and Golay (1964): smoothing of data by simplified least squares."],
  params: {
    raster: rasterInput({
      label: "Raster",
      help: "Usually an elevation model.",
      needs: { heights: "own" },
      band: "band",
    }),
    band: bandParam("raster"),
    window: { ...detrendParams.sgWindow, label: "Block", cellsOf: "raster", when: undefined },
    order: polynomialOrderParam,
  },
  values: { residualRms: { label: "RMS of the residuals", headline: true } },
  outputs: {
    residual: {
      label: "Residual",
      kind: "raster",
      style: { kind: "raster", scale: SIGNED },
      show: true,
    },
    trend: { label: "Trend", kind: "raster", style: ELEVATION_STYLE },
  },

  run({ raster: cells, window, order }, context) {
    requireOdd(window, "Block", "window");
    if (order > 1 && order >= window - 1) {
      throw new Refusal(
        `A degree ("order") of ${order} follows a block of ${window} cells too closely to smooth it. ` +
          "Lower the degree, or widen the block.",
        "order",
      );
    }
    const { grid, unit } = cells;
    const trend = new RasterWriter(context.output("trend.tif"), grid, {
      unit,
      dataType: "float64",
    });
    const histogram = new GrowingHistogram();
    const residual = new RasterWriter(context.output("residual.tif"), grid, { unit, histogram });
    for (const block of blocksOf(wholeOf(grid), context)) {
      const found = smoothBlock(cells, block, window, order);
      trend.write(block, found.trend);
      residual.write(block, found.residuals);
    }
    trend.close();
    const written = residual.close();
    if (written.cells === 0) {
      throw new Refusal(
        `${cells.name} has no valid cell. Choose another raster or band.`,
        "raster",
      );
    }
    return {
      values: { residualRms: Math.hypot(written.mean, written.stdDev) },
      units: { residualRms: unit },
      outputs: { trend: trend.path, residual: residual.path },
      charts: [histogramChart(residual.path, written, { label: "Residual", unit, histogram })],
    };
  },
});
