// The names and stored types of what a point carries.

export const SCALAR_BYTES = {
  u8: 1,
  i8: 1,
  u16: 2,
  i16: 2,
  u32: 4,
  i32: 4,
  u64: 8,
  i64: 8,
  f32: 4,
  f64: 8,
} as const;
export type ScalarType = keyof typeof SCALAR_BYTES;

/** A value is its stored number times `scale` plus `offset`. */
export interface Attribute {
  name: string;
  type: ScalarType;
  scale?: number;
  offset?: number;
  /** The stored number that stands for no value. */
  noData?: number;
  /** As a new extra attribute of a LAS file it keeps its type. Others become doubles. */
  keepType?: boolean;
}

export const XYZ = ["x", "y", "z"] as const;
export const RGB = ["red", "green", "blue"] as const;

/** Those of the LAS formats, in the order in which they are listed. */
export const STANDARD_NAMES: readonly string[] = [
  ...XYZ,
  ...["intensity", "return_number", "number_of_returns", "scan_direction", "edge_of_flight_line"],
  ...["classification", "synthetic", "key_point", "withheld", "overlap", "scanner_channel"],
  ...["scan_angle", "user_data", "point_source_id", "gps_time", ...RGB, "nir"],
  ...["wave_index", "wave_offset", "wave_size", "wave_location", "wave_dx", "wave_dy", "wave_dz"],
];

export const isStandard = (name: string) => STANDARD_NAMES.includes(name);

/** The standard attributes first, then the others as they came. */
export function inStandardOrder<A extends { name: string }>(attributes: readonly A[]): A[] {
  const rank = ({ name }: A) =>
    isStandard(name) ? STANDARD_NAMES.indexOf(name) : STANDARD_NAMES.length;
  return attributes.toSorted((a, b) => rank(a) - rank(b));
}

/** A name that can be typed in an expression. */
export function cleanName(name: string): string {
  return name
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, "_")
    .replace(/^_|_$/g, "");
}

const withoutGaps = (name: string) => name.replaceAll("_", "");

/** By their spelling without gaps, since CloudCompare and PDAL write `ReturnNumber` and `GpsTime`. */
const FOREIGN_NAMES = new Map([
  ...STANDARD_NAMES.map((name) => [withoutGaps(name), name] as const),
  ["scananglerank", "scan_angle"],
  ["scandirectionflag", "scan_direction"],
  ["flightlineedge", "edge_of_flight_line"],
  ["syntheticflag", "synthetic"],
  ["keypointflag", "key_point"],
  ["withheldflag", "withheld"],
  ["overlapflag", "overlap"],
  ["nearinfrared", "nir"],
  ["class", "classification"],
  ["r", "red"],
  ["g", "green"],
  ["b", "blue"],
]);

/** The attribute that a PLY property, a column or a field stands for. */
export function foreignName(name: string): string {
  const cleaned = cleanName(name).replace(/^(scalar|diffuse)_/, "");
  return FOREIGN_NAMES.get(withoutGaps(cleaned)) ?? cleaned;
}

/** Gives `name`, or failing that `name_2`, `name_3` and so on, and notes it as taken. */
export function claimName(name: string, taken: Set<string>): string {
  const base = name || "extra";
  let free = base;
  for (let i = 2; taken.has(free); i++) free = `${base}_${i}`;
  taken.add(free);
  return free;
}

/** What a stored colour is divided by to give 8 bits. Some programs store 8 bits as they are. */
export const colourDivisor = (brightest: number) => (brightest > 255 ? 257 : 1);
