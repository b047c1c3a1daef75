// The titles and colours of the rasters that are made from a cloud.
import type { RasterStyle } from "../../../contract/style.ts";
import type { OutputSpec, ValueSpec } from "../../../contract/tool.ts";
import { unitsOf, type CloudDescription } from "../../../io/cloud/index.ts";
import { CELL_STATISTICS, type CellStatistic } from "../../../math/statistics/cell-statistics.ts";
import { ELEVATION_STYLE, VIRIDIS } from "../../../sdk/clouds/index.ts";

type Statistic = CellStatistic | "colour";

export const outputNameOf = (name: string) => (name === "log-density" ? "logDensity" : name);
export const isCounted = (name: Statistic) => ["count", "density", "log-density"].includes(name);

const HEIGHT_STATISTICS = ["min", "max", "mean", "median", "percentile"];

export const RASTERIZE_OUTPUTS: Record<string, OutputSpec> = Object.fromEntries(
  Object.entries({ ...CELL_STATISTICS, colour: "Colour" }).map(([name, label]) => [
    outputNameOf(name),
    { label, kind: "raster", ...(HEIGHT_STATISTICS.includes(name) && { role: "heights" }) },
  ]),
);

export const RASTERIZE_VALUES: Record<string, ValueSpec> = {
  points: { label: "Points counted", headline: true },
  densityMean: { label: "Mean density", unit: "points/m²", headline: true },
  densityStdDev: { label: "Standard deviation of density", unit: "points/m²" },
  emptyCells: { label: "Empty cells" },
  columns: { label: "Columns" },
  rows: { label: "Rows" },
};

export function describeRaster(
  name: Statistic,
  cloud: CloudDescription,
  params: { attribute: string; percentile: number; terrain?: object },
): { label: string; style: RasterStyle } {
  const plain: RasterStyle = { kind: "raster", scale: VIRIDIS };
  if (name === "colour") return { label: "Colour", style: { kind: "raster", mode: "rgb" } };
  if (isCounted(name)) {
    const unit = name === "density" ? "points/m²" : undefined;
    return {
      label: name === "density" ? "Point density" : CELL_STATISTICS[name],
      style: { ...plain, unit },
    };
  }
  const isZ = params.attribute === "z";
  const what = !isZ ? params.attribute : params.terrain ? "height" : "elevation";
  const unit = isZ && name !== "cv" ? unitsOf(cloud).verticalSymbol : undefined;
  if (["range", "stddev", "cv"].includes(name)) {
    return { label: `${CELL_STATISTICS[name]} of ${what}`, style: { ...plain, unit } };
  }
  const greens: RasterStyle = { kind: "raster", scale: { type: "ramp", ramp: "greens", min: 0 } };
  const leads = {
    ...CELL_STATISTICS,
    percentile: `Percentile ${params.percentile} of`,
    ...(what === "height" && { max: "Greatest" }),
  };
  const style = !isZ ? plain : params.terrain ? greens : ELEVATION_STYLE;
  return { label: `${leads[name]} ${what}`, style: { ...style, unit } };
}
