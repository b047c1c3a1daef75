import { formatNumber } from "../../../common/numbers.ts";
import { Refusal } from "../../../common/errors.ts";
import type { Parsed } from "../../../sdk/params.ts";
import { defineTool, type ToolContext, type ToolResult } from "../../../sdk/tool.ts";
import { sameMap } from "../../../io/crs/vertical.ts";
import { histogramChart, RasterWriter, type Cells } from "../../../io/raster/index.ts";
import { stripsOf, type Window } from "../../../math/grid/grid.ts";
import { isOnGrid, plainStyle } from "../../erosion/index.ts";
import { erodibilityOf, type Soil } from "../factors/erodibility.ts";
import { numberOrRaster } from "../params.ts";
import { K_UNIT } from "../units.ts";

const PERCENT = { unit: "%", min: 0, max: 100 };
/** Rounded fractions may add up to a little over 100 %. */
const MOST_SILT_AND_CLAY = 100.5;

const RANGES = {
  silt: PERCENT,
  clay: PERCENT,
  organicMatter: PERCENT,
  veryFineSand: PERCENT,
  structure: { min: 1, max: 4 },
  permeability: { min: 1, max: 6 },
};

const params = {
  silt: numberOrRaster(RANGES.silt, { label: "Silt", help: "From 0.002 to 0.05 mm, in percent." }),
  clay: numberOrRaster(RANGES.clay, { label: "Clay", help: "Under 0.002 mm, in percent." }),
  organicMatter: numberOrRaster(RANGES.organicMatter, {
    label: "Organic matter",
    help: "In percent: 1.72 times the organic carbon.",
  }),
  veryFineSand: numberOrRaster(RANGES.veryFineSand, {
    label: "Very fine sand",
    help: "From 0.05 to 0.1 mm, in percent. By default a fifth of all sand.",
    optional: true,
    advanced: true,
  }),
  structure: numberOrRaster(RANGES.structure, {
    label: "Structure class",
    help: "1 very fine granular, 2 fine granular, 3 coarse granular, 4 blocky, platy or massive.",
    default: 2,
    advanced: true,
  }),
  permeability: numberOrRaster(RANGES.permeability, {
    label: "Permeability class",
    help: "From 1 (rapid) through 3 (moderate) to 6 (very slow).",
    default: 3,
    advanced: true,
  }),
};
type Params = Parsed<typeof params>;
type Property = keyof Soil;
type Erodibility = ToolResult<{ meanK: number }>;

function checkTexture({ silt, clay }: Soil, place: () => string): void {
  if (!(silt + clay > MOST_SILT_AND_CLAY)) return;
  throw new Refusal(
    `Silt and clay add up to ${formatNumber(silt + clay)} %${place()}. Give each in percent of the fine earth.`,
    "clay",
  );
}

function warnOfFractions({ silt, clay }: Params, context: ToolContext): void {
  const isSmall = (given: Params["silt"]) =>
    typeof given === "number"
      ? given <= 1
      : [...stripsOf(given.grid)].every((strip) => !given.read(strip).some((value) => value > 1));
  if (!isSmall(silt) || !isSmall(clay)) return;
  context.warn(
    "Silt and clay are nowhere above 1 %, as in pure sand. If they are fractions of 1, multiply them by 100.",
  );
}

function erodibilityIn(strip: Window, rasters: [Property, Cells][], given: Params): Float64Array {
  const soil = { ...given } as Soil;
  const layers = rasters.map(([property, { name, read }]) => ({
    property,
    name,
    values: read(strip),
  }));
  const k = new Float64Array(strip.columns * strip.rows);
  let i = 0;
  const place = () =>
    ` at col ${(i % strip.columns) + 1}, row ${strip.row + Math.floor(i / strip.columns) + 1}`;
  for (; i < k.length; i++) {
    for (const { property, name, values } of layers) {
      soil[property] = values[i];
      const { min, max } = RANGES[property];
      if (!(values[i] < min || values[i] > max)) continue;
      throw new Refusal(
        `${name} has ${formatNumber(values[i])}${place()}, and ${params[property].label} ("${property}") must be from ${min} to ${max}. ` +
          "Check its unit (g/kg is ten times percent) and its no-data value.",
        property,
      );
    }
    checkTexture(soil, place);
    k[i] = erodibilityOf(soil);
  }
  return k;
}

function mapErodibility(
  rasters: [Property, Cells][],
  params: Params,
  context: ToolContext,
): Erodibility {
  const [[, first]] = rasters;
  const { grid } = first;
  for (const [property, other] of rasters) {
    const { crs } = other.grid;
    if (isOnGrid(grid, other.grid) && (!crs || !grid.crs || sameMap(crs, grid.crs))) continue;
    throw new Refusal(
      `${other.name} is on another grid than ${first.name}. Reproject it, with that raster as the grid to match.`,
      property,
    );
  }
  const writer = new RasterWriter(context.output("k.tif"), grid, { unit: K_UNIT });
  for (const strip of stripsOf(grid)) {
    context.progress(strip.row / grid.rows);
    writer.write(strip, erodibilityIn(strip, rasters, params));
  }
  const written = writer.close();
  if (written.cells === 0)
    context.warn("No cell has a value in every raster, so the map is empty.");
  return {
    values: { meanK: written.mean },
    outputs: { k: writer.path },
    charts: [histogramChart(writer.path, written, { label: "Erodibility K", unit: K_UNIT })],
    next: [
      {
        label: "Use it in a model",
        tool: "catchment.prepare",
        adds: true,
        params: { k: writer.path },
      },
    ],
  };
}

export const erodibility = defineTool({
  id: "catchment.erodibility",
  title: "Erodibility from soil",
  summary: "Finds the soil erodibility K from texture and organic matter.",
  help: `This is the equation of the USLE's nomograph, in SI units. Each property is one value or a raster, and rasters must share one grid.

The nomograph ends at 70 % silt with very fine sand, and at 4 % organic matter. Higher values count as those limits, so K is too low on very silty loess. Stones at the surface are not allowed for.`,
  tags: ["k factor", "nomograph", "texture", "soil", "rusle", "usle"],
  citations: ["Wischmeier & Smith (1978): predicting rainfall erosion losses."],
  params,
  values: { meanK: { label: "Mean erodibility K", unit: K_UNIT, headline: true } },
  outputs: { k: { label: "Erodibility K", kind: "raster", style: plainStyle(K_UNIT), show: true } },

  run(params, context): Erodibility {
    warnOfFractions(params, context);
    const rasters = Object.entries(params).filter(([, given]) => typeof given === "object");
    if (rasters.length > 0) return mapErodibility(rasters as [Property, Cells][], params, context);
    checkTexture(params as Soil, () => "");
    const meanK = erodibilityOf(params as Soil);
    const k = Number(meanK.toPrecision(3));
    return {
      values: { meanK },
      next: [{ label: "Use it in a model", tool: "catchment.prepare", adds: true, params: { k } }],
    };
  },
});
