// Meshes by the UGRID conventions for NetCDF, as Delft3D FM writes them.
import { Refusal } from "../../common/errors.ts";
import { listed } from "../../common/numbers.ts";
import { baseName } from "../../common/paths.ts";
import { crsOfText, WGS84 } from "../crs/crs.ts";
import { cfTimeReader, secondsOfUnit } from "../raster/cf-time.ts";
import type { MeshDataset, StepValues, MeshFile } from "./mesh-file.ts";
import type { NetcdfVariable as Variable } from "./netcdf.ts";
import { damagedFile, facesFromTable, warnIncomplete, type Warnings } from "./reading.ts";

/** What NetCDF leaves where no real or integer was written. */
const DEFAULT_FILLS = [9.969209968386869e36, -2147483647];

const text = (variable: Variable, attribute: string) =>
  String(variable.attributes[attribute] ?? "");
const namesIn = (value: unknown) => (typeof value === "string" ? value.split(/\s+/) : []);

function readValues(variable: Variable, row?: number): StepValues {
  const { _FillValue, missing_value, scale_factor = 1, add_offset = 0 } = variable.attributes;
  const [scale, offset] = [Number(scale_factor), Number(add_offset)];
  const stored = variable.read(row);
  const asStored = stored instanceof Float32Array ? Math.fround : Number;
  const [fill, missing] = [_FillValue, missing_value].map((value) => asStored(Number(value)));
  const [real, integer] = DEFAULT_FILLS;
  const values = scale === 1 && offset === 0 ? stored : new Float64Array(stored.length);
  for (let i = 0; i < values.length; i++) {
    const value = stored[i];
    const isFill = value === fill || value === missing || value === real || value === integer;
    values[i] = isFill ? NaN : value * scale + offset;
  }
  return values;
}

function readTimes(path: string, variable: Variable, feedback: Warnings) {
  const units = text(variable, "units");
  const [unit] = units.split(/\s/);
  const seconds = secondsOfUnit(unit);
  if (!seconds) {
    throw new Refusal(
      `${baseName(path)} has the unknown time unit "${unit}". Write it again with times in seconds, minutes, hours or days.`,
    );
  }
  const times = Array.from(readValues(variable), (time) => time * seconds);
  const written = times.findLastIndex((time) => !Number.isNaN(time)) + 1;
  if (written < times.length) warnIncomplete(path, written, feedback);
  const calendar = text(variable, "calendar") || "standard";
  // The run's own date is looked up, since an origin may lie before the Gregorian calendar.
  const count = seconds < 1 ? 0 : Math.round(times[0] / seconds) || 0;
  const date = /standard|gregorian/i.test(calendar) && cfTimeReader(units, calendar)?.(count);
  const reference = date ? Date.parse(`${date}Z`) - count * seconds * 1000 : NaN;
  return {
    times: times.slice(0, written),
    reference: Number.isNaN(reference) ? undefined : reference,
  };
}

function readGeometry(path: string, topology: Variable, variables: Variable[]) {
  const named = (attribute: string, index: number, rank: number) => {
    const name = namesIn(topology.attributes[attribute])[index];
    const variable = variables.find((each) => each.name === name);
    if (variable?.shape.length === rank) return variable;
    throw damagedFile(path, `it lacks the ${attribute} of ${topology.name}`);
  };
  const axes = [named("node_coordinates", 0, 1), named("node_coordinates", 1, 1)];
  if (/^(latitude|projection_y_coordinate)$/.test(text(axes[0], "standard_name"))) axes.reverse();
  const [x, y] = axes.map((axis) => new Float64Array(readValues(axis)));
  const faces = named("face_node_connectivity", 0, 2);
  const isTransposed = faces.dimensions[1] === topology.attributes.face_dimension;
  const [count, width] = isTransposed ? faces.shape.toReversed() : faces.shape;
  const stored = readValues(faces);
  const table = isTransposed
    ? stored.map((_, at) => stored[(at % width) * count + Math.floor(at / width)])
    : stored;
  const first = Number(faces.attributes.start_index ?? 0);
  return {
    geometry: { x, y, ...facesFromTable(path, table, { width, first, nodes: x.length }) },
    nodeDimension: axes[0].dimensions[0],
    faceDimension: faces.dimensions[isTransposed ? 1 : 0],
    isInDegrees: /^degrees?_?e/i.test(text(axes[0], "units")),
  };
}

/** Each dataset's variables: one, or the x and y of a vector. */
function pairVectors(variables: Variable[]): Variable[][] {
  const rules = [
    (x: Variable, y: Variable) => x.name.endsWith("x") && y.name === `${x.name.slice(0, -1)}y`,
    (x: Variable, y: Variable) =>
      text(x, "standard_name").includes("eastward") &&
      text(y, "standard_name") === text(x, "standard_name").replace("eastward", "northward"),
  ];
  const groups = new Map(variables.map((variable) => [variable, [variable]]));
  const isSingle = (variable: Variable) => groups.get(variable)?.length === 1;
  for (const fits of rules) {
    for (const x of variables) {
      const y = variables.find(
        (each) =>
          isSingle(each) && fits(x, each) && String(each.dimensions) === String(x.dimensions),
      );
      if (!y || !isSingle(x)) continue;
      groups.set(x, [x, y]).delete(y);
    }
  }
  return [...groups.values()];
}

function statedCrs(variables: Variable[]) {
  const coded = variables.find(({ attributes }) => Number(attributes.epsg) > 0);
  const described = variables.find((variable) => text(variable, "crs_wkt"));
  return (
    (coded && crsOfText(`EPSG:${text(coded, "epsg")}`)) ??
    (described && crsOfText(text(described, "crs_wkt")))
  );
}

export function readUgrid(path: string, variables: Variable[], feedback: Warnings): MeshFile {
  const topology = variables.find(
    ({ attributes }) =>
      attributes.cf_role === "mesh_topology" && Number(attributes.topology_dimension) === 2,
  );
  if (!topology) {
    throw new Refusal(
      `${baseName(path)} holds no 2D mesh in the UGRID format. Choose the model's map file, or open a regular grid as a raster.`,
    );
  }
  const { geometry, nodeDimension, faceDimension, isInDegrees } = readGeometry(
    path,
    topology,
    variables,
  );
  const clocks = new Map(
    variables
      .filter((each) => String(each.dimensions) === each.name)
      .filter((each) => /\ssince\s/i.test(text(each, "units")) || each.name === "time")
      .map((each) => [each.name, readTimes(path, each, feedback)]),
  );
  const referenceTime = [...clocks.values()].find(
    ({ reference }) => reference !== undefined,
  )?.reference;

  const structure = new Set(Object.values(topology.attributes).flatMap(namesIn));
  const results = variables.filter(
    ({ name, holdsNumbers }) => holdsNumbers && !structure.has(name),
  );
  const isOnMesh = (dimension: string) =>
    dimension === nodeDimension || dimension === faceDimension;
  const fits = ({ dimensions }: Variable) =>
    isOnMesh(dimensions[clocks.has(dimensions[0]) ? 1 : 0]) &&
    dimensions.length === (clocks.has(dimensions[0]) ? 2 : 1);
  const skipped = results.filter(
    (each) =>
      !fits(each) &&
      each.dimensions.length > 1 &&
      each.dimensions.some((name) => clocks.has(name) || name === "time") &&
      (text(each, "mesh") || each.dimensions.some((name) => structure.has(name) || isOnMesh(name))),
  );
  if (skipped.length > 0) {
    feedback.warn(
      `Results in ${baseName(path)} that lie on edges, layers or 1D networks were skipped: ${listed(skipped.map(({ name }) => name))}.`,
    );
  }

  const datasets = pairVectors(results.filter(fits)).map((parts): MeshDataset => {
    const [{ name, dimensions, shape }] = parts;
    const clock = clocks.get(dimensions[0]);
    const shift = clock?.reference === undefined ? 0 : (clock.reference - referenceTime!) / 1000;
    if (clock && shape[0] < clock.times.length) warnIncomplete(path, shape[0], feedback);
    return {
      name,
      location: dimensions.at(-1) === nodeDimension ? "node" : "face",
      kind: parts.length > 1 ? "vector" : "scalar",
      unit: text(parts[0], "units"),
      times: clock?.times.slice(0, shape[0]).map((time) => time + shift) ?? [0],
      read: (step) => ({ components: parts.map((part) => readValues(part, clock && step)) }),
    };
  });
  const crs = statedCrs(variables) ?? (isInDegrees ? WGS84 : null);
  return { format: "ugrid", geometry, crs, referenceTime, datasets };
}
