// How clouds and the rasters made from them are first drawn.
import type { CloudStyle, ColourScale, RasterStyle, VectorStyle } from "../../contract/style.ts";

export * from "../../graphics/cloud-classes.ts";

export const VIRIDIS: ColourScale = { type: "ramp", ramp: "viridis" };
export const BY_HEIGHT: CloudStyle = { kind: "cloud", attribute: "z", scale: VIRIDIS };

export const ELEVATION_STYLE: RasterStyle = {
  kind: "raster",
  scale: { type: "ramp", ramp: "terrain", stretch: "full" },
  relief: {},
};

/** Rectangles with their names, shaded by the density of their points. */
export const footprintStyle = (labelField: string): VectorStyle => ({
  kind: "vector",
  field: "density",
  scale: { type: "ramp", ramp: "viridis", min: 0, stretch: "full" },
  labelField,
  unit: "points/m²",
});

export const CLOUD_OUTPUT = { kind: "cloud", style: BY_HEIGHT, show: true } as const;
