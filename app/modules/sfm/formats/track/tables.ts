// Tables of positions, and of the times at which photos were taken.
import type { TableInput } from "../../../../sdk/inputs/table.ts";
import { isGapCode } from "../../../../sdk/inputs/gap-codes.ts";
import { withoutGapCodes } from "../../../../sdk/inputs/measurements.ts";
import type { Crs, TableOptions } from "../../../../contract/data.ts";
import { Refusal } from "../../../../common/errors.ts";
import type { Feedback } from "../../../../common/feedback.ts";
import { isGeographic, WGS84 } from "../../../../io/crs/crs.ts";
import { openPoints, type PointOptions } from "../../../../io/table/index.ts";
import type { TrackFile } from "./records.ts";
import { timeColumn } from "./times.ts";
import { heightFactor } from "./units.ts";

const NAME = ["name", "image"];

export function readTrackTable(
  path: string,
  options: PointOptions & { ownCrs?: Crs; crs?: Crs },
  launchAltitude: number,
  feedback: Feedback,
): TrackFile {
  const points = openPoints(path, options, { geographicFirst: true, feedback });
  const { table } = points;
  const [name, time] = [table.find(NAME), table.find("time")];
  if (!points.z || points.z === time) {
    throw new Refusal(
      `${table.label} has no column of heights (z or altitude). Add one, or choose the Height column ("zColumn").`,
      "zColumn",
    );
  }
  const clock = time && timeColumn(table, time);
  const data = table.read({
    numbers: [points.x, points.y, points.z, ...(clock?.use.numbers ?? [])],
    isKnownCode: (value, column) => column === points.z && isGapCode(value),
    texts: [name, ...(clock?.use.texts ?? [])],
  });
  const [x, y, z] = [points.x, points.y, points.z].map((column) => data.numbers(column));
  const [names, times] = [name && data.texts(name), clock?.seconds(data)];
  const crs = options.ownCrs ?? (points.geographic ? WGS84 : points.crs);
  const inDegrees = isGeographic(crs);
  const zFactor = heightFactor(
    table,
    { x: points.x, z: points.z, crs: inDegrees ? crs : (options.crs ?? crs) },
    feedback,
  );
  const heights = withoutGapCodes(z, table.label, feedback);
  const records = Array.from(x, (_, i) => ({
    name: names?.[i] || undefined,
    time: times?.[i] ?? NaN,
    x: x[i],
    y: y[i],
    z: heights[i] * zFactor + launchAltitude,
    usable: !Number.isNaN(x[i] + y[i] + heights[i]) && !(inDegrees && x[i] === 0 && y[i] === 0),
  }));
  return { crs, records };
}

/** A photo with no time has NaN. */
export function readPhotoTimes(
  input: TableInput,
  options: TableOptions | undefined,
  feedback: Feedback,
) {
  const table = input.open({ options, required: [NAME, "time"], feedback });
  const [name, clock] = [table.column(NAME), timeColumn(table, table.column("time"))];
  const data = table.read({ ...clock.use, texts: [name, ...(clock.use.texts ?? [])] });
  return { file: table.label, names: data.texts(name), times: clock.seconds(data) };
}
