// The one table of units of length, with the spellings that files use for them.
export interface LengthUnit {
  /** For labels. Both kinds of feet are "ft". */
  symbol: string;
  /** As it is written to a file. */
  name: string;
  metres: number;
  /** Whole for all but the survey foot, so that the ratio of two units is exact. */
  picometres: number;
  /** Its code in the EPSG registry, for the units that coordinate systems use. */
  epsg?: number;
}

function unit(symbol: string, name: string, picometres: number, epsg?: number): LengthUnit {
  return { symbol, name, picometres, metres: picometres / 1e12, epsg };
}

export const METRE = unit("m", "metre", 1e12, 9001);
export const FOOT = unit("ft", "foot", 3048e8, 9002);
export const SURVEY_FOOT: LengthUnit = {
  ...unit("ft", "US survey foot", 1200e12 / 3937, 9003),
  metres: 1200 / 3937,
};

/** Spellings are in lower case, with no spaces or hyphens. Flight logs add a datum, as in "ftAMSL". */
const SPELLINGS: [LengthUnit, RegExp][] = [
  [unit("pm", "picometre", 1), /^(pm|picomet(re|er)s?)$/],
  [unit("nm", "nanometre", 1e3), /^(nm|nanomet(re|er)s?)$/],
  [unit("µm", "micrometre", 1e6), /^([uµμ]m|microns?|micromet(re|er)s?)$/],
  [unit("mm", "millimetre", 1e9), /^(mm|millimet(re|er)s?)$/],
  [unit("cm", "centimetre", 1e10), /^(cm|centimet(re|er)s?)$/],
  [unit("dm", "decimetre", 1e11), /^(dm|decimet(re|er)s?)$/],
  [METRE, /^(m|met(re|er)s?)(a?msl|a[gs]l)?$/],
  [unit("km", "kilometre", 1e15), /^(km|kilomet(re|er)s?)$/],
  [unit("in", "inch", 254e8), /^(in|inch(es)?)$/],
  [FOOT, /^(international)?f(oo|ee)?t(a?msl|a[gs]l)?$/],
  [SURVEY_FOOT, /^(f(oo|ee)?tus|(us|survey|ussurvey)f(oo|ee)?t)$/],
];

/** Undefined for a text that names no known length. */
export function statedLength(text = ""): LengthUnit | undefined {
  const bare = text.toLowerCase().replace(/[\s._-]/g, "");
  return SPELLINGS.find(([, spelling]) => spelling.test(bare))?.[0];
}

/** The known unit that is so many metres long. */
export function lengthOfMetres(metres: number): LengthUnit | undefined {
  return SPELLINGS.find(([known]) => Math.abs(known.metres / metres - 1) < 7e-7)?.[0];
}

/** What a length in `from` is multiplied by to be in `to`. */
export function lengthFactor(from: LengthUnit, to: LengthUnit): number {
  return from.picometres / to.picometres;
}

/** The text that states a unit in a file, and that `statedLength` reads back as the same unit. */
export function unitText(length: LengthUnit): string {
  return length === SURVEY_FOOT ? length.name : length.symbol;
}
