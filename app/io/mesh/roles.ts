// Which datasets hold depth, level, bed and velocity, and how a missing one follows from the others.
import { faceMeans } from "../../math/mesh/faces.ts";
import type { MeshDataset, MeshFile, StepValues } from "./mesh-file.ts";
import { momentAt, readMoment, wetInBoth, withRecentSteps } from "./steps.ts";

export const ROLES = ["depth", "level", "bed", "velocity"] as const;
export type Role = (typeof ROLES)[number];
export type Roles = Partial<Record<Role, MeshDataset>>;

/** The first that fits wins. */
const PATTERNS: Record<Role, RegExp[]> = {
  depth: [/^water depth/, /^hauteur d'eau$/, /^depth/, /^dep /, /(^| )waterdepth$/, /^d$/],
  level: [
    /^free surface$/,
    /^surface libre$/,
    /^water surface$/,
    /^water level/,
    /^water elev/,
    /^wspl/,
    / s1$/,
    /^ssh$/,
    /^h$/,
  ],
  bed: [/^bottom$/, /^fond$/, / mor bl$/, / flowelem bl$/, /^bed elevation$/],
  velocity: [/^vel/, /^vector velocity$/, /^vitesse$/, / ucx$/, /^v$/, /^u$/],
};

/** Below this depth, a unit discharge gives no velocity. */
const LEAST_DEPTH = 1e-6;

export const kindOfRole = (role: Role) => (role === "velocity" ? "vector" : "scalar");

export function findRole(datasets: MeshDataset[], role: Role): MeshDataset | undefined {
  const fitting = datasets.filter(
    ({ name, kind }) => kind === kindOfRole(role) && !name.includes("/"),
  );
  const folded = fitting.map(({ name }) => name.toLowerCase().replace(/[_ ]+/g, " ").trim());
  return PATTERNS[role]
    .map((pattern) => fitting[folded.findIndex((name) => pattern.test(name))])
    .find(Boolean);
}

/** Combines each component of `a` with the scalar `b`, at the times that both cover. */
function derive(
  { geometry }: MeshFile,
  name: Role,
  [a, b]: [MeshDataset, MeshDataset],
  combine: (a: number, b: number) => number,
): MeshDataset | undefined {
  const location = a.location === b.location ? a.location : "face";
  const times = (a.times.length >= b.times.length ? a : b).times.filter(
    (time) => momentAt(a.times, time) && momentAt(b.times, time),
  );
  if (times.length === 0) return undefined;

  function source(dataset: MeshDataset, step: number) {
    const { components, active } = readMoment(dataset, momentAt(dataset.times, times[step])!);
    const moved = (values: StepValues) =>
      dataset.location === location ? values : faceMeans(geometry, values);
    return { components: components.map(moved), active };
  }
  function read(step: number) {
    const [first, second] = [source(a, step), source(b, step)];
    const [other] = second.components;
    const components = first.components.map((values) => {
      const combined = new Float64Array(values.length);
      for (let i = 0; i < values.length; i++) combined[i] = combine(values[i], other[i]);
      return combined;
    });
    return { components, active: wetInBoth(first.active, second.active) };
  }
  const unit = name === "velocity" ? b.unit && `${b.unit}/s` : a.unit || b.unit;
  return withRecentSteps({ name, location, kind: a.kind, unit, times, read });
}

/** Fills in what follows from level = bed + depth, and BASEMENT's velocity. Each is named by its role. */
export function withDerived(file: MeshFile, datasets: MeshDataset[], stored: Roles): Roles {
  const { depth, level, bed } = stored;
  const roles = { ...stored };
  if (level && bed && !depth) {
    roles.depth = derive(file, "depth", [level, bed], (surface, bottom) =>
      Number.isNaN(surface) ? 0 : Math.max(0, surface - bottom),
    );
  }
  if (bed && depth && !level) roles.level = derive(file, "level", [depth, bed], (a, b) => a + b);
  if (level && depth && !bed) roles.bed = derive(file, "bed", [level, depth], (a, b) => a - b);

  const flow = file.format === "basement" && datasets.find(({ name }) => name === "Unit Discharge");
  if (flow && roles.depth && !roles.velocity) {
    roles.velocity = derive(file, "velocity", [flow, roles.depth], (discharge, height) =>
      height <= LEAST_DEPTH ? 0 : discharge / height,
    );
  }
  return roles;
}
