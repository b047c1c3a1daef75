// Made-up files, in the forms that instruments and agencies write.
import fs from "node:fs";
import path from "node:path";
import AdmZip from "adm-zip";
import fc from "fast-check";
import { expect, test } from "vitest";
import { silent } from "../../../app/common/feedback.ts";
import data from "../../../app/engine/services/data/index.ts";
import { foreignName } from "../../../app/io/cloud/attributes.ts";
import { readPtx } from "../../../app/io/cloud/ptx.ts";
import { readRaster } from "../../../app/io/raster/index.ts";
import { readSurfaceFile } from "../../../app/io/surface/index.ts";
import { openPoints } from "../../../app/io/table/index.ts";
import { openVector } from "../../../app/io/vector/index.ts";
import { readTrack } from "../../../app/modules/sfm/formats/track/index.ts";
import { columnsIn } from "../../support/clouds.ts";
import { damaged, readsOrRefuses } from "../../support/damage.ts";
import { scratchFile } from "../../support/files.ts";
import { runTool } from "../../support/run-tool.ts";
import { rainFile } from "../rasters/netcdf-file.ts";

function zipOf(files) {
  const zip = new AdmZip();
  for (const [name, content] of Object.entries(files)) zip.addFile(name, Buffer.from(content));
  return zip.toBuffer();
}

const GRID = "ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\n4 5\n";
const SDF =
  "aISO-1.0\nNumPoints = 2\nNumProfiles = 2\nXscale = 1E-6\nYscale = 2E-6\nZscale = 2E-6\n*\n1 2\nBAD 4\n*\n";
const X3P = zipOf({
  "main.xml":
    "<r><CX><Increment>1e-6</Increment></CX><CY><Increment>2e-6</Increment></CY><CZ><DataType>I</DataType><Increment>2e-6</Increment></CZ>" +
    "<MatrixDimension><SizeX>2</SizeX><SizeY>2</SizeY></MatrixDimension>" +
    "<DataLink><PointDataLink>z.bin</PointDataLink><ValidPointsLink>v.bin</ValidPointsLink></DataLink></r>",
  "z.bin": [1, 0, 2, 0, 3, 0, 4, 0],
  "v.bin": [0b1011],
});
const PTX =
  "2\n1\n9 9 9\n0 1 0\n-1 0 0\n0 0 1\n0 1 0 0\n-1 0 0 0\n0 0 1 0\n9 9 9 1\n0 0 0 0.5\n1 2 3 1\n";
const GEO = "WGS84 UTM33N\na 1.jpg 500000 5300000 420\nb.jpg 500030 5300000 421 0 0 0\n";

/** The heights of `SDF` as 16-bit numbers. The second edition has wider counts. */
function binarySdf(edition) {
  const counts = (edition === 2 ? Uint32Array : Uint16Array).of(2, 2);
  const parts = [
    counts,
    Float64Array.of(1e-6, 2e-6, 2e-6, -1),
    Uint8Array.of(0, 5, 0),
    Int16Array.of(1, 2, -32768, 4),
  ];
  const start = Buffer.from(`bISO-${edition}.0Made up`.padEnd(42));
  return Buffer.concat([start, ...parts.map(({ buffer }) => Buffer.from(buffer))]);
}

const pointsAt = (...xs) =>
  JSON.stringify({
    type: "FeatureCollection",
    features: xs.map((x) => ({
      type: "Feature",
      properties: {},
      geometry: { type: "Point", coordinates: [x, 50] },
    })),
  });
const SEVERAL_LAYERS = zipOf({
  "site/pits.geojson": pointsAt(4),
  "site/wells.geojson": pointsAt(5, 6),
  "site/dem.asc": GRID,
});

const added = async (file) => (await data.examine({ paths: [file] }))[0];

test.each([
  ["a.sdf", SDF],
  ["binary-1.sdf", binarySdf(1)],
  ["binary-2.sdf", binarySdf(2)],
  ["a.x3p", X3P],
])("%s gives heights in micrometres, with its gaps", (name, content) => {
  const { values, dx, dy, zUnit } = readSurfaceFile(scratchFile(name, content)).surface;
  expect([[...values], dx, dy, zUnit]).toEqual([[2, 4, NaN, 8], 1, 2, "um"]);
});

// One height in four is 1 and the others 0, so the skewness is (1 − 2p) / √(p (1 − p)) with p = 1/4.
const PEAKS = Array.from({ length: 48 }, (_, i) => Number(i % 4 === 1));
test.each([
  [
    "a.sdf",
    `aISO-1.0\nNumPoints = 8\nNumProfiles = 6\nXscale = 1E-6\nYscale = 1E-6\nZscale = 1E-6\n*\n${PEAKS.join(" ")}\n*\n`,
  ],
  [
    "a.x3p",
    zipOf({
      "main.xml":
        "<r><CX><Increment>1e-6</Increment></CX><CY><Increment>1e-6</Increment></CY>" +
        "<MatrixDimension><SizeX>8</SizeX><SizeY>6</SizeY></MatrixDimension>" +
        `<DataList>${PEAKS.map((z) => `<Datum>${z}e-6</Datum>`).join("")}</DataList></r>`,
    }),
  ],
])("%s gives the skewness of its heights", async (name, content) => {
  const surface = scratchFile(name, content);
  const { values } = await runTool("surface.texture", { surface, degree: 0 });
  expect(values.ssk).toBeCloseTo(2 / Math.sqrt(3), 9);
});

test("Add data offers each layer of a zip, and each opens as itself", async () => {
  const { offers } = await added(scratchFile("site.zip", SEVERAL_LAYERS));
  const [raster, ...vectors] = offers.map(({ source }) => source);
  expect([...readRaster(raster.path).values]).toEqual([4, 5]);
  const layers = await Promise.all(vectors.map((source) => openVector(source.path, source)));
  const xs = layers.map((layer) =>
    Array.from(layer.features(), ({ geometry }) => geometry.coordinates[0]),
  );
  expect(xs).toEqual([[4], [5, 6]]);
});

test("Add data knows NetCDF, tiles, a VRT, PTX and X3P", async () => {
  const folder = path.dirname(scratchFile("west.asc", GRID));
  fs.writeFileSync(path.join(folder, "east.asc"), GRID.replace("xllcorner 0", "xllcorner 2"));
  const sources = ["west", "east"].map(
    (name, i) =>
      `<SimpleSource><SourceFilename relativeToVRT="1">${name}.asc</SourceFilename><SourceBand>1</SourceBand>` +
      `<SrcRect xOff="0" yOff="0" xSize="2" ySize="1"/><DstRect xOff="${2 * i}" yOff="0" xSize="2" ySize="1"/></SimpleSource>`,
  );
  const vrt = path.join(folder, "both.vrt");
  fs.writeFileSync(
    vrt,
    '<VRTDataset rasterXSize="4" rasterYSize="1"><GeoTransform>0, 1, 0, 1, 0, -1</GeoTransform>' +
      `<VRTRasterBand dataType="Int32" band="1">${sources.join("")}</VRTRasterBand></VRTDataset>`,
  );
  for (const [file, size] of [
    [rainFile(), "3 × 2"],
    [folder, "4 × 1"],
    [vrt, "4 × 1"],
  ]) {
    expect(await added(file)).toMatchObject({
      offers: [{ source: { kind: "raster", path: file }, about: `raster of ${size} cells` }],
    });
  }
  expect((await added(scratchFile("a.ptx", PTX))).offers[0].source.kind).toBe("cloud");
  expect((await added(scratchFile("a.x3p", X3P))).type).toBe("instrument");
});

test("a .hdr describes its bare cells, and no other file of the same name", () => {
  const cells = scratchFile("reach.bil", Buffer.from([7, 8]));
  const beside = (ending, content) => {
    const file = cells.replace(/bil$/, ending);
    fs.writeFileSync(file, content);
    return file;
  };
  beside("hdr", "NROWS 1\nNCOLS 2\nNBITS 8\nULXMAP 0.5\nULYMAP 0.5\nXDIM 1\nYDIM 1\n");
  expect([...readRaster(cells).values]).toEqual([7, 8]);
  expect([...readRaster(beside("asc", GRID)).values]).toEqual([4, 5]);
  expect(readRaster(beside("nc", fs.readFileSync(rainFile()))).columns).toBe(3);
  for (const ending of ["dat", "tif"])
    expect(() => readRaster(beside(ending, "\0\0\0\0"))).toThrow("cannot be read");
});

test("a PTX matrix with its shift in the last column is refused", () => {
  const transposed = PTX.replace(
    "0 1 0 0\n-1 0 0 0\n0 0 1 0\n9 9 9 1",
    "0 -1 0 9\n1 0 0 9\n0 0 1 9\n0 0 0 1",
  );
  expect(() => readPtx(scratchFile("a.ptx", transposed), silent)).toThrow("last column");
});

test("the preview picture of a Park Systems scan is not taken for its heights", () => {
  const tag = "00c50400010000000113030e";
  const file = scratchFile("scan.tiff", Buffer.from(`49492a00080000000100${tag}`, "hex"));
  expect(() => readSurfaceFile(file)).toThrow("Park Systems");
});

test("a matrix takes its stated scale, and a profile is no surface", () => {
  const read = (text) => readSurfaceFile(scratchFile("a.txt", text)).surface;
  const stated = read("pixel size=0.5 um\nheight conversion factor (-> nm)=2\n1 2 3 4\n5 6 7 8\n");
  expect([stated.dx, stated.xyUnit, stated.values[7], stated.zUnit]).toEqual([0.5, "um", 16, "nm"]);
  expect(() => read("0 5\n1 4\n2 6\n3 5\n")).toThrow("line profile");
  expect(() => read("0,0.1,5\n1,0.2,4\n2,0.3,6\n3,0.4,5\n")).toThrow("line profile");
});

test("the scans of a PTX file are turned and moved into place", async () => {
  const { x, y, z } = await columnsIn(scratchFile("a.ptx", PTX + PTX));
  expect([...x, ...y, ...z]).toEqual([7, 7, 10, 10, 12, 12]);
  expect(foreignName("scalar_ReturnNumber")).toBe("return_number");
});

test("geo.txt gives the photos' positions", () => {
  const { crs, fixes } = readTrack(scratchFile("geo.txt", GEO));
  expect([crs, fixes[0].name, fixes[1].position[2]]).toEqual(["EPSG:32633", "a 1.jpg", 421]);
});

test("a zip gives its one raster, within the limits", () => {
  const read = (files) => readRaster(scratchFile("a.zip", zipOf(files)));
  expect([...read({ "dem/a.asc": GRID, "preview.png": "" }).values]).toEqual([4, 5]);
  expect(() => read({ "a.asc": GRID, "b.asc": GRID })).toThrow("holds 2 rasters");
  const many = Object.fromEntries(Array.from({ length: 100 }, (_, i) => [`a.${i}`, ""]));
  expect(() => read({ "a.asc": GRID, ...many })).toThrow("over the limit");
});

test.each([
  ["a.zip", { "a.asc": GRID }, readRaster, "over 2 GB"],
  ["a.x3p", { "main.xml": "<r/>" }, readSurfaceFile, "over 200 MB"],
])("%s is refused where it would unpack past its limit", (name, files, read, message) => {
  const zip = zipOf(files);
  zip.writeUInt32LE(3e9, zip.indexOf("PK\x01\x02") + 24);
  expect(() => read(scratchFile(name, zip))).toThrow(message);
});

test("a layer has 1,998 fields at most", async () => {
  const others = Array.from({ length: 2100 }, (_, i) => i);
  const file = scratchFile("a.csv", `x,y,f${others.join(",f")}\n1,2,${others}\n`);
  await expect(openVector(file)).rejects.toThrow("has 2102 fields");
});

test("a format that is not read is named by each reader", () => {
  const file = scratchFile("scan.001", "\\*File list\r\n\0\0");
  for (const read of [readRaster, readSurfaceFile, openPoints])
    expect(() => read(file)).toThrow(/Nanoscope scan.*Export it as X3P/);
});

test("survey tables give their true coordinates, or ask", () => {
  const chosen = (text) => {
    const { x, y, z } = openPoints(scratchFile("a.csv", text));
    return [x.header, y.header, z.header].join();
  };
  expect(chosen("Point,N,E,Rod height,H\n1,2,3,4,5")).toBe("E,N,H");
  expect(chosen("east,north,elev,lon,lat,height\n,,,1,2,3")).toBe("lon,lat,height");
  for (const id of ["", "P"])
    expect(() => chosen(`${id}1,500.1,100.2,9\n${id}2,501.1,102.2,9`)).toThrow("point numbers");
});

test("no mass is lost under a sieve's header", async () => {
  const run = (text) =>
    runTool("riverbed.grain-size", { table: scratchFile("a.csv", text), amounts: "retained" });
  const masses = "\na,30,20,35,15";
  expect((await run(`id,>8,4,2,pan${masses}`)).values).toEqual(
    (await run(`id,8,4,2,pan${masses}`)).values,
  );
  await expect(run(`id,8,4,O.5,pan${masses}`)).rejects.toThrow('"O.5"');
  expect((await run("id,8,4,2\na,100,60,20")).warnings.join()).toContain("percent passing");
});

test.each([
  ["a.sdf", SDF, readSurfaceFile],
  ["a.x3p", X3P, readSurfaceFile],
  ["a.ptx", PTX, (file) => readPtx(file, silent)],
  ["a.txt", GEO, readTrack],
  ["a.zip", zipOf({ "a.asc": GRID }), readRaster],
])("a damaged %s is read, or refused by name", (name, content, read) => {
  const survives = (bytes) => readsOrRefuses(name, () => read(scratchFile(name, bytes)));
  fc.assert(fc.property(damaged(content), survives), { numRuns: 40 });
});
