// Points with one value each, as a tool receives them: without strays or gap codes, and converted.
import type { Feedback } from "../../common/feedback.ts";
import { counted, listed } from "../../common/numbers.ts";
import type { Crs, Source } from "../../contract/data.ts";
import { isGeographic } from "../../io/crs/crs.ts";
import { transformerOnto } from "../../io/crs/transform.ts";
import { readPoints, type PointSet, type PointValues } from "../../io/vector/index.ts";
import { findStrays } from "../../math/geometry/strays.ts";
import { boundsOf } from "../../math/grid/grid.ts";
import { p } from "../params.ts";
import { checkCover } from "./cover.ts";
import { GapTally, isGapCode, type GapReading } from "./gap-codes.ts";
import { convertValues } from "./heights.ts";
import { opened, resolveUse, sourceOf } from "./input.ts";
import type { InputContext, InputOptions, Placed, Use } from "./input.ts";
import { checkMap } from "./map.ts";

export interface PointsInput extends PointSet, Placed {
  source: Source;
  /** The file's own, before the points were brought onto the map of another input. */
  ownCrs: PointSet["crs"];
}

export interface PointsReading extends GapReading {
  field?: string;
  values?: PointValues;
  /** Still warns of strays, for a tool that writes a row for each point. */
  keepStrays?: boolean;
}

/** @param strays each one's row and position, in words */
export function warnOfStrays(
  name: string,
  strays: string[],
  isKept: boolean,
  feedback: Feedback,
): void {
  if (strays.length === 0) return;
  const effect = isKept
    ? "They are kept, but set no extent or cell size."
    : "They were left out of the result.";
  feedback.warn(
    `${name} has ${counted(strays.length, "stray point")}, further from the rest than the rest is wide: ` +
      `${listed(strays)}. ${effect} Check for a mistyped coordinate.`,
  );
}

function without(points: PointSet, left: Iterable<number>): PointSet {
  const gone = new Set(left);
  if (gone.size === 0) return points;
  const kept = (_: number, i: number) => !gone.has(i);
  const [x, y, z] = [points.x, points.y, points.z].map((column) => column.filter(kept));
  return { ...points, x, y, z, rows: points.rows.filter(kept) };
}

function checkGapCodes(points: PointSet, use: Use & GapReading, feedback: Feedback): PointSet {
  const tally = new GapTally();
  const gaps: number[] = [];
  for (let i = 0; i < points.z.length; i++) {
    if (!isGapCode(points.z[i])) continue;
    tally.add(points.z[i]);
    gaps.push(i);
  }
  const cure = 'give the code under "Codes for no value", or empty those cells';
  const areLeftOut = use.heights ?? use.blended;
  tally.warn(points.name, "point", feedback, areLeftOut ? undefined : cure);
  return areLeftOut ? without(points, gaps) : points;
}

function checkStrays(points: PointSet, isKept: boolean, feedback: Feedback): PointSet {
  const { name, x, y, rows, rowNoun } = points;
  const strays = findStrays(x, y);
  const described = strays.map((i) => `${rowNoun} ${rows[i]} (${x[i]}, ${y[i]})`);
  warnOfStrays(name, described, isKept, feedback);
  return isKept ? points : without(points, strays);
}

/** `fallbackCrs` is taken where neither the file nor its source states one. */
export async function openPointsInput(
  source: Source,
  use: Use & PointsReading & { fallbackCrs?: Crs },
  context: InputContext,
): Promise<PointsInput> {
  const options = { ...source, field: use.field };
  const read = await readPoints(source.path, options, { values: use.values, feedback: context });
  read.crs ??= use.fallbackCrs ?? null;
  const points = checkStrays(checkGapCodes(read, use, context), use.keepStrays ?? false, context);
  const { name, x, y, z } = points;
  if (use.with) transformerOnto(points.crs, use.with.crs, name, context)?.coordinates(x, y);
  const crs = use.with?.crs ?? points.crs;
  // Points that move onto another input's map are in degrees only because that one is.
  checkMap(use.with && isGeographic(use.with.crs) ? use.with : { name, crs }, use, context);
  const { factor, unit, heights } = convertValues(points, crs, use, context);
  if (factor !== 1) for (let i = 0; i < z.length; i++) z[i] *= factor;
  const footprint = () => boundsOf(x, y);
  checkCover({ name, crs, footprint }, use, context);
  return { ...points, crs, ownCrs: points.crs, unit, heights, source, footprint };
}

/** `field` names the parameter that chooses the column of values. */
export const pointsInput = <const O extends InputOptions & PointsReading>(options: O) =>
  opened(p.path(["vector"], { geometry: "point", ...options } as O), async (path, scope) => {
    const use = {
      ...(await resolveUse(options.needs, scope)),
      field: scope.stored<string>(options.field),
      values: options.values,
      keepStrays: options.keepStrays,
      blended: options.blended,
    };
    return openPointsInput(sourceOf("vector", path, options, scope), use, scope.context);
  });
