import { bandParam } from "../../../sdk/common-params.ts";
import { rasterInput } from "../../../sdk/inputs/raster.ts";
import { p } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { histogramChart, RasterWriter } from "../../../io/raster/index.ts";
import { blocksOf } from "../../../math/grid/blocks.ts";
import { wholeOf } from "../../../math/grid/grid.ts";
import { GrowingHistogram } from "../../../math/statistics/growing-histogram.ts";
import { requireOdd } from "../params.ts";
import { neighbourMeasures, vectorRuggedness } from "../methods/raster-measures.ts";
import { SEQUENTIAL, SIGNED } from "../statistics.ts";

const NAMES = ["tri", "tpi", "range", "vrm"] as const;

const output = (label: string, scale = SEQUENTIAL) =>
  ({ label, kind: "raster", style: { kind: "raster", scale } }) as const;

export const ruggedness = defineTool({
  id: "roughness.ruggedness",
  title: "Terrain ruggedness",
  summary: "Maps the ruggedness index, position index, local range and vector ruggedness.",
  help: `The ruggedness index (TRI) is the root of the summed squared differences between a cell and its eight neighbours. The position index (TPI) is its height above their mean, and the range is that of all nine. TRI and the range grow with the slope, even on smooth ground.

Vector ruggedness (VRM) does not: it is 0 on any plane, and rises towards 1 as the surface's normals scatter. Heights are converted to the unit of x and y. A cell at the edge, or beside no-data, has no value.`,
  tags: [
    "tri",
    "tpi",
    "vrm",
    "rugosity",
    "dem",
    "habitat",
    "topographic position index",
    "terrain ruggedness index",
  ],
  citations: [
    "Riley, DeGloria and Elliot (1999): a terrain ruggedness index.",
    "Sappington, Longshore and Thompson (2007): quantifying landscape ruggedness.",
  ],
  params: {
    raster: rasterInput({
      label: "Elevation model",
      help: "In a projected coordinate system.",
      needs: { map: "projected", heights: "map" },
      band: "band",
    }),
    band: bandParam("raster"),
    window: p.integer({
      label: "Block for vector ruggedness",
      help: "An odd number. The other measures always use 3 × 3 cells.",
      unit: "cells",
      cellsOf: "raster",
      min: 3,
      max: 1001,
      default: 3,
    }),
  },
  values: {
    meanTri: { label: "Mean ruggedness index (TRI)", headline: true },
    meanVrm: { label: "Mean vector ruggedness (VRM)", headline: true },
    meanTpi: { label: "Mean position index (TPI)" },
    meanRange: { label: "Mean local range" },
  },
  outputs: {
    tri: { ...output("Ruggedness index (TRI)"), show: true },
    tpi: output("Position index (TPI)", SIGNED),
    range: output("Local range"),
    vrm: output("Vector ruggedness (VRM)"),
  },

  run({ raster: cells, window }, context) {
    requireOdd(window, "Block for vector ruggedness", "window");
    const { grid, unit, name } = cells;
    const histogram = new GrowingHistogram();
    const options = { tri: { unit, histogram }, tpi: { unit }, range: { unit }, vrm: {} };
    const writers = NAMES.map(
      (each) => new RasterWriter(context.output(`${each}.tif`), grid, options[each]),
    );
    for (const block of blocksOf(wholeOf(grid), context)) {
      const found = {
        ...neighbourMeasures(cells, block),
        vrm: vectorRuggedness(cells, block, window),
      };
      NAMES.forEach((each, i) => writers[i].write(block, found[each]));
    }
    const written = writers.map((writer) => writer.close());
    const [meanTri, meanTpi, meanRange, meanVrm] = written.map(({ mean }) => mean);
    if (Number.isNaN(meanVrm)) {
      context.warn(
        `${name} has no ${window + 2} × ${window + 2} valid cells together, so VRM is empty.`,
      );
    }
    return {
      values: { meanTri, meanTpi, meanRange, meanVrm },
      units: { meanTri: unit, meanTpi: unit, meanRange: unit },
      outputs: Object.fromEntries(NAMES.map((each, i) => [each, writers[i].path])),
      charts: [
        histogramChart(writers[0].path, written[0], { label: "Ruggedness index", unit, histogram }),
      ],
    };
  },
});
