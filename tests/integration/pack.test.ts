import { randomBytes } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import AdmZip from "adm-zip";
import { unzipSync, zipSync } from "fflate";
import { expect, test } from "vitest";
import { Cancelled } from "../../app/common/errors.ts";
import { isWithin } from "../../app/common/paths.ts";
import { addLayer, addRun, emptyProject } from "../../app/common/project-edits.ts";
import { linkRun } from "../../app/common/run-graph.ts";
import { packProject, unpackedProject } from "../../app/engine/host/packing.ts";
import { openSample } from "../../app/engine/host/samples.ts";
import { runInProject, specsOf } from "../../app/engine/jobs/project-runs.ts";
import { JobRunner } from "../../app/engine/jobs/runner.ts";
import { layOut } from "../../app/engine/services/pack/layout.ts";
import { writeZip } from "../../app/io/zip.ts";
import { fingerprintOf } from "../../app/project/fingerprint.ts";
import { healthOf } from "../../app/project/health.ts";
import { pathsOf, readProject, writeProject } from "../../app/project/project-file.ts";
import { open } from "../../app/project/projects.ts";
import { filesIn, thalweg } from "../support/command.ts";
import { hillside, modelFile } from "../support/erosion-model.ts";
import { ROOT, scratchFile, scratchFolder } from "../support/files.ts";
import { chainProject } from "../support/project.ts";
import { rasterFile } from "../support/run-tool.ts";

const newZip = () => path.join(scratchFolder(), "study.zip");
const remove = (folder) => fs.rmSync(folder, { recursive: true });
const valuesIn = (file) => readProject(file).project.runs.map(({ values }) => values);

function put(file, content) {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, content);
  return file;
}

async function run(project, file, tool, params) {
  const made = await runInProject(new JobRunner(), file, { tool, params });
  addRun(project, linkRun(project, specsOf(tool), made));
}

/** Unpacks with another reader than Thalweg's own, and without the dates. */
function unzipped(zip) {
  const folder = path.join(scratchFolder(), "chez Zoé");
  const entries = unzipSync(fs.readFileSync(zip));
  for (const [name, bytes] of Object.entries(entries)) {
    if (name.endsWith("/")) fs.mkdirSync(path.join(folder, name), { recursive: true });
    else put(path.join(folder, name), bytes);
  }
  const names = Object.keys(entries);
  const file = path.join(
    folder,
    names.find((name) => /^[^/]*\.thalweg$/.test(name)),
  );
  return { folder, file, names };
}

async function expectWhole({ folder, file }, senderFolders) {
  const { project } = readProject(file);
  expect([...pathsOf(project)].filter((each) => !isWithin(each, folder))).toEqual([]);
  expect(await healthOf(project)).toMatchObject({ missing: [], stale: [] });
  for (const name of filesIn(folder).filter((each) => /\.(thalweg|html|ini|vrt)$/.test(each))) {
    const text = fs.readFileSync(path.join(folder, name), "utf8").replaceAll("\\\\", "\\");
    for (const sender of senderFolders) expect(text.includes(sender), name).toBe(false);
  }
}

async function expectSameAgain(file) {
  const before = valuesIn(file);
  const { code, stderr } = await thalweg(["replay", file, "--all"]);
  expect(code, stderr).toBe(0);
  expect(valuesIn(file)).toEqual(before);
}

test.each(["catchment", "river"])("the %s sample is packed, moved and recomputed", async (id) => {
  const opened = await openSample(id);
  const [home, zip] = [path.dirname(opened.file.path), newZip()];
  expect(await packProject(opened, zip)).toEqual({ path: zip, warnings: [] });
  remove(home);

  const copy = unzipped(zip);
  expect(fs.readFileSync(copy.file.replace(/thalweg$/, "html"), "utf8")).toContain("Methods");
  await expectWhole(copy, [home, ROOT]);
  await expectSameAgain(copy.file);
});

test("inputs from elsewhere go along with all that they name, and the project is unchanged", async () => {
  const [home, away] = [scratchFolder(), scratchFolder()];
  const file = path.join(home, "étude 河.thalweg");
  const project = emptyProject();
  const raster = (name, rows) => put(path.join(away, name), fs.readFileSync(rasterFile(rows)));
  const a = raster("2019/dem/bed.tif", [[1, 4, 1, 1]]);
  const b = raster("2024/dem/bed.tif", [[1, 1, 4, 1]]);
  put(`${a}.aux.xml`, "<PAMDataset/>");
  put(path.join(away, "2019/dem/private.txt"), "not used");
  const tiles = path.dirname(raster("tiles/0.tif", [[1, 4, 4, 1]]));
  const tile = raster("far & wide/tile.tif", [[2, 4, 1, 1]]);
  const vrt = put(
    path.join(home, "data/mosaic.vrt"),
    `<VRTDataset rasterXSize="4" rasterYSize="1"><GeoTransform>500000,1,0,5200001,0,-1</GeoTransform>
     <VRTRasterBand band="1"><SimpleSource><SourceFilename>${tile.replace("&", "&amp;")}</SourceFilename>
     </SimpleSource></VRTRasterBand></VRTDataset>`,
  );
  const original = modelFile(...hillside([1, 1, 1, -1]));
  const maps = path.dirname(original);
  const text = fs.readFileSync(original, "utf8").replace(/^input directory.*\n/m, "");
  const ini = put(path.join(away, "model/run.ini"), `input directory = ${maps}\n${text}`);

  await run(project, file, "compare.fuzzy", { a, b, radius: 1 });
  await run(project, file, "compare.fuzzy", { a: vrt, b: tiles, radius: 1 });
  await run(project, file, "erosion.run", { ini });
  project.runs[0].warnings.push(`Look at ${a} again.`);
  // As for an input of over 512 MB.
  project.runs[0].inputs[0].fingerprint = await fingerprintOf(a, 0);
  writeProject(file, project);
  const before = [fs.readFileSync(file, "utf8"), filesIn(home), filesIn(away)];

  const zip = newZip();
  expect(await thalweg(["pack", file, "--out", zip])).toMatchObject({ code: 0 });
  expect([fs.readFileSync(file, "utf8"), filesIn(home), filesIn(away)]).toEqual(before);
  [home, away, maps].forEach(remove);

  const copy = unzipped(zip);
  expect(copy.names).toEqual(
    expect.arrayContaining([
      ...["étude 河.thalweg", "étude 河.html", "data/mosaic.vrt", "inputs/tiles/0.tif"],
      ...["inputs/dem/bed.tif", "inputs/dem/bed.tif.aux.xml", "inputs/dem-2/bed.tif"],
    ]),
  );
  expect(copy.names.join()).not.toContain("private");
  await expectWhole(copy, [home, away, maps]);
  await expectSameAgain(copy.file);
});

test("a table still finds the files that it names, by a relative or a whole path", async () => {
  const [study, away] = [scratchFolder(), scratchFolder()];
  const file = path.join(study, "project/gauges.thalweg");
  const loads = (t) => `ktc_low;ktc_high;outlet_1\n1;2;${t}\n1;3;${2 * t}\n2;3;${3 * t}\n`;
  put(path.join(study, "runs/upper/calibration.txt"), loads(10));
  const lower = put(path.join(away, "lower/calibration.txt"), loads(30));
  const catchments = put(
    path.join(study, "project/tables/gauges.csv"),
    `name,sy,area,file\nUpper,21,100,../../runs/upper\nLower,58,200,${lower}\n`,
  );
  const project = emptyProject();
  await run(project, file, "catchment.calibrate", { catchments });

  const zip = newZip();
  expect((await packProject({ file: { path: file }, project }, zip)).warnings).toEqual([]);
  [study, away].forEach(remove);
  const copy = unzipped(zip);
  await expectWhole(copy, [study, away]);
  await expectSameAgain(copy.file);
});

test("a mesh keeps its results, a workflow its files, and a changed input stays changed", async () => {
  const home = scratchFolder();
  fs.cpSync(path.join(ROOT, "tests/fixtures/version-2"), home, { recursive: true });
  const opened = open(path.join(home, "additions.thalweg"));
  opened.project.workflows["workflow.own-depth"].steps.grid.params.like = rasterFile([[1]]);
  fs.appendFileSync(path.join(home, "made-up-data/depth.dat"), "\n");
  const zip = newZip();
  await packProject(opened, zip);

  const { project } = readProject(await unpackedProject(zip));
  const { like, results } = project.workflows["workflow.own-depth"].steps.grid.params;
  for (const each of [like, ...results]) {
    expect(isWithin(each, zip.replace(/\.zip$/, "")) && fs.existsSync(each)).toBe(true);
  }
  const { missing, reasons } = await healthOf(project);
  expect([missing, Object.values(reasons)]).toEqual([[], ["depth.dat has changed."]]);
  expect(await unpackedProject(zip)).toBe(
    path.join(path.dirname(zip), "study (2)/additions.thalweg"),
  );
  const layers = scratchFile("layers.zip", zipSync({ "a.csv": new Uint8Array(1) }));
  await expect(unpackedProject(layers)).rejects.toThrow(/layers.zip holds no Thalweg project/);
});

test("a workflow's run from the command line is packed, moved and recomputed", async () => {
  const home = scratchFolder();
  const [a, b] = [rasterFile([[1, 4, 1, 1]]), rasterFile([[1, 1, 4, 1]])];
  const steps = {
    score: { tool: "compare.fuzzy", params: { a: { $input: "model" }, b: { $path: b } } },
  };
  const definition = { version: 1, inputs: { model: {} }, steps };
  const workflow = put(path.join(home, "score.json"), JSON.stringify(definition));
  const [file, out] = ["scores.thalweg", "out"].map((name) => path.join(home, name));
  const flags = ["--input", `model=${a}`, "--out", out, "--project", file];
  expect(await thalweg(["workflow", workflow, ...flags])).toMatchObject({ code: 0 });

  const zip = newZip();
  await packProject(open(file), zip);
  const folders = [home, path.dirname(a), path.dirname(b)];
  folders.forEach(remove);
  const copy = unzipped(zip);
  await expectWhole(copy, folders);
  await expectSameAgain(copy.file);
});

test("a refused or cancelled packing leaves the earlier zip, and nothing else", async () => {
  const { file, model, survey } = await chainProject();
  const zip = put(newZip(), "earlier");
  const refusal = async (...flags) => {
    const { code, stderr } = await thalweg(["pack", file, "--out", zip, ...flags]);
    expect(code).toBe(2);
    return stderr;
  };
  expect(await refusal()).toMatch(/already exists/);

  const controller = new AbortController();
  const onProgress = (_, message) => message === "Packing" && controller.abort();
  await expect(
    packProject(open(file), zip, { signal: controller.signal, onProgress }),
  ).rejects.toThrow(Cancelled);

  const opened = open(file);
  addLayer(opened.project, { name: "Zipped", source: { kind: "vector", path: zip } });
  await expect(packProject(opened, zip)).rejects.toThrow(/one of the project's own files/);

  [model, survey].forEach(remove);
  expect(await refusal("--overwrite")).toMatch(/2 files are missing: .*model\.tif.*survey\.tif/);
  expect(fs.readdirSync(path.dirname(zip))).toEqual(["study.zip"]);
  expect(fs.readFileSync(zip, "utf8")).toBe("earlier");
});

test("a huge input is compared by content where its fingerprint was taken so", async () => {
  const file = scratchFile("huge.bin", "");
  const { project } = readProject(path.join(ROOT, "tests/fixtures/version-2/additions.thalweg"));
  fs.truncateSync(file, 512 * 2 ** 20 + 1);
  project.runs[0].inputs = [{ path: file, fingerprint: await fingerprintOf(file, Infinity) }];
  expect((await healthOf(project)).stale).toEqual([]);
  remove(file);
});

function placesOf(files, projectPath, system) {
  const none = { folders: new Set(), wholeFolders: new Set(), results: [], trees: [] };
  return files.map(layOut({ ...none, files: new Set(files) }, projectPath, system).placeOf);
}

test("inputs on other drives and servers each get a place", () => {
  const files = [
    "c:\\Study\\data\\a.tif",
    "D:\\data\\a.tif",
    "E:\\a.tif",
    "\\\\lab\\gis\\data\\a.tif",
  ];
  expect(placesOf(files, "C:\\study\\s.thalweg", path.win32)).toEqual([
    "data/a.tif",
    "inputs/data/a.tif",
    "inputs/drive/a.tif",
    "inputs/data-2/a.tif",
  ]);
});

test("names are legal, distinct and short enough for Windows, and companions stay together", () => {
  const names = {
    "12:30?.shp": "12_30_.shp",
    "12:30?.dbf": "12_30_.dbf",
    "aux.tif": "aux_.tif",
    "aux.tif.aux.xml": "aux_.tif.aux.xml",
    "DEM.tif": "DEM.tif",
    "dem.tif": "dem-2.tif",
    "dem.tfw": "dem-2.tfw",
    "end./a.csv": "end_/a.csv",
    "s.html": "s-2.html",
  };
  const inStudy = (list) =>
    placesOf(
      list.map((name) => `/study/${name}`),
      "/study/s.thalweg",
      path.posix,
    );
  expect(inStudy(Object.keys(names))).toEqual(Object.values(names));

  const long = `${"a folder with a long name/".repeat(12)}${"河".repeat(80)}${"x".repeat(150)}`;
  const places = inStudy([`${long}1.shp`, `${long}1.dbf`, `${long}2.shp`]);
  expect(Math.max(...places.map(({ length }) => length))).toBeLessThanOrEqual(180);
  expect(places[1]).toBe(places[0].replace(/shp$/, "dbf"));
  expect(places[0] < places[2]).toBe(true);
});

test("a zip stores what is compressed already, and deflates the rest across its chunks", () => {
  const content = {
    "noise.laz": randomBytes(100_000),
    "é.csv": Buffer.alloc(2 ** 23, "1,2,3\n"),
    "empty.txt": Buffer.alloc(0),
  };
  const files = Object.entries(content).map(([name, bytes]) => [name, scratchFile(name, bytes)]);
  fs.utimesSync(files[0][1], 0, 0);
  const entries = new AdmZip(writeZip(newZip(), new Map(files)), { noSort: true }).getEntries();
  expect(entries.map(({ header }) => header.method)).toEqual([0, 8, 0]);
  for (const entry of entries) expect(entry.getData().equals(content[entry.entryName])).toBe(true);
});
