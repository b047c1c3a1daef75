import fs from "node:fs";
import path from "node:path";
import { rampColour } from "../../app/graphics/ramps.ts";
import { writeSurface } from "../../app/io/surface/index.ts";
import { openVector } from "../../app/io/vector/index.ts";
import { readProject } from "../../app/project/project-file.ts";
import { scratchFolder } from "../support/files.ts";
import { expect, test } from "./support/app.ts";
import { at, BACKGROUND, chooseBeside, layerAction, layerRow, mapOf } from "./support/map.ts";
import { projectOf, readPicture, siteRaster, siteVector, square } from "./support/map.ts";
import { typeInto } from "./support/map.ts";
import { field, openTool, run } from "./support/steps.ts";
import { serveTiles } from "./support/tiles.ts";

const [RED, BLUE] = ["#ff0000", "#0000ff"];
const filled = (name, colour, valueAt, options) => ({
  name,
  source: siteRaster(valueAt, options),
  style: { kind: "raster", scale: { type: "single", colour } },
});

/** Matches a number that a click, good to a pixel or two, has made. */
const near = (value, slack) => ({ asymmetricMatch: (found) => Math.abs(found - value) <= slack });
const numbersIn = async (locator) =>
  ((await locator.textContent()).replaceAll(/,(?=\d)/g, "").match(/[\d.]+/g) ?? []).map(Number);

test("the map tells coordinates, scale, values, lengths and a profile, and compares two layers", async ({
  launch,
}) => {
  const project = projectOf([
    { name: "Plot", source: siteVector([[square(100, 700, 200), { owner: "Estate" }]]) },
    filled("Height", RED, (x) => x, { unit: "m" }),
    filled("Depth", BLUE, (_, y) => y),
  ]);
  const app = await launch({ project });
  const { page } = app;
  const map = mapOf(page);
  await map.shows([[at(500, 500), RED]]);

  await map.click(at(205, 805));
  await expect(page.getByRole("complementary", { name: "At this place" })).toContainText(
    "PlotownerEstateHeightValue205 mDepthValue805",
  );
  expect(await numbersIn(page.getByLabel("Coordinates"))).toEqual(
    at(205, 805).map((value) => near(value, 3)),
  );
  const scaleBar = page.getByRole("img", { name: "Scale bar of 200 m" }).locator("span");
  const [[left], [right]] = [await map.pixelOf(at(0, 0)), await map.pixelOf(at(200, 0))];
  expect((await scaleBar.boundingBox()).width).toBeCloseTo(right - left, 0);

  const measurement = () => numbersIn(page.getByLabel("Measurement"));
  await page.getByLabel("Measure a distance").click();
  await map.trace(at(100, 100), at(400, 500), at(400, 700));
  await expect.poll(measurement).toEqual([near(700, 6)]);
  await page.getByLabel("Measure an area").click();
  await map.trace(at(100, 300), at(500, 300), at(500, 600));
  await expect.poll(measurement).toEqual([near(6, 0.15), near(1200, 10)]);

  await page.getByRole("button", { name: "Profile along a line" }).click();
  await map.shows([[at(500, 500), RED]]);
  await map.trace(at(100, 500), at(700, 500));
  const csv = path.join(scratchFolder(), "profile.csv");
  await page.getByLabel("Save the chart").click();
  await app.choosing(csv, () => page.getByRole("menuitem", { name: /CSV/ }).click());
  await expect(page.getByText("Saved profile.csv")).toBeVisible();
  const last = fs.readFileSync(csv, "utf8").trim().split("\n").at(-1).split(",").slice(-2);
  expect(last.map(Number)).toEqual([near(600, 8), near(700, 5)]);
  await page.getByLabel("Close the profile").click();

  await layerRow(page, "Height").focus();
  await page.getByLabel("Swipe between two layers").click();
  const [leftMap, rightMap] = [mapOf(page, "Left map"), mapOf(page, "Right map")];
  await leftMap.shows([
    [at(400, 300), RED],
    [at(600, 300), BLUE],
  ]);
  await leftMap.drag(at(500, 300), at(800, 300));
  await leftMap.shows([
    [at(700, 300), RED],
    [at(900, 300), BLUE],
  ]);

  await page.getByLabel("Two maps side by side").click();
  await leftMap.shows([[at(500, 300), RED]]);
  const before = await rightMap.extent();
  await leftMap.element.press("ArrowRight");
  await expect.poll(async () => (await rightMap.extent())[0]).toBeGreaterThan(before[0] + 300);
  await rightMap.shows([
    [at(950, 500), BLUE],
    [at(1050, 500), BACKGROUND],
  ]);
});

test("a drawn polygon serves a tool, and editing it puts the result out of date", async ({
  launch,
}) => {
  const project = projectOf([filled("Height", RED, (x) => x)]);
  const app = await launch({ project });
  const { page } = app;
  const map = mapOf(page);
  const chosen = page.getByLabel("Chosen shape", { exact: true });
  async function savedFeatures(name) {
    await expect(page.getByRole("region", { name: "Drawing" })).toBeHidden();
    await app.menu("File", "Save");
    await expect(page).not.toHaveTitle(/[•*]/);
    const { source } = readProject(project).project.layers.find((layer) => layer.name === name);
    return [...(await openVector(source.path)).features()];
  }
  const position = (east, north) => at(east, north).map((value) => near(value, 6));
  await map.shows([[at(500, 500), RED]]);

  await openTool(app, "geo.clip");
  await field(app, "Extent").getByLabel("Draw it on the map").click();
  await map.drag(at(700, 200), at(300, 600));
  const corners = () =>
    field(app, "Extent")
      .getByRole("textbox")
      .evaluateAll((all) => all.map(({ value }) => Number(value)));
  await expect.poll(corners).toEqual([...position(300, 200), ...position(700, 600)]);
  await field(app, "Extent").getByLabel("Clear").click();

  await field(app, "Polygons").getByLabel("Draw it on the map").click();
  await page.getByLabel("Name of the layer").fill("Plot");
  await map.trace(at(100, 300), at(500, 300), at(500, 700), at(100, 700));
  await typeInto(page, "name", "Upper plot");
  await page.getByRole("button", { name: "Add a field" }).click();
  await typeInto(page, "Name of the field", "cover");
  const cover = page.getByRole("textbox", { name: "cover" });
  await cover.fill("1,250");
  await page.getByRole("button", { name: "Save layer" }).click();
  await expect(page.getByText(/The drawing is not saved.*two things/)).toBeVisible();
  await cover.fill("many");
  await cover.press("ControlOrMeta+s");
  await expect(page.getByText(/The drawing is not saved.*many/)).toBeVisible();
  await cover.fill("0,35");
  await map.trace(at(600, 600), at(700, 600), at(700, 700));
  await expect(chosen).toHaveText("2 of 2");
  await app.menu("Edit", "Undo");
  await expect(chosen).toHaveText(/of 1$/);
  await app.menu("File", "New project");
  await page
    .getByRole("dialog")
    .filter({ hasText: 'The drawing "Plot" is not saved.' })
    .getByRole("button", { name: "Cancel" })
    .click();
  await page.getByRole("button", { name: "Save layer" }).click();
  const ring = [
    position(100, 300),
    position(500, 300),
    position(500, 700),
    position(100, 700),
    position(100, 300),
  ];
  expect(await savedFeatures("Plot")).toEqual([
    {
      index: 0,
      geometry: { type: "Polygon", coordinates: [ring] },
      attributes: { id: 1, name: "Upper plot", cover: 0.35 },
    },
  ]);

  await run(app);
  const made = page.getByRole("treeitem").filter({ has: page.getByTitle(/^Made by Clip/) });
  await expect(made).toHaveCount(1);
  await map.shows([[at(700, 500), BACKGROUND]]);

  await layerAction(page, "Plot", "Edit the drawing");
  await expect(chosen).toHaveText("– of 1");
  await map.drag(at(500, 700), at(800, 800));
  await page.getByRole("button", { name: "Save layer" }).click();
  await expect(made).toContainText("Out of date");
  expect((await savedFeatures("Plot"))[0].geometry.coordinates[0][2]).toEqual(
    at(800, 800).map((value) => near(value, 12)),
  );
  await app.menu("Edit", "Undo");
  await expect(made).not.toContainText("Out of date");

  // By keyboard alone: the space bar places a vertex at the centre, and Enter ends the line.
  await app.menu("File", "Draw a new layer…");
  await page.getByRole("button", { name: /^Lines/ }).press("Enter");
  await expect(map.element).toBeFocused();
  for (const key of ["Space", "Shift+ArrowRight", "Space", "Enter"]) await page.keyboard.press(key);
  await page.getByRole("button", { name: "Save layer" }).press("Enter");
  const [from, to] = (await savedFeatures("Drawn lines"))[0].geometry.coordinates;
  expect([Math.sign(to[0] - from[0]), to[1] - from[1]]).toEqual([1, 0]);

  await app.menu("File", "Draw a new layer…");
  await page.getByRole("button", { name: /^Points/ }).click();
  await map.click(at(200, 500));
  await page.getByRole("button", { name: "Save layer" }).click();
  expect((await savedFeatures("Drawn points")).map(({ geometry }) => geometry.coordinates)).toEqual(
    [at(200, 500).map((value) => near(value, 12))],
  );
});

test("a layer from a file is edited as a copy", async ({ launch }) => {
  const source = siteVector([[square(100, 100, 300), { crop: "maize" }]]);
  const style = { kind: "vector", scale: { type: "single", colour: BLUE } };
  const project = projectOf([{ name: "Fields", source, style }, filled("Site", RED, () => 1)]);
  const { page } = await launch({ project });
  const map = mapOf(page);
  await map.shows([[at(200, 200), BLUE]]);
  const bytes = fs.readFileSync(source.path);

  await layerAction(page, "Fields", "Draw in a copy");
  await expect(page.getByLabel("Chosen shape", { exact: true })).toHaveText("– of 1");
  await map.click(at(250, 250));
  await map.drag(at(250, 250), at(650, 650));
  await page.getByRole("button", { name: "Save layer" }).click();
  await expect(layerRow(page, "Fields, edited")).toBeVisible();
  await map.shows([
    [at(200, 200), RED],
    [at(600, 600), BLUE],
  ]);
  expect(fs.readFileSync(source.path).equals(bytes)).toBe(true);
});

test("the basemap is off until asked for, and the map and a surface export as figures", async ({
  launch,
}) => {
  const tiles = await serveTiles(at(300, 500));
  const mirror = path.join(scratchFolder(), "mirror.tif");
  const values = new Float64Array(200).map((_, i) => (i % 20 < 10 ? -4 : 4));
  writeSurface(mirror, {
    columns: 20,
    rows: 10,
    x0: 0,
    y0: 0,
    dx: 0.5,
    dy: 0.5,
    xyUnit: "um",
    zUnit: "nm",
    values,
  });
  const layers = [
    filled("South half", RED, (_, y) => (y < 500 ? 1 : NaN)),
    { name: "Mirror", source: { kind: "surface", path: mirror } },
  ];
  const app = await launch({ project: projectOf(layers, { basemap: tiles.address }) });
  const { page } = app;
  const map = mapOf(page);
  await map.shows([
    [at(500, 250), RED],
    [at(500, 750), BACKGROUND],
  ]);
  expect(tiles.asked).toEqual([]);
  await app.menu("View", "Basemap…");
  await page.getByRole("button", { name: "Switch on" }).click();
  await map.shows([
    [at(500, 250), RED],
    [at(292, 750), "#00c800"],
    [at(308, 750), "#ffc800"],
  ]);
  // The origin alone: in a browser the rest of the address holds the token.
  expect(tiles.asked[0].referer).toBe(/^.*?\/\/.*?\//.exec(page.url())[0]);

  async function save(name) {
    const file = path.join(scratchFolder(), name);
    const button = page.getByRole("button", { name: `Save as ${name.slice(-3).toUpperCase()}` });
    await app.choosing(file, () => button.click());
    await expect(button).toBeHidden({ timeout: 120_000 });
    return file;
  }
  await app.menu("File", "Export map…");
  await page.getByText("Zoom window").click();
  await map.drag(at(700, 100), at(900, 300));
  await chooseBeside(page, "Page", "Journal, two columns");
  await typeInto(page, "Resolution", "192");
  await page.getByRole("textbox", { name: "Title" }).fill("Two halves");
  const png = await save("map.png");
  const picture = readPicture(png);
  expect(picture.columns).toBe(1361);
  expect(fs.readFileSync(png).subarray(37, 45)).toEqual(Buffer.from("pHYs\0\0\x1d\x87", "latin1"));
  const [right, half] = [picture.columns, Math.round(picture.rows / 2)];
  const parts = {
    title: picture.count("#1f272c", [0, 0, 200, 45]),
    zoomWindow: picture.count(RED, [0, 0, right, Math.round(half / 2)]),
    layer: picture.count(RED, [300, half, 600, half + 200]),
    basemap: picture.count("#ffc800"),
  };
  for (const [name, pixels] of Object.entries(parts)) expect(pixels, name).toBeGreaterThan(150);

  // The figure comes back as it was left, and takes another panel.
  await app.menu("File", "Export map…");
  await expect(page.getByRole("textbox", { name: "Title" })).toHaveValue("Two halves");
  await page.getByRole("button", { name: "Add a map" }).click();
  await page.getByRole("textbox", { name: "Heading" }).fill("Again");
  await expect(page.getByAltText("Preview of the page")).toHaveAttribute("src", /\(b\)%20Again/);
  const svg = fs.readFileSync(await save("map.svg"), "utf8");
  expect(svg).toMatch(/^<svg[^>]* width="180mm"[^]*>Two halves<[^]*>N<[^]*>\(b\) Again</);

  // The default stretch is the mean ± 3 deviations, so ±4 lie at a third and two thirds of it.
  await layerRow(page, "Mirror").focus();
  await expect(page.getByRole("img", { name: "Axes of x and y in µm" })).toBeVisible();
  await map.shows([
    [[2, 2], rampColour("viridis", 1 / 3)],
    [[7, 2], rampColour("viridis", 2 / 3)],
    [[2, 5.5], "#ffffff"],
  ]);
  await expect(page.getByRole("complementary", { name: "Legend" })).toContainText(
    "-12012 nmMean 0 nmStd 4 nmPeak to valley 8 nm",
  );
  await app.menu("File", "Export map…");
  expect(readPicture(await save("mirror.png")).count(rampColour("viridis", 1 / 3))).toBeGreaterThan(
    100_000,
  );
  await layerRow(page, "South half").focus();
  await map.shows([[at(500, 250), RED]]);
});
