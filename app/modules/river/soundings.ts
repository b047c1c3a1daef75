// Soundings as the gridding takes them: those in the corridor, each with its section or track.
import { Refusal } from "../../common/errors.ts";
import { silent, type Feedback } from "../../common/feedback.ts";
import { counted, formatNumber } from "../../common/numbers.ts";
import { unitOf } from "../../io/crs/crs.ts";
import { isTableFile } from "../../common/paths.ts";
import { openVector } from "../../io/vector/index.ts";
import { openPointTable } from "../../io/vector/point-table.ts";
import type { Points } from "../../math/geometry/delaunay.ts";
import type { PointsInput } from "../../sdk/inputs/points.ts";
import type { LineInput } from "./line-input.ts";
import { pick } from "./methods/stream-gridding.ts";

export interface Soundings extends Points {
  stations: Float64Array;
  offsets: Float64Array;
  /** As in `PointSet`. */
  rows: Uint32Array;
}

/** Each group costs a triangulation of all the other points, and beyond this product that takes many minutes. */
const MOST_POINTS_TIMES_GROUPS = 1e9;
const GROUP_NAMES = /^((cross.?)?section|transect|track|profile?|xs)(.?(id|no|nr|number|name))?$/i;

export function soundingsInCorridor(
  points: PointsInput,
  line: LineInput,
  width: number,
  feedback: Feedback,
): Soundings {
  const [kept, stations, offsets]: number[][] = [[], [], []];
  for (let i = 0; i < points.x.length; i++) {
    const { station, offset } = line.locate(points.x[i], points.y[i], width / 2);
    if (Number.isNaN(station)) continue;
    kept.push(i);
    stations.push(station);
    offsets.push(offset);
  }
  const reach = `${formatNumber(width / 2)} ${unitOf(points.crs)}`;
  const corridor = `outside the corridor, more than ${reach} from ${line.name}`;
  if (kept.length === 0) {
    throw new Refusal(
      `All the points of ${points.name} lie ${corridor}. Check the width, and the CRS of both.`,
      "width",
    );
  }
  if (kept.length < points.x.length) {
    feedback.warn(
      `${points.name} has ${counted(points.x.length - kept.length, "point")} ${corridor}, which the bed leaves out. ` +
        'To use more of the points, raise “Width of the corridor” ("width").',
    );
  }
  return {
    ...pick(points, kept),
    stations: Float64Array.from(stations),
    offsets: Float64Array.from(offsets),
    rows: Uint32Array.from(kept, (i) => points.rows[i]),
  };
}

async function labelsByRow({ source }: PointsInput, field: string): Promise<Map<number, string>> {
  const labels = new Map<number, string>();
  if (isTableFile(source.path)) {
    const points = openPointTable(source.path, source, silent);
    const column = points.table.column({ names: [], chosen: field, parameter: "groupField" });
    const { data } = points.read({ texts: [column] });
    data.texts(column).forEach((text, i) => labels.set(data.rows[i], text));
  } else {
    const layer = await openVector(source.path, source);
    const { name } = layer.field(field, { parameter: "groupField" });
    for (const { index, attributes } of layer.features())
      labels.set(index + 1, String(attributes[name] ?? ""));
  }
  return labels;
}

/** The field whose name says that it tells sections or tracks apart, if checking them is quick. */
export async function proposeGroupField({ source, x }: PointsInput): Promise<string | undefined> {
  if (x.length ** 2 > MOST_POINTS_TIMES_GROUPS) return undefined;
  const { fields } = await openVector(source.path, source);
  return fields.find(({ name }) => GROUP_NAMES.test(name))?.name;
}

/** Numbers the groups from 0. A point with an empty cell gets -1. */
export async function readGroups(points: PointsInput, field: string, { rows }: Soundings) {
  const labels = await labelsByRow(points, field);
  const numbers = new Map<string, number>();
  const groups = Int32Array.from(rows, (row) => {
    const label = labels.get(row)?.trim();
    if (!label) return -1;
    if (!numbers.has(label)) numbers.set(label, numbers.size);
    return numbers.get(label)!;
  });
  if (numbers.size * rows.length <= MOST_POINTS_TIMES_GROUPS)
    return { groups, count: numbers.size };
  throw new Refusal(
    `"${field}" makes ${counted(numbers.size, "group")} of the ${counted(rows.length, "point")} of ${points.name}, too many to leave ` +
      "out one at a time. Choose a field that names whole sections or tracks.",
    "groupField",
  );
}
