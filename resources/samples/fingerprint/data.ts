// Made-up geochemistry of three sources, and of river sediment that gains bank material downstream.
import type { Point } from "../../../app/contract/data.ts";
import { Random } from "../../../app/math/statistics/random.ts";
import { onMap } from "../lab/ground.ts";
import type { Rows } from "../lab/workbook.ts";
import { HEIGHT, placeOf, WIDTH } from "../river/valley.ts";

const TRACERS = [
  "Fe [g/kg]",
  "Mn [mg/kg]",
  "Zn [mg/kg]",
  "Ca [mg/kg]",
  "K [g/kg]",
  "Cs-137 [Bq/kg]",
  "Sr [mg/kg]",
  "P [mg/kg]",
];

interface Source {
  name: string;
  count: number;
  /** By tracer. Strontium is the same everywhere, so it tells nothing. */
  means: number[];
  place(random: Random): Point;
}

const alongValley = (random: Random) => WIDTH * (0.04 + 0.92 * random.uniform());

const SOURCES: Source[] = [
  {
    name: "Fields",
    count: 18,
    means: [31, 1250, 95, 2100, 9.5, 7.5, 60, 900],
    place: (random) => [alongValley(random), HEIGHT * (0.76 + 0.1 * random.uniform())],
  },
  {
    name: "Roads",
    count: 12,
    means: [52, 560, 150, 1500, 5, 2.2, 60, 420],
    place: (random) => [alongValley(random), HEIGHT * (0.15 + 0.02 * random.uniform())],
  },
  {
    name: "Banks",
    count: 14,
    means: [27, 820, 62, 4300, 6, 1.6, 60, 500],
    place: (random) => placeOf(500 + 2300 * random.uniform(), random.below(2) ? 36 : -36),
  },
];
const TARGETS = 10;

export function sampleRows(): Rows {
  const random = new Random(4);
  const measured = (values: number[], spread: number) =>
    values.map((value) => Number((value * Math.exp(spread * random.normal())).toPrecision(3)));
  const sources = SOURCES.flatMap(({ name, count, means, place }) =>
    Array.from({ length: count }, (_, i) => [
      name,
      `${name[0]}${i + 1}`,
      ...onMap(place(random)),
      ...measured(means, 0.13),
    ]),
  );
  const targets = Array.from({ length: TARGETS }, (_, k) => {
    const banks = 0.16 + (0.4 * k) / (TARGETS - 1);
    const shares = [0.78 - banks, 0.22, banks];
    const mixture = TRACERS.map((_, i) =>
      SOURCES.reduce((sum, { means }, j) => sum + shares[j] * means[i], 0),
    );
    // Phosphorus clings to the finest grains, which the river carries best.
    mixture[TRACERS.length - 1] *= 2;
    const metres = 450 + 265 * k;
    return [
      `Target ${k + 1}`,
      `km ${(metres / 1000).toFixed(1)}`,
      ...onMap(placeOf(metres, 0)),
      ...measured(mixture, 0.04),
    ];
  });
  return [
    ["Soil and sediment analyses (made-up data)"],
    [],
    ["Source", "Sample", "Easting", "Northing", ...TRACERS],
    ...sources,
    ...targets,
  ];
}
