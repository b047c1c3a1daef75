// The unit that a DEM states for its heights, which need not be that of its map.
const UNITS = [
  { symbol: "m", metres: 1, spelling: /^(m|met(re|er)s?)$/i },
  { symbol: "cm", metres: 0.01, spelling: /^(cm|centimet(re|er)s?)$/i },
  { symbol: "mm", metres: 0.001, spelling: /^(mm|millimet(re|er)s?)$/i },
  { symbol: "ft", metres: 0.3048, spelling: /^(us[ _-]?(survey )?)?(ft|foot|feet)([ _]?us)?$/i },
];

/** Undefined for a text that names no known length. The two kinds of foot count as one. */
export function lengthUnitOf(text = ""): { symbol: string; metres: number } | undefined {
  return UNITS.find(({ spelling }) => spelling.test(text.trim()));
}
