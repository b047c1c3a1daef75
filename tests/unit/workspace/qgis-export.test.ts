// The export for QGIS, as far as it can be checked without QGIS.
import fs from "node:fs";
import path from "node:path";
import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { addLayer, emptyProject } from "../../../app/common/project-edits.ts";
import { classesOf } from "../../../app/engine/services/qgis/colours.ts";
import qgis from "../../../app/engine/services/qgis/index.ts";
import { literal, quotedField } from "../../../app/engine/services/qgis/xml.ts";
import { rangeStatistics, resolveScale } from "../../../app/graphics/scales.ts";
import { readRaster } from "../../../app/io/raster/index.ts";
import { openVector, writeVector } from "../../../app/io/vector/index.ts";
import { cloudFile } from "../../support/clouds.ts";
import { filesIn } from "../../support/command.ts";
import { scratchFile, scratchFolder } from "../../support/files.ts";
import { writeFlood } from "../../support/flood.ts";
import { rasterFile } from "../../support/run-tool.ts";

async function exported(layers, { folder = scratchFolder(), name = "map.qgs", ...more } = {}) {
  const project = { ...emptyProject(), ...more };
  for (const layer of layers.toReversed()) addLayer(project, { name: "Layer", ...layer });
  const notes = await qgis.write({ project, to: path.join(folder, name) });
  const xml = fs.readFileSync(path.join(folder, name), "utf8");
  const addresses = [...xml.matchAll(/<datasource>(.*)<\//g)].map(([, address]) => address);
  return { notes, xml, addresses, folder, files: addresses.map((at) => path.join(folder, at)) };
}

const dem = () => ({ kind: "raster", path: rasterFile([[1, 2, 3, 4]]) });
const gauges = () => ({
  kind: "vector",
  path: scratchFile("gauges.csv", "x;y;stage\n500000,5;5200000,5;1,25\n500001,5;5200001,5;2,5\n"),
  crs: "EPSG:32633",
});

test("a file is linked by a relative path, and one outside the folder is named", async () => {
  const source = dem();
  const beside = await exported([{ source }], { folder: path.dirname(source.path) });
  expect(beside).toMatchObject({ addresses: ["./raster.tif"], notes: [] });
  const apart = await exported([{ source }]);
  expect(apart.addresses[0]).toMatch(/^\.\.\//);
  expect(apart.notes).toEqual([expect.stringMatching(/^“Layer”: The data lies outside/)]);
});

test("what QGIS might misread is copied as we read it", async () => {
  const zip = scratchFile("dem.zip", zipSync({ "dem.tif": fs.readFileSync(dem().path) }));
  const shapefile = writeVector(
    path.join(scratchFolder(), "sites.shp"),
    { crs: "EPSG:32633", fields: [{ name: "site", type: "text" }] },
    [{ geometry: { type: "Point", coordinates: [1, 2] }, attributes: { site: "Rhône" } }],
  );
  const sources = [gauges(), { kind: "raster", path: zip }, { kind: "vector", path: shapefile }];
  const { files } = await exported(sources.map((source) => ({ source })));
  expect(files.map((file) => path.extname(file))).toEqual([".gpkg", ".tif", ".gpkg"]);
  const copy = await openVector(files[0]);
  expect(copy.crs).toBe("EPSG:32633");
  expect([...copy.features()].map(({ attributes }) => attributes.stage)).toEqual([1.25, 2.5]);
  expect([...readRaster(files[1]).values]).toEqual([1, 2, 3, 4]);
});

test("a second export leaves the first one's copies alone", async () => {
  const { folder, files } = await exported([{ source: gauges() }]);
  fs.writeFileSync(files[0], "edited in QGIS");
  const { addresses } = await exported([{ source: gauges() }], { folder });
  expect(addresses).toEqual(["./map-data-2/1 Layer.gpkg"]);
  expect(fs.readFileSync(files[0], "utf8")).toBe("edited in QGIS");
});

test("all that is left out is named, and the rest is written", async () => {
  const gone = { name: "Gone", source: { kind: "raster", path: path.resolve("gone.tif") } };
  const smooth = { name: "Smooth", source: dem(), style: { kind: "raster", median: 3 } };
  const ticked = {
    name: "Ticked",
    source: gauges(),
    style: { kind: "vector", stationTicks: true },
  };
  const basemap = "https://tiles.example/{z}/{x}/{y}.png";
  const { notes, addresses } = await exported([gone, smooth, ticked], { basemap });
  expect(addresses).toHaveLength(2);
  for (const note of [/“Gone”: Left out.*gone.tif/, /“Smooth”: The median/, /“Ticked”: The ticks/])
    expect(notes.join("\n")).toMatch(note);
  expect(notes.at(-1)).toMatch(/basemap/);
});

test("a refused export leaves nothing behind", async () => {
  const folder = scratchFolder();
  const gone = { source: { kind: "raster", path: path.join(folder, "gone.tif") } };
  await expect(exported([gone], { folder })).rejects.toThrow(/no layer to export.*gone.tif/);
  const asProject = exported([{ source: gauges() }], { folder, name: "study.thalweg" });
  await expect(asProject).rejects.toThrow(/ends in .qgs/);
  expect(fs.readdirSync(folder)).toEqual([]);
});

test("a user's text stays text", async () => {
  const name = '../</layername><a b="c"> &\u0007\n';
  const { xml, folder } = await exported([{ name, source: gauges() }]);
  expect(xml).toContain("<layername>../&lt;/layername&gt;&lt;a b=&quot;c&quot;&gt; &amp;&#10;<");
  expect(filesIn(folder)).toEqual([expect.stringMatching(/^map-data\/1 [^/]+$/), "map.qgs"]);
  expect(quotedField('a" OR "b')).toBe('"a"" OR ""b"');
  expect(literal("it's \\n")).toBe("'it''s \\\\n'");
});

test.each([{}, { log: true }, { symmetric: true }])("a ramp's classes keep its ends: %o", (how) => {
  const given = { type: "ramp", ramp: "viridis", stretch: "full", ...how };
  const statistics = rangeStatistics(0.01, 100);
  const scale = resolveScale(given, statistics);
  const classes = classesOf({ style: { scale: given }, scale, statistics });
  expect(classes[0].upper).toBeLessThan(scale.bar.min);
  expect(classes[0].upper).toBeCloseTo(scale.bar.min, 9);
  expect(classes.at(-2).upper).toBe(100);
  expect(classes[10].upper).toBeCloseTo(how.log ? 1 : (scale.bar.min + 100) / 2, 9);
  expect([classes[0].colour, classes.at(-1).colour]).toEqual(["#440154", "#fde725"]);
});

test("a mesh gets the values of the map's time, with its dry triangles switched off", async () => {
  const { mesh, depth, velocity } = writeFlood();
  const source = { kind: "mesh", path: mesh, results: [velocity, depth] };
  const { folder } = await exported([{ source }], { time: "3600" });
  const lines = fs.readFileSync(path.join(folder, "map-data/2 Layer.dat"), "utf8").split("\n");
  expect(lines[5]).toBe('NAME "Depth at 1 h"');
  const numbers = lines.slice(7, -2).map(Number);
  expect(numbers.slice(0, 80).filter(Boolean)).toHaveLength(40);
  expect(numbers.slice(80, 91)).toEqual([1, 1, 1, 1, 1, 0, 0, 0, 0, 0, 0]);
});

test("each tile of a cloud is a layer, and a PLY file becomes LAZ", async () => {
  const folder = scratchFolder();
  const columns = (x) => ({ x: [x, x + 9], y: [0, 9], z: [1, 2] });
  for (const x of [0, 10]) cloudFile(columns(x), { folder, name: `${x}.las` });
  const ply = cloudFile(columns(0), { name: "scan.ply", scale: undefined });
  const layers = [folder, ply].map((at) => ({ source: { kind: "cloud", path: at } }));
  const { addresses, files } = await exported(layers, { folder });
  expect(addresses).toEqual(["./0.las", "./10.las", expect.stringMatching(/\.laz$/)]);
  expect(fs.existsSync(files[2])).toBe(true);
});
