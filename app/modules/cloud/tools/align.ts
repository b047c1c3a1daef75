import { step, type Feedback } from "../../../common/feedback.ts";
import { formatNumber } from "../../../common/numbers.ts";
import type { NextStep } from "../../../contract/result.ts";
import { writeHelmertFile } from "../../../io/cloud/helmert-file.ts";
import { unitsOf } from "../../../io/cloud/index.ts";
import { applyHelmert, parametersOf } from "../../../math/geometry/helmert.ts";
import { minus, type Vector3 } from "../../../math/geometry/space.ts";
import { EPSILON } from "../../../math/grid/grid.ts";
import {
  differenceStatistics,
  type DifferenceStatistics,
} from "../../../math/statistics/robust.ts";
import {
  CLOUD_OUTPUT,
  cloudFileName,
  cloudInput,
  cloudOutputParams,
} from "../../../sdk/clouds/index.ts";
import {
  cloudReadingParams,
  defaultLengths,
  distanceParam,
  filterOptions,
} from "../../../sdk/clouds/index.ts";
import { saveCloud, settleLengths, surveyPoints, toProposals } from "../../../sdk/clouds/index.ts";
import { movedCloud } from "../../../sdk/clouds/moved.ts";
import { p, type Parsed } from "../../../sdk/params.ts";
import {
  ALIGNMENT_VALUES,
  alignmentChart,
  alignmentUnits,
  sigmasParam,
} from "../../../sdk/stable-ground.ts";
import { stableGroundParams, warnIfNoStableGround } from "../../../sdk/stable-ground.ts";
import { defineTool, nameOutputs } from "../../../sdk/tool.ts";
import { meanPosition, readFitPoints } from "../methods/fit-points.ts";
import { fitIcp, type IcpFit } from "../methods/icp.ts";
import { IN_SPACE, inOwnHeights, quickClouds, radiusFor, requireOneCrs } from "../survey-pair.ts";

export interface AlignValues {
  /** The mean of the cloud's points, about which it is turned. Heights are in the unit of the map. */
  centre: Vector3;
  shiftX: number;
  shiftY: number;
  shiftZ: number;
  /** In degrees. */
  omega: number;
  phi: number;
  kappa: number;
  iterations: number;
  before: DifferenceStatistics;
  after: DifferenceStatistics;
}

const params = {
  reference: cloudInput({
    label: "Reference cloud",
    help: "The survey that stays where it is, usually the earlier.",
    needs: IN_SPACE,
    dropStrays: true,
  }),
  cloud: cloudInput({
    label: "Cloud to move",
    help: "The other survey of the same ground, in the same coordinate system.",
    needs: { ...IN_SPACE, with: "reference", covers: true },
  }),
  ...stableGroundParams("reference"),
  maxDistance: distanceParam(1, {
    label: "Search distance",
    help: "More than the offset between the clouds, and than the spacing of their points.",
    above: 0,
  }),
  fitFilter: p.text({
    ...filterOptions,
    label: "Fit on points where",
    help: "A condition for both clouds, such as classification == 2 for the ground. All points are still moved.",
    expression: { over: "points", of: "cloud" },
    optional: true,
  }),
  motion: p.choice({
    label: "Motion",
    help: "A shift alone is safer where the stable ground is small or lies to one side.",
    options: { rigid: "Shift and turn", shift: "Shift only" },
    default: "rigid",
    advanced: true,
  }),
  neighbours: p.integer({
    label: "Neighbours for a normal",
    help: "The reference's surface is a plane through so many points. Take more for a noisy cloud.",
    unit: "points",
    min: 3,
    max: 1000,
    default: 12,
    advanced: true,
  }),
  sigmas: sigmasParam,
  iterations: p.integer({
    label: "Most rounds",
    help: "The fit stops sooner when it has settled.",
    min: 1,
    max: 1000,
    default: 50,
    advanced: true,
  }),
  ...cloudReadingParams("cloud"),
  ...cloudOutputParams,
};

/** Pairing other points changes the NMAD by a few per cent. */
const NOTABLY_WORSE = 1.02;
const NOTABLY_HELD = 1.1;

function warnOfDoubts(
  fit: IcpFit,
  { before, after }: AlignValues,
  maxDistance: number,
  unit: string,
  { warn }: Feedback,
): void {
  const length = (value: number) => `${formatNumber(value)} ${unit}`;
  if (!fit.hasConverged) {
    warn(
      `The fit did not converge in ${fit.iterations} rounds, so the clouds may still be out of line. Raise “Most rounds”, or give stable ground with more relief.`,
    );
  }
  if (after.nmad > NOTABLY_WORSE * before.nmad + EPSILON) {
    warn(
      `The fit is worse than before: the scatter (NMAD) grew from ${length(before.nmad)} to ${length(after.nmad)}. Check the stable ground before you use the result.`,
    );
  }
  if (fit.nmadIfSlid <= NOTABLY_HELD * after.nmad + EPSILON) {
    warn(
      `The stable ground has little relief beside its noise: the cloud fits about as well when slid or turned by ${length(maxDistance / 2)}, so its position is uncertain by that much or more. Include slopes that face in several directions.`,
    );
  }
  if (after.nmad > maxDistance / 5) {
    warn(
      `A scatter (NMAD) of ${length(after.nmad)} remains, which is much for a search distance of ${length(maxDistance)}. The clouds may be further apart than that, or the stable ground may hold vegetation or change.`,
    );
  }
  if (fit.travel > maxDistance) {
    warn(
      `The stable ground was moved by ${length(fit.travel)}, which is beyond “Search distance”, so the fit may be a false one. See whether a larger distance gives the same.`,
    );
  }
  if (after.count < fit.after.length / 4) {
    warn(
      `Only ${formatNumber((100 * after.count) / fit.after.length, 0)} % of the stable points have a partner within ${length(maxDistance)}. Unless the clouds share only that part, raise “Search distance”.`,
    );
  }
}

function changeStep(given: Parsed<typeof params>, aligned: string, nmad: number): NextStep {
  const { reference, filter, crs } = given;
  return {
    label: "Measure the change",
    tool: "cloud.change",
    params: {
      before: reference.paths,
      after: [aligned],
      registrationError: Number(nmad.toPrecision(2)),
      ...(filter ? { filter } : {}),
      ...(crs ? { crs } : {}),
    },
  };
}

export const align = defineTool({
  id: "cloud.align",
  title: "Align two clouds",
  summary: "Shifts and turns one survey onto another, by the ground that did not change.",
  help: `The clouds must already lie within about the search distance of each other. Up to 100,000 stable points are each paired with the nearest of the reference, and the cloud is moved to bring them onto the reference's surface. This is repeated until it settles (point-to-plane ICP).

Outline the stable ground, or what may have changed: otherwise real change is partly removed. The stable ground needs slopes that face in several directions, and should surround the site.

Shifts are those of the cloud's centre, and are in the unit of the map, in height too. The saved transform moves other clouds of the same survey, with Helmert transform (sfm.transform).`,
  tags: [
    "icp",
    "register",
    "registration",
    "coregister",
    "match",
    "offset",
    "repeat survey",
    "cloudcompare",
    "iterative closest point",
    "fine registration",
    "point cloud",
  ],
  citations: [
    "Chen and Medioni (1992): object modelling by registration of multiple range images.",
    "Low (2004): linear least-squares optimization for point-to-plane ICP surface registration.",
  ],
  params,
  values: {
    shiftX: { label: "Shift east", headline: true },
    shiftY: { label: "Shift north", headline: true },
    shiftZ: { label: "Shift up", headline: true },
    omega: { label: "Turn about x (omega)", unit: "°" },
    phi: { label: "Turn about y (phi)", unit: "°" },
    kappa: { label: "Turn about z (kappa)", unit: "°" },
    ...ALIGNMENT_VALUES,
    centre: { label: "Centre of the turn", decimals: 2 },
    iterations: { label: "Rounds" },
  },
  outputs: {
    cloud: { label: "Aligned cloud", ...CLOUD_OUTPUT },
    helmert: { label: "Transform", kind: "table" },
  },

  async suggest({ reference, cloud, crs }) {
    const clouds = await quickClouds([reference, cloud], crs);
    if (clouds.length === 0) return {};
    const { maxDistance } = defaultLengths(params, unitsOf(clouds[0]));
    return toProposals({ maxDistance: Math.max(maxDistance, radiusFor(clouds) ?? 0) });
  },

  run(given, context) {
    nameOutputs(context, cloudFileName(given), "helmert.csv");
    const { reference, cloud } = given;
    requireOneCrs(reference, cloud, "cloud");
    for (const each of [reference, cloud]) surveyPoints(each, context);
    warnIfNoStableGround(given, context);
    const units = unitsOf(reference);
    const settings = settleLengths(params, given, units);
    const points = readFitPoints(reference, cloud, settings, step(context, 0.15, 0.3, "Reading"));
    const fit = fitIcp(points.reference, points.sample, settings, step(context, 0.3, 0.7));

    const parameters = parametersOf(fit.transform);
    const { omega, phi, kappa } = parameters;
    const centre = meanPosition(cloud);
    const [shiftX, shiftY, shiftZ] = minus(applyHelmert(fit.transform, centre), centre);
    const [before, after] = [fit.before, fit.after].map(differenceStatistics);
    const { iterations } = fit;
    const values: AlignValues = {
      centre,
      shiftX,
      shiftY,
      shiftZ,
      omega,
      phi,
      kappa,
      iterations,
      before,
      after,
    };
    const unit = units.horizontalSymbol;
    warnOfDoubts(fit, values, settings.maxDistance, unit, context);

    const aligned = inOwnHeights(movedCloud(cloud, fit.transform, cloud.crs));
    const { path } = saveCloud(aligned, given, context, {
      recycles: true,
      feedback: step(context, 0.7, 1),
    });
    const helmert = writeHelmertFile(context.output("helmert.csv"), parameters, cloud.crs);
    return {
      values,
      units: { shiftX: unit, shiftY: unit, shiftZ: unit, ...alignmentUnits(unit) },
      outputs: { cloud: path, helmert },
      charts: [
        alignmentChart(
          { values: fit.before, statistics: before },
          { values: fit.after, statistics: after },
          unit,
        ),
      ],
      next: [
        changeStep(given, path, after.nmad),
        { label: "Move another cloud in the same way", tool: "sfm.transform", params: { helmert } },
      ],
    };
  },
});
