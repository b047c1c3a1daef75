import fs from "node:fs";
import path from "node:path";
import ExcelJS from "exceljs";
import { strToU8, zipSync } from "fflate";
import { gdal } from "../../app/io/gdal.ts";
import { writeVector } from "../../app/io/vector/index.ts";
import { scratchFile, scratchFolder } from "../support/files.ts";
import { rasterFile } from "../support/run-tool.ts";
import { expect, test } from "./support/app.ts";
import {
  addData,
  choose,
  dropFiles,
  field,
  layerNamed,
  openTab,
  toolDialog,
} from "./support/steps.ts";

const cells = ({ page }) => page.getByRole("grid").locator("tbody td:not(.position, .rest)");
const inScratch = (name) => path.join(scratchFolder(), name);

function rasterAs(driver, name, highest) {
  const original = gdal().open(rasterFile([[highest, highest]], { dataType: "float32" }));
  const file = inScratch(name);
  gdal().drivers.get(driver).createCopy(file, original).close();
  original.close();
  return file;
}

function pointAs(name, site) {
  const feature = {
    geometry: { type: "Point", coordinates: [500001, 5200001] },
    attributes: { site },
  };
  return writeVector(
    inScratch(name),
    { crs: "EPSG:32633", fields: [{ name: "site", type: "text" }] },
    [feature],
  );
}

function packageOfTwo() {
  const file = pointAs("field day.gpkg", "in the first layer");
  const dataset = gdal().open(file, "r+");
  const second = gdal().open(pointAs("other.gpkg", "in the second layer"));
  dataset.layers.copy(second.layers.get(0), "gauges");
  for (const each of [dataset, second]) each.close();
  return file;
}

const kml = (
  name,
) => `<kml xmlns="http://www.opengis.net/kml/2.2"><Document><Placemark><name>${name}</name>
  <Point><coordinates>15,46.95</coordinates></Point></Placemark></Document></kml>`;
const GPX = `<?xml version="1.0"?><gpx version="1.1" creator="test" xmlns="http://www.topografix.com/GPX/1/1">
  <wpt lat="46.95" lon="15"><name>a waypoint</name></wpt></gpx>`;
const PLY =
  "ply\nformat ascii 1.0\nelement vertex 1\nproperty float x\nproperty float y\nproperty float z\nend_header\n1 2 3.5\n";

test("rasters, vectors, clouds and instrument files are added from the file chooser", async ({
  launch,
}) => {
  const app = await launch();
  const { page } = app;
  const rasters = {
    GTiff: "höhe 河.tif",
    AAIGrid: "ascii.asc",
    RST: "idrisi.rst",
    SAGA: "saga.sdat",
  };
  for (const [i, [driver, name]] of Object.entries(rasters).entries()) {
    await addData(app, rasterAs(driver, name, 71 + i));
    await expect(layerNamed(app, path.parse(name).name)).toContainText(String(71 + i));
  }

  await openTab(app, "Table");
  for (const [file, text] of [
    [pointAs("shapes.shp", "Brücke"), "Brücke"],
    [pointAs("web.geojson", "from the web"), "from the web"],
    [scratchFile("earth.kml", kml("a placemark")), "a placemark"],
    [
      scratchFile("zipped.kmz", zipSync({ "doc.kml": strToU8(kml("a zipped one")) })),
      "a zipped one",
    ],
    [scratchFile("walk.gpx", GPX), "a waypoint"],
    [scratchFile("scan.ply", PLY), "3.5"],
  ]) {
    await addData(app, file);
    await expect(cells(app).filter({ hasText: text })).toHaveCount(1);
  }
  await addData(app, packageOfTwo(), { layers: ["gauges"] });
  await expect(cells(app)).toHaveText(["in the second layer"]);
  await expect(page.getByRole("treeitem")).toHaveCount(11);

  await app.choosing(scratchFile("cut.tif", "II*\0"), () => app.menu("File", "Add data…"));
  await expect(page.getByRole("alert")).toContainText("cut.tif cannot be read");
  await expect(page.getByRole("treeitem")).toHaveCount(11);

  await app.choosing(scratchFile("mirror.sur", "DIGITAL SURF"), () =>
    app.menu("File", "Add data…"),
  );
  await expect(toolDialog(app)).toHaveAttribute("data-tool", "surface.import");
  await expect(field(app, "file")).toContainText("mirror.sur");
});

test("a table is previewed, and added as points or as it is", async ({ launch }, { project }) => {
  const app = await launch();
  const { page } = app;
  const question = page.getByRole("dialog", { name: /^Add / });
  const group = (name) => question.getByRole("group", { name });
  const add = () => question.getByRole("button", { name: "Add", exact: true }).click();

  const text =
    "Messung vom Mai\n\nPunkt;Hoch;Rechts;Höhe\nA;5200010,5;500020,25;3,5\nB;5200030;500040;-9999\n";
  await app.choosing(scratchFile("lot.csv", Buffer.from(text, "latin1")), () =>
    app.menu("File", "Add data…"),
  );
  await expect(question.getByRole("columnheader", { name: "Höhe" })).toBeVisible();
  await question.getByText("Points", { exact: true }).click();
  await choose(app, group("Easting or longitude"), "Rechts");
  await choose(app, group("Northing or latitude"), "Hoch");
  await choose(app, group("Coordinate system"), "WGS 84 / UTM zone 33N");
  await question.getByText("How to read the table").click();
  await expect(group("Separator")).toContainText("Semicolon");
  const headerRow = question.getByRole("textbox", { name: "Header row" });
  await headerRow.fill("two");
  await expect(question.getByRole("button", { name: "Add", exact: true })).toBeDisabled();
  await headerRow.fill("");
  await question.getByRole("textbox", { name: "Codes for no value" }).fill("-9999");
  await add();
  await openTab(app, "Table");
  await expect(cells(app)).toHaveText([
    "A",
    "5200010.5",
    "500020.25",
    "3.5",
    "B",
    "5200030",
    "500040",
    "",
  ]);
  await expect(layerNamed(app, "lot")).not.toContainText("No CRS");
  await expect
    .poll(async () => {
      const extent = await page.getByRole("application").getAttribute("data-extent");
      const [west, south, east, north] = extent.split(",").map(Number);
      return [(west + east) / 2, (south + north) / 2].map(Math.round);
    })
    .toEqual([500030, 5200020]);

  const workbook = new ExcelJS.Workbook();
  workbook.addWorksheet("Spring").addRows([
    ["sample", "mass"],
    ["S1", 1.5],
  ]);
  workbook.addWorksheet("Autumn").addRows([
    ["sample", "mass"],
    ["A1", 2.25],
  ]);
  await app.choosing(
    scratchFile("sieves.xlsx", Buffer.from(await workbook.xlsx.writeBuffer())),
    () => app.menu("File", "Add data…"),
  );
  await expect(question.getByRole("radio", { name: "Plain table" })).toBeChecked();
  await choose(app, group("Worksheet"), "Autumn");
  await expect(question.getByRole("cell", { name: "A1" })).toBeVisible();
  await add();
  await expect(cells(app)).toHaveText(["A1", "2.25"]);

  await addData(app, scratchFile("local.xyz", "1 2 3\n4 5 6\n"));
  await expect(layerNamed(app, "local")).toContainText("No CRS");

  // Electron asks the system for a dropped file's path, which a file made in the page has not.
  if (project.name !== "web") return;
  const folder = path.dirname(pointAs("dropped.shp", "by hand"));
  const parts = fs.readdirSync(folder).map((name) => path.join(folder, name));
  await dropFiles(app, [...parts, rasterFile([[5, 9]], { name: "with it.tif" })]);
  await expect(layerNamed(app, "with it")).toBeVisible();
  await expect(cells(app)).toHaveText(["by hand"]);
  await expect(page.getByRole("treeitem")).toHaveCount(5);
});
