// Subtracting one survey from another: the parameters, rasters and warnings of every tool that does.
import { Refusal } from "../../common/errors.ts";
import { step, type Feedback } from "../../common/feedback.ts";
import { lengthFactor, METRE } from "../../common/length-units.ts";
import { counted, formatNumber } from "../../common/numbers.ts";
import type { Params } from "../../contract/param-spec.ts";
import type { NextStep } from "../../contract/result.ts";
import type { RasterStyle } from "../../contract/style.ts";
import type { OutputSpec } from "../../contract/tool.ts";
import { mapLengthUnit } from "../../io/crs/vertical.ts";
import { RasterWriter } from "../../io/raster/index.ts";
import { blocksOf } from "../../math/grid/blocks.ts";
import { cellAreaOf, wholeOf, type Window } from "../../math/grid/grid.ts";
import { normalQuantile } from "../../math/statistics/statistics.ts";
import { bandParam, resampleParam } from "../../sdk/common-params.ts";
import { pathsOf, rasterInput, type HeightsInput } from "../../sdk/inputs/raster.ts";
import { p, type Parsed } from "../../sdk/params.ts";
import { stableGroundPaths, type StableGround } from "../../sdk/stable-ground.ts";
import type { ToolContext } from "../../sdk/tool.ts";
import type { ChangeUnits } from "./display/change-charts.ts";
import { ChangeBins, ChangeBudget, ImplausibleChange } from "./methods/change-budget.ts";
import { ShiftDetector } from "./methods/shift-detector.ts";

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

export const EARLIER_DEM = {
  label: "Earlier DEM",
  help: "The results take its grid and its unit of height.",
  needs: { map: "projected", heights: "own" },
  band: "band",
  tiles: true,
} as const;

export const differenceParams = {
  before: rasterInput(EARLIER_DEM),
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

type Surveys = Parsed<typeof differenceParams>;

interface Uncertainty {
  /** The level of detection is this many times the uncertainty. */
  coverageFactor: number;
  /** NaN where it varies from cell to cell. */
  constant: number;
  read(block: Window): Float64Array;
}

function uncertaintyOf(given: Surveys): Uncertainty {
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

export const CHANGE_STYLE: RasterStyle = {
  kind: "raster",
  scale: { type: "ramp", ramp: "red-blue", symmetric: true },
};

export const DIFFERENCE_OUTPUTS = {
  detected: { label: "Erosion and deposition", kind: "raster", style: CHANGE_STYLE, show: true },
  difference: { label: "All change in height", kind: "raster", style: CHANGE_STYLE },
} satisfies Record<string, OutputSpec>;

/** The parameters with which a next step subtracts the same surveys in the same way. */
export function sameSurveys(given: Surveys): Params {
  const entries = (Object.keys(differenceParams) as (keyof Surveys)[]).flatMap((name) => {
    const value = given[name];
    return value === undefined ? [] : [[name, typeof value === "object" ? pathsOf(value) : value]];
  });
  return Object.fromEntries(entries) as Params;
}

const COMPASS = [
  "north",
  "north-east",
  "east",
  "south-east",
  "south",
  "south-west",
  "west",
  "north-west",
];

/** Warns if the surveys seem to be shifted, and then gives the step that aligns them. */
function warnOfShift(
  detector: ShiftDetector,
  given: Surveys & StableGround,
  feedback: Feedback,
): NextStep[] {
  const shift = detector.shift();
  if (!shift) return [];
  const { before, after, band } = given;
  const t = before.grid.transform;
  const east = shift.columns * t[1] + shift.rows * t[2];
  const north = shift.columns * t[4] + shift.rows * t[5];
  const rounded = (value: number) => formatNumber(Number(value.toPrecision(2)));
  const distance = `${rounded(Math.hypot(east, north))} ${mapLengthUnit(before.crs)?.symbol ?? "map units"}`;
  const direction = COMPASS[(Math.round((4 * Math.atan2(east, north)) / Math.PI) + 8) % 8];
  feedback.warn(
    `The surveys seem to be misaligned: the change follows the aspect of the slopes, as if ${after.name} were shifted ` +
      `about ${distance} to the ${direction} of ${before.name}. Such a shift counts as erosion and deposition. ` +
      "Unless the ground itself moved, as dunes do, first align them with “Align two DEMs” (geo.coregister).",
  );
  const params = {
    reference: pathsOf(before),
    dem: pathsOf(after),
    ...stableGroundPaths(given),
    ...(band !== undefined && { band }),
  };
  return [{ label: "Align the two DEMs", tool: "geo.coregister", params }];
}

export interface ChangeBlock {
  block: Window;
  /** Later minus earlier, and NaN where a survey or its error has no value. */
  change: Float64Array;
  uncertainty: Float64Array;
}

/** Two surveys on the grid of the earlier. */
export class SurveyDifference {
  readonly units: ChangeUnits;
  readonly cellArea: number;
  /** That of one cell, for one unit of height. */
  readonly cellVolume: number;
  private readonly uncertainty: Uncertainty;

  constructor(
    private readonly given: Surveys & StableGround,
    private readonly context: ToolContext,
  ) {
    this.uncertainty = uncertaintyOf(given);
    const { units, factor } = volumeUnits(given.before, context);
    this.units = units;
    this.cellArea = cellAreaOf(given.before.grid.transform);
    this.cellVolume = this.cellArea * factor;
  }

  /** NaN where it varies from cell to cell. */
  get levelOfDetection(): number {
    return this.uncertainty.coverageFactor * this.uncertainty.constant;
  }

  newBudget(): ChangeBudget {
    return new ChangeBudget(this.uncertainty.coverageFactor);
  }

  read(block: Window): ChangeBlock & { earlier: Float64Array } {
    const change = this.given.after.read(block);
    const earlier = this.given.before.read(block);
    const uncertainty = this.uncertainty.read(block);
    // The last term empties the cells that have no error.
    for (let i = 0; i < change.length; i++) change[i] = change[i] - earlier[i] + 0 * uncertainty[i];
    return { block, change, uncertainty, earlier };
  }

  /** Writes the `DIFFERENCE_OUTPUTS`, and gives the refusals and warnings. `visit` sees each block. */
  write(feedback: Feedback, visit?: (block: ChangeBlock) => void) {
    const { given, context } = this;
    const { before, after } = given;
    const { symbol: height, unit } = before.heights;
    const implausible = new ImplausibleChange(
      unit ? MOST_CHANGE_METRES / unit.metres : MOST_PLAIN_CHANGE,
    );
    const [difference, detected] = ["difference.tif", "detected.tif"].map(
      (name) => new RasterWriter(context.output(name), before.grid, { unit: before.unit }),
    );
    const bins = new ChangeBins();
    const budget = this.newBudget();
    const detector = new ShiftDetector();
    for (const block of blocksOf(wholeOf(before.grid), step(feedback, 0, 1, "Subtracting"))) {
      const cells = this.read(block);
      const { change } = cells;
      difference.write(block, change);
      const real = budget.add(change, cells.uncertainty);
      detected.write(block, real);
      bins.add(change, real);
      implausible.add(change);
      detector.add(block, cells.earlier, change);
      visit?.(cells);
    }
    difference.close();
    detected.close();
    const totals = budget.totals(this.cellArea, this.cellVolume);
    if (totals.cells === 0) {
      throw new Refusal(
        `${before.name} and ${after.name} have no valid cell in common. Check that they overlap.`,
        "after",
      );
    }
    warnOfImplausible(implausible, height, `${before.name} and ${after.name}`, context);
    const style = { ...CHANGE_STYLE, unit: height };
    return {
      totals,
      bins,
      outputs: {
        detected: { path: detected.path, style },
        difference: { path: difference.path, style },
      },
      note: `${after.name} minus ${before.name}.`,
      next: warnOfShift(detector, given, context),
    };
  }
}
