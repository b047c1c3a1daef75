// Height maps from measuring instruments. To show one cheaply: if `sniffSurface` says "raster",
// open it as a `RasterFile` and ask `unitsOfRaster`; else `readSurface` and `cellsOfSurface`.
export { writeFits } from "./fits.ts";
export { isStoredSurface, unitsOfRaster, writeSurface } from "./geotiff.ts";
export * from "./read.ts";
export * from "./surface.ts";
export { writeMatrix } from "./text.ts";
export * from "./units.ts";
