import fs from "node:fs";
import path from "node:path";
import { rampColour } from "../../app/graphics/ramps.ts";
import { readProject } from "../../app/project/project-file.ts";
import { RasterWriter } from "../../app/io/raster/index.ts";
import { Transformer } from "../../app/io/crs/transform.ts";
import { scratchFile } from "../support/files.ts";
import { expect, test } from "./support/app.ts";
import { at, BACKGROUND, chooseBeside, layerAction, layerNames, layerRow } from "./support/map.ts";
import { line, mapOf, point, projectOf, siteRaster, siteVector, square } from "./support/map.ts";
import { typeInto, UTM } from "./support/map.ts";
import { choose, toolDialog } from "./support/steps.ts";

const [RED, GREEN, BLUE, SELECTED] = ["#ff0000", "#00aa00", "#0000ff", "#ffe14d"];
const plain = (kind, colour, rest) => ({ kind, scale: { type: "single", colour }, ...rest });
const viridis = (position) => rampColour("viridis", position);

test("a raster is drawn cell for cell, and takes each kind of style", async ({ launch }) => {
  // A ridge along the middle, from 0 at each side up to 500, with one empty corner.
  const ridge = siteRaster((x, y) => (x > 800 && y > 800 ? NaN : Math.min(x, 1000 - x)));
  const project = projectOf([{ name: "Ridge", source: ridge }]);
  const { page } = await launch({ project });
  const map = mapOf(page);
  let tiles = 0;
  page.on("request", (request) => request.url().includes("map.tile") && tiles++);

  await layerAction(page, "Ridge", "Style");
  await typeInto(page, "Low end", "5");
  await typeInto(page, "High end", "505");
  await map.shows([
    [at(5, 500), viridis(0)],
    [at(255, 500), viridis(0.5)],
    [at(900, 900), BACKGROUND],
  ]);
  await expect(page.getByRole("complementary", { name: "Legend" })).toHaveText("Ridge5255505");

  const fetched = tiles;
  await chooseBeside(page, "Ramp", "greys");
  await page.getByLabel("Reverse the ramp").click();
  await map.shows([
    [at(5, 500), "#ffffff"],
    [at(255, 500), "#808080"],
  ]);

  await chooseBeside(page, "Scale", "Classes");
  await typeInto(page, "Limits", "105 300");
  // No smoothing: the colour changes at the cell's edge. A value on a limit is in the class below.
  await map.shows([
    [at(107, 500), "#ffffff"],
    [at(113, 500), "#808080"],
    [at(400, 500), "#000000"],
  ]);
  await typeInto(page, "Leave out", "55");
  await map.shows([
    [at(55, 500), BACKGROUND],
    [at(65, 500), "#ffffff"],
  ]);
  expect(tiles).toBe(fetched);

  // Slopes of 45°, of which the western one faces a sun in the west squarely.
  await chooseBeside(page, "Draw as", "Hillshade");
  await typeInto(page, "Sun from", "270");
  await map.shows([
    [at(250, 500), "#ffffff"],
    [at(750, 500), "#010101"],
  ]);

  await page.getByLabel("Go back to the first style").click();
  await chooseBeside(page, "Scale", "One colour");
  await page.getByLabel("Colour", { exact: true }).last().fill("#c80000");
  await page.getByText("Shade the colours").click();
  await typeInto(page, "Sun from", "270");
  await map.shows([
    [at(250, 500), "#f40000"],
    [at(750, 500), "#330000"],
  ]);

  // Contours lie between the cells' centres, and stay thin.
  await page.getByText("Draw contours").click();
  await typeInto(page, "Contour interval", "200");
  await expect(page.getByRole("complementary", { name: "Legend" })).toContainText("every 200");
  await expect.poll(() => map.countNear(at(200, 500), "#f40000", 4)).toBeLessThan(64);
  expect(await map.countNear(at(200, 500), "#f40000", 4)).toBeGreaterThan(30);
  await map.shows([[at(300, 500), "#f40000"]]);

  await page.getByLabel("Back to the layers").click();
  await layerAction(page, "Ridge", "Properties");
  const properties = page.getByRole("dialog");
  await expect(properties).toContainText("WGS 84 / UTM zone 33N (EPSG:32633)");
  await expect(properties).toContainText(/Values9600.*Minimum5Maximum495Mean256\.3/);
  await expect(properties.getByRole("img", { name: "Histogram" }).locator("canvas")).toBeVisible();
  expect(fs.readdirSync(path.dirname(ridge.path))).toEqual(["raster.tif"]);
});

test("a colour picture shows as it is, and whole numbers as categories", async ({ launch }) => {
  const photo = scratchFile("photo.tif", "");
  const grid = { columns: 2, rows: 1, transform: [500000, 500, 0, 5201000, 0, -500], crs: UTM };
  const writer = new RasterWriter(photo, grid, { dataType: "uint8", bands: 3, colour: true });
  for (const [i, values] of [
    [200, 10],
    [100, 20],
    [50, 240],
  ].entries())
    writer.write({ column: 0, row: 0, ...grid }, values, i + 1);
  writer.close();
  const cover = siteRaster((x) => (x < 500 ? 3 : 8), { dataType: "int16" });
  const layers = [
    { name: "Photo", source: { kind: "raster", path: photo } },
    { name: "Cover", source: cover },
  ];
  const { page } = await launch({ project: projectOf(layers) });
  const map = mapOf(page);
  await map.shows([
    [at(250, 750), "#c86432"],
    [at(750, 750), "#0a14f0"],
    [at(250, 250), "#0072b2"],
    [at(750, 250), "#e69f00"],
  ]);
  await expect(layerRow(page, "Cover")).toContainText("38");

  await layerAction(page, "Photo", "Style");
  await chooseBeside(page, "Red", "Band 3");
  await map.shows([[at(250, 750), "#326432"]]);
  await page.getByLabel("Back to the layers").click();
  await layerAction(page, "Photo", "Zoom to");
  await expect.poll(async () => (await map.extent())[1]).toBeGreaterThan(at(0, 300)[1]);
});

test("vectors line up across CRSs, take their styles, and share a selection with their table", async ({
  launch,
}) => {
  const toDegrees = new Transformer(UTM, "EPSG:4326");
  const gauges = siteVector(
    [
      [point(toDegrees.point(...at(250, 800))), { name: "Weir", flow: 0, kind: "old" }],
      [point(toDegrees.point(...at(750, 800))), { name: "Ford", flow: 10, kind: "new" }],
    ],
    "EPSG:4326",
  );
  const table = scratchFile("pits.csv", `x,y,depth\n${at(500, 600)},1\n${at(100, 600)},2\n`);
  const pits = { kind: "vector", path: table, xColumn: "x", yColumn: "y", crs: UTM };
  const ditch = siteVector([[line(at(0, 500), at(1000, 500)), { jump: 0 }]]);
  const fields = siteVector([
    [square(0, 0, 400), { crop: "maize" }],
    [square(400, 0, 400), { crop: "grass" }],
  ]);
  const project = projectOf([
    { name: "Gauges", source: gauges, style: plain("vector", RED, { size: 14 }) },
    { name: "Pits", source: pits, style: plain("vector", BLUE, { size: 10 }) },
    { name: "Ditch", source: ditch, style: plain("vector", GREEN, { size: 5 }) },
    { name: "Fields", source: fields },
  ]);
  const app = await launch({ project });
  const { page } = app;
  const map = mapOf(page);
  const marks = [
    [at(250, 800), RED],
    [at(500, 600), BLUE],
    [at(300, 500), GREEN],
  ];
  await map.shows(marks);
  await expect(page.getByRole("button", { name: UTM })).toBeVisible();

  await layerAction(page, "Fields", "Style");
  await chooseBeside(page, "Colour by", "crop");
  await map.shows([
    [at(100, 100), "#e69f00"],
    [at(500, 100), "#0072b2"],
  ]);
  expect(await map.countNear(at(200, 200), "#ffffff", 25, 40)).toBe(0);
  await chooseBeside(page, "Labels", "crop");
  await expect.poll(() => map.countNear(at(200, 200), "#ffffff", 25, 40)).toBeGreaterThan(20);
  await page.getByText("Outlines only").click();
  await map.shows(
    [
      [at(100, 100), BACKGROUND],
      [at(0, 100), "#e69f00"],
    ],
    60,
  );
  await page.getByLabel("Back to the layers").click();

  await layerAction(page, "Gauges", "Style");
  await chooseBeside(page, "Colour by", "flow");
  await map.shows([
    [at(250, 800), viridis(0)],
    [at(750, 800), viridis(1)],
  ]);
  await chooseBeside(page, "Scale", "Classes");
  await typeInto(page, "Limits", "5 20");
  await map.shows([[at(750, 800), viridis(0.5)]]);
  await chooseBeside(page, "Scale", "Smooth ramp");
  await chooseBeside(page, "Size by", "flow");
  await expect.poll(() => map.countNear(at(250, 800), viridis(0), 10)).toBeLessThan(10);
  expect(await map.countNear(at(750, 800), viridis(1), 10)).toBeGreaterThan(100);
  await page.getByLabel("Back to the layers").click();

  await layerAction(page, "Pits", "Open table");
  const rows = page.getByRole("grid").locator("tbody tr[aria-selected]");
  await expect(rows).toHaveCount(2);
  await map.shows(marks.slice(1));
  await map.click(at(100, 600));
  await expect(rows.nth(1)).toHaveAttribute("aria-selected", "true");
  await map.shows([[at(500, 600), BLUE]]);
  await rows.first().click();
  await map.shows([
    [at(500, 600), SELECTED],
    [at(100, 600), BLUE],
  ]);

  await app.menu("View", "Map coordinate system…");
  await choose(app, page.getByRole("dialog"), "3857");
  await page.getByRole("button", { name: "Use it" }).click();
  const toMercator = new Transformer(UTM, "EPSG:3857");
  await map.shows([
    [toMercator.point(...at(100, 600)), BLUE],
    [toMercator.point(...at(300, 500)), GREEN],
  ]);
});

test("the list orders, groups, hides, renames, relinks and removes layers", async ({ launch }) => {
  const HOSTILE = "<img src=x onerror=alert(1)>";
  const filled = (name, colour, options) => ({
    name,
    source: siteRaster(() => 1, options),
    style: plain("raster", colour),
  });
  const layers = [
    filled("Red", RED),
    filled("Green", GREEN, { grid: { crs: null } }),
    filled("Blue", BLUE),
  ];
  const project = projectOf(layers);
  const app = await launch({ project });
  const { page } = app;
  const map = mapOf(page);
  const isMiddle = (colour) => map.shows([[at(500, 500), colour]]);
  await isMiddle(RED);

  await layerRow(page, "Red").focus();
  await page.keyboard.press("Alt+ArrowDown");
  await isMiddle(GREEN);
  await page.keyboard.press("ArrowUp");
  await page.keyboard.press("Space");
  await isMiddle(RED);
  await layerRow(page, "Blue")
    .getByText("Blue")
    .dragTo(layerRow(page, "Green"), { targetPosition: { x: 80, y: 3 } });
  expect(await layerNames(page)).toEqual(["Blue", "Green", "Red"]);
  await layerRow(page, "Blue").focus();
  await page.getByRole("slider", { name: "Opacity" }).fill("50");
  await isMiddle("#800080");

  await layerAction(page, "Blue", "Put in a new group");
  await page.keyboard.type("Water\n");
  await page.getByLabel("Show Water").uncheck();
  await isMiddle(RED);

  await layerRow(page, "Red").focus();
  await page.keyboard.press("F2");
  await page.keyboard.type(`${HOSTILE}\n`);
  await map.click(at(500, 500));
  for (const name of ["Legend", "At this place"]) {
    await expect(page.getByRole("complementary", { name })).toContainText(HOSTILE);
  }
  await expect(layerRow(page, HOSTILE)).toContainText(HOSTILE);
  await expect(page.locator("img[src=x]")).toHaveCount(0);

  const moved = path.join(path.dirname(layers[0].source.path), "moved.tif");
  await expect(() => fs.renameSync(layers[0].source.path, moved)).toPass();
  await expect(layerRow(page, HOSTILE)).toContainText("File missing");
  await isMiddle(BACKGROUND);
  await app.choosing(moved, () => page.getByRole("button", { name: "Relink" }).first().click());
  await isMiddle(RED);

  await expect(layerRow(page, "Green")).toContainText("No CRS");
  await layerAction(page, "Green", "Declare CRS");
  await choose(app, page.getByRole("dialog"), "32633");
  await page.getByRole("dialog").getByRole("button", { name: "Declare" }).click();
  await expect(layerRow(page, "Green")).not.toContainText("No CRS");
  await layerAction(page, "Green", "Reproject");
  await expect(toolDialog(app)).toHaveAttribute("data-tool", "geo.reproject");

  await layerAction(page, HOSTILE, "Remove");
  await isMiddle(BACKGROUND);
  await app.menu("Edit", "Undo");
  await isMiddle(RED);

  await map.drag(at(500, 500), at(700, 500));
  await map.settled();
  await app.menu("File", "Save");
  await expect
    .poll(() => readProject(project).project.groups)
    .toMatchObject([{ name: "Water", visible: false }]);
  const { view } = readProject(project).project;
  expect(view.centre[0]).toBeLessThan(at(400, 0)[0]);
  await app.quit();
  const again = mapOf((await launch({ project })).page);
  await again.shows([[at(500, 500), RED]]);
  const [west, , east] = await again.extent();
  expect((west + east) / 2).toBeCloseTo(view.centre[0], 3);
});
