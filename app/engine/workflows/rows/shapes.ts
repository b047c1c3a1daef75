// A feature's shape as the value of a parameter: a place in the step's own CRS, or a layer.
import fs from "node:fs";
import path from "node:path";
import { Refusal } from "../../../common/errors.ts";
import type { Feedback } from "../../../common/feedback.ts";
import { fillsOf, inputOf, isPlace, type PlaceSpec } from "../../../common/param-rules.ts";
import { checkParams } from "../../../common/validate.ts";
import type { InputUse } from "../../../common/workflows/inputs.ts";
import type { Crs, Json } from "../../../contract/data.ts";
import type { Geometry, Position } from "../../../contract/geometry.ts";
import type { Params, ParamSpecs } from "../../../contract/param-spec.ts";
import { parseCrs } from "../../../io/crs/crs.ts";
import { transformerOnto } from "../../../io/crs/transform.ts";
import { writeVector } from "../../../io/vector/index.ts";
import { cellAt } from "../../../math/cells.ts";
import { emptyExtent, extendExtent } from "../../../math/geometry/geometry.ts";
import { linesOf, pointsOf, polygonsOf } from "../../../math/geometry/geometry.ts";
import type { Placed } from "../../../sdk/inputs/input.ts";
import type { RowsInput } from "../../../sdk/inputs/rows.ts";
import { quietContext, withInputs } from "../../../sdk/run.ts";
import type { AnyTool } from "../../../sdk/tool.ts";

const readingOptions = (specs: ParamSpecs, inputs: string[]) =>
  inputs.flatMap((name) => fillsOf(specs, name).map(([, option]) => option));

/**
 * Drops what says how to read a file that the shape stands in for. A tool might apply a CRS that is
 * left from such a file to the shape.
 */
export function withoutReadingOptions(params: Params, use: InputUse): Params {
  const { specs, spec, parameter } = use;
  const others = Object.keys(params).filter((name) => name !== parameter);
  const needed = [isPlace(spec) && spec.of, ...readingOptions(specs, others)];
  const stray = readingOptions(specs, Object.keys(specs)).filter((name) => !needed.includes(name));
  return Object.fromEntries(Object.entries(params).filter(([name]) => !stray.includes(name)));
}

/** The CRS in which a tool with these parameters takes a place. It is never guessed. */
export async function crsOfPlace(
  tool: AnyTool,
  given: Params,
  { of, label }: PlaceSpec,
  declared?: Record<string, Crs>,
): Promise<Crs | null> {
  const specs = tool.params;
  const { params } = checkParams(specs, given);
  const present = Object.keys(params);
  const declaring = readingOptions(specs, present);
  const chosen = present.find((name) => specs[name].kind === "crs" && !declaring.includes(name));
  // A CRS that is left empty is that of the first input.
  const first = of && specs[of]?.kind === "crs" && present.find((name) => inputOf(specs[name]));
  const frame = of && present.includes(of) ? of : (chosen ?? first);
  if (frame && specs[frame].kind === "crs") return parseCrs(params[frame] as string);

  const crs = await withInputs(specs, params, quietContext(declared), async (open) =>
    frame ? [await open<Placed | Placed[]>(frame)].flat()[0]?.crs : undefined,
  );
  if (crs !== undefined) return crs;
  throw new Refusal(
    `The feature's shape cannot fill “${label}”, since the coordinate system that it needs is not known. Set the step's coordinate system, or give the coordinates in a column.`,
  );
}

function only<Part>(parts: Part[], what: string, { label }: PlaceSpec): Part {
  if (parts.length === 1) return parts[0];
  throw new Refusal(`“${label}” needs ${what}, and this feature has ${parts.length || "none"}.`);
}

export function placeOfShape(
  shape: Geometry,
  spec: PlaceSpec,
  rows: Placed,
  crs: Crs | null,
  feedback: Feedback,
): Json {
  const geometry = transformerOnto(rows.crs, crs, rows.name, feedback)?.geometry(shape) ?? shape;
  const flat = (positions: Position[]) => positions.map(([x, y]) => [x, y]);
  if (spec.kind === "extent") return extendExtent(emptyExtent(), geometry);
  if (spec.kind === "point") return only(flat(pointsOf(geometry)), "one point", spec);
  if (spec.shape === "points") return flat(pointsOf(geometry));
  if (spec.shape === "line") return flat(only(linesOf(geometry), "one line", spec));
  const ring = only(polygonsOf(geometry).flat(), "one outline, with no holes", spec);
  return flat(ring.slice(0, -1));
}

/** Writes a layer of one feature, with its attributes. */
export function layerOfRow(rows: RowsInput, row: number, folder: string): string {
  const { columns } = rows.read();
  const attributes = Object.fromEntries(
    columns.map(({ name, cells }) => [name, cellAt(cells, row)]),
  );
  fs.mkdirSync(folder, { recursive: true });
  return writeVector(path.join(folder, "feature.gpkg"), { crs: rows.crs, fields: columns }, [
    { geometry: rows.geometries()[row], attributes },
  ]);
}
