import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { gdal } from "../../app/io/gdal.ts";
import { thalweg } from "../support/command.ts";
import { scratchFile, scratchFolder } from "../support/files.ts";

/** A made-up NTv2 grid over Great Britain, which moves every place 36″, or 0.01°, north. */
function madeUpGrid() {
  const record = (name, value) => {
    const bytes = Buffer.alloc(16);
    bytes.write(name.padEnd(8));
    if (typeof value === "string") bytes.write(value.padEnd(8), 8);
    else if (/^NUM|COUNT/.test(name)) bytes.writeInt32LE(value, 8);
    else bytes.writeDoubleLE(value, 8);
    return bytes;
  };
  const headers = {
    ...{ NUM_OREC: 11, NUM_SREC: 11, NUM_FILE: 1, GS_TYPE: "SECONDS", VERSION: "" },
    ...{ SYSTEM_F: "", SYSTEM_T: "", MAJOR_F: 0, MINOR_F: 0, MAJOR_T: 0, MINOR_T: 0 },
    ...{ SUB_NAME: "ALL", PARENT: "NONE", CREATED: "", UPDATED: "" },
    ...{ S_LAT: 49 * 3600, N_LAT: 61 * 3600, E_LONG: -3 * 3600, W_LONG: 9 * 3600 },
    ...{ LAT_INC: 12 * 3600, LONG_INC: 12 * 3600, GS_COUNT: 4 },
  };
  const node = Buffer.from(Float32Array.of(36, 0, 0, 0).buffer);
  const records = Object.entries(headers).map(([name, value]) => record(name, value));
  return Buffer.concat([...records, node, node, node, node]);
}

const run = (env, ...args) =>
  thalweg(["run", ...args, "--out", scratchFolder(), "--json"], { env });

test("a datum grid that is added is used and named from then on", async () => {
  const env = { THALWEG_HOME: path.join(scratchFolder(), "José Иванов") };
  const add = (name, bytes) => run(env, "geo.add-datum-grid", "--grid", scratchFile(name, bytes));
  const said = ({ stdout, stderr }) => stdout + stderr;
  const name = "ostn15_ntv2_osgbtoetrs.gsb";
  expect(said(await add(name, madeUpGrid().subarray(0, -8)))).toMatch(/cut short/);
  expect(said(await add("mine.gsb", madeUpGrid()))).toMatch(/known by its name/);
  expect((await add(name, madeUpGrid())).code).toBe(0);

  const input = scratchFile("place.csv", "x,y\n-2,53\n");
  const flags = ["--crs", "EPSG:4277", "--to-crs", "EPSG:4326", "--format", "geojson"];
  const { notes, warnings, outputs } = (
    await run(env, "geo.reproject", "--input", input, ...flags)
  ).json();
  expect(warnings).toEqual([]);
  expect(notes.join()).toContain("OSGB36 to WGS 84 (9)");
  const { features } = JSON.parse(fs.readFileSync(outputs.output, "utf8"));
  expect(features[0].geometry.coordinates[1]).toBeCloseTo(53.01, 7);
});

test.runIf(gdal().bundled)("the bundled GDAL ignores the data of other programs", async () => {
  const foreign = path.dirname(scratchFile("proj.db", "another version"));
  const names = ["PROJ_LIB", "PROJ_DATA", "GDAL_DATA", "GDAL_DRIVER_PATH"];
  const env = Object.fromEntries(names.map((name) => [name, foreign]));
  const { values } = (await run(env, "geo.crs", "--crs", "EPSG:25833")).json();
  expect(values.name).toBe("ETRS89 / UTM zone 33N");
});
