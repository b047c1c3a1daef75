// Which column, or the feature's shape, fills each input of a workflow that is repeated over rows.
import {
  NO_COLUMN,
  SHAPE,
  takesShape,
  usualShapeInput,
} from "../../app/common/workflows/each-spec.ts";
import type { Params, ParamSpecs } from "../../app/contract/param-spec.ts";
import type { SourceInfo } from "../../app/contract/services/map.ts";

/** By input: a column's name, `SHAPE` or `NO_COLUMN`. */
export type RowSources = Record<string, string>;
type Rows = Pick<SourceInfo, "fields" | "geometry">;

/** So that `river_threshold` is the column of "River threshold". */
const plain = (name: string) => name.toLowerCase().replace(/[^\p{L}\d]/gu, "");

/** A plain table's coordinates are proposed only if it seems to have some. */
const EASTINGS = ["x", "easting", "east", "lon", "long", "lng", "longitude"];

export const hasShapes = ({ geometry }: Rows) => geometry !== undefined && geometry !== "none";

/** The kind of the rows' shapes. Those of a plain table can only be points, from its coordinates. */
export function shapeKind({ geometry = "none" }: Rows) {
  return geometry === "mixed" ? undefined : geometry === "none" ? "point" : geometry;
}

/**
 * Keeps the earlier choices that these rows can serve, and proposes for the other inputs by name.
 * @param values the inputs' fixed values
 */
export function proposeSources(inputs: ParamSpecs, rows: Rows, chosen: RowSources, values: Params) {
  const columns = (rows.fields ?? []).map(({ name }) => name);
  const kind = shapeKind(rows);
  const named = (name: string) =>
    columns.find((column) => column === name) ??
    columns.find((column) => plain(column) === plain(name));
  const sources: RowSources = {};
  for (const [name, spec] of Object.entries(inputs)) {
    const own = chosen[name];
    const holds =
      own === SHAPE ? takesShape(spec, kind) : own === NO_COLUMN || columns.includes(own);
    // A column called "layer" is not meant for the folded option of that label.
    const proposed = named(name) ?? (spec.advanced ? undefined : named(spec.label));
    const source = holds ? own : proposed;
    if (source !== undefined) sources[name] = source;
  }
  const isPlaced = hasShapes(rows) || EASTINGS.some(named);
  if (!isPlaced || Object.values(sources).includes(SHAPE)) return sources;

  // Where nothing else differs between rows, the shape takes the place of a single run's outlet.
  const varies = Object.values(sources).some((source) => source !== NO_COLUMN);
  const shaped =
    usualShapeInput(inputs, { ...values, ...sources }, kind) ??
    (varies ? undefined : usualShapeInput(inputs, sources, kind));
  return shaped ? { ...sources, [shaped]: SHAPE } : sources;
}
