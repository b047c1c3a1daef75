// Ground control points, from a table, from picks in the 3D view or from marks in photos.
import type { ControlPick } from "./shared/control-points.ts";
import type { Crs } from "../../contract/data.ts";
import { counted } from "../../common/numbers.ts";
import { Refusal } from "../../common/errors.ts";
import type { Feedback } from "../../common/feedback.ts";
import { convertHeights } from "../../sdk/inputs/heights.ts";
import { isGapCode } from "../../sdk/inputs/gap-codes.ts";
import { withoutGapCodes } from "../../sdk/inputs/measurements.ts";
import type { TableInput } from "../../sdk/inputs/table.ts";
import { KNOWN_LENSES, matchNames, pathKey } from "./formats/index.ts";
import type { Camera, Model, Target } from "./formats/index.ts";
import { listNames, matchingColumns, quoted } from "../../io/table/index.ts";
import { heightFactor } from "./formats/track/index.ts";
import { Transformer } from "../../io/crs/transform.ts";
import type { Vector3 } from "../../math/geometry/space.ts";
import { type Pair } from "./methods/adjustment.ts";
import { intersect, type Sighting } from "./methods/intersection.ts";

export interface ControlPoint extends Pair {
  /** It is only measured, and stays out of the fit. */
  isCheck: boolean;
}

export interface Control {
  crs: Crs | null;
  points: ControlPoint[];
  /** A sentence on the points that could not be used. */
  leftOut?: string;
  marks?: { name: string; image: string; error_px: number; status: string }[];
}

export interface ListedControl {
  control?: TableInput & { crs: Crs | null };
  picks?: ControlPick[];
  crs?: string;
}

const NAME = ["name", "id", "point", "label"];
const MODEL_COLUMNS = ["model_x", "model_y", "model_z"];
const MAP_COLUMNS = [
  ["x", "easting", "east"],
  ["y", "northing", "north"],
  ["z", "elevation", "height", "altitude", "alt"],
];

/** A point whose place in the model or on the map may still be lacking. */
export type ListedPoint = Pick<ControlPoint, "name" | "isCheck"> & Partial<ControlPoint>;

function readControlTable(control: NonNullable<ListedControl["control"]>, feedback: Feedback) {
  const table = control.open({ required: [NAME, ...MAP_COLUMNS], feedback });
  const [name, role] = [table.column(NAME), table.find("role")];
  const hasModel = matchingColumns(table.columns, MODEL_COLUMNS).length > 0;
  const sides = [hasModel ? MODEL_COLUMNS : [], MAP_COLUMNS].map((side) =>
    side.map((names) => table.column(names)),
  );
  const [x, , z] = sides[1];
  const data = table.read({
    numbers: sides.flat(),
    texts: [name, role],
    isKnownCode: (value, column) => column === z && isGapCode(value),
  });
  const zFactor = heightFactor(table, { x, z, crs: control.crs }, feedback);
  const heights = withoutGapCodes(data.numbers(z), table.label, feedback);
  return data.texts(name).map((own, i): ListedPoint => {
    const use = role ? data.texts(role)[i].toLowerCase() : "";
    if (role && !["", "control", "check"].includes(use)) {
      throw data.refusal(i, role, 'is not a role. Write "control" or "check".');
    }
    const [model, map] = sides.map((columns) => {
      const values = columns.map((column) =>
        column === z ? heights[i] * zFactor : data.numbers(column)[i],
      );
      return values.length > 0 && !values.some(Number.isNaN) ? (values as Vector3) : undefined;
    });
    return { name: own || `row ${data.rows[i]}`, model, map, isCheck: use === "check" };
  });
}

/** The table's points and then the other picks. A pick takes the place of what the table says. */
export function listPoints({ control, picks = [] }: ListedControl, feedback: Feedback) {
  const points = control ? readControlTable(control, feedback) : [];
  for (const { name, model, surveyed } of picks) {
    const point = points.find((each) => each.name === name) ?? { name, isCheck: false };
    if (!points.includes(point)) points.push(point);
    point.model = (model as Vector3 | undefined) ?? point.model;
    point.map = (surveyed as Vector3 | undefined) ?? point.map;
  }
  return points;
}

export function listedControl(params: ListedControl, feedback: Feedback): Control {
  const listed = listPoints(params, feedback);
  const isWhole = (point: ListedPoint): point is ControlPoint => Boolean(point.model && point.map);
  const lacking = listed.filter((point) => !isWhole(point)).map(({ name }) => name);
  return {
    crs: params.control?.crs ?? params.crs ?? null,
    points: listed.filter(isWhole),
    leftOut: lacking.length
      ? `These points were left out, since they lack a surveyed position (x, y, z) or one in the model (model_x, model_y, model_z, or a pick): ${listNames(lacking)}.`
      : undefined,
  };
}

export interface MarkedControl {
  marks: { name: string; ownCrs: Crs; crs: Crs; targets: Target[] };
  imageSize?: number[];
  maxMarkError: number;
}

/** Each target's marks in the photos that the model has. */
function sightingsOf(targets: Target[], model: Model, params: MarkedControl, feedback: Feedback) {
  const file = params.marks.name;
  const images = [
    ...new Set(targets.flatMap(({ marks }) => marks.map(({ image }) => pathKey(image)))),
  ];
  const names = model.cameras.map(({ name }) => name);
  const places = matchNames({ file, names: images }, { file: model.name, names });
  const cameras = new Map<string, Camera | undefined>(
    images.map((image, i) => [image, model.cameras[places[i]]]),
  );
  const counts = { all: 0, outside: 0, unknownLens: 0 };
  const sightings = targets.map(({ marks }) =>
    marks.flatMap(({ image, pixel }): (Sighting & { image: string })[] => {
      const { pose, lens, imageSize } = cameras.get(pathKey(image)) ?? {};
      if (pose && !lens) counts.unknownLens++;
      if (!pose || !lens || !imageSize) return [];
      const [width, height] = params.imageSize ?? imageSize;
      const [across, down] = [width / imageSize[0], height / imageSize[1]];
      counts.all++;
      if (pixel[0] > width || pixel[1] > height) counts.outside++;
      const { fx, fy, cx, cy } = lens;
      const enlarged = { ...lens, fx: fx * across, cx: cx * across, fy: fy * down, cy: cy * down };
      return [{ image, pixel, pose, lens: enlarged }];
    }),
  );
  if (counts.unknownLens > 0) {
    const message = `${model.name} has lenses that Thalweg cannot model, so ${counted(counts.unknownLens, "mark")} of ${file} cannot be used. Reconstruct it with one of ${KNOWN_LENSES.join(", ")}.`;
    if (counts.all === 0) throw new Refusal(message, "model");
    feedback.warn(message);
  }
  if (counts.outside > counts.all / 4) {
    throw new Refusal(
      `${counts.outside} of the ${counts.all} marks in ${file} lie outside their photos. If the model was made from smaller copies, give the size of the photos that were marked ("imageSize").`,
      "imageSize",
    );
  }
  return sightings;
}

export function markedControl(
  params: MarkedControl,
  model: Model | undefined,
  feedback: Feedback,
): Control {
  const file = params.marks.name;
  if (model?.kind !== "colmap") {
    throw new Refusal(
      `The marks in ${file} need a COLMAP model, which knows its photos' names and sizes. Choose one, or pick the control points in the cloud.`,
      "model",
    );
  }
  const { ownCrs, crs, targets } = params.marks;
  const transformer = new Transformer(ownCrs, crs, file, feedback);
  const zFactor = convertHeights(
    { name: file, crs: ownCrs },
    crs,
    { heights: "metres" },
    feedback,
  ).factor;
  const control = { crs, points: [] as ControlPoint[], marks: [] as NonNullable<Control["marks"]> };
  const unplaced: string[] = [];
  sightingsOf(targets, model, params, feedback).forEach((sightings, i) => {
    const { name, surveyed } = targets[i];
    const map: Vector3 = [...transformer.point(surveyed[0], surveyed[1]), surveyed[2] * zFactor];
    const found = intersect(sightings, params.maxMarkError);
    if (!found) return void unplaced.push(name);
    control.points.push({ name, model: found.position, map, isCheck: false });
    sightings.forEach(({ image }, k) => {
      const status = found.used[k] ? "used" : "rejected";
      control.marks.push({ name, image, error_px: found.errors[k], status });
    });
  });
  const rejected = control.marks.filter(({ status }) => status === "rejected");
  if (rejected.length > 0) {
    const where = rejected.map(({ name, image }) => `${name} in ${image}`);
    feedback.warn(
      `Marks that lie over ${params.maxMarkError} px from where the other photos put their target were rejected: ${listNames(where)}.`,
    );
  }
  const leftOut = `These targets were left out, since no two photos of the model show them in the same place from different sides: ${listNames(unplaced)}.`;
  return { ...control, leftOut: unplaced.length > 0 ? leftOut : undefined };
}

/** Makes check points of the named ones too. */
export function withCheckPoints({ points, leftOut }: Control, names: readonly string[] = []) {
  const known = points.map(({ name }) => name);
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined) {
    throw new Refusal(
      `There is no point ${quoted(unknown)} to check. Choose among ${listNames(known)}. ${leftOut ?? ""}`.trim(),
      "checkPoints",
    );
  }
  return points.map((point) => ({
    ...point,
    isCheck: point.isCheck || names.includes(point.name),
  }));
}
