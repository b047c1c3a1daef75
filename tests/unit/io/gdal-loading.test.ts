import { createRequire } from "node:module";
import { expect, test } from "vitest";
import { gdal } from "../../../app/io/gdal.ts";

test("GDAL loads without its installer and its XML library, and leaves no stand-in behind", () => {
  expect(gdal().drivers.get("GTiff").description).toBe("GTiff");
  const loaded = Object.keys(createRequire(import.meta.url).cache);
  expect(loaded.some((file) => file.endsWith("gdal.node"))).toBe(true);
  expect(loaded.filter((file) => /node-pre-gyp|xmlbuilder2|wrapVRT/.test(file))).toEqual([]);
});
