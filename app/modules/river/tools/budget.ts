import { Refusal } from "../../../common/errors.ts";
import { step, type Feedback } from "../../../common/feedback.ts";
import { counted, formatNumber, listed, roundBelow } from "../../../common/numbers.ts";
import { mapLengthUnit } from "../../../io/crs/vertical.ts";
import { writeCsv } from "../../../io/table/index.ts";
import { normalQuantile } from "../../../math/statistics/statistics.ts";
import { rasterInput } from "../../../sdk/inputs/raster.ts";
import { p, type Parsed } from "../../../sdk/params.ts";
import { defineTool, nameOutputs } from "../../../sdk/tool.ts";
import {
  DIFFERENCE_OUTPUTS,
  differenceParams,
  EARLIER_DEM,
  SurveyDifference,
  type ChangeBudget,
} from "../../geo/index.ts";
import { errorModelOf, errorParams, type StableFit } from "../budget-errors.ts";
import { BUDGET_COLUMNS, writeBudget } from "../budget-table.ts";
import { zoneParams, zoningOf, type Zone } from "../budget-zones.ts";
import { reachCharts, variogramChart, zoneChart } from "../display/budget-charts.ts";
import { lineLayer, sameLine, trackOf, warnIfUphill } from "../line-input.ts";
import { reachBalance } from "../methods/reach-balance.ts";
import { STATION_SLACK } from "../methods/river-line.ts";
import { NO_ERRORS, volumeSigmas } from "../methods/volume-error.ts";
import { proposeWidth } from "../section-sampling.ts";

const LEAST_COVERED = 0.9;
const PROPOSED_REACHES = 10;

const { after, minChange, errorBefore, errorAfter, confidence, band, resample } = differenceParams;
const params = {
  before: rasterInput({ ...EARLIER_DEM, upright: true }),
  after,
  ...zoneParams,
  minChange,
  ...errorParams,
  inflow: p.number({
    label: "Sediment inflow",
    help: "The bulk volume that entered the first reach between the surveys. By default the least that is possible.",
    unit: "map units³",
    min: 0,
    optional: true,
    advanced: true,
  }),
  errorBefore: { ...errorBefore, advanced: true },
  errorAfter: { ...errorAfter, advanced: true },
  confidence: {
    ...confidence,
    help: "For the margins, and for the level of detection from the errors of the surveys.",
  },
  band,
  resample,
};

function warnOfGaps(
  zones: Zone[],
  areas: number[],
  { line, breaks }: Parsed<typeof params>,
  feedback: Feedback,
) {
  const named = (holds: (zone: Zone, area: number) => boolean) => {
    const numbers = zones.flatMap((zone, i) => (holds(zone, areas[i]) ? [String(i + 1)] : []));
    const count = line
      ? counted(numbers.length, "reach", "reaches")
      : counted(numbers.length, "zone");
    return numbers.length > 0 && `${count} (${listed(numbers)})`;
  };
  const empty = named((_, area) => area === 0);
  if (empty)
    feedback.warn(
      `The surveys have no cell in common in ${empty}. Their volumes are given as 0, but are unknown.`,
    );
  const partly = named(({ covered }, area) => area > 0 && covered < LEAST_COVERED);
  if (partly) {
    feedback.warn(
      `The surveys cover less than ${100 * LEAST_COVERED} % of ${line ? "the line" : "the area"} in ${partly}. ` +
        "Change in the gaps, such as under water, is missing from the volumes.",
    );
  }
  if (
    line &&
    breaks &&
    (breaks[0] < 0 || breaks[breaks.length - 1] > line.length + STATION_SLACK)
  ) {
    feedback.warn(
      `“Ends of the reaches” ("breaks") go beyond ${line.name}, whose stations run from 0 to ${formatNumber(line.length)}. The line was continued straight on.`,
    );
  }
}

function writeVariogram(path: string, { variogram, cellSize }: StableFit): string {
  const rows = Array.from(variogram.semivariances, (value, i) => [
    (i + 1) * cellSize,
    variogram.pairs[i],
    value,
  ]);
  return writeCsv(path, ["lag", "pairs", "semivariance"], rows);
}

const column = (name: keyof typeof BUDGET_COLUMNS) => ({ label: BUDGET_COLUMNS[name].label });

export const budget = defineTool({
  id: "river.budget",
  title: "Sediment budget by reach",
  summary:
    "Adds up erosion and deposition between two surveys by reach, with the margin of the net volume.",
  help: `The change is the later height minus the earlier one. A cell belongs to the reach in which the line comes nearest to its centre. Polygons may be given in place of the line. Align the surveys first.

Erosion and deposition count only change beyond the level of detection, as in the DEM of difference. Such a threshold biases their balance, so the net volume counts every cell, and noise is left to cancel.

The margin of the net volume combines three errors: random, correlated over some range, and systematic. Give them, or give stable ground, from whose variogram and mean those not given are estimated. Ground on which the surveys were aligned understates the systematic error: use other ground, or give that error from check points. The correlated part treats each zone as a disc, which overstates it for a narrow one.

The outflow of a reach is the inflow less all that was stored down to its end. Unless the inflow is given, it is the least that leaves no outflow negative, so the outflows are lower bounds. Volumes are bulk volumes, pores included, in the unit of the map. Errors are in the earlier DEM's unit of height.`,
  tags: [
    "sediment budget",
    "reach",
    "erosion",
    "deposition",
    "volume",
    "uncertainty",
    "morphological method",
    "bedload",
    "gcd",
    "variogram",
    "budget segregation",
  ],
  citations: [
    "Anderson (2019): uncertainty in quantitative analyses of topographic change.",
    "Rolstad, Haug and Denby (2009): spatially correlated errors in geodetic mass balance.",
    "Ashmore and Church (1998): sediment transport from changes in river morphology.",
  ],
  params,
  values: {
    rawNetVolume: { ...column("rawNetVolume"), headline: true },
    margin: { ...column("margin"), headline: true },
    erosionVolume: column("erosionVolume"),
    depositionVolume: column("depositionVolume"),
    netVolume: column("netVolume"),
    erosionError: { ...column("erosionError"), omitZero: true },
    depositionError: { ...column("depositionError"), omitZero: true },
    leastInflow: { label: "Least possible inflow" },
    zones: { label: "Reaches or zones" },
    area: column("area"),
    erosionArea: column("erosionArea"),
    depositionArea: column("depositionArea"),
    randomError: { label: "Random error" },
    correlatedError: { label: "Correlated error" },
    correlationRange: { label: "Correlation range" },
    systematicError: { label: "Systematic error" },
    sigmaRandom: { label: "Random error of the volume" },
    sigmaCorrelated: { label: "Correlated error of the volume" },
    sigmaSystematic: { label: "Systematic error of the volume" },
  },
  outputs: {
    zones: {
      label: "Budget zones",
      kind: "vector",
      style: {
        kind: "vector",
        hollow: true,
        size: 1,
        labelField: "zone",
        scale: { type: "single", colour: "#374151" },
      },
      show: true,
    },
    ...DIFFERENCE_OUTPUTS,
    table: { label: "Budget", kind: "table", show: true },
    variogram: { label: "Variogram", kind: "table" },
  },

  async suggest({ breaks }, open) {
    const line = await open("line");
    if (!line) return {};
    const before = await open("before");
    return {
      ...(!breaks && { reachLength: roundBelow(line.length / PROPOSED_REACHES) }),
      ...(before && { width: proposeWidth(before, line, 1.5) }),
    };
  },

  run(given, context) {
    const { line } = given;
    const { grid } = given.before;
    nameOutputs(context, "budget.csv", "zones.gpkg", "detected.tif", "difference.tif");
    if (!line && given.inflow !== undefined) {
      throw new Refusal(
        '“Sediment inflow” ("inflow") needs a “River line” ("line"). Give one, or clear this field.',
        "inflow",
      );
    }
    const surveys = new SurveyDifference(given, context);
    const { cellArea, cellVolume } = surveys;
    const units = { ...surveys.units, length: mapLengthUnit(grid.crs)?.symbol ?? "map units" };
    const zoning = zoningOf(given, grid, () => surveys.newBudget());
    const { errors, fit } = errorModelOf(
      given,
      surveys,
      grid,
      step(context, 0, 0.3, "Estimating the errors"),
    );
    const difference = surveys.write(step(context, 0.3, 0.9), zoning.add);

    const quantile = normalQuantile((1 + given.confidence / 100) / 2);
    const sigmasOf = (area: number) =>
      volumeSigmas(errors ?? NO_ERRORS, area, cellArea, cellVolume / cellArea);
    const marginOf = (area: number) =>
      errors ? quantile * Math.hypot(...Object.values(sigmasOf(area))) : NaN;
    const volumesOf = (sums: ChangeBudget) => {
      const { cells, rawErosionVolume, rawDepositionVolume, ...totals } = sums.totals(
        cellArea,
        cellVolume,
      );
      const area = cells * cellArea;
      return {
        area,
        ...totals,
        rawNetVolume: rawDepositionVolume - rawErosionVolume,
        margin: marginOf(area),
      };
    };
    const whole = volumesOf(zoning.union);
    if (whole.area === 0) {
      throw new Refusal(
        `The area common to ${given.before.name} and ${given.after.name} does not cover ${(line ?? given.zones)!.name}. Check the extent and the CRS of each.`,
        line ? "line" : "zones",
      );
    }
    const zones = zoning.zones();
    const volumes = zones.map((zone) => volumesOf(zone.budget));
    warnOfGaps(
      zones,
      volumes.map(({ area }) => area),
      given,
      context,
    );

    if (errors && given.systematicError === undefined) {
      const { unit } = given.before.heights;
      const offset = (0.01 / (unit?.metres ?? 1)) * (cellVolume / cellArea) * whole.area;
      const cause = fit
        ? "The systematic error was taken from the stable ground, which hides it if the surveys were aligned there"
        : "No systematic error was given";
      context.warn(
        `${cause}, so the margin of ±${formatNumber(whole.margin)} ${units.volume} may be far too small. ` +
          `Each ${unit ? "centimetre" : "0.01 height units"} of offset between the surveys adds ${formatNumber(offset)} ${units.volume} to the net volume. ` +
          'Fill in “Systematic error” ("systematicError") from check points, or give 0 if there is none.',
      );
    }
    if (line) warnIfUphill(line, given.before, context);

    const { breaks, fields: ownFields } = zoning;
    const balance = breaks && reachBalance(volumes, marginOf, given.inflow);
    if (balance && balance.inflow < balance.leastInflow) {
      context.warn(
        `The inflow of ${formatNumber(balance.inflow)} ${units.volume} is less than the ${formatNumber(balance.leastInflow)} ${units.volume} that the reaches stored, ` +
          "so some outflows are negative, which cannot be. Raise it, or look for a tributary or an offset between the surveys.",
      );
    }
    const rows = volumes.map((row, i) => ({
      ...row,
      ...(balance && { fromStation: breaks[i], toStation: breaks[i + 1], ...balance.reaches[i] }),
    }));
    const written = writeBudget(zones, rows, { crs: grid.crs, ownFields, units }, context);
    const nameField = ownFields?.find(({ type }) => type === "text")?.name ?? "";
    const names = zones.map(({ attributes }, i) => String(attributes?.[nameField] ?? i + 1));

    const { height, length, volume } = units;
    return {
      values: {
        zones: zones.length,
        ...whole,
        ...sigmasOf(whole.area),
        ...(errors ?? NO_ERRORS),
        leastInflow: balance?.leastInflow ?? NaN,
      },
      units: {
        ...Object.fromEntries(
          Object.entries(BUDGET_COLUMNS).map(([name, { measure }]) => [name, units[measure]]),
        ),
        leastInflow: volume,
        sigmaRandom: volume,
        sigmaCorrelated: volume,
        sigmaSystematic: volume,
        randomError: height,
        correlatedError: height,
        systematicError: height,
        correlationRange: length,
      },
      outputs: {
        ...written,
        zones: { ...written.zones, ...(line && { label: "Reaches" }) },
        ...difference.outputs,
        variogram: fit && writeVariogram(context.output("variogram.csv"), fit),
      },
      charts: [
        ...(line && balance
          ? reachCharts(volumes, breaks, balance, trackOf(line, grid.crs), units)
          : [zoneChart(volumes, names, units)]),
        ...(fit ? [variogramChart(fit, units)] : []),
      ],
      notes: [
        `${difference.note} The net volume counts every cell, with no threshold.`,
        errors
          ? `The margin is at ${formatNumber(given.confidence)} % confidence.`
          : "For a margin, give stable ground, or the systematic, random and correlated errors.",
      ],
      context: line ? [lineLayer(line)] : [],
      next: [
        ...difference.next,
        ...(line && !given.before.isList && !given.after.isList
          ? [
              {
                label: "Compare cross-sections",
                tool: "river.sections",
                params: {
                  dems: [given.before.path, given.after.path],
                  ...sameLine(line),
                  ...(given.width !== undefined && { width: given.width }),
                },
              },
            ]
          : []),
      ],
    };
  },
});
