// The units of length that files state in words, for a band or in a column's header.
export interface StatedLength {
  symbol: string;
  metres: number;
}

/** Spellings in lower case, and with no spaces, hyphens or the like. Flight logs add a datum. */
const UNITS = [
  { symbol: "m", metres: 1, spelling: /^(m|met(re|er)s?)$/ },
  { symbol: "cm", metres: 0.01, spelling: /^(cm|centimet(re|er)s?)$/ },
  { symbol: "mm", metres: 0.001, spelling: /^(mm|millimet(re|er)s?)$/ },
  { symbol: "ft", metres: 0.3048, spelling: /^f(oo|ee)?t(a?msl|a[gs]l)?$/ },
  {
    symbol: "ft",
    metres: 1200 / 3937,
    spelling: /^(f(oo|ee)?tus|(us|survey|ussurvey)f(oo|ee)?t)$/,
  },
];

/** Undefined for a text that names no known length. */
export function statedLength(text = ""): StatedLength | undefined {
  const bare = text.toLowerCase().replace(/[\s._-]/g, "");
  return UNITS.find(({ spelling }) => spelling.test(bare));
}
