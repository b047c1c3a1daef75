// Styles and layers that several of the module's tools show.
import { inColour } from "../../graphics/styles.ts";
import type { Field, FieldType } from "../../contract/geometry.ts";
import type { ContextLayer } from "../../contract/result.ts";
import type { RasterStyle } from "../../contract/style.ts";
import { HILLSHADE_STYLE, RIVER_COLOUR } from "../erosion/index.ts";
import { LAND_USES } from "./land-use.ts";

export const fieldsOf = (types: Record<string, FieldType>): Field[] =>
  Object.entries(types).map(([name, type]) => ({ name, type }));

export const riverStyle = (sizeField: string) => inColour(RIVER_COLOUR, { size: 5, sizeField });

export const STRIP_STYLE = inColour(LAND_USES.strip.colour);
export const BASIN_STYLE = inColour("#8e24aa");

export const TERRAIN_STYLE: RasterStyle = {
  kind: "raster",
  scale: { type: "ramp", ramp: "terrain" },
  relief: {},
  unit: "m",
};

export const MASK_STYLE: RasterStyle = {
  kind: "raster",
  scale: { type: "categories", entries: [{ value: 1, colour: "#ffb300", label: "Catchment" }] },
  transparent: [0],
};

export const reliefUnder = (path: string): ContextLayer => ({
  label: "Relief",
  source: { kind: "raster", path },
  style: HILLSHADE_STYLE,
  place: "below",
});
