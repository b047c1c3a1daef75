// River segments, their network, and the outlets.
import type { FileKey } from "../ini/keys.ts";
import { NO_CELL, type RiverNetwork, type Segments } from "../model.ts";
import type { ModelMaps } from "./maps.ts";
import { hasRows, readNumbers } from "./tables.ts";

/** Every number up to the highest gets a row in the results. */
const MAX_SITE_NUMBER = 1_000_000;

const highestOf = (numbers: Int32Array) => numbers.reduce((a, b) => Math.max(a, b), 0);

export function readSegments(maps: ModelMaps): Segments {
  const rule = { on: "river", max: MAX_SITE_NUMBER, noneBelow: true } as const;
  const numbers = maps.codes("river segment filename", rule);
  return { numbers, count: highestOf(numbers) };
}

/** The rows of a table whose first two columns are segments. A number below 1 stands for none. */
function readSegmentRows({ ini }: ModelMaps, key: FileKey, width: number, count: number) {
  if (!hasRows(ini, key)) return [];
  return readNumbers(ini, key, width, ({ columns, refusal }) => {
    for (const column of [0, 1]) {
      const row = columns[column].findIndex((value) => value > count || !Number.isInteger(value));
      if (row < 0) continue;
      const problem = `is not a segment of the map, whose highest is ${count}. Correct the table or the map.`;
      throw refusal(row, column, problem);
    }
    const rows = columns[0].map((_, row) => columns.map((values) => values[row]));
    return rows.filter(([first, second]) => first > 0 && second > 0);
  });
}

export function readRiverNetwork(maps: ModelMaps, { count }: Segments): RiverNetwork {
  const downstream = new Map<number, number[]>();
  for (const [from, to] of readSegmentRows(maps, "adjectant segments", 2, count)) {
    if (from !== to) downstream.set(from, [...(downstream.get(from) ?? []), to]);
  }
  return {
    directions: maps.codes("river routing filename", { on: "river", max: 8, noneBelow: true }),
    maxKernel: maps.ini.get("max kernel river"),
    downstream,
    upstream: readSegmentRows(maps, "upstream segments", 3, count).map(
      ([segment, upstream, proportion]) => ({ segment, upstream, proportion }),
    ),
  };
}

/** A number that is used twice means its last cell. */
export function readOutlets(maps: ModelMaps): number[] {
  const rule = { on: "grid", max: MAX_SITE_NUMBER, noneBelow: true } as const;
  const numbers = maps.codes("outlet map filename", rule);
  const outlets = new Array<number>(highestOf(numbers)).fill(NO_CELL);
  if (outlets.length === 0) {
    throw maps.ini.refusal(
      "outlet map filename",
      'is empty. Number at least one cell from 1, or switch "manual outlet selection" off.',
    );
  }
  for (let cell = 0; cell < numbers.length; cell++) {
    if (numbers[cell] > 0) outlets[numbers[cell] - 1] = cell;
  }
  return outlets;
}
