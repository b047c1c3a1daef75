// The words and colours of the land-use codes.
import type { Chart } from "../../contract/chart.ts";
import type { RasterStyle } from "../../contract/style.ts";
import { COVER, RIVER_COLOUR } from "../erosion/index.ts";

/** In a base map, which has no field numbers. */
export const BASE_MAP_FIELD = 10;

export const LAND_USES = {
  field: { code: BASE_MAP_FIELD, label: "Field", colour: "#a47158" },
  river: { code: COVER.river, label: "River", colour: RIVER_COLOUR },
  infrastructure: { code: COVER.road, label: "Infrastructure", colour: "#000000" },
  forest: { code: COVER.forest, label: "Forest", colour: "#387b00" },
  pasture: { code: COVER.pasture, label: "Pasture", colour: "#71b651" },
  water: { code: COVER.water, label: "Water", colour: "#3b7db4" },
  strip: { code: COVER.strip, label: "Grass strip", colour: "#64cf1b" },
} as const;
export type LandUse = keyof typeof LAND_USES;

/** The class of the code −n is at place n. */
export const LAND_USE_WORDS = Object.keys(LAND_USES) as LandUse[];

/** The place in `LAND_USE_WORDS` of a code other than outside. All fields are one class. */
export const classOf = (code: number) => (code > 0 ? 0 : -code);

const [FIELD, ...OTHERS] = Object.values(LAND_USES);

export const LAND_USE_STYLE: RasterStyle = {
  kind: "raster",
  scale: {
    type: "categories",
    entries: OTHERS.map(({ code, colour, label }) => ({ value: code, colour, label })),
    others: { colours: [FIELD.colour], label: FIELD.label },
  },
  transparent: [COVER.outside],
};

/** @param amounts in the order of `LAND_USE_WORDS` */
export function landUseChart(amounts: ArrayLike<number>, unit: string): Chart {
  const present = Object.values(LAND_USES)
    .map((use, i) => ({ ...use, amount: amounts[i] }))
    .filter(({ amount }) => amount > 0);
  return {
    title: "Land use",
    x: { label: "Area", unit },
    y: { label: "", categories: present.map(({ label }) => label), reverse: true },
    series: [
      {
        type: "bars",
        name: "Area",
        values: present.map(({ amount }) => amount),
        colours: present.map(({ colour }) => colour),
      },
    ],
  };
}
