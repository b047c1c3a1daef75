import { defineTool } from "../../../sdk/tool.ts";
import { hasLengths, unitFactor } from "../../../io/surface/index.ts";
import { writeCsvColumns } from "../../../io/table/index.ts";
import { percentile, sortedValid } from "../../../math/statistics/statistics.ts";
import { axis, histogramOf, lineOf } from "../display/charts.ts";
import { isFlat, withoutForm } from "../methods/levelling.ts";
import { heightParameters, hybridParameters } from "../methods/measures.ts";
import { degreeParam, measuredSurfaceParam } from "../params.ts";
import { withUnit } from "../results.ts";

export const texture = defineTool({
  id: "surface.texture",
  title: "Texture parameters (ISO 25178)",
  summary: "Gives Sa, Sq, Sz and the other areal parameters, and the material ratio curve.",
  help: `The parameters are those of the residuals from the form. For a standard roughness, run the Gaussian filter first and take its roughness. No-data is skipped.

Sku is 3 for normally distributed heights. Sdq and Sdr come from differences between neighbouring samples, so they depend on the pitch, and a little on the program.`,
  tags: ["sa", "sq", "sz", "sdr", "abbott", "bearing", "areal roughness"],
  citations: ["ISO 25178-2: areal surface texture, terms, definitions and parameters."],
  params: { surface: measuredSurfaceParam, degree: degreeParam("Form to remove", 1) },
  values: {
    sa: { label: "Sa, mean deviation", headline: true },
    sq: { label: "Sq, RMS height", headline: true },
    sz: { label: "Sz, greatest height", headline: true },
    sp: { label: "Sp, highest peak" },
    sv: { label: "Sv, deepest pit" },
    ssk: { label: "Ssk, skewness" },
    sku: { label: "Sku, kurtosis" },
    sdq: { label: "Sdq, RMS gradient" },
    sdr: { label: "Sdr, developed area", unit: "%" },
    cells: { label: "Valid samples" },
  },
  outputs: { materialRatio: { label: "Material ratio curve", kind: "table" } },

  run({ surface: input, degree }, context) {
    const { name, xyUnit, zUnit } = input;
    const residuals = withoutForm(input, degree);
    const heights = heightParameters(residuals.values);
    if (isFlat(heights.sq, input.values)) heights.ssk = heights.sku = NaN;
    const hybrid = hasLengths(input)
      ? hybridParameters(residuals, unitFactor(zUnit, xyUnit, `The heights of ${name}`))
      : { sdq: NaN, sdr: NaN };
    if (!hasLengths(input)) {
      context.warn(
        `Sdq and Sdr have no value, as the units of ${name} are not all lengths. ` +
          "Declare them with Import a surface.",
      );
    }
    if (Math.min(input.columns, input.rows) === 1) {
      context.warn(
        `${name} is a single line profile. The figures are those of that line, such as Rq for Sq, and no areal texture.`,
      );
    }
    const sorted = sortedValid(residuals.values);
    const ratio = new Float64Array(101).map((_, percent) => percent);
    const height = ratio.map((percent) => percentile(sorted, 100 - percent));
    const table = context.output("material-ratio.csv");
    return {
      values: { ...heights, ...hybrid },
      units: withUnit(zUnit, "sa", "sq", "sz", "sp", "sv"),
      outputs: { materialRatio: writeCsvColumns(table, Object.entries({ ratio, height })) },
      charts: [
        {
          title: "Material ratio (Abbott-Firestone)",
          x: axis("Material ratio", "%", { min: 0, max: 100 }),
          y: axis("Height", zUnit),
          series: [lineOf(name, ratio, height)],
        },
        histogramOf("Height", residuals),
      ],
    };
  },
});
