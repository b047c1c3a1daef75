// A surface as a tool receives it. One that has a CRS is a DEM, and is checked as any raster of heights.
import fs from "node:fs";
import { LRUCache } from "lru-cache";
import { Refusal } from "../../common/errors.ts";
import type { Feedback } from "../../common/feedback.ts";
import { statedLength, unitText } from "../../common/length-units.ts";
import type { Crs, Source } from "../../contract/data.ts";
import { crsLabel, declaredCrs } from "../../io/crs/crs.ts";
import { mapLengthUnit } from "../../io/crs/vertical.ts";
import { RasterFile } from "../../io/raster/index.ts";
import { isLength, isStoredSurface, lateralUnit, normalUnit } from "../../io/surface/index.ts";
import { readSurfaceFile, shownUnit } from "../../io/surface/index.ts";
import type { ReadSurfaceOptions, Surface, SurfaceReading } from "../../io/surface/index.ts";
import { p } from "../params.ts";
import { GapTally, isGapCode } from "./gap-codes.ts";
import { convertHeights, ownHeights } from "./heights.ts";
import { opened, resolveUse, sourceOf } from "./input.ts";
import type { InputContext, InputOptions, Placed, Use } from "./input.ts";
import { checkMap, checkSameMap } from "./map.ts";
import { CheckedFile } from "./raster.ts";

export interface SurfaceInput extends Surface, Placed {
  crs: Crs | null;
  path: string;
  /** For a layer that shows this input beside the result. */
  source: Source;
  /** What the file says besides its samples. */
  about: Omit<SurfaceReading, "surface">;
}

type Reading = Omit<ReadSurfaceOptions, "feedback" | "openRaster" | "isKnownCode">;

/** In nanometres -9999 is an ordinary height, so a code is a gap only if no height lies below it. */
function blankGapCodes({ name, values }: Surface, feedback: Feedback): void {
  if (!values.some(isGapCode)) return;
  const lowest = values.reduce((low, z) => (z < low && !isGapCode(z) ? z : low), Infinity);
  const tally = new GapTally();
  for (let i = 0; i < values.length; i++) {
    if (!isGapCode(values[i]) || (values[i] < 0 && values[i] > lowest)) continue;
    tally.add(values[i]);
    values[i] = NaN;
  }
  tally.warn(name, "sample", feedback);
}

/** The CRS gives the units that the file does not state. */
function placedOn(crs: Crs, surface: Surface, statesHeights: boolean): Surface {
  const { name, xyUnit, zUnit } = surface;
  const mapUnit = lateralUnit(crs);
  if (isLength(xyUnit) && shownUnit(xyUnit) !== shownUnit(mapUnit)) {
    throw new Refusal(
      `${name} states its x and y in ${shownUnit(xyUnit)}, but its CRS, ${crsLabel(crs)}, is in ${shownUnit(mapUnit)}. ` +
        "Declare another CRS, or none.",
    );
  }
  const isHeight = !statesHeights && (!zUnit || isLength(zUnit));
  const heightUnit = isHeight ? unitText(ownHeights({ crs, unit: zUnit }).unit!) : zUnit;
  return { ...surface, crs, xyUnit: mapUnit, zUnit: normalUnit(heightUnit) };
}

/** `isStored` says that Thalweg wrote the file, with its units and with NaN for its gaps. */
function readChecked(source: Source, reading: Reading, context: InputContext) {
  let isStored = false;
  let isMasked = false;
  const openRaster = (path: string) => {
    const file = new RasterFile(path);
    isStored = isStoredSurface(file);
    if (isStored || reading.noData !== undefined) return file;
    file[Symbol.dispose]();
    isMasked = true;
    return new CheckedFile({ kind: "raster", path }, { heights: "own" }, context);
  };
  const options = { ...reading, openRaster, isKnownCode: isGapCode, feedback: context };
  const { surface: read, ...about } = readSurfaceFile(source.path, options);
  if (!isMasked) blankGapCodes(read, context);
  const crs = declaredCrs(read.crs ?? null, source.crs, read.name, context);
  const surface = crs === null ? read : placedOn(crs, read, isStored && read.xyUnit !== "px");
  return { ...surface, crs, about, isStored };
}

const recent = new LRUCache<string, ReturnType<typeof readChecked>>({ max: 2 });

/** A preview asks again at every move of the pointer. */
function readRecent(source: Source, reading: Reading, context: InputContext) {
  const stats = fs.statSync(source.path, { throwIfNoEntry: false });
  const key = JSON.stringify([source, reading, stats?.size, stats?.mtimeMs]);
  const found = recent.get(key) ?? readChecked(source, reading, context);
  recent.set(key, found);
  return found;
}

/** A DEM's heights in the unit that `use` asks for. Surfaces with no CRS are left to their tool. */
function withHeights(input: SurfaceInput, use: Use, isStored: boolean, feedback: Feedback) {
  const { name, crs, zUnit } = input;
  const unit = statedLength(zUnit);
  if (crs === null || !use.heights || !unit) return input;
  const wanted = use.heights === "other" && !use.with?.heights ? "own" : use.heights;
  const own = { ...ownHeights({ crs, unit: zUnit }), unit };
  const stated = { name, crs, unit: zUnit };
  const converted = convertHeights(stated, crs, { ...use, heights: wanted }, feedback, own);
  const mapSymbol = mapLengthUnit(crs)!.symbol;
  if (wanted === "own" && !isStored && unit.symbol !== mapSymbol) {
    feedback.warn(
      `The heights of ${name} are in ${unit.symbol}, and the map is in ${mapSymbol}. ` +
        `Heights are given in ${unit.symbol}, and converted wherever a slope is taken.`,
    );
  }
  const { factor, heights } = converted;
  const values = factor === 1 ? input.values : input.values.map((z) => z * factor);
  return { ...input, values, heights, zUnit: normalUnit(converted.unit!) };
}

export function openSurfaceInput(
  source: Source,
  use: Use,
  context: InputContext,
  reading: Reading = {},
): SurfaceInput {
  const read = context.forDialog ? readRecent : readChecked;
  const { isStored, ...surface } = read(source, reading, context);
  const input = { ...surface, path: source.path, source };
  // A measurement has no CRS by nature. Only a plain raster lacks one, and with it its unit.
  const lacksCrs = input.about.format === "raster" && !isStored && use.map !== "placed";
  if (input.crs !== null || lacksCrs) checkMap(input, use, context);
  if (use.with) checkSameMap(input, use.with, context);
  return withHeights(input, use, isStored, context);
}

export const surfaceInput = <const O extends InputOptions>(options: O) =>
  opened(p.path(["surface"], options), async (path, scope) =>
    openSurfaceInput(
      sourceOf("surface", path, options, scope),
      await resolveUse(options.needs, scope),
      scope.context,
    ),
  );

/** Surfaces that lie on one map. The heights of DEMs are brought to the unit of the first. */
export const surfacesInput = <const O extends InputOptions & { minLength: number }>(options: O) =>
  opened(p.list(p.path(["surface"], { label: "Surface" }), options), async (paths, scope) => {
    const use = await resolveUse(options.needs, scope);
    const surfaces: SurfaceInput[] = [];
    for (const path of paths as string[]) {
      const first = surfaces.find(({ crs }) => crs !== null) ?? surfaces.at(0);
      const own: Use = first ? { ...use, with: first, heights: "other" } : use;
      surfaces.push(openSurfaceInput(sourceOf("surface", path, {}, scope), own, scope.context));
    }
    return surfaces;
  });
