// The 2D flow areas of a HEC-RAS plan, joined into one mesh.
import { Refusal } from "../../common/errors.ts";
import { baseName } from "../../common/paths.ts";
import { joined, pickNumbers } from "../../math/arrays.ts";
import type { MeshGeometry } from "../../math/mesh/geometry.ts";
import { crsOfText } from "../crs/crs.ts";
import type { Hdf5 } from "./hdf5.ts";
import { cellVelocities, edgeFlows, type Area } from "./hec-ras-edges.ts";
import type { MeshDataset, MeshFile } from "./mesh-file.ts";
import {
  BED,
  column,
  damagedFile,
  facesFromTable,
  fixedDataset,
  utcTime,
  warnIncomplete,
  type Warnings,
} from "./reading.ts";

export const FLOW_AREAS = "Geometry/2D Flow Areas";
const BLOCKS = "Results/Unsteady/Output/Output Blocks";
const BASE_SERIES = `${BLOCKS}/Base Output/Unsteady Time Series`;
const SUMMARY = `${BLOCKS}/Base Output/Summary Output`;
const MONTHS = "JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC".split(" ");
const DAY = 86400;

const arrayOf = (series: string, area: Area, name = "") =>
  `${series}/2D Flow Areas/${area.name}/${name}`.replace(/\/$/, "");

function areaNames(file: Hdf5): string[] {
  if (file.has(`${FLOW_AREAS}/Names`)) return file.texts(`${FLOW_AREAS}/Names`);
  if (file.has(`${FLOW_AREAS}/Attributes`)) return file.texts(`${FLOW_AREAS}/Attributes`, "Name");
  throw new Refusal(
    `${baseName(file.path)} has no 2D flow area, and so no 2D mesh. Choose the results of a plan that has one.`,
  );
}

function readArea(file: Hdf5, name: string): Area & MeshGeometry {
  const place = `${FLOW_AREAS}/${name}`;
  const nodes = file.table(`${place}/FacePoints Coordinate`, 2);
  const {
    values,
    columns: width,
    rows: cellCount,
  } = file.table(`${place}/Cells FacePoint Indexes`, 3);
  // Ghost cells have under 3 corners.
  const realCells = new Uint32Array(cellCount)
    .map((_, cell) => cell)
    .filter((cell) => values[cell * width + 2] >= 0);
  realCells.forEach((cell, face) =>
    values.copyWithin(face * width, cell * width, (cell + 1) * width),
  );
  const table = values.subarray(0, realCells.length * width);
  const edges = `${place}/Faces Cell Indexes`;
  return {
    name,
    place,
    cellCount,
    edgeCount: file.has(edges) ? file.shape(edges)[0] : 0,
    realCells,
    x: column(nodes.values, nodes.columns, 0),
    y: column(nodes.values, nodes.columns, 1),
    ...facesFromTable(file.path, table, { width, first: 0, nodes: nodes.rows }),
  };
}

function joinGeometry(parts: MeshGeometry[]): MeshGeometry {
  const starts = new Uint32Array(parts.reduce((sum, part) => sum + part.starts.length - 1, 1));
  const corners = new Uint32Array(parts.reduce((sum, part) => sum + part.corners.length, 0));
  let faces = 0;
  let nodes = 0;
  for (const part of parts) {
    const start = starts[faces];
    starts.set(
      part.starts.map((at) => at + start),
      faces,
    );
    corners.set(
      part.corners.map((node) => node + nodes),
      start,
    );
    faces += part.starts.length - 1;
    nodes += part.x.length;
  }
  return {
    x: joined(parts.map(({ x }) => x)),
    y: joined(parts.map(({ y }) => y)),
    starts,
    corners,
  };
}

function parseStamp(stamp: string): number | undefined {
  const parts = /^(\d\d)([A-Z]{3})(\d{4}) (\d\d):(\d\d):(\d\d)/.exec(stamp.toUpperCase());
  if (!parts) return undefined;
  const [day, , year, ...clock] = parts.slice(1).map(Number);
  return utcTime([year, MONTHS.indexOf(parts[2]) + 1, day, ...clock]);
}

/** The stamps are exact to a second, and the days only to single precision. */
function readTimes(file: Hdf5, series: string, feedback: Warnings) {
  const stated = file.numbers(`${series}/Time`);
  const written = Number(file.attributes(`${series}/Time`)["Number of actual Time Steps"]);
  const days = written > 0 ? stated.subarray(0, written) : stated;
  if (days.length < stated.length) warnIncomplete(file.path, days.length, feedback);
  const stamps = `${series}/Time Date Stamp`;
  const dates = file.has(stamps) ? file.texts(stamps).map((stamp) => parseStamp(stamp) ?? NaN) : [];
  const reference = dates[0] - Math.round(days[0] * DAY) * 1000;
  const areDistinct = days.every((_, step) => dates[step] > (dates[step - 1] ?? -Infinity));
  return {
    times: Array.from(days, (day, step) =>
      areDistinct ? (dates[step] - reference) / 1000 : day * DAY,
    ),
    reference: Number.isNaN(reference) ? undefined : reference,
  };
}

/** The groups that hold times and results of the flow areas, those of the flow first. */
function findSeries(file: Hdf5): string[] {
  const below = (place: string) => file.children(place).map((name) => `${place}/${name}`);
  const blocks = file.has(BLOCKS) ? below(BLOCKS) : [];
  const sediment = [...blocks, ...blocks.flatMap(below)].filter((place) =>
    place.slice(BLOCKS.length).replace("/Base Output", "").startsWith("/Sediment"),
  );
  return [BASE_SERIES, ...sediment].filter(
    (place) => file.has(`${place}/Time`) && file.has(`${place}/2D Flow Areas`),
  );
}

function readRow(file: Hdf5, place: string, row: number, length: number) {
  const values = file.numbers(place, row);
  if (values.length !== length) throw damagedFile(file.path, `${place} has the wrong size`);
  return values;
}

/** The values of all real cells. An area that lacks the array has no values. */
function cellValues(file: Hdf5, areas: Area[], placeIn: (area: Area) => string) {
  const having = new Set(areas.filter((area) => file.has(placeIn(area))));
  const readCells = (area: Area, row?: number) => {
    if (!having.has(area)) return new Float64Array(area.realCells.length).fill(NaN);
    const place = placeIn(area);
    const values =
      row === undefined
        ? file.table(place, 1, area.cellCount).values
        : readRow(file, place, row, area.cellCount);
    return pickNumbers(values, area.realCells);
  };
  const places = [...having].map(placeIn);
  return {
    exists: places.length > 0,
    rows: Math.min(...places.map((place) => file.shape(place)[0])),
    unit: places.length > 0 ? String(file.attributes(places[0]).Units ?? "") : "",
    read: (row?: number) => file.whileOpen(() => joined(areas.map((area) => readCells(area, row)))),
  };
}

function seriesDatasets(
  file: Hdf5,
  areas: Area[],
  series: string,
  times: number[],
  feedback: Warnings,
) {
  const names = areas
    .filter((area) => file.has(arrayOf(series, area)))
    .flatMap((area) =>
      file.children(arrayOf(series, area)).filter((name) => {
        const shape = file.shape(arrayOf(series, area, name));
        return shape.length === 2 && shape[1] === area.cellCount && !name.startsWith("Face ");
      }),
    );
  return [...new Set(names)].map((name): MeshDataset => {
    const { rows, unit, read } = cellValues(file, areas, (area) => arrayOf(series, area, name));
    if (rows < times.length) warnIncomplete(file.path, rows, feedback);
    return {
      name,
      location: "face",
      kind: "scalar",
      unit,
      times: times.slice(0, rows),
      read: (step) => ({ components: [read(step)] }),
    };
  });
}

/** The cells' velocity and the edges' flows, where the run has written what they need. */
function fromFaceVelocity(file: Hdf5, areas: Area[], allTimes: number[]) {
  const isWritten = (name: string) =>
    areas.every((area) => file.has(arrayOf(BASE_SERIES, area, name)));
  if (!isWritten("Face Velocity")) return {};
  const places = areas.map((area) => arrayOf(BASE_SERIES, area, "Face Velocity"));
  const times = allTimes.slice(0, Math.min(...places.map((place) => file.shape(place)[0])));
  const speeds = (area: Area, step: number) =>
    readRow(file, arrayOf(BASE_SERIES, area, "Face Velocity"), step, area.edgeCount);
  const levels = (area: Area, step: number) =>
    readRow(file, arrayOf(BASE_SERIES, area, "Water Surface"), step, area.cellCount);
  const inCells = cellVelocities(file, speeds);
  const velocity: MeshDataset = {
    name: "Velocity",
    location: "face",
    kind: "vector",
    unit: String(file.attributes(places[0]).Units ?? ""),
    times,
    read: (step) => {
      const parts = file.whileOpen(() => areas.map((area) => inCells(area, step)));
      return { components: [0, 1].map((axis) => joined(parts.map((part) => part[axis]))) };
    },
  };
  return {
    velocity,
    flows: isWritten("Water Surface")
      ? edgeFlows(file, areas, { times, speeds, levels })
      : undefined,
  };
}

export function readHecRas(file: Hdf5, feedback: Warnings): MeshFile {
  const parts = areaNames(file).map((name) => readArea(file, name));
  const areas = parts.map(({ name, place, cellCount, edgeCount, realCells }) => ({
    name,
    place,
    cellCount,
    edgeCount,
    realCells,
  }));
  const projection = file.attributes("").Projection;
  const crs = projection ? crsOfText(String(projection)) : null;
  const datasets: MeshDataset[] = [];
  const mesh: MeshFile = { format: "hec-ras", geometry: joinGeometry(parts), crs, datasets };

  const bed = cellValues(file, areas, ({ place }) => `${place}/Cells Minimum Elevation`);
  if (bed.exists) datasets.push(fixedDataset(BED, "face", () => bed.read(), bed.unit));
  for (const series of findSeries(file)) {
    const own = readTimes(file, series, feedback);
    mesh.referenceTime ??= own.reference;
    const shift = own.reference === undefined ? 0 : (own.reference - mesh.referenceTime!) / 1000;
    const times = own.times.map((time) => time + shift);
    for (const dataset of seriesDatasets(file, areas, series, times, feedback)) {
      const isTaken = datasets.some(({ name }) => name === dataset.name);
      datasets.push(isTaken ? { ...dataset, name: `Sediment/${dataset.name}` } : dataset);
    }
    if (series !== BASE_SERIES) continue;
    const { velocity, flows } = fromFaceVelocity(file, areas, times);
    if (velocity) datasets.push(velocity);
    mesh.edgeFlows = flows;
  }
  const highest = cellValues(file, areas, (area) =>
    arrayOf(SUMMARY, area, "Maximum Water Surface"),
  );
  if (highest.exists)
    datasets.push(
      fixedDataset("Maximums/Water Surface", "face", () => highest.read(0), highest.unit),
    );
  return mesh;
}
