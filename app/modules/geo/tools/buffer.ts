import { Refusal } from "../../../common/errors.ts";
import { step } from "../../../common/feedback.ts";
import { counted, listed } from "../../../common/numbers.ts";
import { bufferOf, CIRCLE_SEGMENTS, unionOf } from "../../../io/vector/overlay.ts";
import { isText } from "../../../math/cells.ts";
import { parseRowExpression } from "../../../math/expression/rows.ts";
import { requireRowMemory } from "../../../sdk/inputs/row-memory.ts";
import type { Rows, RowsInput } from "../../../sdk/inputs/rows.ts";
import { p } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { pickRows } from "../rows/columns.ts";
import { firstResults, rowData } from "../../../sdk/formulas.ts";
import { planeOf } from "../rows/local-plane.ts";
import { expressionField, inputParam, readingParams } from "../rows/params.ts";
import { ROW_VALUES, saveRows } from "../rows/result.ts";

function distancesOf(distance: number | string, input: RowsInput, rows: Rows): Float64Array {
  const expression = parseRowExpression(String(distance), input.names, { parameter: "distance" });
  const cells = expression.evaluate(rowData(input, rows));
  if (!isText(cells)) return cells;
  throw new Refusal(
    `The expression ${distance} gives text, and not a distance. Convert it with number().`,
    "distance",
  );
}

export const buffer = defineTool({
  id: "geo.buffer",
  title: "Buffer",
  summary: "Outlines all that lies within a distance of each point, line or polygon.",
  help: `The distance is a number, or an expression on the columns such as width / 2. It is in map units, or in metres for a layer in degrees. A negative distance shrinks polygons.

Ends and corners are round, with 16 straight pieces to a quarter circle, so a disc's area is 0.16 % less than a true circle's. Rows that vanish or have no distance are dropped, with a warning.`,
  tags: ["strip", "zone", "grow", "shrink", "offset", "circle", "riparian"],
  params: {
    input: inputParam("Points, lines or polygons."),
    distance: p.either([p.number({ label: "Number" }), p.text({ label: "Expression" })], {
      label: "Distance",
      help: "A number or an expression: in map units, or in metres for a layer in degrees.",
      ...expressionField("rows"),
    }),
    dissolve: p.boolean({
      label: "Dissolve",
      help: "Unites all into one feature, which has no columns.",
      default: false,
    }),
    ...readingParams,
  },
  values: { ...ROW_VALUES, area: { ...ROW_VALUES.area, headline: true } },
  outputs: { output: { label: "Buffers", kind: "vector", show: true, opacity: 0.6 } },

  preview({ input, distance }) {
    if (typeof distance === "number") return {};
    return {
      title: "First results",
      figures: [firstResults("Distance", distancesOf(distance, input, input.read()))],
    };
  },

  run({ input, distance, dissolve, format }, context) {
    const rows = input.read();
    const distances = distancesOf(distance, input, rows);
    const plane = planeOf(input, true);
    const vertices = rows.length * CIRCLE_SEGMENTS;
    requireRowMemory({ geometries: rows.length, vertices }, `Buffering ${input.name}`);
    const feedback = step(context, 0.1, 0.6, "Buffering");
    const buffers = plane.geometries.map((geometry, row) => {
      feedback.progress(row / rows.length);
      if (!geometry || Number.isNaN(distances[row])) return null;
      plane.requireWithin(distances[row]);
      return bufferOf(geometry, distances[row]);
    });
    const dropped = [...buffers.keys()]
      .filter((row) => !buffers[row])
      .map((row) => String(row + 1));
    if (dropped.length > 0) {
      context.warn(
        `${input.name}: ${counted(dropped.length, "row")} dropped (${listed(dropped)}), with no shape, no distance, or no area left at that distance.`,
      );
    }
    const kept = pickRows(
      { ...rows, geometries: buffers },
      [...buffers.keys()].filter((row) => buffers[row]),
    );
    const result =
      dissolve && kept.length > 0
        ? { length: 1, columns: [], geometries: [unionOf(buffers)] }
        : kept;
    const geometries = result.geometries!.map(plane.back);
    return saveRows(
      { ...result, geometries },
      { ...input, coordinates: undefined },
      { format, done: "buffered" },
      context,
    );
  },
});
