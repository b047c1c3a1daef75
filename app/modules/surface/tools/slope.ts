import { Refusal } from "../../../common/errors.ts";
import { p } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { hasLengths, unitFactor, unitQuotient } from "../../../io/surface/index.ts";
import type { Surface } from "../../../io/surface/index.ts";
import { axis, histogramOf, lineOf } from "../display/charts.ts";
import { across, lineStatistics, type Along } from "../methods/lines.ts";
import { gradientAlong } from "../methods/measures.ts";
import { measuredSurfaceParam } from "../params.ts";
import { save, SIGNED_STYLE, surfaceOutput, withUnit } from "../results.ts";

const ANGLES = {
  arcsec: { symbol: "arcsec", perRadian: (180 * 3600) / Math.PI },
  microradian: { symbol: "urad", perRadian: 1e6 },
  degree: { symbol: "°", perRadian: 180 / Math.PI },
};

function slopeAlong(surface: Surface, along: Along, unit: keyof typeof ANGLES | "ratio"): Surface {
  const { name, xyUnit, zUnit } = surface;
  const values = gradientAlong(surface, along);
  if (!hasLengths(surface)) {
    if (unit === "ratio") return { ...surface, values, zUnit: unitQuotient(zUnit, xyUnit) };
    throw new Refusal(
      `An angle needs lengths, but ${name} has the unit "${xyUnit}" in x and y and ` +
        `"${zUnit || "unknown"}" in height. Choose the ratio, or declare its units with Import a surface.`,
      "unit",
    );
  }
  const factor = unitFactor(zUnit, xyUnit, `The heights of ${name}`);
  const angle = unit === "ratio" ? undefined : ANGLES[unit];
  for (let i = 0; i < values.length; i++) {
    values[i] = angle ? angle.perRadian * Math.atan(factor * values[i]) : factor * values[i];
  }
  return { ...surface, values, zUnit: angle?.symbol ?? "" };
}

export const slope = defineTool({
  id: "surface.slope",
  title: "Slope of a surface",
  summary: "Maps the slope in x and in y, and gives the RMS slope error.",
  help: `The slope at a sample is the mean of its differences from both neighbours, or the one that exists beside an edge or a hole. Heights are converted to the lateral unit first, so 1 µm per mm is 206 arcseconds. Slopes depend on the pitch: compare them only at equal sampling.`,
  tags: ["gradient", "slope error", "mirror", "arcsec"],
  params: {
    surface: measuredSurfaceParam,
    unit: p.choice({
      label: "Unit",
      help: "An angle needs a surface whose units are all lengths.",
      options: {
        arcsec: "Arcseconds",
        microradian: "Microradians",
        degree: "Degrees",
        ratio: "Ratio: rise over run",
      },
      default: "arcsec",
    }),
  },
  values: {
    stdDevX: { label: "RMS slope error in x", headline: true },
    stdDevY: { label: "RMS slope error in y", headline: true },
    meanX: { label: "Mean slope in x" },
    meanY: { label: "Mean slope in y" },
  },
  outputs: {
    slopeX: surfaceOutput("Slope in x", SIGNED_STYLE),
    slopeY: surfaceOutput("Slope in y", SIGNED_STYLE),
  },

  run({ surface, unit }, context) {
    const [x, y] = (["x", "y"] as const).map((along) => {
      const slopes = slopeAlong(surface, along, unit);
      const { position, stdDev } = lineStatistics(slopes, along);
      const byLine = {
        title: `RMS slope error of each line along ${along}`,
        x: axis(across(along), surface.xyUnit),
        y: axis("RMS", slopes.zUnit, { min: 0 }),
        series: [lineOf(surface.name, position, stdDev)],
      };
      const written = save(context, `slope-${along}`, slopes);
      const charts = written.cells > 0 ? [histogramOf(`Slope in ${along}`, slopes), byLine] : [];
      return { ...written, unit: slopes.zUnit, charts };
    });
    return {
      values: { meanX: x.mean, meanY: y.mean, stdDevX: x.stdDev, stdDevY: y.stdDev },
      units: withUnit(x.unit, "meanX", "meanY", "stdDevX", "stdDevY"),
      outputs: { slopeX: x.path, slopeY: y.path },
      charts: [...x.charts, ...y.charts],
    };
  },

  async suggest(_, open) {
    const surface = await open("surface");
    return surface && !hasLengths(surface) ? { unit: "ratio" as const } : {};
  },
});
