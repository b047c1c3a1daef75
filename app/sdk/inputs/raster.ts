// A raster as a tool receives it: one band, checked, in the unit and on the grid that it needs.
import { finiteRange } from "../../../native/cell-passes.ts";
import { bandTitle, listBands, selectBand, type BandSelector } from "../../common/bands.ts";
import { Refusal } from "../../common/errors.ts";
import type { Source } from "../../contract/data.ts";
import { alignTo, RasterFile, type Band, type OpenRasterOptions } from "../../io/raster/index.ts";
import { extentOf, isRotated, stripsOf } from "../../math/grid/grid.ts";
import type { Resampling } from "../../math/grid/sampling.ts";
import { p } from "../params.ts";
import { checkCover } from "./cover.ts";
import { GapTally, isGapCode, type GapReading } from "./gap-codes.ts";
import { convertValues } from "./heights.ts";
import {
  type Heights,
  opened,
  resolveUse,
  sourceOf,
  type InputContext,
  type InputOptions,
  type Placed,
  type Scope,
  type Use,
} from "./input.ts";
import { checkMap, checkSameMap } from "./map.ts";

export interface RasterInput extends Band, Placed {
  path: string;
  grid: Band["grid"];
  unit: string | undefined;
  /** The number of the band that it reads. */
  band: number;
  /** For a layer that shows this input beside the result. Of a list of tiles, the first. */
  source: Source;
  /** It was given as several files, so `source` shows only a part. */
  isList: boolean;
  /** All bands, on the file's own grid. They are checked for gap codes, but not converted. */
  file: RasterFile;
}

export interface HeightsInput extends RasterInput {
  heights: Heights;
}

export interface RasterReading
  extends GapReading, Pick<OpenRasterOptions, "missing" | "overlap" | "resampling"> {
  band?: BandSelector;
  /** The parameter that chooses the band, if the tool has one. */
  bandParameter?: string;
  /** Lays it on the grid of the `with` input. With "none", the two must line up. */
  resample?: Resampling | "none";
  /** Leaves a south-up raster as it is in the file. */
  keepLayout?: boolean;
  /** Refuses a rotated raster. */
  upright?: boolean;
  /** For one that stays on its own grid: refuses another CRS than that of the `with` input. */
  sameMap?: boolean;
  /** A gap code that the format reserves, whatever the header says. It is no-data, with no warning. */
  reservedCode?: number;
  /** Gap codes that the user has named to the tool. They are left to it, with no warning. */
  knownCodes?: readonly number[];
}

/** A band whose values pass through `change` as they are read. */
function changed(band: Band, change: (values: Float64Array) => Float64Array): Band {
  return {
    ...band,
    read: (window) => change(band.read(window)),
    readInto: (window, values) => change(band.readInto(window, values)),
  };
}

/** Looks for undeclared gap codes in whatever is read, so a sound file costs no pass of its own. */
export class CheckedFile extends RasterFile {
  private readonly reported = new Set<number>();

  constructor(
    sources: Source | Source[],
    private readonly use: Use & RasterReading,
    private readonly context: InputContext,
  ) {
    const { keepLayout, missing, overlap, resampling } = use;
    const [given, crs] = Array.isArray(sources) ? [sources] : [sources.path, sources.crs];
    // A gap code that has been averaged with true values can no longer be found.
    const openTile: OpenRasterOptions["openTile"] =
      overlap === "mean" || resampling?.blends
        ? (path, tile) =>
            new CheckedFile(
              { kind: "raster", path, crs: tile.crs },
              { blended: true, missing: tile.missing },
              context,
            )
        : undefined;
    super(given, { crs, keepLayout, missing, overlap, resampling, openTile, feedback: context });
    for (const tile of this.tilePaths) context.dependsOn(tile);
  }

  private get masksCodes(): boolean {
    return Boolean(this.use.heights ?? this.use.bounded ?? this.use.blended);
  }

  override band(selector: BandSelector = 1): Band {
    const { number } = selectBand(this.labels, selector, this.name);
    const band = super.band(number);
    const { scale, offset } = this.gdalBand(number);
    const isScaled = (scale ?? 1) !== 1 || Boolean(offset);
    const stored = (value: number) =>
      isScaled ? Number(((value - (offset ?? 0)) / (scale ?? 1)).toPrecision(12)) : value;
    return changed(band, (values) => {
      const range = Float64Array.of(Infinity, -Infinity);
      finiteRange({ values, range });
      if (range.every((end) => stored(end) > -9999 && stored(end) < 1e38)) return values;
      for (let i = 0; i < values.length; i++) {
        if (!this.isGap(stored(values[i]))) continue;
        const isReserved = stored(values[i]) === this.use.reservedCode;
        if (!isReserved && !this.reported.has(number)) this.report(number, band, stored);
        if (isReserved || this.masksCodes) values[i] = NaN;
      }
      return values;
    });
  }

  private isGap(value: number): boolean {
    return isGapCode(value) && !this.use.knownCodes?.includes(value);
  }

  private report(number: number, band: Band, stored: (value: number) => number): void {
    this.reported.add(number);
    const tally = new GapTally();
    for (const strip of stripsOf(band.grid)) {
      for (const value of band.read(strip)) {
        const code = stored(value);
        if (this.isGap(code) && code !== this.use.reservedCode) tally.add(code);
      }
    }
    const name = this.bands > 1 ? `Band ${number} of ${this.name}` : this.name;
    const cure =
      "list the code under “Also no-data” in geo.convert, or empty them first with the raster calculator, as in if(a == -9999, nodata, a)";
    tally.warn(name, "cell", this.context, this.masksCodes ? undefined : cure);
  }
}

function scaled(band: Band, factor: number): Band {
  if (factor === 1) return band;
  const storage = { dataType: "float64", noData: NaN } as const;
  return changed({ ...band, storage }, (values) => {
    for (let i = 0; i < values.length; i++) values[i] *= factor;
    return values;
  });
}

/** Warns once its cells are read, so not where a tool takes only the grid, or copies all bands. */
function warningOfFirstBand(
  band: Band,
  { name, labels }: RasterFile,
  parameter: string | undefined,
  context: InputContext,
): Band {
  const title = bandTitle(labels[0]);
  const cure = parameter
    ? `If another is meant, choose the band ("${parameter}").`
    : "If another is meant, take it out first with the raster calculator, as in a[2].";
  let hasWarned = false;
  return changed(band, (values) => {
    if (!hasWarned)
      context.warn(
        `Only band 1${title && ` (${title})`} of ${name} was used: it has bands ${listBands(labels)}. ${cure}`,
      );
    hasWarned = true;
    return values;
  });
}

/** What a next step is given in order to open the same raster. */
export const pathsOf = ({ path, isList, file }: RasterInput): string | string[] =>
  isList ? file.tilePaths : path;

/** A file, a folder or a list of tiles, each with the reading options of its parameter. */
export function rasterSourcesOf(
  given: string | string[],
  options: Pick<InputOptions, "fills">,
  scope: Scope,
): Source | Source[] {
  const sources = [given].flat().map((path) => sourceOf("raster", path, options, scope));
  return sources.length === 1 ? sources[0] : sources;
}

/** For a raster that no parameter names, such as one that a model's settings refer to. */
export function openRasterInput(
  given: string | Source | Source[],
  use: Use & RasterReading,
  context: InputContext,
): RasterInput {
  const sources: Source | Source[] =
    typeof given === "string"
      ? { kind: "raster", path: given, crs: context.declaredCrs(given) }
      : given;
  const file = new CheckedFile(sources, use, context);
  context.afterRun(() => file[Symbol.dispose]());
  const { name, grid, path } = file;
  if (use.upright && isRotated(grid.transform)) {
    throw new Refusal(`${name} is rotated. Straighten it first with Reproject.`, use.parameter);
  }
  checkMap({ name, crs: grid.crs }, use, context);
  if (use.sameMap && use.with) checkSameMap({ name, crs: grid.crs }, use.with, context);

  const { number } = selectBand(file.labels, use.band ?? 1, name, use.bandParameter);
  const isUnchosen = use.band === undefined && file.bands > 1;
  const stored = isUnchosen
    ? warningOfFirstBand(file.band(), file, use.bandParameter, context)
    : file.band(number);
  const workingCrs = use.with?.crs ?? grid.crs;
  const stated = { name, crs: grid.crs, unit: stored.unit };
  const { factor, unit, heights } = convertValues(stated, workingCrs, use, context);
  const own = scaled(stored, factor);
  const target = use.with?.grid && { name: use.with.name, grid: use.with.grid };
  const cells = target && use.resample ? alignTo(target, own, use.resample, context) : own;
  checkCover({ name, crs: grid.crs, footprint: () => extentOf(grid) }, use, context);
  return {
    ...own,
    ...(cells !== own && { ...cells, readInto: (window) => cells.read(window) }),
    crs: cells.grid.crs,
    footprint: () => extentOf(cells.grid),
    path,
    band: number,
    source: [sources].flat()[0],
    isList: [sources].flat().length > 1,
    file,
    unit,
    heights,
  };
}

/** `band` and `resample` name the parameters that hold those choices. */
export type RasterOptions = InputOptions &
  Omit<
    RasterReading,
    "band" | "bandParameter" | "resample" | "knownCodes" | "missing" | "overlap" | "resampling"
  > & { band?: string; resample?: string };

type OpenedRaster<O> = O extends { needs: { heights: string } } ? HeightsInput : RasterInput;

export const rasterInput = <const O extends RasterOptions>(options: O) =>
  opened(p.path(["raster"], options), async (path, scope) => {
    const use = {
      ...(await resolveUse(options.needs, scope)),
      band: scope.stored<BandSelector>(options.band),
      bandParameter: options.band,
      resample: scope.stored<Resampling | "none">(options.resample),
      keepLayout: options.keepLayout,
      upright: options.upright,
      sameMap: options.sameMap,
      blended: options.blended,
    };
    return openRasterInput(
      rasterSourcesOf(path, options, scope),
      use,
      scope.context,
    ) as OpenedRaster<O>;
  });
