// Places the arrays of DAT and XMDF files on the nodes or faces of their 2dm.
import { Refusal } from "../../common/errors.ts";
import { formatNumber } from "../../common/numbers.ts";
import { baseName, stem } from "../../common/paths.ts";
import { pickNumbers } from "../../math/arrays.ts";
import { indexOfId, type Mesh2dm } from "./2dm.ts";
import type { MeshDataset, StepValues, MeshFile } from "./mesh-file.ts";
import {
  BED,
  damagedFile,
  fixedDataset,
  inTimeOrder,
  withSteps,
  type Warnings,
} from "./reading.ts";

/** A dataset as its file holds it. */
export interface ResultArrays {
  name: string;
  kind: MeshDataset["kind"];
  unit?: string;
  /** Of each component. */
  length: number;
  /** 0 if no step has flags. */
  flagCount: number;
  /** In seconds. */
  times: number[];
  julianDay?: number;
  noValue?: number;
  /** Gives new arrays each time. */
  read(step: number): { components: StepValues[]; flags?: ArrayLike<number> };
}

export interface ResultsFile {
  path: string;
  arrays: ResultArrays[];
}

export const HOUR = 3600;
const SECONDS: Record<string, number | undefined> = {
  s: 1,
  m: 60,
  h: HOUR,
  d: 24 * HOUR,
  2: 1,
  1: 60,
  0: HOUR,
  4: 24 * HOUR,
};
const JULIAN_DAY_OF_1970 = 2440587.5;
const JULIAN_DAY_OF_10000 = 5373484.5;
const NO_VALUE = -999;
/** TUFLOW stores its summaries as steps at these times. */
const SUMMARIES = new Map([
  [99999 * HOUR, "Maximums"],
  [-99999 * HOUR, "Minimums"],
]);

/** By the unit's first letter or its code. Hours are the default. */
export function secondsPerUnit(path: string, unit: string): number {
  const word = unit.replaceAll('"', "").trim().toLowerCase();
  const seconds = ["", "none"].includes(word) ? HOUR : SECONDS[word[0]];
  if (seconds) return seconds;
  throw new Refusal(
    `${baseName(path)} has the unknown time unit "${unit}". Write it again with times in seconds, minutes, hours or days.`,
  );
}

/** For each node or face, its entry in an array. Absent where they correspond one to one. */
type Entries = { entries?: Float64Array };

const byId = (ids: Float64Array): Entries | undefined =>
  ids[0] >= 1 ? { entries: ids.map((id) => id - 1) } : undefined;

function onNodes({ nodeIds }: Mesh2dm, length: number): Entries | undefined {
  if (length === nodeIds.length) return {};
  return length === nodeIds.at(-1) ? byId(nodeIds) : undefined;
}

function onFaces({ faceIds, elementIds }: Mesh2dm, length: number): Entries | undefined {
  if (length === faceIds.length) return {};
  if (length === elementIds.length)
    return { entries: faceIds.map((id) => indexOfId(elementIds, id)) };
  return length === elementIds.at(-1) ? byId(faceIds) : undefined;
}

function place(mesh: Mesh2dm, path: string, arrays: ResultArrays): MeshDataset {
  const { name, kind, unit = "", length, flagCount, times, noValue = NO_VALUE } = arrays;
  const refuse = (count: number, noun: string): never => {
    throw new Refusal(
      `${baseName(path)} does not match ${baseName(mesh.path)}: ${name} has ${formatNumber(count, 0)} ${noun}, ` +
        `and the mesh has ${formatNumber(mesh.nodeIds.length, 0)} nodes and ${formatNumber(mesh.faceIds.length, 0)} faces. ` +
        "Choose the mesh that the model was run on.",
    );
  };
  const nodes = onNodes(mesh, length);
  const { entries } = nodes ?? onFaces(mesh, length) ?? refuse(length, "values");
  const flagged = flagCount > 0 ? (onFaces(mesh, flagCount) ?? refuse(flagCount, "flags")) : {};
  // HYDRO_AS-2D gives dry nodes a water level of 0.
  const dry = /^wspl/i.test(name) ? 0 : NO_VALUE;
  const read = (step: number) => {
    const stored = arrays.read(step);
    const components = stored.components.map((values) =>
      entries ? pickNumbers(values, entries) : values,
    );
    for (const values of components) {
      for (let i = 0; i < values.length; i++) {
        const value = values[i];
        if (value === NO_VALUE || value === noValue || value === dry) values[i] = NaN;
      }
    }
    if (!stored.flags) return { components };
    const flags = flagged.entries ? pickNumbers(stored.flags, flagged.entries) : stored.flags;
    const active = new Uint8Array(flags.length);
    for (let face = 0; face < active.length; face++) active[face] = flags[face] === 0 ? 0 : 1;
    return { components, active };
  };
  return { name, location: nodes ? "node" : "face", kind, unit, times, read };
}

/** The time series, if any, and then each summary as a dataset of its own. */
function splitSummaries(dataset: MeshDataset): MeshDataset[] {
  const { name, times } = dataset;
  // In seconds, single precision cannot hold these times exactly.
  const rounded = times.map(
    (time) => [...SUMMARIES.keys()].find((each) => Math.fround(each) === Math.fround(time)) ?? time,
  );
  const series = [...times.keys()].filter((step) => !SUMMARIES.has(rounded[step]));
  const summaries = [...SUMMARIES]
    .filter(([time]) => rounded.includes(time))
    .map(([time, group]) => ({
      ...withSteps(dataset, [rounded.lastIndexOf(time)]),
      name: name.startsWith(`${group}/`) ? name : `${group}/${name}`,
      times: [0],
    }));
  return series.length > 0 ? [withSteps(dataset, series), ...summaries] : summaries;
}

/** Programs write 0 for a date that is not known. */
function referenceTimeOf(path: string, { julianDay, name }: ResultArrays): number | undefined {
  if (!julianDay) return undefined;
  if (!(julianDay > 0 && julianDay < JULIAN_DAY_OF_10000))
    throw damagedFile(path, `the reference time of ${name} is no date`);
  // A Julian day is often written with too few digits for fractions of a second.
  return Math.round((julianDay - JULIAN_DAY_OF_1970) * 24 * HOUR) * 1000;
}

const unlessCounting = (ids: Float64Array) =>
  ids[0] === 1 && ids.at(-1) === ids.length ? undefined : ids;

export function joinResults(mesh: Mesh2dm, files: ResultsFile[], feedback: Warnings): MeshFile {
  const datasets = [fixedDataset(BED, "node", () => mesh.z)];
  let referenceTime: number | undefined;
  for (const { path, arrays } of files) {
    const taken = new Set(datasets.map(({ name }) => name.toLowerCase()));
    for (const each of arrays.filter(({ times }) => times.length > 0)) {
      const own = referenceTimeOf(path, each);
      referenceTime ??= own;
      const shift = own === undefined ? 0 : (own - referenceTime!) / 1000;
      for (const part of splitSummaries(place(mesh, path, each))) {
        const name = taken.has(part.name.toLowerCase()) ? `${stem(path)}/${part.name}` : part.name;
        const times = part.times.map((time) => time + shift);
        datasets.push(inTimeOrder(path, { ...part, name, times }, feedback));
      }
    }
  }
  return {
    format: "2dm",
    geometry: mesh.geometry,
    nodeIds: unlessCounting(mesh.nodeIds),
    faceIds: unlessCounting(mesh.faceIds),
    crs: null,
    referenceTime,
    datasets,
  };
}
