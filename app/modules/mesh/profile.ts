// The lines of cross-sections, and a model's values along them.
import { Refusal } from "../../common/errors.ts";
import type { Feedback } from "../../common/feedback.ts";
import { placeAlong } from "../../common/track.ts";
import type { Point } from "../../contract/data.ts";
import type { MeshDataset } from "../../io/mesh/mesh-file.ts";
import type { MeshModel } from "../../io/mesh/model.ts";
import { Sampler } from "../../io/mesh/sampler.ts";
import { linesOf } from "../../math/geometry/geometry.ts";
import { reportCover } from "../../sdk/inputs/cover.ts";
import type { VectorInput } from "../../sdk/inputs/vector.ts";
import { cutLine, type Pieces } from "./methods/discharge.ts";

const USUAL_INTERVALS = 200;
const MOST_INTERVALS = 1e6;

export interface SectionLine {
  name: string;
  points: Point[];
  /** The distance of each of its points from the first. */
  distances: number[];
  length: number;
  pieces: Pieces;
}

function linesIn(layer: VectorInput, nameField: string | undefined) {
  const field = nameField && layer.field(nameField, { parameter: "nameField" }).name;
  return [...layer.features()].map(({ geometry, attributes }, i) => {
    const parts = linesOf(geometry);
    if (parts.length !== 1) {
      throw new Refusal(
        `Feature ${i + 1} of ${layer.name} is not one unbroken line. Draw each section as a line of its own.`,
        "lines",
      );
    }
    const name = String((field ? attributes[field] : undefined) ?? i + 1);
    return { name, points: parts[0].map(([x, y]): Point => [x, y]) };
  });
}

export function sectionLines(
  given: { mesh: MeshModel; line?: Point[]; lines?: VectorInput; nameField?: string },
  feedback: Feedback,
): SectionLine[] {
  const { mesh, line, lines } = given;
  const parameter = lines ? "lines" : "line";
  const drawn = lines ? linesIn(lines, given.nameField) : line ? [{ name: "1", points: line }] : [];
  if (drawn.length === 0 || (line && lines))
    throw new Refusal(
      "Draw a line, or choose a layer of lines: give only one of the two.",
      parameter,
    );
  return drawn.map(({ name, points }) => {
    let length = 0;
    const distances = points.map(([x, y], i) => {
      if (i > 0) length += Math.hypot(x - points[i - 1][0], y - points[i - 1][1]);
      return length;
    });
    if (!(length > 0))
      throw new Refusal(
        `Line ${name} has no length. Draw it from one bank to the other.`,
        parameter,
      );
    const pieces = cutLine(mesh.locator, points);
    const share = Number(pieces.dx.length > 0);
    reportCover({ name: mesh.name, area: `line ${name}`, share, rest: "", parameter }, feedback);
    return { name, points, distances, length, pieces };
  });
}

export const PROFILE_COLUMNS = ["distance", "x", "y", "bed", "level", "depth", "speed"] as const;

export type Profile = Record<(typeof PROFILE_COLUMNS)[number], Float64Array> & {
  name: string;
  value?: Float64Array;
};

export function profileAlong(
  mesh: MeshModel,
  line: SectionLine,
  request: { time: number; spacing?: number; minDepth: number; dataset?: MeshDataset },
  feedback: Feedback,
): Profile {
  const { name, length, distances, points } = line;
  const { time, minDepth, dataset, spacing = length / USUAL_INTERVALS } = request;
  const intervals = Math.max(1, Math.ceil(length / spacing - 1e-6));
  if (intervals > MOST_INTERVALS) {
    throw new Refusal(
      `A spacing of ${spacing} gives ${intervals} points along line ${name}. Choose a wider one.`,
      "spacing",
    );
  }
  const distance = new Float64Array(intervals + 1).map((_, i) =>
    i < intervals ? Number((i * spacing).toPrecision(14)) : length,
  );
  const [x, y] = [0, 1].map((axis) =>
    distance.map((along) => placeAlong(distances, points, along)[axis]),
  );
  const places = mesh.locator.places(x, y);
  const valuesOf = (each: MeshDataset | undefined) =>
    each ? new Sampler(mesh, each, { minDepth }, feedback).at(places, time) : x.map(() => NaN);
  const { roles } = mesh;
  const [bed, level, depth, speed] = [roles.bed, roles.level, roles.depth, roles.velocity].map(
    valuesOf,
  );
  return { name, distance, x, y, bed, level, depth, speed, value: dataset && valuesOf(dataset) };
}
