// Land use and the cover factor C for the classes of two land-cover maps.
//
// Each figure's source is P (Panagos et al. 2015, doi:10.1016/j.landusepol.2015.05.021), B (Bosco et
// al. 2015, NHESS 15) or G (Gericke 2015, doi:10.1080/15715124.2014.1003302), as quoted in the manual
// of Deltares' hydromt_wflow, whose choice of one figure for each class is followed here. A figure
// with no source is that program's working value.
import type { LandUse } from "../land-use.ts";

export type BaseUse = Exclude<LandUse, "river">;

export interface CoverClass {
  name?: string;
  landUse: BaseUse;
  c: number;
  /** No paper gives its C. */
  rough?: boolean;
}

type Row = [code: number, name: string, landUse: BaseUse, c: number, source?: "P" | "B" | "G"];

const CORINE: Row[] = [
  [111, "Continuous urban fabric", "infrastructure", 0.001],
  [112, "Discontinuous urban fabric", "infrastructure", 0.001],
  [121, "Industrial or commercial units", "infrastructure", 0],
  [122, "Road and rail networks", "infrastructure", 0.001],
  [123, "Port areas", "infrastructure", 0],
  [124, "Airports", "infrastructure", 0],
  [131, "Mineral extraction sites", "field", 0.35],
  [132, "Dump sites", "field", 0.35],
  [133, "Construction sites", "field", 0.35],
  [141, "Green urban areas", "pasture", 0.001],
  [142, "Sport and leisure facilities", "pasture", 0.001],
  [211, "Non-irrigated arable land", "field", 0.335, "B"],
  [212, "Permanently irrigated land", "field", 0.23, "P"],
  [213, "Rice fields", "field", 0.15, "P"],
  [221, "Vineyards", "field", 0.35, "P"],
  [222, "Fruit trees and berry plantations", "field", 0.35, "B"],
  [223, "Olive groves", "field", 0.35, "B"],
  [231, "Pastures", "pasture", 0.05, "P"],
  [241, "Annual crops with permanent crops", "field", 0.25],
  [242, "Complex cultivation patterns", "field", 0.25],
  [243, "Agriculture with natural vegetation", "field", 0.1],
  [244, "Agro-forestry areas", "forest", 0.0881, "P"],
  [311, "Broad-leaved forest", "forest", 0.0013, "P"],
  [312, "Coniferous forest", "forest", 0.0011, "P"],
  [313, "Mixed forest", "forest", 0.0012, "P"],
  [321, "Natural grasslands", "pasture", 0.04, "P"],
  [322, "Moors and heathland", "pasture", 0.04, "P"],
  [323, "Sclerophyllous vegetation", "pasture", 0.06, "P"],
  [324, "Transitional woodland-shrub", "forest", 0.02],
  [331, "Beaches, dunes, sands", "field", 0.5],
  [332, "Bare rocks", "infrastructure", 0, "P"],
  [333, "Sparsely vegetated areas", "field", 0.35, "G"],
  [334, "Burnt areas", "field", 0.35, "G"],
  [335, "Glaciers and perpetual snow", "infrastructure", 0, "P"],
  [411, "Inland marshes", "pasture", 0.001],
  [412, "Peat bogs", "pasture", 0.001],
  [421, "Salt marshes", "pasture", 0.001],
  [422, "Salines", "pasture", 0.001],
  [423, "Intertidal flats", "pasture", 0.001],
  [511, "Water courses", "water", 0],
  [512, "Water bodies", "water", 0],
  [521, "Coastal lagoons", "water", 0.001],
  [522, "Estuaries", "water", 0],
  [523, "Sea and ocean", "water", 0],
];

const WORLDCOVER: Row[] = [
  [10, "Tree cover", "forest", 0.0012, "P"],
  [20, "Shrubland", "pasture", 0.06, "P"],
  [30, "Grassland", "pasture", 0.04, "P"],
  [40, "Cropland", "field", 0.3, "G"],
  [50, "Built-up", "infrastructure", 0.001],
  [60, "Bare or sparse vegetation", "field", 0.35, "G"],
  [70, "Snow and ice", "infrastructure", 0, "P"],
  [80, "Permanent water bodies", "water", 0],
  [90, "Herbaceous wetland", "pasture", 0.001],
  [95, "Mangroves", "forest", 0.008, "G"],
  [100, "Moss and lichen", "pasture", 0.001],
];

const ROWS = { none: [], corine: CORINE, worldcover: WORLDCOVER };
export type Scheme = keyof typeof ROWS;

const NO_DATA = { none: NaN, corine: 999, worldcover: 0 };
/** CORINE's rasters number its classes from 1, and have this for no data. */
const CORINE_RASTER_NO_DATA = 48;

export function classesOf(scheme: Scheme): Map<number, CoverClass> {
  return new Map(
    ROWS[scheme].map(([code, name, landUse, c, source]) => [
      code,
      { name, landUse, c, rough: !source },
    ]),
  );
}

/** The scheme's code for each of a raster's values. Those that mean no data are left out. */
export function codesOf(scheme: Scheme, values: readonly number[]): Map<number, number> {
  const valid = values.filter((value) => value !== NO_DATA[scheme]);
  if (scheme !== "corine" || valid.some((value) => value > CORINE_RASTER_NO_DATA)) {
    return new Map(valid.map((value) => [value, value]));
  }
  const numbered = valid.filter((value) => value !== CORINE_RASTER_NO_DATA);
  return new Map(numbered.map((value) => [value, CORINE[value - 1]?.[0] ?? value]));
}

/** The scheme that has all of these values, if one does. */
export function schemeOf(values: readonly number[]): Scheme | undefined {
  return (["worldcover", "corine"] as const).find((scheme) => {
    const [known, codes] = [classesOf(scheme), [...codesOf(scheme, values).values()]];
    // A user's own map may well be numbered 1, 2, 3, which are CORINE's towns and industry.
    return codes.every((code) => known.has(code)) && values.some((value) => value > 11);
  });
}
