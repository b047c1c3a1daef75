import { expect, test, vi } from "vitest";
import { Refusal } from "../../../app/common/errors.ts";
import { crsOfText } from "../../../app/io/crs/crs.ts";
import { readRaster } from "../../../app/io/raster/index.ts";
import { openVector } from "../../../app/io/vector/index.ts";
import { scratchFile } from "../../support/files.ts";

vi.mock("node:module", async (original) => {
  const real = await original();
  const createRequire = (from) => {
    const load = real.createRequire(from);
    return Object.assign((name) => {
      if (name === "gdal-async") throw new Error("libgdal is missing");
      return load(name);
    }, load);
  };
  return { ...real, createRequire };
});

const geoJson = JSON.stringify({
  type: "FeatureCollection",
  crs: { type: "name", properties: { name: "EPSG:32633" } },
  features: [],
});

test.each([
  ["a GeoPackage", () => openVector(scratchFile("plots.gpkg", "SQLite format 3\0"))],
  ["GeoJSON with a CRS", () => openVector(scratchFile("plots.geojson", geoJson))],
  ["a GeoTIFF", async () => readRaster(scratchFile("dem.tif", "II*\0\b\0\0\0"))],
  ["a file's CRS", async () => crsOfText("EPSG:32633")],
])("when GDAL does not load, %s is not blamed", async (_, read) => {
  const error = await read().catch((thrown) => thrown);
  expect(error.message).toMatch(/^Thalweg cannot load GDAL.*libgdal is missing.*install/);
  expect(error).not.toBeInstanceOf(Refusal);
});
