// The curve number of each cell, for the event model (Van Oost 2003).
import { Refusal } from "../../../common/errors.ts";
import { COVER } from "../../erosion/index.ts";
import { CURVE_NUMBERS } from "./curve-number-table.ts";
import type { Parcel, Parcels } from "./parcels.ts";
import type { Site } from "./site.ts";

const SOIL_GROUPS = [1, 2, 3, 4];
const SEALED = 99;
const KEYS = { strip: 6000, field: 4110, forest: 9030, pasture: 5020 };
/** The mean cover of Flemish crops in each quarter of the year, in percent. */
const CROP_COVER = [40.1919, 52.3333, 80.7869, 47.4675];
/** The types that are sown in rows, which may follow the contours. */
const ROW_CROPS = [2, 3, 4];
const CONDITIONS = { none: 0, poor: 1, fair: 2, good: 3 };

function readTable({ params }: Site): typeof CURVE_NUMBERS {
  if (!params.cnTable) return CURVE_NUMBERS;
  const required = ["CNmaxID", ...SOIL_GROUPS.map((group) => `CNmax_${group}`)];
  const table = params.cnTable.open({ required });
  const [key, ...groups] = required.map((name) => table.column(name));
  const data = table.read({ needed: [key], numbers: groups });
  const rows: typeof CURVE_NUMBERS = {};
  data.numbers(key).forEach((id, i) => {
    if (rows[id]) throw data.refusal(i, key, "is a repeated key. Keep one row for it.");
    rows[id] = groups.map((column) => {
      const value = data.numbers(column)[i];
      if (value >= 0 && value <= 100) return value;
      throw data.refusal(i, column, "is no curve number. Give one from 0 to 100.");
    });
  });
  return rows;
}

function keyOf({ cn_type = 0, contour = 0, hydro_cond, residue = 0 }: Parcel["values"]): number {
  const tillage = ROW_CROPS.includes(cn_type) ? 1 + contour : 0;
  return 1000 * cn_type + 100 * tillage + 10 * CONDITIONS[hydro_cond ?? "none"] + residue;
}

/** Goes from the table's value towards that of dry soil as the crop's cover grows. */
function underCrop(
  tabled: number,
  month: number,
  { crusting = 0, no_till = 0 }: Parcel["values"] = {},
) {
  const dry = (4.2 * tabled) / (10 - 0.058 * tabled);
  const cover = CROP_COVER[Math.floor((month - 1) / 3)] / 100;
  return Math.min(100, Math.max(0, tabled - cover * (tabled - dry) + (3 * crusting) / 5 - no_till));
}

export function curveNumbers(
  site: Site,
  codes: Int16Array,
  parcels: Parcels,
  month: number,
): Float32Array {
  const { soilGroup } = site.params;
  if (soilGroup === undefined) {
    throw new Refusal(
      'A storm needs the hydrological soil group ("soilGroup"). Give 1 to 4, or a raster of them.',
      "soilGroup",
    );
  }
  const groups = site.raster(soilGroup, "classes");
  const table = readTable(site);

  function tabled(key: number, group: number, parcel?: Parcel): number {
    const row = table[key];
    if (row) return row[group - 1];
    if (!parcel)
      throw new Refusal(
        `The table of curve numbers lacks the key ${key}. Add a row for it.`,
        "cnTable",
      );
    throw parcels.layer!.refusal(
      parcel,
      `(parcel ${parcel.nr}) has the key ${key}, which the table of curve numbers lacks. ` +
        'Change its cn_type, hydro_cond, contour or residue, or give a table with that key ("cnTable").',
    );
  }

  function curveNumber(code: number, group: number, parcel?: Parcel): number {
    if (code === COVER.river || code === COVER.road) return SEALED;
    if (code === COVER.water) return 0;
    if (code === COVER.strip) return tabled(KEYS.strip, group);
    if (parcel?.values.cn_type)
      return underCrop(tabled(keyOf(parcel.values), group, parcel), month, parcel.values);
    if (code > 0) return underCrop(tabled(KEYS.field, group), month, parcel?.values);
    return tabled(code === COVER.forest ? KEYS.forest : KEYS.pasture, group);
  }

  const map = new Float32Array(site.length);
  for (let cell = 0; cell < map.length; cell++) {
    if (codes[cell] === COVER.outside) continue;
    if (!SOIL_GROUPS.includes(groups[cell])) {
      throw site.refusal(
        groups,
        cell,
        "soilGroup",
        "The soil group must be 1, 2, 3 or 4 all over the catchment: correct the raster.",
      );
    }
    const place = parcels.places[cell];
    map[cell] = curveNumber(codes[cell], groups[cell], place ? parcels.list[place - 1] : undefined);
  }
  return map;
}
