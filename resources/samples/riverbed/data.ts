// A made-up survey of a gravel bed, before and after a flushing that helps most upstream.
import { Random } from "../../../app/math/statistics/random.ts";
import { onMap } from "../lab/ground.ts";
import type { Rows } from "../lab/workbook.ts";
import { placeOf } from "../river/valley.ts";

const SITES = ["A", "B", "C", "D"];
const SIEVES_MM = [0.016, 0.031, 0.063, 0.125, 0.25, 0.5, 1, 2, 4, 8, 16, 31.5, 63, 125];

const digits = (value: number, count = 3) => Number(value.toPrecision(count));

/** `clogging` runs from 0 to 1. */
function cores() {
  return SITES.flatMap((site, i) =>
    ["us", "ds"].flatMap((position, side) => {
      const before = [0.8, 0.55, 0.72, 0.85][i] + 0.12 * side;
      const flushed = [0.62, 0.42, 0.25, 0.03][i] - 0.08 * side;
      const along = 620 + 620 * i + 210 * side;
      return [
        { name: `${site}-${position} before`, clogging: before, place: onMap(placeOf(along, 0)) },
        {
          name: `${site}-${position} after`,
          clogging: before - flushed,
          place: onMap(placeOf(along + 60, 0)),
        },
      ];
    }),
  );
}

/** By the parameter that names each, as the dialog of the degree of clogging fills them in. */
export const MEASURED_COLUMNS = {
  finesColumn: "Fines [%]",
  kfColumn: "kf [m/s]",
  porosityColumn: "Porosity [%]",
  oxygenColumn: "Oxygen [mg/L]",
  ratioColumn: "Bridging ratio",
};
export const PLACE_COLUMNS = { idColumn: "Sample", xColumn: "Easting", yColumn: "Northing" };

export function measurementRows(): Rows {
  const random = new Random(1);
  const rows = cores().flatMap(({ name, clogging, place }) =>
    [5, 12, 20, 28, 36, 45].map((depthCm) => {
      const here = clogging + 0.007 * (depthCm - 25) + 0.03 * random.normal();
      return [
        name,
        ...place,
        depthCm,
        digits(4 + 12 * clogging ** 2),
        digits(10 ** (-1.75 - 1.6 * here + 0.06 * random.normal())),
        digits(27 - 13 * clogging),
        digits(Math.max(0.4, 12 - 9 * here ** 2 + 0.3 * random.normal())),
        digits(48 - 36 * clogging),
      ];
    }),
  );
  // One probe failed.
  rows[40][7] = "n.a.";
  return [
    ["Freeze cores and standpipes (made-up data)"],
    [],
    [...Object.values(PLACE_COLUMNS), "Depth [cm]", ...Object.values(MEASURED_COLUMNS)],
    ...rows,
  ];
}

export const SIEVE_HEADERS = [
  "Sample",
  "Easting",
  "Northing",
  ...SIEVES_MM.map((size) => `${size} mm`),
  "Pan",
];

/** Grams on each sieve and in the pan, for a gravel with a share of sand. */
export function sieved(sand: number, gravelMm: number): number[] {
  const bell = (size: number, mode: number, spreadPhi: number) =>
    Math.exp(-0.5 * (Math.log2(size / mode) / spreadPhi) ** 2) / spreadPhi;
  const grams = (size: number) =>
    Math.round(6000 * (sand * bell(size, 0.25, 1.2) + (1 - sand) * bell(size, gravelMm, 1.1)));
  return [...SIEVES_MM.map((size) => (size < 125 ? grams(size) : 0)), 2];
}

/** The gravel has more sand in it where the bed is clogged. */
export function sieveRows(): Rows {
  const random = new Random(2);
  const rows = cores().map(({ name, clogging, place }) => [
    name,
    ...place,
    ...sieved(0.04 + 0.14 * clogging ** 2, 14 * 1.2 ** random.normal()),
  ]);
  return [SIEVE_HEADERS, ...rows];
}

export function pebbleRows(): Rows {
  const random = new Random(3);
  const rows = Object.entries({ "Upper bar": 42, "Lower bar": 24 }).flatMap(([bar, medianMm]) =>
    Array.from({ length: 100 }, () => [bar, Math.ceil(medianMm * 1.8 ** random.normal())]),
  );
  return [["Bar", "b axis [mm]"], ...rows];
}
