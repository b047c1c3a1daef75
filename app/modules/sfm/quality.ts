// Ecosynth's three tests of a survey (Dandois and Ellis 2013).
import { formatNumber } from "../../common/numbers.ts";
import type { ValueSpec } from "../../contract/tool.ts";
import { flatExtent, surveyCloud, type Cloud } from "../../io/cloud/index.ts";
import { CellNumbers } from "./methods/cell-numbers.ts";
import { isWellRegistered } from "./georeferencing.ts";
import { isGoodFit, RMSE_LIMITS } from "./track-fit.ts";

/** Points in a square metre: the mean has to be over it, and the standard deviation under it. */
const DENSITY_LIMIT = 40;

export const QUALITY_VALUES: Record<string, ValueSpec> = {
  "quality.cameras": { label: "Cameras pass", headline: true },
  "quality.fit": { label: "Fit passes", headline: true },
  "quality.density": { label: "Density passes", headline: true },
};

/** Over all cells of 1 m in the cloud's grid, the empty ones too. */
function densityOf(cloud: Cloud) {
  const { points, bounds } = surveyCloud(cloud);
  const numbers = new CellNumbers(flatExtent(bounds), 1, points);
  const counts = new Map<number, number>();
  for (const batch of cloud.batches({ attributes: ["x", "y"] })) {
    for (const cell of numbers.of(batch.column("x"), batch.column("y"))) {
      counts.set(cell, (counts.get(cell) ?? 0) + 1);
    }
  }
  const cells = numbers.columns * numbers.rows;
  const squares = [...counts.values()].reduce((sum, count) => sum + count * count, 0);
  const densityMean = points / cells;
  return { densityMean, densityStdDev: Math.sqrt(Math.max(0, squares / cells - densityMean ** 2)) };
}

type Figures = Record<"camerasUsed" | "camerasTotal" | "rmseXy" | "rmseZ", number>;

/** `sparse` is the filtered sparse cloud, if the model has points. */
export function judgeQuality(figures: Figures, sparse: Cloud | undefined) {
  const { camerasUsed, camerasTotal, rmseXy, rmseZ } = figures;
  const { densityMean, densityStdDev } = sparse
    ? densityOf(sparse)
    : { densityMean: 0, densityStdDev: 0 };
  const quality = {
    cameras: isWellRegistered(camerasUsed, camerasTotal),
    fit: isGoodFit(figures),
    density: densityMean > DENSITY_LIMIT && densityStdDev < DENSITY_LIMIT,
    densityMean,
    densityStdDev,
  };
  const verdict = (passes: boolean) => (passes ? "passes" : "fails");
  const short = (value: number) => formatNumber(Number(value.toPrecision(3)));
  const notes = [
    `The camera test ${verdict(quality.cameras)}: ${camerasUsed} of ${camerasTotal} are registered (${formatNumber((100 * camerasUsed) / camerasTotal)}%), and over 99% should be.`,
    `The fit test ${verdict(quality.fit)}: the RMSE is ${short(rmseXy)} m horizontally and ${short(rmseZ)} m vertically, and should be under ${RMSE_LIMITS.rmseXy} and ${RMSE_LIMITS.rmseZ} m.`,
    `The density test ${verdict(quality.density)}: the sparse cloud has ${short(densityMean)} ± ${short(densityStdDev)} points/m². The mean should be over ${DENSITY_LIMIT}, and the standard deviation under ${DENSITY_LIMIT}.`,
  ];
  return { quality, notes };
}
