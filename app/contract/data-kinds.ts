/**
 * What a layer can hold. A table with coordinate columns is a `vector`. A `surface` is a height
 * map from an instrument, which has units and no place on a map.
 */
export const DATA_KINDS = ["raster", "vector", "table", "cloud", "surface"] as const;
export type DataKind = (typeof DATA_KINDS)[number];
