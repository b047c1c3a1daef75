import { expect, test } from "vitest";
import { readingOf } from "../../../app/common/layer-readings.ts";
import { isSameData } from "../../../app/common/project-edits.ts";
import { sourceSchema } from "../../../app/contract/source.ts";
import map from "../../../app/engine/services/map/index.ts";
import { rasterStyleOf } from "../../../app/graphics/default-styles.ts";
import { rainFile } from "../rasters/netcdf-file.ts";

async function shownBand(choice, style) {
  const source = sourceSchema.parse({ kind: "raster", path: rainFile(), ...choice });
  return rasterStyleOf({ source, style }, await map.describe({ source })).band;
}

test("a layer shows the band and time of its source, unless its style has another", async () => {
  expect(await shownBand({})).toBe(1);
  expect(await shownBand({ band: 3 })).toBe(3);
  expect(await shownBand({ band: "tas", time: "1999-02" })).toBe(5);
  expect(await shownBand({ band: 3 }, { kind: "raster", band: 2 })).toBe(2);
});

test("a source whose band is not there, or is one of several, is refused", async () => {
  await expect(shownBand({ band: "tas", time: "2005" })).rejects.toThrow(/no band "tas 2005"/);
  await expect(shownBand({ time: "1999-02" })).rejects.toThrow(/matches 2 bands/);
});

test("two times of a file are two layers, which are read in the same way", () => {
  const [a, b] = ["1999-01", "1999-02"].map((time) => ({ kind: "raster", path: "/a.nc", time }));
  expect(isSameData(a, b)).toBe(false);
  expect(readingOf(a)).toEqual(readingOf(b));
});
