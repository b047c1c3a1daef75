import { Refusal } from "../../../common/errors.ts";
import type { Feedback } from "../../../common/feedback.ts";
import { p } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { canConvert, unitProduct, unitQuotient } from "../../../io/surface/index.ts";
import type { Surface } from "../../../io/surface/index.ts";
import { parseExpression } from "../../../math/expression/index.ts";
import { surfaceInput } from "../../../sdk/inputs/surface.ts";
import { inUnits, sampledOn } from "../methods/geometry.ts";
import { beside, coverageOf, HEIGHT_STYLE, SIGNED_STYLE, STANDARD_VALUES } from "../results.ts";
import { reportOverlap, surfaceOutput, surfaceResult } from "../results.ts";

const same = (unit: string) => unit;
const unknown = () => "";

/** Each operation's formula, and its unit from those of its operands. */
const OPERATIONS = {
  subtract: { label: "a − b", formula: "a - b", unit: same },
  add: { label: "a + b", formula: "a + b", unit: same },
  multiply: { label: "a × b", formula: "a * b", unit: unitProduct },
  divide: { label: "a ÷ b", formula: "a / b", unit: unitQuotient },
  negate: { label: "−a", formula: "-a", unit: same },
  abs: { label: "Size of a", formula: "abs(a)", unit: same },
  square: { label: "Square of a", formula: "a * a", unit: (a: string) => unitProduct(a, a) },
  sqrt: { label: "Square root of a", formula: "sqrt(a)", unit: unknown },
  log10: { label: "Logarithm of a, to base 10", formula: "log10(a)", unit: unknown },
};
type Operation = keyof typeof OPERATIONS;

const LABELS = Object.fromEntries(
  Object.entries(OPERATIONS).map(([name, { label }]) => [name, label]),
) as Record<Operation, string>;
const WITH_B = ["subtract", "add", "multiply", "divide"];

/** The second surface on the grid of the first, and in its unit of height where that can be. */
function laidOn(a: Surface, b: Surface, operation: Operation, feedback: Feedback): Surface {
  const converts = operation === "add" || operation === "subtract" || canConvert(b.zUnit, a.zUnit);
  const converted = inUnits(b, { xyUnit: a.xyUnit, zUnit: converts ? a.zUnit : b.zUnit });
  const laid = sampledOn(converted, a);
  if (laid.values.every((z, i) => Number.isNaN(z + a.values[i]))) {
    throw new Refusal(
      `${coverageOf(a)} and ${coverageOf(b)} do not overlap. Align them first.`,
      "b",
    );
  }
  reportOverlap(converted, a, feedback);
  return laid;
}

export const calculate = defineTool({
  id: "surface.calculate",
  title: "Surface arithmetic",
  summary: "Subtracts, adds, multiplies or divides surfaces, minding their units.",
  help: `The second surface is converted to the units of the first and sampled bilinearly on its grid, so 1 µm + 1 nm is 1.001 µm. A result that is not a finite number is no-data. For free formulas, use the raster calculator.`,
  tags: ["repeatability", "difference", "subtract"],
  params: {
    a: surfaceInput({
      label: "Surface a",
      help: "The result takes its grid.",
      needs: { map: "placed", heights: "own" },
    }),
    operation: p.choice({ label: "Operation", help: "What to work out.", options: LABELS }),
    b: surfaceInput({
      label: "Surface b",
      help: "Leave it empty to use a constant.",
      needs: { heights: "other", with: "a" },
      optional: true,
      when: { operation: WITH_B },
    }),
    constant: p.number({
      label: "Constant b",
      help: "In place of a surface. The result keeps the unit of a.",
      optional: true,
      when: { operation: WITH_B },
    }),
  },
  values: STANDARD_VALUES,
  outputs: { surface: surfaceOutput("Result") },

  run({ a, b: other, operation, constant }, context) {
    const needsB = WITH_B.includes(operation);
    if (needsB && (other === undefined) === (constant === undefined)) {
      throw new Refusal(
        `To ${operation}, give either Surface b ("b") or Constant b ("constant").`,
        "b",
      );
    }
    const b = needsB && other ? laidOn(a, other, operation, context) : undefined;
    const { formula, unit, label } = OPERATIONS[operation];
    const second = b?.values ?? new Float64Array(needsB ? a.values.length : 0).fill(constant ?? 0);
    const operands = { a: a.values, b: second };
    const values = parseExpression(formula, ["a", "b"]).evaluate(operands, a.values.length);
    const zUnit = needsB && !b ? a.zUnit : unit(a.zUnit, b?.zUnit ?? "");
    const whenEmpty = `The operation ${operation} gives no finite number for any of them.`;
    const result = surfaceResult(
      context,
      { ...a, crs: a.crs ?? b?.crs, zUnit, values },
      { whenEmpty },
    );
    const style = b && operation === "subtract" ? SIGNED_STYLE : HEIGHT_STYLE;
    return {
      ...result,
      outputs: { surface: { path: result.outputs.surface, label, style } },
      context: [beside("Surface a", a), ...(b ? [beside("Surface b", other!)] : [])],
    };
  },
});
