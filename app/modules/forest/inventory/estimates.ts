// Applies the model to the raster of metrics, block by block, and sums the cells by stand.
import { Refusal } from "../../../common/errors.ts";
import { step } from "../../../common/feedback.ts";
import type { Position } from "../../../contract/geometry.ts";
import { metresPerUnit } from "../../../io/crs/crs.ts";
import { RasterWriter } from "../../../io/raster/index.ts";
import { polygonsOf } from "../../../math/geometry/geometry.ts";
import { AreaIndex } from "../../../math/geometry/point-in-shapes.ts";
import { blocksOf } from "../../../math/grid/blocks.ts";
import { coverageOf } from "../../../math/grid/coverage.ts";
import { cellAreaOf, overlapOf, toCell, wholeOf } from "../../../math/grid/grid.ts";
import { studentLimit } from "../../../math/statistics/distributions.ts";
import { summarise } from "../../../math/statistics/statistics.ts";
import { reportCover } from "../../../sdk/inputs/cover.ts";
import type { RasterInput } from "../../../sdk/inputs/raster.ts";
import type { ToolContext } from "../../../sdk/tool.ts";
import type { PlotData, PlotModel } from "../methods/plot-model.ts";
import { modelAssisted, modelBased, predictCells, StandSums } from "../methods/stand-estimates.ts";
import type { Estimate } from "../methods/stand-estimates.ts";
import { RETURN_COUNTS, tallyReturns, type CellsByReturns } from "../methods/thin-cells.ts";
import { HECTARE } from "./field-plots.ts";
import { bandsFor } from "./model-data.ts";
import type { Stands } from "./stands.ts";

export const RASTER_FILES = ["prediction.tif", "standard-error.tif", "extrapolation.tif"];
/** A prediction of more than so many times the greatest measured value is implausible. */
export const IMPLAUSIBLE = 2;

export interface Survey {
  model: PlotModel;
  data: PlotData;
  metrics: RasterInput;
  stands?: Stands;
  /** Of the plots in `data`, if they have places. */
  centres?: (Position | undefined)[];
  isRandom: boolean;
  correlation: number;
  /** From 0 to 1. */
  confidence: number;
  unit: string;
}

function predictRaster(
  { model, data, metrics, stands, centres = [], unit }: Survey,
  context: ToolContext,
) {
  const { grid, file } = metrics;
  const names = model.predictors.map(({ name }) => name);
  const bands = bandsFor(names, metrics).map((number) => file.band(number));
  const [counts] = RETURN_COUNTS.flatMap((count) =>
    file.labels.filter(({ name }) => name === count),
  );
  const byReturns: CellsByReturns = new Map();
  const paths = RASTER_FILES.map((name) => context.output(name));
  const writers = paths.map(
    (path, i) =>
      new RasterWriter(path, grid, i < 2 ? { unit } : { dataType: "uint8", noData: 255 }),
  );
  const sums = Array.from(
    { length: stands?.list.length ?? 1 },
    () => new StandSums(model.beta.length),
  );
  const plotCells = centres.map((centre) => centre && toCell(grid.transform, centre[0], centre[1]));
  const isOnPrediction = centres.map(() => false);
  const ceiling = IMPLAUSIBLE * summarise(data.observed).max;
  const tally = { predicted: 0, negative: 0, implausible: 0, withoutLogarithm: 0 };
  try {
    for (const window of blocksOf(wholeOf(grid), step(context, 0.3, 1, "Predicting"))) {
      const block = predictCells(
        model,
        window,
        bands.map((band) => band.read(window)),
      );
      [block.values, block.errors, block.flags].forEach((cells, i) =>
        writers[i].write(window, cells),
      );
      tally.withoutLogarithm += block.withoutLogarithm;
      const returns = counts && file.band(counts.number).read(window);
      for (let cell = 0; cell < block.values.length; cell++) {
        const value = block.values[cell];
        if (Number.isNaN(value)) continue;
        tally.predicted++;
        if (returns) tallyReturns(byReturns, returns[cell]);
        if (value < 0) tally.negative++;
        else if (value > ceiling) tally.implausible++;
      }
      if (stands) {
        for (const place of stands.near(window)) {
          const { shape } = stands.list[place];
          const part = overlapOf(window, shape.bounds!)!;
          sums[place].add(block, part, coverageOf(shape, part));
        }
        continue;
      }
      sums[0].add(block);
      plotCells.forEach((cell, plot) => {
        if (!cell) return;
        const [column, row] = [
          Math.floor(cell[0]) - window.column,
          Math.floor(cell[1]) - window.row,
        ];
        if (column < 0 || column >= window.columns || row < 0 || row >= window.rows) return;
        isOnPrediction[plot] = !Number.isNaN(block.values[row * window.columns + column]);
      });
    }
  } finally {
    for (const writer of writers) writer.close();
  }
  if (tally.predicted === 0) {
    throw new Refusal(
      `No cell of ${metrics.name} has a usable value of every predictor (${names.join(", ")}). Check those bands.`,
      "metrics",
    );
  }
  return { paths, sums, tally, byReturns, isOnPrediction };
}

/** The stand of each plot, or -1. On a boundary it is the first. */
function locatePlots({ list }: Stands, centres: (Position | undefined)[]): number[] {
  const index = new AreaIndex(list.map(({ geometry }) => ({ polygons: polygonsOf(geometry) })));
  return centres.map((centre) => {
    const holding: number[] = [];
    if (centre) index.forEachHolding(centre[0], centre[1], (stand) => holding.push(stand));
    return holding[0] ?? -1;
  });
}

export type Estimates = ReturnType<typeof estimateArea>;

export function estimateArea(survey: Survey, context: ToolContext) {
  const { model, data, metrics, stands, centres } = survey;
  const { paths, sums, tally, byReturns, isOnPrediction } = predictRaster(survey, context);
  if (stands && sums.every(({ cells }) => cells === 0)) {
    const cover = {
      name: metrics.name,
      area: stands.name,
      share: 0,
      rest: "",
      parameter: "stands",
    };
    reportCover(cover, context);
  }
  const homes = stands
    ? locatePlots(stands, centres ?? [])
    : isOnPrediction.map((isOn): number => (isOn ? 0 : -1));
  const cellArea = cellAreaOf(metrics.grid.transform) * metresPerUnit(metrics.crs) ** 2;
  const limit = studentLimit(survey.confidence, model.degrees);

  function estimate(parts: StandSums[], holds: (home: number) => boolean): Estimate {
    const { cells, mean, se, extrapolated } = modelBased(
      model,
      parts,
      stands ? survey.correlation : 0,
    );
    const coveredHa = (cells * cellArea) / HECTARE;
    const assisted = survey.isRandom
      ? modelAssisted(model, data, mean, (plot) => holds(homes[plot]))
      : undefined;
    return {
      coveredHa,
      mean,
      se,
      lower: mean - limit * se,
      upper: mean + limit * se,
      total: mean * coveredHa,
      totalSe: se * coveredHa,
      extrapolated,
      plots: centres ? homes.filter(holds).length : NaN,
      assistedMean: assisted?.mean ?? NaN,
      assistedSe: assisted?.se ?? NaN,
    };
  }
  return {
    paths,
    tally,
    byReturns,
    cellArea,
    area: estimate(sums, (home) => home >= 0),
    byStand: stands ? sums.map((part, place) => estimate([part], (home) => home === place)) : [],
  };
}
