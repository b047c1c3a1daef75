// The name of a field or a point's attribute, as a legend gives it.
import { withUnit } from "../common/numbers.ts";

/** Those with which the tools end the names of their fields. */
const UNIT_ENDINGS = { _t_ha: "t/ha", _t_m: "t/m", _t: "t", _kg: "kg", _ha: "ha", _m: "m" };

/** `load_t_ha` reads "Load (t/ha)". A name that is not of plain words, such as `d50`, stays. */
export function fieldInWords(field: string, unit?: string): string {
  if (!/^[a-z]{3,}(_[a-z]+)*$/.test(field)) return withUnit(field, unit);
  const [ending = "", own] =
    Object.entries(UNIT_ENDINGS).find(([end]) => field.endsWith(end)) ?? [];
  const words = field.slice(0, field.length - ending.length).replaceAll("_", " ");
  return withUnit(words[0].toUpperCase() + words.slice(1), unit ?? own);
}
