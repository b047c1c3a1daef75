import { resampleParam } from "../../../sdk/common-params.ts";
import { listBands } from "../../../common/bands.ts";
import { Refusal } from "../../../common/errors.ts";
import { silent, step, type Feedback } from "../../../common/feedback.ts";
import { p } from "../../../sdk/params.ts";
import type { RasterStyle } from "../../../contract/style.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { opened } from "../../../sdk/inputs/input.ts";
import { openRasterInput, rasterInput, type RasterInput } from "../../../sdk/inputs/raster.ts";
import { warnOfDatums } from "../../../sdk/inputs/heights.ts";
import { RasterWriter } from "../../../io/raster/index.ts";
import { blocksOf } from "../../../math/grid/blocks.ts";
import { parseStackExpression, type StackExpression } from "../../../math/expression/stacks.ts";
import { gridOfWindow, wholeOf } from "../../../math/grid/grid.ts";
import { GrowingHistogram } from "../../../math/statistics/growing-histogram.ts";
import { RASTER_VALUES, rasterResult } from "../raster-result.ts";
import { formulaCells } from "../formula-cells.ts";
import { firstResults } from "../../../sdk/formulas.ts";
import { warnIfUnitIsLost } from "../carried-heights.ts";

const SIGNED_STYLE: RasterStyle = {
  kind: "raster",
  scale: { type: "ramp", ramp: "red-blue", symmetric: true },
};

const MAX_LABEL_LENGTH = 40;
const PREVIEWED_CELLS = 4;

function requireDistinctNames(names: string[]): void {
  const lower = names.map((name) => name.toLowerCase());
  const twice = names.find((_, i) => lower.indexOf(lower[i]) !== i);
  if (twice === undefined) return;
  throw new Refusal(
    `Two rasters are named "${twice}", since letter case does not count. Rename one of them.`,
    "rasters",
  );
}

/** Where a raster has that name, the cell's area needs its brackets. */
function usesCellArea(formula: string, rasters: object = {}): boolean {
  const isTaken = Object.keys(rasters).some((name) => name.toLowerCase() === "area");
  return (isTaken ? /\barea\s*\(/i : /\barea\b/i).test(formula);
}

/** A gap code that the formula names, as in if(a == -9999, nodata, a), is dealt with there. */
const operand = opened(p.path(["raster"], { label: "Raster", needs: {} }), (path, scope) => {
  const formula = scope.stored<string>("expression") ?? "";
  const negatives = formula.match(/-\s*\d+/g) ?? [];
  const knownCodes = negatives.map((text) => Number(text.replace(/\s/g, "")));
  const map = usesCellArea(formula, scope.stored<object>("rasters")) ? "measured" : undefined;
  return openRasterInput(path, { knownCodes, map }, scope.context);
});

/** A formula may mean anything by its rasters, so none is converted, and the result has no unit. */
function warnOfHeights(rasters: RasterInput[], template: RasterInput, feedback: Feedback): void {
  for (const raster of rasters) {
    warnOfDatums(raster, rasters[0], feedback);
    warnIfUnitIsLost(raster, template.crs, "Check that the formula converts them.", feedback);
  }
}

function parseFormula(text: string, rasters: Record<string, RasterInput>): StackExpression {
  requireDistinctNames(Object.keys(rasters));
  const bands = Object.entries(rasters).map(([name, { file }]) => [name, file.labels] as const);
  return parseStackExpression(text, Object.fromEntries(bands));
}

function bandAdvice({ owner, bands }: NonNullable<StackExpression["unreduced"]>): string {
  return `${owner} has bands ${listBands(bands)}. Choose a band, as in ${owner}[1], or make one value of them, as in mean(${owner}).`;
}

export const calculate = defineTool({
  id: "geo.calculate",
  title: "Raster calculator",
  summary: "Works out a formula cell by cell from one or more rasters.",
  help: `Give each raster a short name, and use the names in the formula. With a depth h and a speed u, the Froude number where the water is deeper than 5 cm is: if(h > 0.05, u / sqrt(9.81 * h), nodata)

The operators are + - * / % and ^; the comparisons < <= > >= == != and in (1, 2, 3); and the words and, or, not. True is 1 and false is 0. The functions are abs, sqrt, exp, ln, log10, sin, cos, tan, asin, acos, atan, atan2, floor, ceil, round, min and max, with angles in radians. The constants are pi and nodata. Put a name with spaces in double quotes.

A cell is empty where any raster that it needs is empty, and where a step has no answer, such as a division by 0. To deal with gaps, isnodata(x) is 1 or 0, fill(x, y) is y where x is empty, and if(c, x, y) needs only the branch that it takes.

x and y are the centre of the cell, and area its area: in square map units, or in m² for a raster in degrees. Write x(), y() and area() if a raster has such a name.

Choose a band by its number, name or time: m[7], m['p_95'] or rain['1999-07']. A range includes both ends, as in m[1:3] or rain['1999-06':'1999-09'], and choices can follow each other, as in nc['pr'][7]. Several bands form a stack, which is worked band by band. sum, mean, min, max and count make one value of a stack, as in sum(p^2) / sum(p). Except for count, one empty band empties the cell, so that a lost month never lowers a yearly sum; sum(fill(p, 0)) allows it.`,
  tags: [
    "subtract",
    "map algebra",
    "expression",
    "formula",
    "froude",
    "threshold",
    "bands",
    "netcdf",
    "raster math",
    "band math",
    "con",
    "set null",
    "ndvi",
    "r.mapcalc",
  ],
  params: {
    rasters: p.record(operand, {
      label: "Rasters",
      help: "Each under the name that it has in the formula. The first gives the grid.",
      keyLabel: "Name",
    }),
    expression: p.text({
      label: "Formula",
      help: "Names, numbers, + - * / ^, comparisons, and functions such as if, sqrt and max.",
      placeholder: "if(a > 0, a - b, nodata)",
      editor: "expression",
      expression: { over: "cells", of: "rasters" },
      multiline: true,
    }),
    like: rasterInput({
      needs: {},
      label: "Same grid as",
      help: "The result takes this raster's cells, in place of the first one's.",
      optional: true,
      advanced: true,
    }),
    resample: resampleParam,
  },
  values: RASTER_VALUES,
  outputs: { raster: { label: "Calculated raster", kind: "raster", show: true } },

  previewMustPass: true,
  preview({ rasters, like, resample, expression: text }) {
    const expression = parseFormula(text, rasters);
    const { unreduced } = expression;
    if (unreduced) throw new Refusal(`Which band is meant? ${bandAdvice(unreduced)}`, "expression");
    const first = like ?? Object.values(rasters).at(0);
    if (!first) return {};
    // The first cells of a raster are mostly empty, since few surveys fill its corners.
    const columns = Math.min(first.grid.columns, PREVIEWED_CELLS);
    const column = Math.floor((first.grid.columns - columns) / 2);
    const row = Math.floor(first.grid.rows / 2);
    const middle = { column, row, columns, rows: 1 };
    // Only these cells are resampled. Without resampling, a refusal must describe the whole grid.
    const part = { name: first.name, grid: gridOfWindow(first.grid, middle) };
    const block =
      resample === "none"
        ? formulaCells(expression, rasters, first, resample, silent)(middle)
        : formulaCells(expression, rasters, part, resample, silent)(wholeOf(part.grid));
    const cells = Float64Array.from(expression.evaluate(block));
    return { title: "Preview", figures: [firstResults("Cells in the middle", cells)] };
  },

  run({ rasters, like, resample, expression: text }, context) {
    const names = Object.keys(rasters);
    const first = like ?? rasters[names[0]];
    if (first === undefined) throw new Refusal("Add at least one raster.", "rasters");
    const expression = parseFormula(text, rasters);
    if (expression.unreduced)
      context.warn(`Only the first band was calculated: ${bandAdvice(expression.unreduced)}`);
    const cellsIn = formulaCells(expression, rasters, first, resample, context);
    warnOfHeights(
      expression.names.map((name) => rasters[name]),
      first,
      context,
    );

    const path = context.output("calculated.tif");
    const write = (dataType: "float32" | "float64") => {
      const histogram = new GrowingHistogram();
      const writer = new RasterWriter(path, first.grid, { dataType, histogram });
      for (const block of blocksOf(wholeOf(first.grid), step(context, 0, 1, "Calculating"))) {
        writer.write(block, expression.evaluate(cellsIn(block)));
      }
      return { values: writer.close(), histogram };
    };
    // Single precision would lose digits of wider inputs and of coordinates, and overflows above 3e38.
    const wide =
      expression.properties.some((name) => name !== "area") ||
      expression.names.some((name) => /int32|float64/.test(rasters[name].storage.dataType));
    let { values, histogram } = write(wide ? "float64" : "float32");
    if (values.min === -Infinity || values.max === Infinity)
      ({ values, histogram } = write("float64"));
    if (values.cells === 0) {
      context.warn(
        "Every cell of the result is empty. Check the formula, and that the rasters overlap.",
      );
    }
    const formula = text.trim().replace(/\s+/g, " ");
    return {
      ...rasterResult(path, values, {
        histogram,
        label: formula.length <= MAX_LABEL_LENGTH ? formula : "Calculated raster",
        style: values.min < 0 && values.max > 0 ? SIGNED_STYLE : undefined,
      }),
      notes: [`The formula was ${formula}`],
    };
  },
});
