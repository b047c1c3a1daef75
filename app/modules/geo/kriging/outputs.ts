// The values, maps and tables that geo.krige declares, and the writing of its tables.
import type { OutputSpec, ValueSpec } from "../../../contract/tool.ts";
import { writeCsv, writeCsvColumns } from "../../../io/table/index.ts";
import type { ToolContext } from "../../../sdk/tool.ts";
import { semivariance } from "../methods/kriging/model.ts";
import type { Lag } from "../methods/kriging/variogram.ts";
import { RASTER_VALUES } from "../raster-result.ts";
import { MODEL_LABELS } from "./params.ts";
import type { Samples } from "./samples.ts";
import type { Validation } from "./validation.ts";
import type { Variogram } from "./variogram-model.ts";

export const KRIGE_VALUES = {
  "cv.rmse": { label: "Typical error (RMSE)", headline: true },
  "cv.coverage": { label: "Points within their limits", unit: "%", decimals: 0, headline: true },
  "cv.idwRmse": { label: "RMSE of inverse distance" },
  "cv.bias": { label: "Bias" },
  "cv.msdr": { label: "Squared error over variance (ideally 1)" },
  "cv.points": { label: "Points cross-validated" },
  "check.rmse": { label: "RMSE at the check points" },
  "check.coverage": { label: "Check points within their limits", unit: "%", decimals: 0 },
  "check.idwRmse": { label: "RMSE of inverse distance at the check points" },
  "check.bias": { label: "Bias at the check points" },
  "check.msdr": { label: "Squared error over variance at the check points" },
  "check.points": { label: "Check points predicted" },
  model: { label: "Variogram model", labels: MODEL_LABELS },
  nugget: { label: "Nugget" },
  sill: { label: "Sill" },
  range: { label: "Range" },
  points: { label: "Points used" },
  skipped: { label: "Rows skipped" },
  ...RASTER_VALUES,
  cells: { label: RASTER_VALUES.cells.label },
} satisfies Record<string, ValueSpec>;

export const ERROR_STYLE = {
  kind: "raster",
  scale: { type: "ramp", ramp: "magma", reverse: true },
} as const;

export const KRIGE_OUTPUTS = {
  raster: { label: "Prediction", kind: "raster", show: true },
  standardError: { label: "Standard error", kind: "raster", style: ERROR_STYLE },
  lower: { label: "Lower limit", kind: "raster" },
  upper: { label: "Upper limit", kind: "raster" },
  median: { label: "Median", kind: "raster" },
  variogram: { label: "Variogram", kind: "table" },
  directions: { label: "Variogram by direction", kind: "table" },
  validation: { label: "Cross-validation", kind: "table" },
} satisfies Record<string, OutputSpec>;

const LAG_HEADERS = ["pairs", "distance", "semivariance"];
const lagRow = (lag: Lag) => [lag.pairs, lag.distance, lag.semivariance];

export function writeTables(
  { x, y }: Samples,
  { lags, directions, model }: Variogram,
  { observed, values, variances, idw }: Validation,
  context: ToolContext,
) {
  return {
    variogram: writeCsv(
      context.output("variogram.csv"),
      [...LAG_HEADERS, "fitted"],
      lags.map((lag) => [...lagRow(lag), semivariance(model, lag.distance)]),
    ),
    directions: writeCsv(
      context.output("directions.csv"),
      ["direction", ...LAG_HEADERS],
      directions.flatMap((each) => each.lags.map((lag) => [each.direction, ...lagRow(lag)])),
    ),
    validation: writeCsvColumns(context.output("validation.csv"), [
      ["x", x],
      ["y", y],
      ["observed", observed],
      ["predicted", values],
      ["standard_error", variances.map(Math.sqrt)],
      ["idw", idw],
    ]),
  };
}
