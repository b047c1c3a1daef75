import { bandParam } from "../../../sdk/common-params.ts";
import { stem } from "../../../common/paths.ts";
import { Refusal } from "../../../common/errors.ts";
import { step } from "../../../common/feedback.ts";
import { p } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { CELL_TYPES, RasterFile, RasterWriter } from "../../../io/raster/index.ts";
import { blocksOf } from "../../../math/grid/blocks.ts";
import { wholeOf } from "../../../math/grid/grid.ts";
import { RASTER_VALUES, rasterResult } from "../raster-result.ts";
import { roundingParam, roundValues } from "../rounding.ts";

/** Up to this span, each whole number gets a colour and a legend entry of its own. */
const MAX_CATEGORIES = 20;

export const toInteger = defineTool({
  id: "geo.to-integer",
  title: "Round to whole numbers",
  summary: "Turns a raster of decimals into one of whole numbers.",
  help: `Each value is multiplied by the factor and then rounded. A factor of 100 turns metres into whole centimetres. Empty cells stay empty.

The result is stored as 32-bit integers, which hold values up to ±2,147,483,647.`,
  tags: ["integer", "float2int", "classes", "truncate"],
  params: {
    raster: p.raster({ label: "Raster", help: "The values to round." }),
    rounding: roundingParam,
    factor: p.number({
      label: "Multiply first by",
      help: "100 keeps two decimals.",
      default: 1,
    }),
    band: bandParam("raster"),
  },
  values: RASTER_VALUES,
  outputs: { raster: { label: "Whole numbers", kind: "raster", show: true } },

  run({ raster, band, rounding, factor }, context) {
    using file = new RasterFile(raster);
    const { grid, name, read } = file.band(band);
    const { min: noData, max: limit } = CELL_TYPES.int32;
    const path = context.output(`${stem(name)}-whole.tif`);
    const writer = new RasterWriter(path, grid, { dataType: "int32", noData });
    for (const block of blocksOf(wholeOf(grid), step(context, 0, 0.85, "Rounding"))) {
      const values = read(block);
      for (let i = 0; i < values.length; i++) values[i] *= factor;
      roundValues(values, rounding);
      for (let i = 0; i < values.length; i++) {
        if (!(Math.abs(values[i]) > limit)) continue;
        throw new Refusal(
          `${name} gives the value ${values[i]}, outside the range of whole numbers that can be ` +
            `stored (±${limit}). Choose a smaller factor, or check its no-data value.`,
          "factor",
        );
      }
      writer.write(block, values);
    }
    const values = writer.close();
    const few = values.max - values.min < MAX_CATEGORIES;
    return rasterResult(path, values, {
      label: `${stem(name)}, whole numbers`,
      style: few ? { kind: "raster", scale: { type: "categories" } } : undefined,
    });
  },
});
