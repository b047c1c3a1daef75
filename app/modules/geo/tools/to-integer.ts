import { bandParam } from "../../../sdk/common-params.ts";
import { stem } from "../../../common/paths.ts";
import { Refusal } from "../../../common/errors.ts";
import { step } from "../../../common/feedback.ts";
import { p } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { rasterInput } from "../../../sdk/inputs/raster.ts";
import { CELL_TYPES, RasterWriter } from "../../../io/raster/index.ts";
import { blocksOf } from "../../../math/grid/blocks.ts";
import { wholeOf } from "../../../math/grid/grid.ts";
import { RASTER_VALUES, rasterResult } from "../raster-result.ts";
import { roundingParam, roundValues } from "../rounding.ts";
import { lengthOfMetres, statedLength, unitText } from "../../../common/length-units.ts";

/** Up to this span, each whole number gets a colour and a legend entry of its own. */
const MAX_CATEGORIES = 20;

/** Metres times 100 are centimetres. A step with no name of its own is written out, as "0.01 m/s". */
function multipliedUnit(unit: string | undefined, factor: number): string | undefined {
  if (!unit || factor === 1) return unit;
  if (factor === 0) return undefined;
  const length = statedLength(unit);
  const named = length && lengthOfMetres(length.metres / Math.abs(factor));
  return named ? unitText(named) : `${Number((1 / factor).toPrecision(6))} ${unit}`;
}

export const toInteger = defineTool({
  id: "geo.to-integer",
  title: "Round to whole numbers",
  summary: "Turns a raster of decimals into one of whole numbers.",
  help: `Each value is multiplied by the factor and then rounded. A factor of 100 turns metres into whole centimetres, and a unit that the raster states changes with it. Empty cells stay empty.

The result is stored as 32-bit integers, which hold values up to ±2,147,483,647.`,
  tags: ["integer", "float2int", "classes", "truncate"],
  params: {
    raster: rasterInput({ label: "Raster", help: "The values to round.", needs: {}, band: "band" }),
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

  run({ raster, rounding, factor }, context) {
    const { grid, name, read } = raster;
    const unit = multipliedUnit(raster.unit, factor);
    const { min: noData, max: limit } = CELL_TYPES.int32;
    const path = context.output(`${stem(name)}-whole.tif`);
    const writer = new RasterWriter(path, grid, { dataType: "int32", noData, unit });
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
      unit,
      style: few ? { kind: "raster", scale: { type: "categories" } } : undefined,
    });
  },
});
