import { bandParam, resampleParam } from "../../../sdk/common-params.ts";
import { Refusal } from "../../../common/errors.ts";
import { step, type Feedback } from "../../../common/feedback.ts";
import { RasterWriter } from "../../../io/raster/index.ts";
import { rasterInput, type HeightsInput } from "../../../sdk/inputs/raster.ts";
import { p, type Parsed } from "../../../sdk/params.ts";
import type { RasterStyle } from "../../../contract/style.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { blocksOf } from "../../../math/grid/blocks.ts";
import { cellAreaOf, wholeOf, type Window } from "../../../math/grid/grid.ts";
import { normalQuantile } from "../../../math/statistics/statistics.ts";
import { ChangeBins, ChangeBudget, ImplausibleChange } from "../methods/change-budget.ts";
import { changeHistograms, volumeChart, type ChangeUnits } from "../display/change-charts.ts";
import { lengthFactor, METRE } from "../../../common/length-units.ts";
import { counted, formatNumber } from "../../../common/numbers.ts";
import { mapLengthUnit } from "../../../io/crs/vertical.ts";

const errorParam = (survey: string) =>
  p.either(
    [
      p.number({ label: "One figure", unit: "height units", min: 0 }),
      rasterInput({
        label: "A raster",
        needs: { heights: "other", with: "before", covers: "the rest is left out" },
        resample: "resample",
      }),
    ],
    {
      label: `Error of the ${survey} survey`,
      help: "The standard deviation of its heights. Give both errors, in place of a smallest change.",
      optional: true,
    },
  );

const params = {
  before: rasterInput({
    label: "Earlier DEM",
    help: "The results take its grid and its unit of height.",
    needs: { map: "projected", heights: "own" },
    band: "band",
    tiles: true,
  }),
  after: rasterInput({
    label: "Later DEM",
    help: "Its heights must be on the same vertical datum.",
    needs: { heights: "other", with: "before", covers: "the rest is left out" },
    band: "band",
    tiles: true,
    resample: "resample",
  }),
  minChange: p.number({
    label: "Smallest real change",
    help: "Changes up to this size are taken for survey noise. By default every change counts.",
    unit: "height units",
    min: 0,
    optional: true,
  }),
  errorBefore: errorParam("earlier"),
  errorAfter: errorParam("later"),
  confidence: p.number({
    label: "Confidence",
    help: "With survey errors: how sure it must be that a change is real.",
    unit: "%",
    above: 0,
    below: 100,
    default: 95,
    advanced: true,
  }),
  band: bandParam("before"),
  resample: resampleParam,
};

interface Uncertainty {
  /** The level of detection is this many times the uncertainty. */
  coverageFactor: number;
  /** NaN where it varies from cell to cell. */
  constant: number;
  read(block: Window): Float64Array;
}

function uncertaintyOf(given: Parsed<typeof params>): Uncertainty {
  const { minChange = 0, errorBefore, errorAfter } = given;
  const filled = (value: number) => (block: Window) =>
    new Float64Array(block.columns * block.rows).fill(value);
  if (errorBefore === undefined && errorAfter === undefined) {
    return { coverageFactor: 1, constant: minChange, read: filled(minChange) };
  }
  if (minChange > 0) {
    throw new Refusal(
      'Give either a smallest change ("minChange") or the errors of the surveys, not both.',
      "minChange",
    );
  }
  if (errorBefore === undefined || errorAfter === undefined) {
    const missing = errorBefore === undefined ? "errorBefore" : "errorAfter";
    throw new Refusal(
      `Give the error of the other survey too ("${missing}"). It may be 0.`,
      missing,
    );
  }
  const coverageFactor = normalQuantile((1 + given.confidence / 100) / 2);
  if (typeof errorBefore === "number" && typeof errorAfter === "number") {
    const constant = Math.hypot(errorBefore, errorAfter);
    return { coverageFactor, constant, read: filled(constant) };
  }
  const [readBefore, readAfter] = [errorBefore, errorAfter].map((error) =>
    typeof error === "number" ? filled(error) : error.read,
  );
  const read = (block: Window) => {
    const [u, v] = [readBefore(block), readAfter(block)];
    for (let i = 0; i < u.length; i++) u[i] = Math.sqrt(u[i] * u[i] + v[i] * v[i]);
    return u;
  };
  return { coverageFactor, constant: NaN, read };
}

/** Volumes are in the map's unit, cubed. `factor` brings a height to that unit. */
function volumeUnits({ name, crs, heights }: HeightsInput, feedback: Feedback) {
  const map = mapLengthUnit(crs);
  const length = map?.symbol ?? "map units";
  const units: ChangeUnits = { height: heights.symbol, area: `${length}²`, volume: `${length}³` };
  if (!heights.unit || heights.unit.metres === (map ?? METRE).metres) return { units, factor: 1 };
  if (!map) return { units: { ...units, volume: `${units.area}·${heights.symbol}` }, factor: 1 };
  feedback.warn(
    `The heights of ${name} are in ${heights.symbol}, and the map is in ${length}. The volumes were converted to ${units.volume}. ` +
      `The changes in height, the smallest real change and the errors of the surveys are in ${heights.symbol}.`,
  );
  return { units, factor: lengthFactor(heights.unit, map) };
}

/** No river moves its bed so far. */
const MOST_CHANGE_METRES = 100;
/** With no unit to go by, as on a surface from the laboratory. */
const MOST_PLAIN_CHANGE = 1000;

function warnOfImplausible(
  found: ImplausibleChange,
  unit: string,
  names: string,
  feedback: Feedback,
) {
  if (found.cells === 0) return;
  feedback.warn(
    `Between ${names}, the height changes by more than ${formatNumber(found.limit, 0)} ${unit} in ${counted(found.cells, "cell")}, ` +
      `and by as much as ${formatNumber(found.largest, 0)} ${unit}. That cannot be true of a riverbed or a field, and it counts in the volumes. ` +
      "Check both DEMs for an undeclared no-data value, spikes, and their unit of height.",
  );
}

const CHANGE_STYLE: RasterStyle = {
  kind: "raster",
  scale: { type: "ramp", ramp: "red-blue", symmetric: true },
};

export const demDifference = defineTool({
  id: "geo.dem-difference",
  title: "DEM of difference",
  summary: "Maps erosion and deposition between two surveys, and adds up their volumes.",
  help: `The change is the later height minus the earlier one, so erosion is negative (red) and deposition positive (blue). Only change beyond the level of detection counts towards the areas and volumes.

Give that level directly as the smallest real change, or give the error of each survey as a standard deviation. The two errors are then combined in quadrature and multiplied by the normal quantile of the confidence, 1.96 at 95 %. An error may be a raster, for a survey that is poorer under water or vegetation.

The error of a volume is the cells' uncertainty times their area, summed. That assumes the worst: that all cells err the same way.

Changes, thresholds and errors are in the unit of height of the earlier DEM, and the later one is converted to it. Areas and volumes are in the unit of the map. A change of more than 100 m gives a warning.`,
  tags: ["dod", "erosion", "deposition", "volume", "change detection", "gcd", "cut and fill"],
  citations: [
    "Brasington et al. (2003): propagating survey errors into a level of detection.",
    "Wheaton et al. (2010): uncertainty in DEMs from repeat surveys (Geomorphic Change Detection).",
  ],
  params,
  values: {
    erosionVolume: { label: "Erosion", headline: true },
    depositionVolume: { label: "Deposition", headline: true },
    netVolume: { label: "Net change", headline: true },
    erosionError: { label: "Error of the erosion" },
    depositionError: { label: "Error of the deposition" },
    netError: { label: "Error of the net change" },
    erosionArea: { label: "Area of erosion" },
    depositionArea: { label: "Area of deposition" },
    levelOfDetection: { label: "Level of detection" },
    rawErosionVolume: { label: "Erosion with no threshold" },
    rawDepositionVolume: { label: "Deposition with no threshold" },
    cells: { label: "Cells in both surveys" },
  },
  outputs: {
    detected: { label: "Erosion and deposition", kind: "raster", style: CHANGE_STYLE, show: true },
    difference: { label: "All change in height", kind: "raster", style: CHANGE_STYLE },
  },

  run(given, context) {
    const { before, after } = given;
    const { grid } = before;
    const uncertainty = uncertaintyOf(given);
    const { symbol: height, unit } = before.heights;
    const { units, factor } = volumeUnits(before, context);
    const implausible = new ImplausibleChange(
      unit ? MOST_CHANGE_METRES / unit.metres : MOST_PLAIN_CHANGE,
    );
    const [difference, detected] = ["difference.tif", "detected.tif"].map(
      (name) => new RasterWriter(context.output(name), grid, { unit: before.unit }),
    );
    const bins = new ChangeBins();
    const budget = new ChangeBudget(uncertainty.coverageFactor);
    for (const block of blocksOf(wholeOf(grid), step(context, 0, 1, "Subtracting"))) {
      const [change, old, u] = [after.read(block), before.read(block), uncertainty.read(block)];
      // The last term empties the cells that have no error.
      for (let i = 0; i < change.length; i++) change[i] = change[i] - old[i] + 0 * u[i];
      difference.write(block, change);
      const real = budget.add(change, u);
      detected.write(block, real);
      bins.add(change, real);
      implausible.add(change);
    }
    difference.close();
    detected.close();
    const cellArea = cellAreaOf(grid.transform);
    const cellVolume = cellArea * factor;
    const totals = budget.totals(cellArea, cellVolume);
    if (totals.cells === 0) {
      throw new Refusal(
        `${before.name} and ${after.name} have no valid cell in common. Check that they overlap.`,
        "after",
      );
    }
    warnOfImplausible(implausible, height, `${before.name} and ${after.name}`, context);

    const unitFor = (name: string) => (name.endsWith("Area") ? units.area : units.volume);
    const style = { ...CHANGE_STYLE, unit: height };
    return {
      values: { ...totals, levelOfDetection: uncertainty.coverageFactor * uncertainty.constant },
      units: {
        ...Object.fromEntries(Object.keys(totals).map((name) => [name, unitFor(name)])),
        cells: undefined,
        levelOfDetection: height,
      },
      outputs: {
        detected: { path: detected.path, style },
        difference: { path: difference.path, style },
      },
      notes: [`${after.name} minus ${before.name}.`],
      charts: [
        volumeChart(totals, units),
        ...changeHistograms(bins, { cells: cellArea, depths: cellVolume }, units),
      ],
    };
  },
});
