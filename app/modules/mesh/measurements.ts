// The points at which a model is sampled, and what was measured there.
import { Refusal } from "../../common/errors.ts";
import type { Feedback } from "../../common/feedback.ts";
import { listed } from "../../common/numbers.ts";
import type { MeshModel } from "../../io/mesh/model.ts";
import { columnOf } from "../../io/table/columns.ts";
import { readTimes } from "../../io/table/dates.ts";
import type { Column, Table } from "../../io/table/index.ts";
import { findField } from "../../io/vector/index.ts";
import { pointsOf } from "../../math/geometry/geometry.ts";
import { keyText, matchKeys, type KeyColumn } from "../../math/keys.ts";
import { withoutGapCodes } from "../../sdk/inputs/measurements.ts";
import type { RowsInput } from "../../sdk/inputs/rows.ts";
import type { TableInput } from "../../sdk/inputs/table.ts";

export interface SamplePoints {
  name: string;
  ids: string[];
  key: KeyColumn;
  /** In the mesh's coordinates. NaN for a row that has no place. */
  x: Float64Array;
  y: Float64Array;
}

export interface Measurements {
  /** The file's name, for messages. */
  name: string;
  unit?: string;
  observed: Float64Array;
  /** For gauge records: the point and the time of each. */
  records?: { points: number[]; times: Float64Array };
}

export function readSamplePoints(input: RowsInput, idField: string | undefined): SamplePoints {
  const { name } = input;
  const places = input.geometries().map((geometry, row) => {
    const points = pointsOf(geometry);
    if (!geometry || points.length === 1) return points.at(0) ?? [NaN, NaN];
    throw new Refusal(
      `Feature ${row + 1} of ${name} is not a single point. Choose a layer with one point in each feature.`,
      "points",
    );
  });
  const field = idField
    ? input.find(idField, "idField")
    : input.names.find((each) => each.toLowerCase() === "id");
  const key = field
    ? input.keys([field])[0]
    : { values: places.map((_, i) => i + 1), numeric: true };
  const [x, y] = [0, 1].map((axis) => Float64Array.from(places, (place) => place[axis]));
  return { name, ids: places.map((_, row) => keyText([key], row)), key, x, y };
}

export function readObservedField(
  input: RowsInput,
  field: string,
  feedback: Feedback,
): Measurements {
  const { name } = input;
  const { columns } = input.read([input.find(field, "observedField")]);
  const [column] = columns;
  findField({ name, fields: input.read().columns }, column.name, {
    numeric: true,
    parameter: "observedField",
  });
  const observed = withoutGapCodes(column.cells as Float64Array, name, feedback, "measurement");
  return { name, unit: columnOf(column.name, 0).unit, observed };
}

const SECONDS_IN: [RegExp, number][] = [
  [/^s(ec(ond)?s?)?$/i, 1],
  [/^min(ute)?s?$/i, 60],
  [/^h((ou)?rs?)?$/i, 3600],
  [/^d(ays?)?$/i, 86_400],
];

/** Numbers are seconds, unless the header gives another unit. All else is read as dates. */
function readSeconds(
  table: Table,
  column: Column,
  name: string,
  mesh: MeshModel,
  feedback: Feedback,
) {
  if (table.typeOf(column) === "text" && !table.mostlyNumbers(column)) {
    const { minutes } = readTimes(table.read({ texts: [column] }), column);
    const seconds = minutes.map((minute) => mesh.secondsAtDate(minute, "observations"));
    const zone = /^(?!(utc|gmt)$)([a-z]{1,2}[esd][tz]|(utc|gmt) ?[+-].*|local.*)$/i.exec(
      column.unit ?? "",
    );
    if (zone) {
      feedback.warn(
        `The header “${column.header}” of ${name} names a time zone, but its dates were read as UTC unless they end in one, as 16:30+01:00 does.`,
      );
    }
    return seconds;
  }
  const factor = SECONDS_IN.find(([spelling]) => spelling.test(column.unit ?? "s"))?.[1];
  if (factor === undefined) {
    throw new Refusal(
      `The times of ${name} are in “${column.unit}”, which is no known unit. Give them in s, min, h or d, or as dates.`,
      "timeColumn",
    );
  }
  const seconds = table
    .read({ numbers: [column] })
    .numbers(column)
    .map((time) => time * factor);
  const distinct = [...new Set(seconds.filter(Number.isFinite))];
  const { times } = mesh;
  if (times.length > 2 && distinct.length > 2 && distinct.every((time) => time < times[1])) {
    feedback.warn(
      `All times of ${name} come before the model's second step, at ${mesh.timeText(times[1])}. ` +
        "If they are hours and not seconds, say so in the header, as “time (h)”.",
    );
  }
  return seconds;
}

export function readGaugeRecords(
  input: TableInput,
  chosen: { idColumn?: string; timeColumn?: string; valueColumn?: string },
  points: SamplePoints,
  mesh: MeshModel,
  feedback: Feedback,
): Measurements {
  const { name } = input;
  const required = (["id", "time", "value"] as const).map((usual) => {
    const parameter = `${usual}Column` as const;
    return { names: [usual], chosen: chosen[parameter], parameter };
  });
  const table = input.open({ required });
  const [id, time, value] = required.map((query) => table.column(query));
  const data = table.read({ texts: [id], numbers: [value] });
  const ids = data.texts(id);
  const matches = matchKeys([{ values: ids }], [points.key]);
  const having = (passes: (count: number) => boolean) =>
    listed(
      [...new Set(ids.filter((_, row) => passes(matches[row].length)))].map((each) => `“${each}”`),
    );
  if (matches.some(({ length }) => length === 0)) {
    throw new Refusal(
      `${points.name} has no point with the id ${having((count) => count === 0)}, which ${name} has records of. Add the point, or choose the field that holds its id.`,
      "idField",
    );
  }
  if (matches.some(({ length }) => length > 1)) {
    throw new Refusal(
      `${points.name} has several points with the id ${having((count) => count > 1)}. Give each gauge an id of its own.`,
      "idField",
    );
  }
  return {
    name,
    unit: data.unit(value),
    observed: withoutGapCodes(data.numbers(value), name, feedback, "measurement"),
    records: {
      points: matches.map(([point]) => point),
      times: readSeconds(table, time, name, mesh, feedback),
    },
  };
}
