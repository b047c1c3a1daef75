// Fits a model's cameras to a GPS track, pairing them by order, name or time.
import { baseName } from "../../common/paths.ts";
import { counted, formatNumber } from "../../common/numbers.ts";
import { Refusal, unlessRefused } from "../../common/errors.ts";
import { step, type Feedback } from "../../common/feedback.ts";
import { p, type Parsed, type Stored } from "../../sdk/params.ts";
import type { ToolContext } from "../../sdk/tool.ts";
import { tableInput } from "../../sdk/inputs/table.ts";
import { compareNames, matchNames, readPhotoNames, type Model } from "./formats/index.ts";
import { listNames } from "../../io/table/index.ts";
import { readPhotoTimes, readTrack, type Track } from "./formats/track/index.ts";
import type { Vector3 } from "../../math/geometry/space.ts";
import { adjust, errorsOf, requireSpread, type Pair } from "./methods/adjustment.ts";
import {
  denseParam,
  fittingParams,
  modelParams,
  refuseIfPlaced,
  openModel,
} from "./georeferencing.ts";
import { registeredOf, stepOf, suggestImageList } from "./georeferencing.ts";
import { upsideDownTest, type Registered } from "./georeferencing.ts";
import { spreadOf, type Helmert } from "../../math/geometry/helmert.ts";
import { pairByOrder } from "./methods/pair-by-order.ts";
import { findClockOffset, TimedTrack } from "./methods/pair-by-time.ts";
import { inSequence, timedFixes, trackParams } from "./track.ts";

const byTime = { when: { pairing: ["time"] } };

const pairingParams = {
  pairing: p.choice({
    label: "Pair photos with the track by",
    help: "Order needs nothing but their sequence. Names and times are more exact.",
    options: { order: "Order", name: "Name", time: "Time" },
    default: "order",
  }),
  photoTimes: tableInput({
    label: "Times of the photos",
    help: "A table with the columns name and time.",
    optional: true,
    ...byTime,
  }),
  clockOffset: p.number({
    label: "Clock offset",
    help: "Track time less photo time. By default it is found.",
    unit: "s",
    optional: true,
    advanced: true,
    ...byTime,
  }),
  maxGap: p.number({
    label: "Longest gap",
    help: "No position is taken from a longer gap between fixes.",
    unit: "s",
    above: 0,
    default: 5,
    advanced: true,
    ...byTime,
  }),
  firstCamera: p.integer({
    label: "First photo",
    help: "The number, from 0, of the camera that was taken first. By default it is found.",
    min: 0,
    optional: true,
    advanced: true,
    when: { pairing: ["order"] },
  }),
  aerial: p.boolean({
    label: "The cameras are above the scene",
    help: "Keeps a level flight from being fitted upside down.",
    default: true,
    advanced: true,
  }),
  maxMisfit: p.number({
    label: "Largest misfit allowed",
    help: "A search is refused if it leaves a larger share of the track's variance unexplained.",
    above: 0,
    max: 1,
    default: 0.01,
    advanced: true,
    when: { pairing: ["order", "time"] },
  }),
};

export const trackFitParams = {
  ...modelParams,
  ...trackParams("metres"),
  dense: denseParam,
  ...pairingParams,
  ...fittingParams("track"),
};
export type TrackFitParams = Parsed<typeof trackFitParams>;

/** Ecosynth's limits for a good fit. */
export const RMSE_LIMITS = { rmseXy: 5, rmseZ: 3 };
const LEAST_CAMERAS_BY_ORDER = 10;

export const isGoodFit = ({ rmseXy, rmseZ }: typeof RMSE_LIMITS) =>
  rmseXy < RMSE_LIMITS.rmseXy && rmseZ < RMSE_LIMITS.rmseZ;

export const labelOf = ({ name, number }: Registered) =>
  name ? baseName(name) : `camera ${number}`;

interface Survey {
  model: Model;
  cameras: Registered[];
  track: Track;
  params: TrackFitParams;
  isPlausible(helmert: Helmert): boolean;
  feedback: Feedback;
}

interface Pairing {
  /** For each registered camera. */
  references: (Vector3 | undefined)[];
  /** A sentence on what the unpaired cameras lack. */
  hint?: string;
  clockOffset?: number;
  firstCamera?: number;
}

function namesOf({ model, cameras, params }: Survey) {
  if (cameras.some(({ name }) => name === undefined)) {
    throw new Refusal(
      `Pairing by ${params.pairing} needs the names of the photos, which ${model.name} does not hold. Give its list of photos ("imageList"), or pair by order.`,
      "imageList",
    );
  }
  return { file: baseName(params.imageList ?? model.name), names: cameras.map(({ name }) => name) };
}

function namesHint(file: string, names: (string | undefined)[]): string {
  const some = names.filter(Boolean).slice(0, 3);
  return some.length > 0
    ? `The names in ${file} are such as ${some.join(", ")}.`
    : `${file} names no photos: it needs a column "name".`;
}

function requireFollowing<Found extends { misfit: number }>(
  found: Found | undefined,
  { track, params }: Survey,
  cure: string,
): Found {
  if (found && found.misfit <= params.maxMisfit) return found;
  const how = found
    ? `: the best misfit is ${formatNumber(found.misfit)}, and ${params.maxMisfit} is allowed`
    : "";
  throw new Refusal(
    `The cameras do not follow the track in ${track.name}${how}. Check that both are of the same flight. ` +
      `If so, choose a time span around the photos ("startTime"), or ${cure}.`,
    "track",
  );
}

function pairNames(survey: Survey): Pairing {
  const { name: file, fixes } = survey.track;
  const names = fixes.map(({ name }) => name);
  const places = matchNames(namesOf(survey), { file, names });
  return {
    references: places.map((place) => fixes[place]?.position),
    hint: namesHint(file, names),
  };
}

function pairTimes(survey: Survey): Pairing {
  const { cameras, track, params, feedback } = survey;
  const names = namesOf(survey);
  if (!params.photoTimes) {
    throw new Refusal(
      'Pairing by time needs the times of the photos ("photoTimes"): a table with the columns name and time.',
      "photoTimes",
    );
  }
  const fixes = timedFixes(track);
  if (fixes.length < 2) {
    throw new Refusal(
      `${track.name} has no times to pair by. Give it a column "time", or pair by order or name.`,
      "track",
    );
  }
  const photos = readPhotoTimes(params.photoTimes, params.tableOptions, feedback);
  const times = matchNames(names, photos).map((place) => photos.times[place] ?? NaN);
  const timed = cameras
    .map(({ position }, i) => ({ position, time: times[i] }))
    .filter(({ time }) => !Number.isNaN(time));
  if (timed.length < 3) {
    const references = cameras.map(() => undefined);
    return {
      references,
      hint: `Only ${timed.length} of the photos have a time. ${namesHint(photos.file, photos.names)}`,
    };
  }
  const timedTrack = new TimedTrack(fixes, params.maxGap);
  const search = () => {
    requireSpread(spreadOf(timed.map(({ position }) => position)));
    const found = findClockOffset(timed, timedTrack, survey.isPlausible, feedback);
    return requireFollowing(
      found,
      survey,
      'give the clock offset ("clockOffset"), or raise the longest gap ("maxGap")',
    ).offset;
  };
  const clockOffset = params.clockOffset ?? search();
  return {
    references: times.map((time) => timedTrack.positionAt(time + clockOffset)),
    hint: `A photo needs a time in ${photos.file} that, with the clock offset, falls within the track and not in a gap.`,
    clockOffset,
  };
}

function pairOrder(survey: Survey): Pairing {
  const { model, cameras, params, isPlausible, feedback } = survey;
  const photoCount = model.cameras.length;
  if (cameras.length < LEAST_CAMERAS_BY_ORDER) {
    throw new Refusal(
      `Pairing by order needs at least ${LEAST_CAMERAS_BY_ORDER} registered cameras, and ${model.name} has ${cameras.length}. Pair by name or time, or use ground control.`,
      "pairing",
    );
  }
  if ((params.firstCamera ?? 0) >= photoCount) {
    throw new Refusal(
      `${model.name} has no camera ${params.firstCamera} ("firstCamera"). Choose a number from 0 to ${photoCount - 1}.`,
      "firstCamera",
    );
  }
  requireSpread(spreadOf(cameras.map(({ position }) => position)));
  const nameOf = (number: number) => model.cameras[number].name ?? "";
  const sequence = [...model.cameras.keys()].sort((a, b) => compareNames(nameOf(a), nameOf(b)));
  const placeOf = new Map(sequence.map((number, place) => [number, place]));
  const shots = cameras
    .map(({ number, position }, index) => ({
      number,
      index,
      position,
      place: placeOf.get(number)!,
    }))
    .sort((a, b) => a.place - b.place);
  const track = inSequence(survey.track);
  const request = {
    shots,
    photoCount,
    firstPlace: placeOf.get(params.firstCamera ?? -1),
    track,
    isPlausible,
  };
  const cure = 'give the photo that was taken first ("firstCamera")';
  const found = requireFollowing(
    track.length > 1 ? pairByOrder(request, feedback) : undefined,
    survey,
    cure,
  );
  if (found.isAmbiguous) {
    feedback.warn(
      "The fit is ambiguous: the cameras follow another part of the track about as well. Check it against a known place, or choose a time span around the photos.",
    );
  }
  const references: Vector3[] = [];
  shots.forEach(({ index }, i) => (references[index] = found.references[i]));
  return { references, firstCamera: shots[found.first].number };
}

const PAIRINGS = { order: pairOrder, name: pairNames, time: pairTimes };

export interface CameraPair extends Pair {
  camera: Registered;
}

export function fitToTrack(params: TrackFitParams, context: ToolContext) {
  const model = openModel(params.model, stepOf(context, 0, 0.3));
  const track = params.track.read(params, step(context, 0.3, 0.4, "Reading the track"));
  const { dense } = params;
  refuseIfPlaced(dense);
  const cameras = registeredOf(model);
  const isUpsideDown = params.aerial ? upsideDownTest(model) : () => false;
  const isPlausible = (helmert: Helmert) => helmert.scale > 0 && !isUpsideDown(helmert);
  const survey = { model, cameras, track, params, isPlausible, feedback: step(context, 0.5, 1) };
  const {
    references,
    hint,
    clockOffset = null,
    firstCamera = null,
  } = PAIRINGS[params.pairing](survey);

  const pairs = cameras.flatMap((camera, i): CameraPair[] => {
    const map = references[i];
    return map ? [{ camera, name: labelOf(camera), model: camera.position, map }] : [];
  });
  const alone = cameras.filter((_, i) => !references[i]).map(labelOf);
  const unpaired = alone.length
    ? `${counted(alone.length, "camera is", "cameras are")} unpaired: ${listNames(alone)}. ${hint}`
    : undefined;
  const adjustment = adjust(pairs, { maxResidual: params.maxResidual, unpaired }, context);
  if (unpaired) context.warn(unpaired);
  if (isUpsideDown(adjustment.fit)) {
    context.warn(
      "The fit is upside down: the scene lies above the cameras. Check that x and y are not swapped in the track.",
    );
  }
  const errors = errorsOf(adjustment.fit, adjustment.used);
  if (!isGoodFit(errors)) {
    context.warn(
      `This is a poor fit: the cameras lie ${errors.rmseXy.toFixed(1)} m from the track horizontally and ${errors.rmseZ.toFixed(1)} m ` +
        `vertically (RMS), where under ${RMSE_LIMITS.rmseXy} and ${RMSE_LIMITS.rmseZ} m is good. Look for a pattern in the residuals, or use ground control.`,
    );
  }
  const values = {
    camerasTotal: model.cameras.length,
    camerasUsed: cameras.length,
    clockOffset,
    firstCamera,
  };
  return { model, dense, track, crs: track.crs, cameras, adjustment, values };
}
export type TrackFit = ReturnType<typeof fitToTrack>;

/** Proposes the list of photos beside a model, and pairing by name where the track names them. */
export function suggestPairing(params: Partial<Stored<typeof trackFitParams>>) {
  const { model, track: file } = params;
  const listed = suggestImageList(params);
  if (!model || !file) return listed;
  const pairing = unlessRefused(() => {
    const photos = readPhotoNames(model, params.imageList ?? listed.imageList);
    const names = photos.length > 0 ? readTrack(file, params).fixes.map(({ name }) => name) : [];
    const places = matchNames({ file: model, names: photos }, { file, names });
    const matching = places.filter((place) => place >= 0).length;
    return matching >= 3 ? { pairing: "name" as const } : {};
  });
  return { ...listed, ...pairing };
}
