import { expect, test } from "vitest";
import { Transformer } from "../../../app/io/crs/transform.ts";
import { rasterFile, runTool } from "../../support/run-tool.ts";

function reportOf(from, to, place) {
  const said = [];
  const say = (kind) => (text) => said.push(`${kind}: ${text}`);
  const feedback = { progress() {}, warn: say("warning"), note: say("note") };
  const transformer = new Transformer(from, to, "The layer", feedback);
  const position = new Transformer("EPSG:4326", from).point(...place);
  for (let i = 0; i < 2; i++) transformer.point(...position);
  return said;
}

test.each([
  ["EPSG:25833", "EPSG:32633", [13, 48], /^note.*“ETRS89 to WGS 84 \(1\)”, accurate to 1 m/],
  [
    "EPSG:27700",
    "EPSG:4326",
    [-2, 53],
    /^warning.*“OSGB36 to WGS 84 \(6\)”, accurate to 2 m.*OSTN15/,
  ],
  ["EPSG:25833", "EPSG:31255", [13.2, 47.8], /^warning.*“MGI to ETRS89 \(1\)”.*1.5 m.*AT_GIS_GRID/],
  ["EPSG:28355", "EPSG:7855", [147, -37], /^note.*“GDA94 to GDA2020 \(1\)”, accurate to 0.01 m/],
  ["EPSG:27572", "EPSG:4326", [2.5, 47], /by “NTF to WGS 84 \(1\)”, accurate to 2 m/],
  ["EPSG:31468", "EPSG:27700", [11, 48], /^warning.*ballpark/],
  [
    "+proj=tmerc +lon_0=12 +ellps=bessel +towgs84=500,80,400",
    "EPSG:4326",
    [12, 48],
    /^note.*itself states/,
  ],
])("from %s to %s, the change of datum is reported once", (from, to, place, expected) => {
  expect(reportOf(from, to, place)).toEqual([expect.stringMatching(expected)]);
});

test("nothing is said where the datum stays", () => {
  expect(reportOf("EPSG:32633", "EPSG:3857", [13, 48])).toEqual([]);
});

test("a raster's result has the report", async () => {
  const input = rasterFile([[1, 2]]);
  const { notes } = await runTool("geo.reproject", { input, toCrs: "EPSG:25833" });
  expect(notes).toContainEqual(expect.stringContaining("ETRS89 to WGS 84 (1)"));
});
