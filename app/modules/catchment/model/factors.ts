// The cover factor C and the transport coefficient ktc, which follow the composite land use.
import { C_TOLERANCE, COVER, KTC_UNLIMITED } from "../../erosion/index.ts";
import { stripFactors, stripWidth, type StripSetting } from "../grass-strips.ts";
import type { AttributesOf } from "../layers/specs.ts";
import type { Shape } from "../layers/vectors.ts";
import type { Cover } from "./cover.ts";
import { reportDefaultC, warnOfOneC } from "./overrides.ts";
import type { Parcels } from "./parcels.ts";
import type { Site } from "./site.ts";

export type StripShape = Shape<AttributesOf<"grassStrips">>;

export function describeStrip(
  { nr, geometry, values, attributes }: Omit<StripShape, "position">,
  setting: StripSetting,
) {
  const width = stripWidth(values.width, geometry, setting.cellSize);
  const { c, ktc } = stripFactors(width, setting);
  return values.scale_ktc === 0
    ? { nr, geometry, attributes, width, c, ktc: setting.ktcLow, trappingPercent: NaN }
    : {
        nr,
        geometry,
        attributes,
        width,
        c,
        ktc,
        trappingPercent: 100 * (1 - ktc / setting.ktcHigh),
      };
}
export type Strip = ReturnType<typeof describeStrip>;

function readCoverFactor(site: Site): Float64Array | undefined {
  const { cFactor } = site.params;
  if (cFactor === undefined) return undefined;
  const values = site.raster(cFactor, "quantity");
  site.judgeCover(values, "cFactor", "there, C is the parcel's or else that of the land use");
  site.requireRange(
    values,
    "cFactor",
    [0, 1 + C_TOLERANCE],
    "C must be from 0 to 1: correct the raster.",
  );
  return values;
}

export function coverFactors(
  site: Site,
  { codes, stripPlaces }: Cover,
  parcels: Parcels,
  strips: Strip[],
) {
  const { cField, cGrass, cForest, ktcLow, ktcHigh, ktcLimit, sourceMeasures } = site.params;
  const mapped = readCoverFactor(site);
  // By a parcel's place, where 0 is no parcel.
  const own = Float64Array.from([NaN, ...parcels.list.map(({ values }) => values.c ?? NaN)]);
  const kept = Float64Array.from(
    [0, ...parcels.list.map(({ values }) => values.c_reduct ?? 0)],
    (reduction) => (sourceMeasures ? 1 - reduction : 1),
  );
  const c = new Float32Array(site.length);
  let greenCellsWithoutC = 0;
  const fieldCells = { all: 0, withoutC: 0 };
  const ktc = new Float32Array(site.length);
  for (let cell = 0; cell < codes.length; cell++) {
    const code = codes[cell];
    if (code === COVER.outside) continue;
    if (code === COVER.river || code === COVER.road || code === COVER.water) {
      ktc[cell] = KTC_UNLIMITED;
    } else if (code === COVER.strip) {
      const strip = stripPlaces[cell] ? strips[stripPlaces[cell] - 1] : undefined;
      c[cell] = strip?.c ?? cGrass;
      ktc[cell] = strip?.ktc ?? ktcLow;
    } else {
      const place = parcels.places[cell];
      let value = own[place];
      if (Number.isNaN(value) && code < 0) greenCellsWithoutC++;
      if (Number.isNaN(value) && mapped) value = Math.min(mapped[cell], 1);
      if (code > 0 && place > 0) {
        fieldCells.all++;
        if (Number.isNaN(value)) fieldCells.withoutC++;
      }
      if (Number.isNaN(value)) value = code > 0 ? cField : code === COVER.forest ? cForest : cGrass;
      c[cell] = value * kept[place];
      ktc[cell] = c[cell] <= ktcLimit + C_TOLERANCE ? ktcLow : ktcHigh;
    }
  }
  warnOfOneC(site, greenCellsWithoutC);
  return { c, ktc, defaultCPct: reportDefaultC(site, parcels, fieldCells) };
}
